<!--
@component The bar that shows an exercise's mistakes and warnings, with the buttons to preview, save
and assign it.
-->
<script lang="ts">
  import { goto } from '$app/navigation';
  import { assignmentOf, labFileStem } from '$lib/exercise/classroom/assignment';
  import type { Lab, LabError } from '$lib/exercise/lab/lab';
  import Icon from '../../shell/Icon.svelte';
  import { sitePath } from '../../shell/site-path';
  import { downloadJson } from '../files';
  import { classLink, previewLink } from '../links';
  import type { LiveReview } from './live-review.svelte';

  /** `onuse` returns the exercise if it is valid, and fixes its name and the ids of its checks. */
  let { live, onuse }: { live: LiveReview; onuse: () => Lab | undefined } = $props();
  const { lab, mistake, review } = $derived(live);

  function describe({ path, line, problem }: LabError): string {
    const [field, index, part] = path;
    const check = typeof index === 'number' ? [`Check ${index + 1}`, part] : undefined;
    const where =
      check ?? (field === 'variant' ? ['Personal numbers', index] : [field && `The ${field}`]);
    const place = [...where, line && `line ${line}`].filter(Boolean).join(', ');
    return place ? `${place}: ${problem}` : problem;
  }

  function use(action: (lab: Lab) => unknown): void {
    const current = onuse();
    if (current) action(current);
  }
</script>

<section aria-label="Verdict">
  <div role="status" class:pending={live.pending} aria-busy={live.pending}>
    {#if mistake}
      <p class="notice fail">{describe(mistake)}</p>
    {:else if !review}
      <p class="notice">Trying the checks…</p>
    {:else}
      {#each review.warnings as warning, index (index)}
        <p class="notice warn">{warning}</p>
      {:else}
        <p class="notice pass">
          <Icon name="check" /> The solution passes, and the starter does not.
        </p>
      {/each}
    {/if}
  </div>
  <div class="cluster">
    <button
      class="button"
      disabled={!lab}
      onclick={() => use((it) => open(previewLink(classLink(assignmentOf(it)))))}
    >
      Preview
    </button>
    <button
      class="button"
      disabled={!lab}
      onclick={() => use((it) => downloadJson(`${labFileStem(it)}.exercise.json`, it))}
    >
      Save its file
    </button>
    <button
      class="button primary"
      disabled={!lab}
      onclick={() => use(({ name }) => goto(sitePath(`/instructors/assign/#add=${name}`)))}
    >
      Assign it
    </button>
  </div>
</section>

<style>
  :global(html:has([aria-label='Verdict'])) {
    scroll-padding-bottom: 10rem;
  }

  section {
    position: sticky;
    bottom: 0;
    z-index: 5;
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem 0.75rem;
    padding: 0.6rem 0;
    border-top: 1px solid var(--line-strong);
    background: var(--surface);
  }

  [role='status'] {
    display: grid;
    flex: 1 1 20rem;
    gap: 0.25rem;
    overflow-wrap: anywhere;
  }

  .pending {
    filter: grayscale(1);
  }
</style>
