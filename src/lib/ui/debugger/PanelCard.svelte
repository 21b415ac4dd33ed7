<!-- @component A pane that shows one panel at a time. With `figure`, the figure is its first tab. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { PANEL_TITLES, panelOfKey, type PanelId } from '../panels/panel-ids';
  import Panel from '../panels/Panel.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import type { DebuggerView } from './debugger-view.svelte';
  import Pane from './Pane.svelte';
  import type { PaneId, Panes } from './panes.svelte';
  import CurrentLine from './CurrentLine.svelte';

  interface Props {
    view: DebuggerView;
    panes: Panes;
    pane: PaneId;
    /** Whether it folds to an upright strip. */
    upright?: boolean;
    label: string;
    /** The panels that have a tab from the start. */
    panels: PanelId[];
    /** The panels that get a tab if a link asks for them. */
    possible: readonly string[];
    editable: boolean;
    figure?: Snippet;
    /** Takes the place of the source panel. */
    source?: Snippet;
    footer?: Snippet;
  }

  /** A panel's own tools move up beside the tabs if they leave this much room. */
  const TOOLS_WIDTH = 100;
  /** With less room than this, they leave out their remarks. */
  const ALL_TOOLS_WIDTH = 215;
  const SHOW_CODE = ['source', 'disassembly'];

  let {
    view,
    panes,
    pane,
    upright,
    label,
    panels,
    possible,
    editable,
    figure,
    source,
    footer,
  }: Props = $props();
  const id = $props.id();
  /** The width that the tabs leave. */
  let spare = $state(ALL_TOOLS_WIDTH);
  let added = $state<PanelId[]>([]);
  let chosen = $state<PanelId | 'figure'>();

  const tabs = $derived([
    ...(figure ? [{ id: 'figure' as const, title: 'Figure' }] : []),
    ...[...new Set([...panels, ...added])].map((id) => ({ id, title: PANEL_TITLES[id] })),
  ]);
  const selected = $derived((tabs.find(({ id }) => id === chosen) ?? tabs[0]).id);

  function open(panel: PanelId | undefined): void {
    if (!panel || !possible.includes(panel)) return;
    added.push(panel);
    chosen = panel;
    panes.unfold(pane);
  }

  // On a phone, the link that opens the drawer comes before this card exists.
  onMount(() => open(panelOfKey(view.revealed?.key)));
  $effect(() =>
    view.whenRevealed((key) => {
      if (figure) chosen = 'figure';
      else if (key === 'code' && possible.includes('source') && !SHOW_CODE.includes(selected))
        open('source');
      open(panelOfKey(key));
    }),
  );
</script>

{#snippet currentLine()}<CurrentLine {view} />{/snippet}

<Pane {panes} id={pane} {upright} summary={pane === 'program' ? currentLine : undefined}>
  <div class="strip">
    <Tabs
      {label}
      {tabs}
      {selected}
      hinted={panelOfKey(view.highlight)}
      controls={id}
      onselect={(next) => (chosen = next)}
    />
    <div class="spare" bind:clientWidth={spare}></div>
  </div>
  <div
    {id}
    class="panel"
    class:tools-above={spare >= TOOLS_WIDTH}
    class:few-tools={spare < ALL_TOOLS_WIDTH}
    style:--spare="{spare}px"
    role="tabpanel"
    aria-label={tabs.find(({ id }) => id === selected)?.title}
  >
    {#if selected === 'figure'}
      {@render currentLine()}
      {@render figure?.()}
    {:else if selected === 'source' && source}
      {@render source()}
    {:else}
      <Panel {view} id={selected} {editable} />
    {/if}
  </div>
  {@render footer?.()}
</Pane>

<style>
  .strip {
    display: flex;
    flex: none;
    padding: 0 var(--pane-buttons) 0 0.35rem;
  }

  .spare {
    flex: 1;
  }

  /* A mouse cannot swipe to the tabs that do not fit. */
  @media (pointer: fine) and (width >= 30rem) {
    .strip :global(.tabs) {
      flex-wrap: wrap;
    }
  }

  .panel {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    container-type: inline-size;
  }

  .tools-above > :global(div.panel-tools) {
    position: absolute;
    inset: auto var(--pane-buttons) 100% auto;
    max-width: var(--spare);
    height: var(--strip-height);
    padding-right: 0;
    border: 0;
    white-space: nowrap;
  }

  .tools-above.few-tools > :global(.panel-tools > span:not(.name)) {
    display: none;
  }

  .tools-above > :global(.panel-tools .button) {
    min-height: 1.5rem;
  }
</style>
