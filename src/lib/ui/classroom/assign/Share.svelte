<script lang="ts">
  import {
    assignmentHash,
    fileStem,
    forClass,
    type Assignment,
  } from '$lib/exercise/classroom/assignment';
  import { tasksFor } from '$lib/exercise/classroom/allocation';
  import { totalPoints } from '$lib/exercise/classroom/points';
  import CopyField from '../../shell/CopyField.svelte';
  import Icon from '../../shell/Icon.svelte';
  import { sitePath } from '../../shell/site-path';
  import { errorMessage } from '../error-message';
  import { downloadJson } from '../files';
  import { absoluteLink, previewLink } from '../links';
  import NumberField from '../NumberField.svelte';
  import { quantity } from '../quantities';
  import { downloadGradescope } from './download-gradescope';
  import { downloadScorm } from './download-scorm';

  const THIS_COMPUTER = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])[:/]/;

  let { assignment = $bindable() }: { assignment: Assignment } = $props();
  let number = $state(1);
  let previewIndex = $state(0);
  let packing = $state<number>();
  let problem = $state<string>();
  const plain = $derived($state.snapshot(assignment));
  const stem = $derived(fileStem(plain.title));
  const hash = $derived(assignmentHash(plain));
  const link = $derived(absoluteLink('/exercise/', hash));
  const mostPoints = $derived(
    Math.max(...plain.tasks.map((_, index) => totalPoints(tasksFor(plain.tasks, index + 1)))),
  );
  const student = $derived(plain.roster.at(previewIndex));

  async function pack(): Promise<void> {
    if (packing !== undefined) return;
    [packing, problem] = [0, undefined];
    await downloadScorm(plain, (share) => (packing = share)).catch(
      (error) => (problem = errorMessage(error)),
    );
    packing = undefined;
  }

  async function packAutograder(): Promise<void> {
    problem = undefined;
    await downloadGradescope(plain).catch((error) => (problem = errorMessage(error)));
  }
</script>

{#if assignment.tasks.length === 0}
  <p class="notice">Pick a task, and the link appears here.</p>
{:else}
  <h3>The link for your class</h3>
  <CopyField label="The link for your class" value={link} isLink />
  {#if THIS_COMPUTER.test(link)}
    <p class="notice warn">
      This site runs on your own computer, so its link works only here. Use a published copy of the
      site, or give out the SCORM package or the class’s file.
    </p>
  {/if}
  <div class="cluster">
    {#if plain.roster.length > 0}
      <label class="field">
        Preview as
        <select bind:value={previewIndex}>
          {#each plain.roster as { id, name, number }, index (index)}
            <option value={index}>{number}. {name || id}</option>
          {/each}
        </select>
      </label>
    {:else if plain.tasks.some(({ byNumber }) => byNumber)}
      <label class="field">
        Preview number <NumberField bind:value={number} min={1} max={999} whole />
      </label>
    {/if}
    <a
      class="button"
      href={previewLink(link, student?.id, student?.number ?? number)}
      target="_blank"
    >
      <Icon name="external" /> Preview as a student
    </a>
  </div>
  <div class="ways">
    <div class="card stack">
      <h3>Your file</h3>
      <p class="aside">
        Keep it to edit and to mark. It has the roster, solutions and hidden checks, so do not send
        it to students.
      </p>
      <button class="button primary" onclick={() => downloadJson(`${stem}.instructor.json`, plain)}>
        <Icon name="download" /> Save your file
      </button>
    </div>
    <div class="card stack">
      <h3>The class’s file</h3>
      <p class="aside">
        The link as a file, which students open on the <a href={sitePath('/exercise/')}>
          assignment page
        </a>. You can also
        <a href={sitePath('/instructors/embed/') + hash}>embed the assignment</a>.
      </p>
      <button
        class="button"
        onclick={() => downloadJson(`${stem}.assignment.json`, forClass(plain))}
      >
        <Icon name="download" /> Save the class’s file
      </button>
    </div>
    <div class="card stack">
      <h3>For your LMS</h3>
      <p class="aside">
        A SCORM 1.2 package with the whole site inside. It reports the score, and resumes.
      </p>
      <label class="tick">
        Passed at <NumberField bind:value={assignment.passMark} max={100} whole /> %
      </label>
      <button class="button" onclick={pack}>
        <Icon name="download" />
        {packing === undefined ? 'Save the SCORM zip' : `Packing… ${Math.round(packing * 100)}%`}
      </button>
    </div>
    <div class="card stack">
      <h3>For Gradescope</h3>
      <p class="aside">
        An autograder, worth {quantity(mostPoints, 'point')}, that marks whoever submits. It has the
        roster and the hidden checks, so do not send it to students.
      </p>
      <button class="button" onclick={packAutograder}>
        <Icon name="download" /> Save the autograder zip
      </button>
    </div>
  </div>
  {#if problem}<p class="notice fail" role="alert">{problem}</p>{/if}
{/if}

<style>
  h3 {
    font-size: 0.875rem;
    letter-spacing: 0;
  }

  .ways {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr));
    gap: 0.75rem;
    margin-top: 0.5rem;
  }

  .card {
    grid-template-rows: auto 1fr;
    gap: 0.5rem;
  }
</style>
