<script lang="ts">
  import { chapters } from 'virtual:course';
  import { counted } from '$lib/base/plural';
  import Tour from '$lib/ui/home/Tour.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';
  import { machines } from '../../content/home/index.md';

  const description =
    'Learn x86 protected mode by watching it work. Step through real programs, and follow every address and every privilege check.';
  const lessonCount = chapters.reduce((sum, { lessons }) => sum + lessons.length, 0);
</script>

<PageHead title="x86 protected mode, one hop at a time" {description} />
<div class="home" data-pagefind-ignore="all">
  <div class="hero">
    <div class="pitch">
      <h1>Protected mode,<br /> one hop at a time</h1>
      <p class="lead">
        Step through real x86 programs, and watch each address travel from
        <b style:color="var(--selector)">selector</b> to
        <b style:color="var(--descriptor)">descriptor</b> to
        <b style:color="var(--pte)">page table</b> to
        <b style:color="var(--physical)">memory</b>. When the processor says no, see which rule said
        it.
      </p>
      <p class="actions">
        <a class="button primary large" href={sitePath(`/course/${chapters[0].lessons[0].id}/`)}>
          Start the course
        </a>
        <a class="button large" href={sitePath('/course/')}>See all {lessonCount} lessons</a>
      </p>
    </div>
    <Tour machine={machines[0]} />
  </div>

  <div class="points">
    <section>
      <h2>A whole PC in the page</h2>
      <p>
        Every figure is drawn from an emulated processor as it runs. Step backwards, flip a bit, and
        try the instruction again.
      </p>
    </section>
    <section>
      <h2>Crashes that explain themselves</h2>
      <p>
        A triple fault restarts a real PC without a word. Here it leads back to the line that caused
        it.
      </p>
    </section>
    <section>
      <h2>Nothing to install</h2>
      <p>
        TASM and NASM programs are assembled in your browser. There is no account, and after one
        visit it works offline.
      </p>
    </section>
  </div>

  <nav aria-label="Chapters">
    {#each chapters as { id, number, title, summary, lessons } (id)}
      <a class="card linked" href={sitePath(`/course/#${id}`)}>
        <span class="eyebrow">
          Chapter {number} · {counted(lessons.length, 'lesson', 'lessons')}
        </span>
        <strong>{title}</strong>
        <span class="muted">{summary}</span>
      </a>
    {/each}
  </nav>

  <footer class="muted">
    Ringside is free software, under the MIT licence. The screen's font is by VileR, from
    <a href="https://int10h.org/oldschool-pc-fonts/">The Ultimate Oldschool PC Font Pack</a>, under
    <a href="https://creativecommons.org/licenses/by-sa/4.0/">CC BY-SA 4.0</a>.
  </footer>
</div>

<style>
  .home {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: clamp(2.5rem, 5vw, 4.5rem);
    max-width: 92rem;
    margin: 0 auto;
    padding: clamp(1.25rem, 3.5vw, 3.5rem) clamp(0.5rem, 3vw, 3rem) 2rem;
  }

  .hero {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: center;
    gap: 1.5rem 3rem;
  }

  @media (width >= 76rem) {
    .hero {
      grid-template-columns: minmax(0, 1fr) minmax(0, 2.2fr);
    }
  }

  .pitch,
  .points,
  nav,
  footer {
    padding: 0 0.5rem;
  }

  h1 {
    font-size: clamp(2rem, 3vw, 2.85rem);
    line-height: 1.06;
    letter-spacing: -0.035em;
  }

  .lead {
    margin: 1.1rem 0 1.5rem;
    line-height: 1.6;
  }

  b {
    font-weight: 600;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
    margin: 0;
  }

  .actions a {
    padding: 0 0.9rem;
  }

  .points {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr));
    gap: 1.5rem 3rem;
  }

  h2 {
    font-size: 1.0625rem;
  }

  .points p {
    margin: 0.4rem 0 0;
    color: var(--muted);
    font-size: 0.9375rem;
  }

  nav {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr));
    gap: 0.75rem;
  }

  .card {
    display: grid;
    align-content: start;
    gap: 0.1rem;
  }

  .card .muted {
    font-size: 0.875rem;
  }

  footer {
    font-size: 0.8125rem;
  }

  footer a {
    color: inherit;
  }
</style>
