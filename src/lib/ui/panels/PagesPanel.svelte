<script lang="ts">
  import { isPagingOn } from '../../cpu/inspect';
  import { indexOfKey } from '../debugger/highlight';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Grid from './Grid.svelte';
  import { directorySpan, directoryTable, pageInUse, pageTable } from './page-tables';

  let { view }: { view: DebuggerView } = $props();

  const inUse = $derived(pageInUse(view.shownEvents));
  const span = $derived(directorySpan(view.cpu));
  let last = 0;
  /** The directory entry whose table is shown: the last that was used, asked for or picked. */
  let shown = $derived.by(() => {
    const used = inUse === undefined ? undefined : Math.floor(inUse / span);
    last = indexOfKey(view.revealed?.key, 'pde') ?? used ?? last;
    return last;
  });
</script>

{#if view.cpu.cr3 === 0 && !isPagingOn(view.cpu)}
  <p class="muted">Paging is off, and CR3 points at no directory yet.</p>
{:else}
  <div class="pages">
    <div>
      <Grid
        {view}
        table={directoryTable(view.cpu, shown)}
        onchoose={(row) => (shown = last = row)}
      />
    </div>
    <div><Grid {view} table={pageTable(view.cpu, shown, inUse)} /></div>
  </div>
{/if}

<style>
  p {
    margin: auto;
    padding: 1rem;
    font-size: 0.8125rem;
  }

  .pages {
    display: grid;
    flex: 1;
    grid-auto-rows: minmax(0, 1fr);
    min-height: 0;
  }

  .pages > div {
    display: flex;
    flex-direction: column;
    min-width: 0;
  }

  @container (width >= 18rem) {
    .pages {
      grid-template-columns: 1fr 1fr;
    }

    .pages > div + div {
      border-left: 1px solid var(--line);
    }
  }
</style>
