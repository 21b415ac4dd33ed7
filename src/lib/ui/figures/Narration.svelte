<!-- @component The hops of a scene as dots, the sentence of the present one, and the checks so far. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Icon from '../shell/Icon.svelte';
  import CheckList, { checkWidth } from './CheckList.svelte';
  import { countThatFit } from './fit-checks';
  import type { Scene } from './scene';
  import { isPrivilegeCheck } from '../../cpu/rules/describe';

  let { view, scene, onall }: { view: DebuggerView; scene: Scene; onall: () => void } = $props();

  /** Earlier checks are shown up to this number. Those of the present hop are shown if they fit. */
  const MOST_CHECKS = 4;
  /** The height of a line of checks, and the width of the link after them, in pixels. */
  const LINE_HEIGHT = 18.5;
  const LINK_WIDTH = 96;
  /** Below this width the sentence takes as many lines as it needs, and one check follows it. */
  const WIDTH_FOR_SEVERAL = 625;

  /** The room that the sentence leaves for the checks. */
  let width = $state(0);
  let height = $state(0);

  const hop = $derived(Math.min(view.hop, scene.hops.length - 1));
  const { narration, checks: own } = $derived(scene.hops[hop]);
  /** A caption speaks of the figure as a whole, and stands alone. */
  const checks = $derived(
    view.caption ? [] : scene.hops.slice(0, hop + 1).flatMap((each) => each.checks),
  );
  const faulted = $derived(!view.caption && own.some(({ fault }) => fault));
  const latest = $derived.by(() => {
    const hidesLevels = view.options.untaught?.includes('privilege');
    return checks
      .filter((check) => !(hidesLevels && check.passed && isPrivilegeCheck(check)))
      .slice(-Math.max(MOST_CHECKS, own.length));
  });
  const widths = $derived(latest.map(checkWidth));
  const lineWidth = $derived(Math.max(width, WIDTH_FOR_SEVERAL) - LINK_WIDTH);
  /** The last check is always shown, and this many lines are kept for it. */
  const leastLines = $derived(Math.ceil((widths.at(-1) ?? 0) / lineWidth));
  const shown = $derived.by(() => {
    const lines = width < WIDTH_FOR_SEVERAL ? 0 : Math.floor(height / LINE_HEIGHT) - leastLines + 1;
    return latest.slice(-countThatFit(widths, lineWidth, lines));
  });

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
    <p class:faulted aria-live={view.playing ? 'off' : 'polite'}>
      {view.caption ?? narration}
    </p>
  </div>
  <div
    class="checks"
    style:--least-lines={leastLines}
    bind:clientWidth={width}
    bind:clientHeight={height}
  >
    <CheckList checks={shown} />
    {#if checks.length > shown.length}
      <button class="link" onclick={onall}>
        All {checks.length} checks
      </button>
    {/if}
  </div>
</div>

<style>
  .narration {
    display: flex;
    flex: 1 0 auto;
    flex-direction: column;
  }

  /* It is taller than a line of the sentence, and must not shorten the second one. */
  .hops {
    float: right;
    height: 1lh;
    margin-left: 0.75rem;
  }

  .hops .button {
    min-height: 1.5rem;
    outline-offset: -2px;
  }

  small {
    display: none;
  }

  .checks {
    --check-height: 1.1875rem;

    display: flex;
    align-items: flex-start;
    justify-content: space-between;
    gap: 0 0.75rem;
    padding-right: 0.3rem;
  }

  p {
    margin: 0;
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
    padding-inline: 0.2rem;
    border-radius: var(--radius-small);
    outline-offset: -2px;
    cursor: pointer;
  }

  .dots span {
    width: 0.75rem;
    height: 1.5rem;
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
    line-height: var(--check-height);
  }

  /* Here the checks get the height that the sentence leaves, whatever their own. */
  @container (width >= 40rem) {
    .checks {
      flex: 1;
      min-height: calc(var(--least-lines) * var(--check-height));
      contain: size;
    }
  }

  /* A phone has room for the count of hops. */
  @container (width < 28rem) {
    .hops {
      margin-left: 0.25rem;
    }

    .dots span {
      display: none;
    }

    small {
      display: block;
      color: var(--muted);
      font-size: 0.75rem;
    }
  }
</style>
