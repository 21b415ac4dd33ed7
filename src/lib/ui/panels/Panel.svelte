<!-- @component One panel, by its id. It fills a flex column. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { disassemblyTable, outputTable } from './code-tables';
  import { descriptorTable } from './descriptor-tables';
  import Grid from './Grid.svelte';
  import { stackTable, tssTable } from './memory-tables';
  import MemoryPanel from './MemoryPanel.svelte';
  import { pageInUse, tlbTable } from './page-tables';
  import PagesPanel from './PagesPanel.svelte';
  import type { PanelId } from './panel-ids';
  import RegistersPanel from './RegistersPanel.svelte';
  import ScreenPanel from './ScreenPanel.svelte';
  import SourcePanel from './SourcePanel.svelte';

  let { view, id, editable }: { view: DebuggerView; id: PanelId; editable: boolean } = $props();
</script>

{#if id === 'source'}
  <SourcePanel {view} {editable} />
{:else if id === 'registers'}
  <RegistersPanel {view} />
{:else if id === 'screen'}
  <ScreenPanel {view} />
{:else if id === 'pages'}
  <PagesPanel {view} />
{:else if id === 'memory'}
  <MemoryPanel {view} />
{:else if id === 'watch'}
  {#await import('../watch/WatchPanel.svelte') then { default: WatchPanel }}
    <WatchPanel {view} />
  {/await}
{:else if id === 'disassembly'}
  <Grid {view} table={disassemblyTable(view.live)} />
{:else if id === 'output'}
  <Grid {view} table={outputTable(view.live)} plain />
{:else if id === 'tss'}
  <Grid {view} table={tssTable(view.cpu)} />
{:else if id === 'tlb'}
  <Grid {view} table={tlbTable(view.cpu, pageInUse(view.shownEvents))} />
{:else if id === 'stack'}
  <Grid {view} table={stackTable(view.cpu)} />
{:else}
  {#key id}<Grid
      {view}
      table={descriptorTable(view.cpu, id, view.shownEvents, view.options.untaught)}
    />{/key}
{/if}
