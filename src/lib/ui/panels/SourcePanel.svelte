<script lang="ts">
  import { linesOfKey } from '../debugger/highlight';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Icon from '../shell/Icon.svelte';
  import { sourceTable } from './code-tables';
  import Grid from './Grid.svelte';

  let { view, editable }: { view: DebuggerView; editable: boolean } = $props();

  const debugInfo = $derived(view.session.debugInfo);
  const runningFile = $derived.by(() => {
    void view.trace;
    const { currentLine, end } = view.session;
    // A program often halts in included set-up code, and the main file is of more use then.
    return currentLine && end !== 'halt' ? currentLine.file : debugInfo.mainFile;
  });
  /** The file that a link asked for, or else the one that runs. The student may pick another. */
  let file = $derived.by(() => {
    const lines = linesOfKey(view.revealed?.key);
    return lines ? (lines.file ?? debugInfo.mainFile) : runningFile;
  });
  const lines = $derived(debugInfo.sourceText(file)?.replace(/\n$/, '').split('\n') ?? []);
  const dialect = $derived(debugInfo.dialectOf(file));
  const table = $derived(sourceTable(view.live, file, lines, view.diagnosis?.findings ?? []));
</script>

<div class="file panel-tools">
  {#if debugInfo.files.length > 1}
    <select aria-label="File" bind:value={file}>
      {#each debugInfo.files as name (name)}<option>{name}</option>{/each}
    </select>
  {:else}
    <span class="name">{file}</span>
  {/if}
  {#if lines.length > 0 && dialect}
    <span class="badge">{dialect.toUpperCase()}</span>
    {#if editable && file in view.session.program.files}
      <button class="button quiet small" onclick={() => (view.editing = file)}>
        <Icon name="edit" size={13} /> Edit
      </button>
    {/if}
  {/if}
</div>
{#key file}<Grid {view} {table} plain />{/key}

<style>
  .file {
    display: flex;
    flex: none;
    order: 1;
    align-items: center;
    gap: 0.4rem;
    height: 1.75rem;
    padding: 0 0.25rem 0 0.5rem;
    border-top: 1px solid var(--line);
    color: var(--muted);
    font-size: 0.75rem;
  }

  select,
  .name {
    min-width: 0;
    field-sizing: content;
    min-height: 1.5rem;
    padding: 0 0.25rem;
    overflow: hidden;
    border: 0;
    font-size: inherit;
    line-height: 1.5rem;
    text-overflow: ellipsis;
  }

  .badge {
    font-size: 0.6875rem;
  }

  button {
    margin-left: auto;
  }
</style>
