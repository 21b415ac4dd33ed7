<!-- @component Draws one hop of a drawing, and moves to the next with d3. -->
<script lang="ts" module>
  import type { Animator } from './drawing/render';

  /** Null if it could not be fetched. The hops then change with no animation. */
  let animator = $state.raw<Animator | null>();
  let fetching: Promise<unknown> | undefined;

  function fetchAnimator(): void {
    fetching ??= import('./drawing/motion').then(
      (module) => (animator = module),
      () => (animator = null),
    );
  }
</script>

<script lang="ts">
  import { prefersReducedMotion } from 'svelte/motion';
  import type { ShapeAction } from './actions';
  import { writeTooltip } from './drawing/shape-element';
  import { highlightShapes, renderDrawing, shapeAt } from './drawing/render';
  import { MARGIN } from './drawing/room';
  import type { Drawing } from './drawing/shapes';
  import { conceptOf } from './drawing/tones';

  interface Props {
    drawing: Drawing;
    /** How far the drawing may grow, if it is then still whole. It never shrinks. */
    scale: number;
    hop: number;
    label: string;
    highlight: string | undefined;
    speed: number;
    /** Between two drawings with the same id, the shapes are animated. */
    sceneId: string;
    act: (action: ShapeAction, on: Element) => void;
    point: (key: string | undefined) => void;
  }

  const BEAT_MS = 480;

  let { drawing, scale, hop, label, highlight, speed, sceneId, act, point }: Props = $props();
  const width = $derived(drawing.width + MARGIN.width);
  const height = $derived(drawing.height + MARGIN.height);
  let svg: SVGSVGElement;
  let scrollRequest = 0;
  let shown: { sceneId: string; hop: number; width: number; drawing: Drawing } | undefined;

  $effect(() => {
    const before = shown?.sceneId === sceneId && shown?.width === drawing.width ? shown : undefined;
    if (before?.drawing === drawing && before.hop === hop) return;
    const moves = before && !prefersReducedMotion.current;
    if (moves && animator === undefined) return fetchAnimator();
    const motion =
      moves && animator
        ? { animator, beat: BEAT_MS / speed, arriving: hop === before.hop + 1 }
        : undefined;
    renderDrawing(svg, drawing, hop, motion);
    // Measuring now would force a layout in the middle of every step.
    if (before?.hop !== hop) {
      cancelAnimationFrame(scrollRequest);
      scrollRequest = requestAnimationFrame(() => scrollToHop(motion !== undefined));
    }
    shown = { sceneId, hop, width: drawing.width, drawing };
  });

  $effect(() => () => cancelAnimationFrame(scrollRequest));

  $effect(() => {
    void [drawing, hop, animator];
    highlightShapes(svg, highlight);
  });

  function keyAt(target: EventTarget | null): string | undefined {
    const shape = shapeAt(target)?.shape;
    return shape && !shape.pending ? (shape.key ?? conceptOf(shape.tone)) : undefined;
  }

  function enter({ target }: Event): void {
    const entered = shapeAt(target);
    if (entered) writeTooltip(entered.element, entered.shape);
    const key = keyAt(target);
    if (key) point(key);
  }

  function leave({ target, relatedTarget }: PointerEvent | FocusEvent): void {
    if (keyAt(target) && !keyAt(relatedTarget)) point(undefined);
  }

  function press(event: MouseEvent | KeyboardEvent): void {
    const pressed = shapeAt(event.target);
    if (!pressed?.shape.action) return;
    if (event instanceof KeyboardEvent) {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      event.stopPropagation();
    }
    act(pressed.shape.action, pressed.element);
  }

  /** Scrolls a drawing that is taller than its frame to what this hop adds. The page does not move. */
  function scrollToHop(smooth: boolean): void {
    const frame = svg.parentElement;
    const ys = drawing.shapes.flatMap((shape) =>
      shape.hop === hop && shape.kind === 'box' ? [shape.y] : [],
    );
    if (!frame || ys.length === 0 || frame.scrollHeight <= frame.clientHeight) return;
    const lowest = (Math.max(...ys) + 60) * (svg.clientHeight / drawing.height);
    frame.scrollTo({
      top: hop === 0 ? 0 : lowest - frame.clientHeight,
      behavior: smooth ? 'smooth' : 'instant',
    });
  }
</script>

<!-- The first sign of a reader fetches the animations, so that the first hop need not wait for them. -->
<svelte:window onpointerover={fetchAnimator} onkeydown={fetchAnimator} />

<!-- The shapes inside are the buttons, and their events are handled here. -->
<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<svg
  bind:this={svg}
  viewBox="{-MARGIN.width / 2} {-MARGIN.height / 2} {width} {height}"
  style:min-width="{width}px"
  style:max-width="{width * scale}px"
  style:min-height="{height}px"
  role="group"
  aria-label={label}
  onpointerover={enter}
  onfocusin={enter}
  onpointerout={leave}
  onfocusout={leave}
  onclick={press}
  onkeydown={press}
></svg>

<style>
  svg {
    display: block;
    /*
     * This basis is 0, as in the stage and the deck. With `auto`, the browser lays the drawing out
     * at its full size and then again at the size that fits, at every step.
     */
    flex: 1 1 0;
    width: 100%;
    margin: auto;
    font-family: var(--font-sans);
    font-variant-ligatures: none;
    /* Without this, the browser lays out all text again at every change of scale. */
    text-rendering: geometricPrecision;
    user-select: none;
  }

  svg :global {
    text {
      fill: var(--text);
    }

    .mono text {
      font-family: var(--font-mono);
    }

    .bold text {
      font-weight: 600;
      word-spacing: 0.08em;
    }

    .label text {
      fill: var(--tone);
    }

    rect {
      fill: var(--soft);
      stroke: var(--tone);
    }

    .strong rect {
      stroke-width: 2;
    }

    .strong text {
      fill: var(--tone);
      font-weight: 600;
    }

    .plain rect {
      fill: var(--surface);
      stroke: var(--line-strong);
    }

    .plain text {
      fill: var(--muted);
    }

    .area rect {
      stroke-opacity: 0.35;
    }

    .fence rect {
      fill: none;
      stroke-width: 2;
    }

    .shaft {
      fill: none;
      stroke: var(--tone);
      stroke-width: 1.5;
    }

    .head {
      fill: var(--tone);
    }

    .band path {
      fill: var(--tone);
      fill-opacity: 0.16;
      stroke: var(--tone);
      stroke-opacity: 0.3;
    }

    .dashed .shaft,
    .ghost :is(.shaft, rect) {
      stroke-dasharray: 4 3;
    }

    .ghost :is(path, rect) {
      stroke-opacity: 0.55;
      fill-opacity: 0.35;
    }

    .ghost text,
    .pending text {
      fill: var(--muted);
      font-weight: 400;
    }

    .pending :is(rect, .shaft) {
      fill: none;
      stroke: var(--line);
      stroke-width: 1.25;
    }

    .pending .head {
      fill: var(--line);
    }

    .temporary {
      pointer-events: none;
    }

    [role='button'] {
      cursor: pointer;
      outline: none;
    }

    .label[role='button'] text {
      text-decoration: underline;
    }

    .lit :is(rect, .shaft) {
      stroke: var(--tone);
      stroke-width: 2.5;
    }

    [role='button']:hover rect {
      fill: color-mix(in srgb, var(--tone) 16%, var(--soft));
    }

    .lit.band path {
      fill-opacity: 0.4;
    }

    [role='button']:focus-visible :is(rect, text:first-child) {
      outline: 2px solid var(--focus);
      outline-offset: 1px;
    }
  }
</style>
