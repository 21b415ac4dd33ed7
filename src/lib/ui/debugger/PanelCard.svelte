<!-- @component A row of tabs that shows one panel at a time. With `figure`, the figure is the first tab. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { PANEL_TITLES, panelOfKey, type PanelId } from '../panels/panel-ids';
  import Panel from '../panels/Panel.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import type { DebuggerView } from './debugger-view.svelte';

  interface Props {
    view: DebuggerView;
    label: string;
    /** The panels that have a tab from the start. */
    panels: PanelId[];
    /** The panels that get a tab if a link asks for them. */
    possible: readonly string[];
    editable: boolean;
    figure?: Snippet;
    /** Takes the place of the source panel. */
    source?: Snippet;
  }

  /** A panel's own tools move up beside the tabs if they leave this much room. */
  const TOOLS_WIDTH = 230;
  const SHOW_CODE = ['source', 'disassembly'];

  let { view, label, panels, possible, editable, figure, source }: Props = $props();
  const id = $props.id();
  let width = $state(0);
  let tabsWidth = $state(0);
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

<div
  class="card"
  class:bare={selected === 'figure'}
  class:roomy={width - tabsWidth >= TOOLS_WIDTH}
  bind:clientWidth={width}
>
  <div class="strip" bind:clientWidth={tabsWidth}>
    <Tabs
      {label}
      {tabs}
      {selected}
      hinted={panelOfKey(view.highlight)}
      controls={id}
      onselect={(next) => (chosen = next)}
    />
  </div>
  <div
    {id}
    class="panel"
    role="tabpanel"
    aria-label={tabs.find(({ id }) => id === selected)?.title}
  >
    {#if selected === 'figure'}
      {@render figure?.()}
    {:else if selected === 'source' && source}
      {@render source()}
    {:else}
      <Panel {view} id={selected} {editable} />
    {/if}
  </div>
</div>

<style>
  .card,
  .panel {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .card {
    padding: 0;
    overflow: hidden;
  }

  .bare {
    border-color: transparent;
    border-radius: 0;
    background: none;
  }

  .strip {
    align-self: start;
    max-width: 100%;
    padding: 0 0.4rem 0.1rem;
  }

  .strip :global(.tab) {
    padding-inline: 0.35rem;
  }

  /* A mouse cannot swipe to the tabs that do not fit. */
  @media (pointer: fine) and (width >= 30rem) {
    .strip :global(.tabs) {
      flex-wrap: wrap;
    }
  }

  .roomy :global(.panel-tools) {
    position: absolute;
    inset: auto 0 calc(100% + 0.2rem) auto;
    max-width: 230px;
    border: 0;
  }

  .panel {
    position: relative;
    container-type: inline-size;
  }
</style>
