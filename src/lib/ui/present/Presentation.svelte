<!-- @component A machine in the whole window, for a lecture: its line, its figure and the sentence. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { beforeNavigate } from '$app/navigation';
  import { DEBUGGER_COMMANDS, handleShortcut, type DebuggerCommand } from '../debugger/commands';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { RunPhase } from '../debugger/run-phase.svelte';
  import StatusLine from '../debugger/StatusLine.svelte';
  import EditNotice from '../figures/EditNotice.svelte';
  import NoFigure from '../figures/NoFigure.svelte';
  import Stage from '../figures/Stage.svelte';
  import Inspector from '../panels/Inspector.svelte';
  import ScreenPanel from '../panels/ScreenPanel.svelte';
  import Popover from '../shell/Popover.svelte';
  import Caption from './Caption.svelte';
  import CodeExcerpt from './CodeExcerpt.svelte';
  import { moveOf, type Move } from './keys';
  import type { Stop } from './stops';
  import Toolbar from './Toolbar.svelte';

  interface Props {
    first: DebuggerView;
    stops: readonly Stop[];
    /** The id that a link gives to a machine. There is none outside the course. */
    machineOf: (view: DebuggerView) => string | undefined;
    /** Is given the machine that was shown last. */
    onclose: (view: DebuggerView) => void;
  }

  /** From this height, in lines of the sentence's type, two lines of source show on each side. */
  const HEIGHT_FOR_MORE_SOURCE = 30;
  /** The size at which the form of bit fields is whole. It is enlarged to fill the room. */
  const FORM_SIZE = { width: 860, height: 300 };

  let { first, stops, machineOf, onclose }: Props = $props();
  let view = $state.raw(untrack(() => first));
  let stopIndex = $state(untrack(() => stops.findIndex((stop) => stop.view === first)));
  let asText = $state(false);
  let inspected = $state.raw<DebuggerView['inspected']>();
  let dialog: HTMLDialogElement;
  let slide: HTMLElement;
  let [width, height, roomWidth, roomHeight] = $state([0, 0, 0, 0]);

  const scene = $derived(view.scenes.at(view.sceneIndex));
  const phase = new RunPhase(() => view);
  const typeSize = $derived(Math.max(15, Math.min(width / 46, height / 28)));
  const formZoom = $derived(
    Math.max(1, Math.min(roomWidth / FORM_SIZE.width, roomHeight / FORM_SIZE.height)),
  );
  const includedFile = $derived.by(() => {
    const { currentLine, debugInfo } = view.live;
    return currentLine?.file === debugInfo.mainFile ? undefined : currentLine?.file;
  });

  // The debugger under the dialog cannot be reached, so what a click inspects is shown here.
  $effect.pre(() => {
    if (view.inspected) [inspected, view.inspected] = [view.inspected, undefined];
  });
  const closeInspector = (): void => void (inspected = undefined);
  beforeNavigate(() => dialog.close());

  function goToStop(index: number): void {
    const stop = stops[index];
    if (!stop) return;
    view.pause();
    [view, stopIndex] = [stop.view, index];
    void stop.go();
  }

  const run = (command: DebuggerCommand): unknown => command.enabled(view) && command.act(view);

  const MOVES: Record<Move, () => unknown> = {
    nextHop: () => run(DEBUGGER_COMMANDS.nextHop),
    previousHop: () => run(DEBUGGER_COMMANDS.previousHop),
    nextStep: () => run(DEBUGGER_COMMANDS.step),
    previousStep: () => run(DEBUGGER_COMMANDS.back),
    nextStop: () => goToStop(stopIndex + 1),
    previousStop: () => goToStop(Math.max(0, stopIndex - 1)),
    start: () => goToStop(stops.findIndex((stop) => stop.view === view)),
    text: () => (asText = !asText),
    fullScreen: () =>
      // A frame on another site may not allow it.
      (document.fullscreenElement ? document.exitFullscreen() : slide.requestFullscreen?.())?.catch(
        () => {},
      ),
  };

  function onkeydown(event: KeyboardEvent): void {
    const target = event.target as Element;
    if (event.ctrlKey || event.metaKey || event.altKey || event.key === 'Escape') return;
    // The page under the dialog has keys of its own.
    event.stopPropagation();
    const isClicker = event.key.startsWith('Page');
    const isInControl = target.closest('input, textarea, select, [popover]') && !isClicker;
    const pressesButton = event.key === ' ' && target.closest('button');
    const scrollsText = asText && /^Arrow(Up|Down)$/.test(event.key) && target.closest('.room');
    if (event.defaultPrevented || isInControl || pressesButton || scrollsText) return;
    const move = moveOf(event);
    if (move === undefined) return handleShortcut(view, event);
    event.preventDefault();
    if (typeof move === 'number') goToStop(move);
    // The key that opened the presentation may still be down.
    else if (move !== 'fullScreen' || !event.repeat) MOVES[move]();
  }

  function open(element: HTMLDialogElement): void {
    element.showModal();
    untrack(() => slide.focus());
  }
</script>

<!-- A shape that had the focus may go away at the next hop, and its keys then come to the body. -->
<svelte:body {onkeydown} />
<dialog bind:this={dialog} aria-label="Presentation" onclose={() => onclose(view)} {@attach open}>
  <div
    class="slide"
    tabindex="-1"
    bind:this={slide}
    bind:clientWidth={width}
    bind:clientHeight={height}
    style:font-size="{typeSize}px"
  >
    <div class="top">
      <CodeExcerpt {view} neighbours={height / typeSize >= HEIGHT_FOR_MORE_SOURCE ? 2 : 1} />
      <div class="where">
        <h2>{phase.wantsScreen ? 'Screen' : (scene?.title ?? 'No figure')}</h2>
        <StatusLine {view} />
        {#if includedFile}<p class="mono muted">{includedFile}</p>{/if}
      </div>
    </div>
    <div class="room" bind:clientWidth={roomWidth} bind:clientHeight={roomHeight}>
      {#key view}
        {#if phase.wantsScreen}
          <ScreenPanel {view} />
        {:else if scene}
          {@const isForm = scene.figure === 'bit-fields' && !asText}
          <div class="figure" class:stale={phase.longRun} style:zoom={isForm ? formZoom : 1}>
            <Stage {view} {scene} {asText} />
          </div>
        {:else}
          <NoFigure {view} />
        {/if}
      {/key}
    </div>
    {#if scene && !asText && !phase.wantsScreen}
      {#if !view.running}<EditNotice {view} />{/if}
      <Caption {scene} hop={view.hop} sentence={view.caption} />
    {/if}
    <Toolbar
      {view}
      {stops}
      {stopIndex}
      {asText}
      machine={machineOf(view)}
      onmove={(move) => MOVES[move]()}
      onstop={goToStop}
      onleave={() => dialog.close()}
    />
    {#if inspected}
      {@const { subject, anchor } = inspected}
      {#key subject}
        <Popover {anchor} label={subject.title} onclose={closeInspector}>
          <Inspector {view} {subject} onclose={closeInspector} />
        </Popover>
      {/key}
    {/if}
  </div>
</dialog>

<style>
  dialog {
    width: 100vw;
    max-width: none;
    height: 100dvh;
    max-height: none;
    padding: 0;
    overflow: hidden;
    border: 0;
    color: var(--text);
  }

  :global(html):has(dialog) {
    overflow: hidden;
  }

  .slide {
    display: flex;
    flex-direction: column;
    gap: 0.4em;
    height: 100%;
    padding: 0.5em 0.9em 0.25em;
    outline: none;
    background: var(--surface);
  }

  .top {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 28%;
    align-items: center;
    gap: 0.3em 1em;
    padding-bottom: 0.35em;
    border-bottom: 1px solid var(--line);
  }

  .where {
    text-align: right;
  }

  h2 {
    font-size: 0.9em;
  }

  .top .where :global(p) {
    height: auto;
    contain: none;
    margin: 0.2em 0 0;
    font-size: max(0.75rem, 0.62em);
    line-height: 1.25;
    white-space: normal;
  }

  .room,
  .figure {
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
  }

  .stale {
    opacity: 0.25;
  }

  .room :global(:is(.transcript, .transcript *, .no-figure)),
  .slide > :global(.notice) {
    max-width: none;
    font-size: inherit;
    line-height: 1.4;
  }

  .figure,
  .slide > :global(.notice) {
    font-size: 0.75em;
  }

  @media (width < 45rem) {
    .top {
      grid-template-columns: minmax(0, 1fr);
    }

    .where {
      text-align: left;
    }
  }
</style>
