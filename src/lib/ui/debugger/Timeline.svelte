<!-- @component The run so far by mode, ring and task. Drag it, or use the arrow and Page keys. -->
<script lang="ts">
  import { decimal } from '../../x86/hex';
  import type { DebuggerView } from './debugger-view.svelte';
  import { barsOf, describeContext, describeMark, marksOf, timeScale } from './timeline';

  const SNAP_PIXELS = 4;

  let { view }: { view: DebuggerView } = $props();
  let width = $state(0);
  let pointer = $state<number>();

  const now = $derived.by(() => {
    const furthest = view.horizon;
    const { spans, marks } = view.session.timeline();
    return {
      position: view.session.position,
      furthest,
      spans: spans.filter(({ from }) => from <= furthest),
      // An exception of the next instruction is hidden, because a quiz may ask the student to predict it.
      marks: marks.filter(({ step, kind }) => step < furthest || kind === 'edit'),
    };
  });
  const scale = $derived(timeScale(now.spans, now.furthest));
  const bars = $derived(barsOf(now.spans, scale, width, view.options.untaught));
  const marks = $derived(marksOf(now.marks, scale, width));

  function stepAt(x: number): number {
    const near = marks.findLast(({ left }) => Math.abs(left - x) <= SNAP_PIXELS);
    return near?.step ?? scale.stepAt(x / width);
  }

  function describe(step: number): string {
    const span = now.spans.findLast(({ from }) => from <= step);
    const here = now.marks.filter((mark) => mark.step === step).map(describeMark);
    const parts = [
      `step ${decimal(step)}`,
      span && describeContext(span, view.options.untaught),
      ...here,
    ];
    return parts.filter(Boolean).join(' · ');
  }

  function scrub(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const track = event.currentTarget;
    if (event.type === 'pointerdown') track.setPointerCapture(event.pointerId);
    pointer = Math.max(0, Math.min(width, event.clientX - track.getBoundingClientRect().left));
    const step = stepAt(pointer);
    if (track.hasPointerCapture(event.pointerId) && step !== now.position) view.seek(step);
  }

  function onkeydown(event: KeyboardEvent): void {
    const { position, furthest } = now;
    const stops = [...now.spans.map(({ from }) => from), ...now.marks.map(({ step }) => step)];
    const moves: Record<string, number> = {
      ArrowLeft: position - 1,
      ArrowDown: position - 1,
      ArrowRight: position + 1,
      ArrowUp: position + 1,
      PageDown: stops.reduce((best, step) => (step < position ? Math.max(best, step) : best), 0),
      PageUp: stops.reduce(
        (best, step) => (step > position ? Math.min(best, step) : best),
        furthest,
      ),
      Home: 0,
      End: furthest,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    view.seek(Math.max(0, Math.min(furthest, moves[event.key])));
  }
</script>

<div
  bind:clientWidth={width}
  class="timeline"
  role="slider"
  tabindex="0"
  aria-label="Timeline"
  aria-valuemin="0"
  aria-valuemax={now.furthest}
  aria-valuenow={now.position}
  aria-valuetext={describe(now.position)}
  onpointerdown={scrub}
  onpointermove={scrub}
  onpointerleave={() => (pointer = undefined)}
  {onkeydown}
>
  <svg {width} height="24" aria-hidden="true">
    {#if bars.length === 0}<rect class="empty" y="5" {width} height="14" rx="3" />{/if}
    {#each bars as bar, index (index)}
      {@const gap = bar.width > 6 ? 1.5 : 0}
      <g transform="translate({bar.left})" style:--ink="var(--{bar.colour})">
        <rect class="bar" y="5" width={bar.width - gap} height="14" rx={gap * 2} />
        <text x={bar.width / 2} y="16">{bar.label}</text>
        {#if bar.lane !== undefined}
          <rect class="task" y={19.5 + bar.lane * 1.5} width={bar.width - gap} height="1.5" />
        {/if}
      </g>
    {/each}
    {#each marks as { kind, left }, index (index)}
      {#if kind === 'exception'}
        <path class="fault" d="M{left - 4} 0h8l-4 6z" />
      {:else}
        <circle class={kind} cx={left} cy="2.5" r="2" />
      {/if}
    {/each}
    <rect
      class="thumb"
      x={scale.placeOf(now.position) * width - 2.5}
      y="2"
      width="5"
      height="20"
      rx="2.5"
    />
  </svg>
  {#if pointer !== undefined}
    <span class="tip" style:left="{pointer}px" style:translate="{(-100 * pointer) / width}%">
      {describe(stepAt(pointer))}
    </span>
  {/if}
</div>

<style>
  .timeline {
    position: relative;
    height: 24px;
    border-radius: 4px;
    cursor: ew-resize;
    touch-action: pan-y;
    user-select: none;
  }

  svg {
    position: absolute;
    overflow: visible;
  }

  .empty {
    fill: var(--line);
  }

  .bar {
    fill: color-mix(in srgb, var(--ink) 24%, var(--surface));
  }

  text {
    fill: var(--text);
    font-size: 11px;
    font-weight: 500;
    text-anchor: middle;
  }

  .task {
    fill: var(--muted);
  }

  .fault {
    fill: var(--fail);
  }

  circle {
    fill: var(--link);
  }

  .edit,
  .key {
    fill: none;
    stroke: var(--warn);
    stroke-width: 1.5;
  }

  .thumb {
    fill: var(--text);
    stroke: var(--sunken);
    stroke-width: 1.5;
  }

  .tip {
    position: absolute;
    top: 100%;
    z-index: 5;
    padding: 0.15rem 0.5rem;
    border-radius: var(--radius-small);
    background: var(--accent);
    color: var(--on-accent);
    font-size: 0.75rem;
    white-space: nowrap;
    pointer-events: none;
  }
</style>
