<!-- @component The debugger: controls, timeline, panels and figures. It fills its parent's height. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { linesOfFile } from '../../debugger/debug-info';
  import type { FailedTest } from '../../diagnosis/diagnose';
  import { Investigation } from '../diagnosis/investigation.svelte';
  import type { RepairPolicy } from '../diagnosis/program-editor';
  import ReportControls from '../diagnosis/ReportControls.svelte';
  import FigureDeck from '../figures/FigureDeck.svelte';
  import { PANEL_IDS, PROGRAM_PANELS, STATE_PANELS, type PanelId } from '../panels/panel-ids';
  import ScreenPanel from '../panels/ScreenPanel.svelte';
  import Popover from '../shell/Popover.svelte';
  import { handleShortcut, type MenuItem } from './commands';
  import Controls from './Controls.svelte';
  import type { DebuggerView } from './debugger-view.svelte';
  import DebuggerMenu from './DebuggerMenu.svelte';
  import PanelCard from './PanelCard.svelte';
  import { RunPhase } from './run-phase.svelte';
  import Splitter from './Splitter.svelte';
  import StatusBar from './StatusBar.svelte';
  import Timeline from './Timeline.svelte';

  interface Props {
    view: DebuggerView;
    panels?: PanelId[];
    /** More items for the menu. */
    menu?: MenuItem[];
    /** Whether the source panel offers to edit. A page with its own editor turns this off. */
    editable?: boolean;
    /** Whether the menu offers to take the program and the step to the workbench. */
    toWorkbench?: boolean;
    /** Where the report applies a repair. Without this, it shows none. */
    repairs?: RepairPolicy;
    /** Takes the place of the source panel. */
    source?: Snippet;
  }

  /** Below this width there is room for one card only. */
  const WIDTH_FOR_TWO_CARDS = 620;

  let {
    view,
    panels: chosenPanels = PANEL_IDS,
    menu = [],
    editable = true,
    toWorkbench = true,
    repairs = 'task',
    source,
  }: Props = $props();
  /** The last width other than 0, so that the tabs stay as they are while the debugger is hidden. */
  let width = $state(0);
  let share = $state<number>();
  const investigation = new Investigation(() => view);
  let reportControls = $state<ReportControls>();
  let everyPanel = $state(false);

  const { saved } = $derived(view.edits);
  const panels = $derived(everyPanel ? PANEL_IDS : chosenPanels);
  const extras = $derived([
    { title: 'Look for mistakes', act: () => investigation.show() },
    ...(panels.length < PANEL_IDS.length
      ? [{ title: 'Show every panel', act: () => (everyPanel = true) }]
      : []),
    ...(toWorkbench ? [{ title: 'Open in workbench', act: openInWorkbench }] : []),
    ...menu,
  ]);
  const hasFigures = $derived(view.options.figures?.length !== 0 || investigation.open);
  const phase = new RunPhase(() => view);
  const showsScreen = $derived(panels.includes('screen') && phase.wantsScreen);
  const stale = $derived(phase.longRun && !showsScreen);
  const statePanels = $derived(panels.filter((id) => id in STATE_PANELS));
  const programPanels = $derived(panels.filter((id) => id in PROGRAM_PANELS));
  const card = $derived({ view, editable, source: source ?? (view.editing ? editor : undefined) });
  const line = $derived.by(() => {
    const { currentLine: at, debugInfo } = view.live;
    return at && { number: at.line, text: linesOfFile(debugInfo, at.file)[at.line - 1] };
  });

  /** Opens the report on a check that failed at the present step. */
  export function findCause(failedTest: FailedTest): Promise<void> {
    return investigation.show(failedTest);
  }

  async function openInWorkbench(): Promise<void> {
    const { openMachineInWorkbench } = await import('../workbench/open-in-workbench');
    await openMachineInWorkbench(view, repairs === 'task');
  }
</script>

{#snippet editor()}
  {#await import('./SourceEdit.svelte') then { default: SourceEdit }}
    {#if view.editing}<SourceEdit {view} file={view.editing} />{/if}
  {/await}
{/snippet}

{#snippet figure()}
  <div class="figure" class:stale inert={stale}>
    {#if investigation.open}
      {#await import('../diagnosis/CrashReport.svelte') then { default: CrashReport }}
        <CrashReport {view} {investigation} {repairs} onleave={() => reportControls?.focus()} />
      {/await}
    {:else if showsScreen}
      <section class="card screen" aria-label="Screen"><ScreenPanel {view} /></section>
    {:else}
      <FigureDeck {view} figures={view.options.figures} />
    {/if}
  </div>
{/snippet}

{#snippet figureWithLine()}
  <p class="line mono"><span class="muted">{line?.number}</span> {line?.text?.trim() ?? ''}</p>
  {@render figure()}
{/snippet}

<div
  class="machine"
  role="presentation"
  bind:clientWidth={null, (now) => (width = now || width)}
  onkeydown={(event) => handleShortcut(view, event)}
>
  {#if width > 0}
    <div class="bar">
      <Controls {view} />
      <div class="timeline"><Timeline {view} /></div>
      <DebuggerMenu {view} {extras} />
    </div>
    {#if saved.problem || saved.conflicts.length > 0}
      {#await import('../storage/SaveNotice.svelte') then { default: SaveNotice }}
        <div class="saving">
          <SaveNotice
            {saved}
            advice="Copy your edits before you leave."
            describeConflict={([kind, name]) =>
              kind === 'fixes'
                ? 'There are two versions of your answer to a quiz.'
                : `There are two versions of ${name}.`}
          />
        </div>
      {/await}
    {/if}
    <div class="body">
      {#if width < WIDTH_FOR_TWO_CARDS}
        <PanelCard
          {...card}
          label="Panels"
          {panels}
          possible={PANEL_IDS}
          figure={hasFigures ? figureWithLine : undefined}
        />
      {:else}
        <div
          class="cards"
          class:alone={!hasFigures}
          class:editing={view.editing}
          style:flex-basis={share && `${share}%`}
        >
          {#if programPanels.length > 0}
            <PanelCard
              {...card}
              label="Program"
              panels={programPanels}
              possible={Object.keys(PROGRAM_PANELS)}
            />
          {/if}
          <PanelCard
            {...card}
            label="State"
            panels={statePanels.length > 0 ? statePanels : ['registers']}
            possible={Object.keys(STATE_PANELS)}
          />
        </div>
        {#if hasFigures}
          <Splitter {share} onchange={(next) => (share = next)} />
          {@render figure()}
        {/if}
      {/if}
    </div>
    <StatusBar {view}>
      <ReportControls bind:this={reportControls} {investigation} {repairs} />
    </StatusBar>
    {#if view.inspected}
      {@const { subject, anchor } = view.inspected}
      {#key subject}
        {#await import('../panels/Inspector.svelte') then { default: Inspector }}
          <Popover {anchor} label={subject.title} onclose={() => (view.inspected = undefined)}>
            <Inspector {view} {subject} />
          </Popover>
        {/await}
      {/key}
    {/if}
  {/if}
</div>

<style>
  .machine,
  .body,
  .figure {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .machine {
    height: 100%;
    container-type: inline-size;
  }

  /* A layer of its own is painted again only when it changes. */
  .machine :global(:is(.controls, .strip, .deck .head)) {
    isolation: isolate;
  }

  .bar {
    display: flex;
    align-items: center;
    gap: 0 0.25rem;
    margin-bottom: 0.625rem;
  }

  .saving {
    margin-bottom: 0.5rem;
  }

  .timeline {
    flex: 1;
    min-width: 0;
    margin: 0 0.25rem 0 0.75rem;
  }

  @container (width < 40rem) {
    .bar {
      flex-wrap: wrap;
      justify-content: space-between;
      margin-bottom: 0;
    }

    .timeline {
      flex-basis: calc(100% - 0.5rem);
      order: 1;
      margin: 0.2rem 0.25rem 0;
    }
  }

  .cards {
    display: flex;
    flex: 0 0 clamp(7.75rem, 100% - 32rem, 24rem);
    gap: 0.625rem;
    min-height: 0;
  }

  /* Room for the state's tabs in one row. */
  .cards > :global(:last-child) {
    min-width: min(28rem, 56%);
  }

  /* Narrow panels need more rows, and the figure is drawn smaller. */
  @container (width < 48rem) {
    .cards {
      flex-basis: clamp(10.5rem, 100% - 29.5rem, 24rem);
    }
  }

  /* A figure this narrow runs down the page, and scrolls whatever its height. */
  @container (width < 41rem) {
    .cards {
      flex-basis: clamp(10.5rem, 33%, 24rem);
    }
  }

  .editing {
    min-height: 60%;
  }

  .alone {
    flex-grow: 1;
  }

  .stale {
    opacity: 0.25;
  }

  .screen {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    padding: 0;
    overflow: hidden;
  }

  .line {
    flex: none;
    height: 1.4rem;
    margin: 0 0 0.3rem;
    padding: 0 0.6rem;
    overflow: hidden;
    border-radius: var(--radius-small);
    background: var(--current);
    font-size: 0.75rem;
    line-height: 1.4rem;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
