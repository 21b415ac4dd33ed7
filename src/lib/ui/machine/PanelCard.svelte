<!-- @component Panels that take turns behind a row of tabs. `figure` adds the figure as the first. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { PANEL_TITLES, panelOfKey, type PanelId } from '../panels/panel-ids';
  import Panel from '../panels/Panel.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import type { MachineView } from './machine-view.svelte';

  interface Props {
    view: MachineView;
    label: string;
    /** Those with a tab, and those that get one if a link asks for them. */
    panels: PanelId[];
    possible: readonly string[];
    editable: boolean;
    figure?: Snippet;
    /** Takes the place of the source panel. */
    source?: Snippet;
  }

  let { view, label, panels, possible, editable, figure, source }: Props = $props();
  const id = $props.id();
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

  $effect(() =>
    view.whenRevealed((key) => {
      if (figure) chosen = 'figure';
      open(panelOfKey(key));
    }),
  );

  const waitsForKey = $derived(view.live.end === 'waiting-for-key');
  $effect(() => {
    if (waitsForKey) queueMicrotask(() => open('screen'));
  });
</script>

<div class="card" class:bare={selected === 'figure'}>
  <div class="strip">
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
    padding: 0 0.3rem 0.1rem;
  }

  .panel {
    container-type: inline-size;
  }
</style>
