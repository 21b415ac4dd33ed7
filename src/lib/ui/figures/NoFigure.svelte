<!-- @component Says why there is no figure at this step, and offers to find the next step with one. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { SLICE_MS } from '../debugger/job-scheduler';
  import { FIGURE_NAMES } from './figure-ids';

  /** The search traces every step, which is slow. It runs in short slices, and stops after this many. */
  const MOST_STEPS = 10_000;

  let { view }: { view: DebuggerView } = $props();
  let timer: ReturnType<typeof setTimeout> | undefined;
  onDestroy(() => clearTimeout(timer));

  function search(left: number): void {
    clearTimeout(timer);
    const until = performance.now() + SLICE_MS;
    const goesOn = (): boolean => left > 0 && view.scenes.length === 0 && !view.session.end;
    for (; goesOn() && performance.now() < until; left--) view.step();
    view.show(view.sceneIndex, 0);
    // Any other command changes the revision, which ends the search.
    const { revision } = view;
    if (goesOn()) timer = setTimeout(() => view.revision === revision && search(left));
  }
</script>

<div class="no-figure muted">
  {#if view.live.end}
    <p>The machine has stopped. Go back to see what it did, or reset it.</p>
  {:else if !view.pinned || view.trace.events.length === 0}
    <p>The processor is halted until an interrupt comes.</p>
  {:else}
    <p>This instruction has nothing for the “{FIGURE_NAMES[view.pinned]}” figure to show.</p>
    <button class="button" onclick={() => search(MOST_STEPS)}>Step on to one that has</button>
  {/if}
</div>

<style>
  .no-figure {
    max-width: 24rem;
    margin: auto;
    padding-top: 2rem;
    font-size: 0.875rem;
    text-align: center;
  }

  p {
    margin: 0 0 0.75rem;
  }
</style>
