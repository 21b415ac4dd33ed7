<script lang="ts">
  import { linesOfKey } from '../debugger/highlight';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Icon from '../shell/Icon.svelte';
  import { sourceTable } from './code-tables';
  import Grid from './Grid.svelte';

  let { view, editable }: { view: DebuggerView; editable: boolean } = $props();

  const program = $derived(view.session.program);
  const runningFile = $derived.by(() => {
    void view.trace;
    const { currentLine, end } = view.session;
    // Where shared set-up code came to a halt is of no interest.
    return currentLine && end !== 'halt' ? currentLine.file : program.mainFile;
  });
  /** The file that a link asked for, or else the one that runs. The student may pick another. */
  let file = $derived.by(() => {
    const lines = linesOfKey(view.revealed?.key);
    return lines ? (lines.file ?? program.mainFile) : runningFile;
  });
  const lines = $derived(program.files[file]?.replace(/\n$/, '').split('\n') ?? []);
  const table = $derived(sourceTable(view.live, file, lines, view.diagnosis?.findings ?? []));
</script>

<div class="file panel-tools">
  {#if Object.keys(program.files).length > 1}
    <select aria-label="File" bind:value={file}>
      {#each Object.keys(program.files) as name (name)}<option>{name}</option>{/each}
    </select>
  {:else}
    <span class="name">{file}</span>
  {/if}
  {#if lines.length > 0}
    <span class="badge">{program.dialect.toUpperCase()}</span>
    {#if editable}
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
    font-size: 0.625rem;
  }

  button {
    margin-left: auto;
  }
</style>
