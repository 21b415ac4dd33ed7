<!-- @component The hops of a scene as dots, the sentence of the present one, and the checks so far. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Icon from '../shell/Icon.svelte';
  import CheckList from './CheckList.svelte';
  import type { Scene } from './scene';
  import { editOfStep } from './what-if';

  let { view, scene, onall }: { view: DebuggerView; scene: Scene; onall: () => void } = $props();

  /** This many checks fit in two lines. All the checks of the present hop are shown if there is room. */
  const MOST_CHECKS = 4;

  const hop = $derived(Math.min(view.hop, scene.hops.length - 1));
  const { narration, checks: own } = $derived(scene.hops[hop]);
  const checks = $derived(scene.hops.slice(0, hop + 1).flatMap((each) => each.checks));
  const faulted = $derived(own.some(({ fault }) => fault));
  const room = $derived(
    editOfStep(view.live) ? 1 : faulted ? MOST_CHECKS - 1 : Math.max(MOST_CHECKS, own.length),
  );
  const shown = $derived(checks.slice(-room));

  function onkeydown(event: KeyboardEvent): void {
    const moves: Partial<Record<string, () => void>> = {
      ArrowRight: () => view.nextHop(),
      ArrowLeft: () => view.previousHop(),
      Home: () => view.show(view.sceneIndex, 0),
      End: () => view.show(view.sceneIndex, Infinity),
    };
    if (!moves[event.key]) return;
    event.preventDefault();
    moves[event.key]?.();
  }

  function pick({ target }: MouseEvent): void {
    const picked = (target as HTMLElement).dataset.hop;
    if (picked) view.show(view.sceneIndex, Number(picked));
  }
</script>

<div class="narration">
  <div class="told">
    <div class="hops" hidden={scene.hops.length === 1}>
      <button
        class="button quiet small icon"
        aria-label="Previous hop"
        disabled={hop === 0 && view.trace.step === 0}
        onclick={() => view.previousHop()}
      >
        <Icon name="left" size={14} />
      </button>
      <div
        class="dots"
        role="slider"
        tabindex="0"
        aria-label="Hop"
        aria-valuemin="1"
        aria-valuemax={scene.hops.length}
        aria-valuenow={hop + 1}
        aria-valuetext="Hop {hop + 1} of {scene.hops.length}"
        {onkeydown}
        onclick={pick}
      >
        {#each { length: scene.hops.length }, index (index)}
          <span data-hop={index} class:past={index < hop} class:now={index === hop}></span>
        {/each}
        <small>{hop + 1}/{scene.hops.length}</small>
      </div>
      <button
        class="button quiet small icon"
        aria-label="Following hop"
        onclick={() => view.nextHop()}
      >
        <Icon name="right" size={14} />
      </button>
    </div>
    <p class:faulted aria-live={view.playing ? 'off' : 'polite'}>{narration}</p>
  </div>
  <div class="checks">
    <CheckList checks={shown} />
    {#if checks.length > 1}
      <button class="link" class:spare={checks.length === shown.length} onclick={onall}>
        All {checks.length} checks
      </button>
    {/if}
  </div>
</div>

<style>
  .hops {
    float: right;
    margin-left: 0.75rem;
  }

  small {
    display: none;
  }

  .checks {
    clear: right;
    display: flex;
    align-items: flex-start;
    justify-content: space-between;
    gap: 0 0.75rem;
  }

  p {
    margin: 0;
    padding: 0.2rem 0;
    font-size: 0.875rem;
    line-height: 1.35;
  }

  .faulted {
    color: var(--fail);
    font-weight: 500;
  }

  .hops,
  .dots {
    display: flex;
    flex: none;
    align-items: center;
  }

  .dots {
    border-radius: var(--radius-small);
    outline-offset: -2px;
    cursor: pointer;
  }

  .dots span {
    width: 0.875rem;
    height: 1.625rem;
    background: radial-gradient(circle, var(--line-strong) 2.5px, transparent 3.2px);
  }

  .dots .past {
    background: radial-gradient(circle, var(--muted) 2.5px, transparent 3.2px);
  }

  .dots .now {
    background: radial-gradient(circle, var(--text) 4.3px, transparent 5px);
  }

  .link {
    flex: none;
    font-size: 0.75rem;
    line-height: 1.5rem;
  }

  @container (width >= 48rem) {
    .spare {
      display: none;
    }
  }

  /* Here a line holds one check, and more than two would crowd out the drawing. */
  @container (width < 48rem) {
    .checks :global(li:nth-last-child(n + 3)) {
      display: none;
    }
  }

  /* A phone has room for the count of hops, and for the latest check. */
  @container (width < 28rem) {
    .hops {
      margin: 0 -0.4rem -0.3rem 0.25rem;
    }

    .dots span,
    .checks :global(li:not(:last-child)) {
      display: none;
    }

    small {
      display: block;
      color: var(--muted);
      font-size: 0.75rem;
      line-height: 1.625rem;
    }

    p {
      font-size: 0.8125rem;
    }

    .checks :global(ul) {
      padding: 0.2rem 0;
      line-height: 1.1rem;
    }
  }
</style>
