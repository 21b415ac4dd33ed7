<!-- @component The debugger: controls, timeline, panels and figures. It fills its parent's height. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import type { FailedTest } from '../../diagnosis/diagnose';
  import { Investigation } from '../diagnosis/investigation.svelte';
  import type { RepairPolicy } from '../diagnosis/program-editor';
  import ReportControls from '../diagnosis/ReportControls.svelte';
  import FigureDeck from '../figures/FigureDeck.svelte';
  import {
    PANEL_IDS,
    panelOfKey,
    PROGRAM_PANELS,
    STATE_PANELS,
    type PanelId,
  } from '../panels/panel-ids';
  import ScreenPanel from '../panels/ScreenPanel.svelte';
  import Popover from '../shell/Popover.svelte';
  import { handleShortcut, type MenuItem } from './commands';
  import Controls from './Controls.svelte';
  import type { DebuggerView } from './debugger-view.svelte';
  import DebuggerMenu from './DebuggerMenu.svelte';
  import Pane from './Pane.svelte';
  import PanelCard from './PanelCard.svelte';
  import { Panes, type PaneId } from './panes.svelte';
  import { RunPhase } from './run-phase.svelte';
  import Splitter from './Splitter.svelte';
  import StatusBar from './StatusBar.svelte';
  import StatusLine from './StatusLine.svelte';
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
    /** What the page has to say about this run, for the status bar. */
    notice?: Snippet;
    /** A page that shows several machines in turn keeps one arrangement for them all. */
    panes?: Panes;
  }

  /** Below this width there is room for one card only. */
  const WIDTH_FOR_TWO_CARDS = 620;
  /** From this width the registers have a card of their own, beside the tables. */
  const WIDTH_FOR_THREE_CARDS = 1300;
  /** With more tabs than this, the state is given the width to show them in one row. */
  const FEW_TABS = 6;
  /** Below this height the status bar goes under the state, so that it costs no line of source. */
  const HEIGHT_FOR_STATUS_ROW = 720;

  let {
    view,
    panels: chosenPanels = PANEL_IDS,
    menu = [],
    editable = true,
    toWorkbench = true,
    repairs = 'task',
    source,
    notice,
    panes = new Panes(),
  }: Props = $props();
  /** The last width other than 0, so that the tabs stay as they are while the debugger is hidden. */
  let width = $state(0);
  let height = $state(0);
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
  const card = $derived({
    view,
    panes,
    editable,
    source: source ?? (view.editing ? editor : undefined),
  });
  const isNarrow = $derived(width < WIDTH_FOR_TWO_CARDS);
  const tablePanels = $derived(statePanels.filter((id) => id !== 'registers'));
  const registersApart = $derived(
    width >= WIDTH_FOR_THREE_CARDS && statePanels.includes('registers') && tablePanels.length > 0,
  );
  const cardPanes: PaneId[] = $derived([
    ...(programPanels.length > 0 ? ['program' as const] : []),
    ...(registersApart ? ['registers' as const] : []),
    'state',
  ]);
  const cardsOpen = $derived(cardPanes.some((pane) => !panes.isFolded(pane)));
  const figureOpen = $derived(hasFigures && !panes.isFolded('figure'));
  const statusInCard = $derived(
    !isNarrow && height < HEIGHT_FOR_STATUS_ROW && figureOpen && !panes.isFolded('state'),
  );

  $effect.pre(() => {
    panes.present = isNarrow ? [] : hasFigures ? [...cardPanes, 'figure'] : cardPanes;
  });
  $effect(() => view.whenRevealed((key) => panelOfKey(key) || panes.unfold('figure')));
  $effect(() => {
    if (investigation.open) untrack(() => panes.unfold('figure'));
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
      <section class="screen" aria-label="Screen">
        <p class="head">The screen</p>
        <ScreenPanel {view} />
      </section>
    {:else}
      <FigureDeck {view} figures={view.options.figures} />
    {/if}
  </div>
{/snippet}

{#snippet status()}
  <StatusBar {view}>
    <ReportControls bind:this={reportControls} {investigation} {repairs} />
    {@render notice?.()}
  </StatusBar>
{/snippet}

<div
  class="machine"
  role="presentation"
  bind:clientWidth={null, (now) => (width = now || width)}
  bind:clientHeight={null, (now) => (height = now || height)}
  onkeydown={(event) => handleShortcut(view, event)}
>
  {#if width > 0}
    <div class="bar-room">
      <div class="bar">
        <Controls {view} />
        <div class="timeline"><StatusLine {view} /><Timeline {view} /></div>
        <DebuggerMenu {view} {extras} />
      </div>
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
    <div class="panes">
      {#if isNarrow}
        <PanelCard
          {...card}
          pane="program"
          label="Panels"
          {panels}
          possible={PANEL_IDS}
          figure={hasFigures ? figure : undefined}
        />
      {:else}
        <div
          class="cards"
          class:folded={!cardsOpen}
          class:alone={!figureOpen}
          class:many-tabs={statePanels.length > FEW_TABS}
          class:editing={view.editing}
          style:--share={panes.share && `${panes.share}%`}
        >
          {#if programPanels.length > 0}
            <PanelCard
              {...card}
              pane="program"
              upright={cardsOpen}
              label="Program"
              panels={programPanels}
              possible={Object.keys(PROGRAM_PANELS)}
            />
          {/if}
          {#if registersApart}
            <PanelCard
              {...card}
              pane="registers"
              upright={cardsOpen}
              label="Processor"
              panels={['registers']}
              possible={['registers']}
            />
          {/if}
          <PanelCard
            {...card}
            pane="state"
            upright={cardsOpen}
            label="State"
            panels={registersApart
              ? tablePanels
              : statePanels.length > 0
                ? statePanels
                : ['registers']}
            possible={Object.keys(STATE_PANELS).filter(
              (id) => !registersApart || id !== 'registers',
            )}
            footer={statusInCard ? status : undefined}
          />
        </div>
        {#if cardsOpen && figureOpen}
          <Splitter share={panes.share} onchange={(next) => (panes.share = next)} />
        {/if}
        {#if hasFigures}<Pane {panes} id="figure">{@render figure()}</Pane>{/if}
      {/if}
      {#if !statusInCard}{@render status()}{/if}
    </div>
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
  .panes,
  .figure,
  .screen {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  /* A page that has tools of its own in the row of the bar gives their size. */
  .machine {
    margin-top: calc(-1 * var(--page-tools-height, 0px));
    container: machine / size;
  }

  /* A layer of its own is painted again only when it changes. */
  .machine :global(:is(.controls, .strip, .deck .head)) {
    isolation: isolate;
  }

  .bar-room {
    position: relative;
    z-index: 3;
    margin-left: var(--page-tools-width, 0);
    container-type: inline-size;
  }

  .bar {
    display: flex;
    align-items: center;
    gap: 0 0.125rem;
    min-height: var(--bar-height);
    padding-inline: var(--bar-padding, 0);
  }

  .saving {
    margin-bottom: 0.5rem;
  }

  .timeline {
    flex: 1;
    min-width: 0;
    margin: 0 0.4rem 0 0.75rem;
  }

  @container (width < 34rem) {
    .bar {
      flex-wrap: wrap;
    }

    .bar > :global(.controls) {
      margin-right: auto;
      padding-block: 0.25rem;
    }

    .timeline {
      flex-basis: calc(100% - 0.5rem);
      order: 1;
      margin: 0 0.25rem;
    }
  }

  .panes {
    --narration-lines: 3;
    --narration-padding: 0.15625rem;

    overflow: hidden;
    border: solid var(--line);
    border-width: var(--panes-border, 1px);
    border-radius: var(--panes-radius, var(--radius));
    background: var(--surface);
  }

  .panes :global(.tab) {
    min-height: var(--strip-height);
    padding-inline: 0.35rem;
    font-size: var(--panel-type);
    text-underline-offset: 0.45em;
  }

  /*
   * At a height of 620 pixels, the cards have a row of tabs and eight lines, and the drawing has 320
   * pixels. Of more height the cards get about a third, or all that the figure has no use for. In a
   * lower window they give way first.
   */
  .cards {
    --least: 10.625rem;
    --spare: calc(100cqh - 38.75rem);
    --figure-use: calc(12.5rem + max(20rem, 36.4cqw));
    --wanted: max(
      var(--least) + min(var(--spare), 0.35 * var(--spare)),
      100cqh - var(--figure-use),
      6.125rem
    );

    display: flex;
    flex: 0 0 var(--share, var(--wanted));
    min-height: 0;
  }

  .cards > :global(.pane + .pane) {
    border-left: 1px solid var(--line);
  }

  .cards > :global([data-pane='program']:not(.folded)) {
    flex-grow: 1.1;
  }

  .many-tabs > :global([data-pane='state']:not(.folded)) {
    min-width: min(29.5rem, 54%);
  }

  .many-tabs :global(.tabs) {
    gap: 0;
  }

  .many-tabs > :global([data-pane='state'] .tabs .tab) {
    padding-inline: 0.24rem;
  }

  .editing {
    min-height: 60%;
  }

  .alone {
    flex: 1;
  }

  .cards.folded {
    flex: none;
    min-height: 0;
    border-bottom: 1px solid var(--line);
  }

  .cards.folded > :global(:first-child) {
    flex: 1;
  }

  .alone:not(.folded) + :global(.pane) {
    border-top: 1px solid var(--line);
  }

  /* In the lowest windows, no line is spare, and a scroll bar would cover the eighth of the source. */
  @container machine (height < 40.625rem) {
    .panes {
      --spare-lines: 0;
    }

    .cards :global([data-pane='program'] .grid) {
      scrollbar-width: none;
    }
  }

  @container machine (height >= 43rem) {
    .panes {
      --narration-lines: 4;
    }
  }

  @container machine (height >= 47rem) or (width < 38.75rem) {
    .panes {
      --strip-height: 2rem;
      --narration-padding: 0.5rem;
    }
  }

  @container machine (height >= 54rem) and (width >= 72rem) {
    .panes {
      --panel-type: 0.8125rem;
      --narration-type: 1rem;
      --narration-lines: 3;
    }
  }

  .figure > :global(.card) {
    border: 0;
    border-radius: 0;
  }

  .figure > :global(section > .head) {
    padding-right: calc(var(--pane-buttons) + 0.25rem);
  }

  .figure > :global(section:not(.deck, .screen) > .head) {
    padding-block: 0;
    min-height: var(--strip-height);
  }

  .stale {
    opacity: 0.25;
  }

  .head {
    margin: 0;
    padding-left: 0.7rem;
    font-size: var(--panel-type);
    font-weight: 500;
    line-height: var(--strip-height);
  }
</style>
