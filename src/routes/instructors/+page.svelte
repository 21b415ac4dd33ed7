<script lang="ts">
  import { TOOLS } from '$lib/ui/classroom/tools';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';

  const description =
    'Assign, collect and mark for a whole class, with no server and no accounts. Rosters and hand-ins never leave your computer.';
</script>

<PageHead title="For instructors" {description} />
<div class="page">
  <h1>For instructors</h1>
  <p class="lead">{description}</p>
  <ul class="tools plain-list">
    {#each Object.entries(TOOLS) as [id, { title, summary }] (id)}
      <li class="card linked">
        <a href={sitePath(`/instructors/${id}/`)}>{title}</a>
        <p class="muted">{summary}</p>
      </li>
    {/each}
  </ul>
  <div class="prose">
    <h2>How a round goes</h2>
    <ol>
      <li>You make an assignment and send its link to the class.</li>
      <li>
        Each student <a href={sitePath('/exercise/')}>opens it</a>, types their id, and gets their
        tasks with numbers of their own. They see their checks pass or fail as they work.
      </li>
      <li>They download one file, and send it to you as they would any other homework.</li>
      <li>
        You drop the files on the marking page, and save a CSV or your own gradebook, filled in.
      </li>
    </ol>
    <h2>What you can trust</h2>
    <p>
      A mark from the marking page comes from running the student’s program on your computer, with
      your hidden checks. A student cannot forge it, but can still get help, and can find the
      answers to quizzes and practice in the page. A score that a SCORM package reports is worked
      out in the student’s browser: take it as feedback, and mark hand-ins for anything that counts.
    </p>
  </div>
</div>

<style>
  .tools {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr));
    gap: 0.75rem;
  }

  .card {
    position: relative;
  }

  .card a {
    color: inherit;
    font-size: 1.0625rem;
    font-weight: 600;
    text-decoration: none;
  }

  .card a::after {
    position: absolute;
    inset: 0;
    content: '';
  }

  .card p {
    margin: 0.25rem 0 0;
    font-size: 0.9375rem;
  }

  .prose {
    max-width: 42rem;
  }
</style>
