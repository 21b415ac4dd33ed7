<!-- @component Fetches the layout of a scene, fits it to the room, and acts on clicks in it. -->
<script lang="ts" module>
  import { SvelteMap } from 'svelte/reactivity';
  import { loadLayout, type DrawnLayout, type FigureLayout } from './registry';

  const layouts = new SvelteMap<DrawnLayout, FigureLayout>();
</script>

<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import type { ShapeAction } from './actions';
  import Canvas from './Canvas.svelte';
  import { fitToRoom } from './drawing/room';
  import { Sketch } from './drawing/sketch';
  import type { Scene } from './scene';
  import { sceneKey } from './scene-key';
  import Transcript from './Transcript.svelte';

  interface Props {
    view: DebuggerView;
    scene: Scene;
    /** Show the text equivalent in place of the drawing. */
    asText: boolean;
  }

  let { view, scene, asText }: Props = $props();
  let room = $state(0);
  let roomHeight = $state(0);
  let failed = $state(false);

  const name = $derived(scene.model.layout);
  const { width, height, scale } = $derived(fitToRoom(room, roomHeight));
  const drawing = $derived.by(() => {
    const layout = name === 'bit-fields' ? undefined : layouts.get(name);
    if (!layout || room === 0) return undefined;
    const sketch = new Sketch(width, view.viewport, view.options.untaught, height);
    layout(sketch, scene, view.session);
    return sketch.finish();
  });

  $effect(() => {
    const wanted = name;
    failed = false;
    if (wanted === 'bit-fields' || layouts.has(wanted)) return;
    loadLayout(wanted).then(
      (layout) => layouts.set(wanted, layout),
      () => (failed = true),
    );
  });

  async function act(action: ShapeAction, anchor: Element): Promise<void> {
    if (action.kind === 'seek') return view.seek(action.step);
    if (action.kind === 'browse') {
      view.viewport = { ...view.viewport, ...action.viewport };
      return;
    }
    const { cycleEdits, withSize } = await import('./what-if');
    if (action.kind === 'inspect') view.inspected = { subject: withSize(action.subject), anchor };
    else {
      const key = sceneKey(scene, view.scenes);
      for (const edit of cycleEdits(view.cpu, action.subject, action.field)) view.edit(edit);
      const same = view.scenes.findIndex((each) => sceneKey(each, view.scenes) === key);
      if (same >= 0) view.show(same, Infinity);
    }
  }
</script>

<!-- It scrolls on a small screen, so the keyboard must reach it. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="stage"
  tabindex="0"
  role="group"
  aria-label="Drawing"
  bind:clientWidth={room}
  bind:clientHeight={roomHeight}
  style:overflow-x={room < width ? 'auto' : undefined}
  data-figure={scene.figure}
>
  {#if asText || failed}
    {#if failed}<p class="notice warn">
        The drawing could not be fetched, so here it is in words.
      </p>{/if}
    <Transcript {scene} lines={drawing?.transcript ?? []} />
  {:else if name === 'bit-fields'}
    {#await import('./BitFieldsFigure.svelte') then { default: BitFieldsFigure }}
      <BitFieldsFigure {view} />
    {/await}
  {:else if drawing}
    <Canvas
      {drawing}
      {scale}
      hop={view.hop}
      label={scene.title}
      highlight={view.highlight}
      speed={view.speed}
      sceneId="{view.trace.step} {sceneKey(scene, view.scenes)}"
      {act}
      point={(key) => (view.highlight = key)}
    />
  {/if}
</div>

<style>
  .stage {
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-height: 0;
    outline-offset: -2px;
    overflow: hidden auto;
    scrollbar-gutter: stable;
  }
</style>
