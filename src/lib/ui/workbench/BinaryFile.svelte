<!-- @component Shown in place of the editor for a file that is not text. -->
<script lang="ts">
  import type { Workspace } from './workspace.svelte';
  import { chooseMain } from './project/changes';
  import { runnableKind } from './project/file-text';
  import { describeSize } from './project/outputs';

  let { workspace }: { workspace: Workspace } = $props();
  const { project, file } = $derived(workspace);
  const isDisk = $derived(file.name === project.disk);
</script>

<div>
  <p><strong>{file.name}</strong></p>
  <p class="muted">
    {describeSize(file.content.length)}.
    {#if file.name === project.main}
      {workspace.built?.program
        ? 'It runs as it is. With no source, the machine shows its disassembly.'
        : 'The editor cannot show it.'}
    {:else if isDisk}
      It is the ATA disk, and BIOS drive 80h. A program's writes do not change the file.
    {:else}
      It is not text. A NASM source can take it in with <code>incbin</code>.
    {/if}
  </p>
  {#if file.name !== project.main}
    <p class="actions">
      <button
        class="button"
        onclick={() => workspace.change({ ...project, disk: isDisk ? undefined : file.name })}
      >
        {isDisk ? 'Take the disk out' : 'Use as the ATA disk'}
      </button>
      {#if runnableKind(file)}
        <button class="button" onclick={() => workspace.change(chooseMain(project, file.name))}>
          Make it the main file
        </button>
      {/if}
    </p>
  {/if}
</div>

<style>
  div {
    display: grid;
    place-content: center;
    gap: 0.4rem;
    height: 100%;
    padding: 1rem;
    font-size: 0.875rem;
    text-align: center;
    overflow-wrap: anywhere;
  }

  p {
    max-width: 22rem;
    margin: 0;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 0.4rem;
    margin-top: 0.4rem;
  }
</style>
