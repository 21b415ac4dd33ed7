<script lang="ts">
  import { onMount } from 'svelte';
  import type { Program } from '../../assembler/program';
  import type { Workspace } from './workspace.svelte';
  import type { Notices } from './notices.svelte';
  import { downloadOutput } from './download-output';
  import { binaryName, listingOutput, workOutput, type OutputFile } from './project/outputs';
  import { baseName, nameWithoutExtension } from './project/project';

  let { workspace, notices, close }: { workspace: Workspace; notices: Notices; close: () => void } =
    $props();
  const program = $derived(workspace.isBuilt ? workspace.built?.program : undefined);
  const { files, main } = $derived(workspace.project);
  onMount(() => void workspace.build());

  async function floppy(program: Program): Promise<OutputFile> {
    const { bootImage } = await import('./project/boot-image');
    return { name: `${nameWithoutExtension(main)}.img`, bytes: bootImage(program) };
  }

  function give(make: () => OutputFile | Promise<OutputFile>): void {
    void notices.attempt(async () => downloadOutput(await make()));
    close();
  }
</script>

{#snippet item(title: string, detail: string, make?: () => OutputFile | Promise<OutputFile>)}
  <button disabled={!make} onclick={() => make && give(make)}>
    {title} <span class="muted">{detail}</span>
  </button>
{/snippet}

<div class="menu-list">
  {@render item('Your files', files.length > 1 ? `${files.length} in a zip` : baseName(main), () =>
    workOutput(workspace.project),
  )}
  {#if program}
    {@const name = binaryName(program)}
    {@render item('Binary', name, () => ({ name, bytes: program.bytes }))}
    {#if program.kind === 'rom'}
      {@render item('Bootable image', 'not for a ROM')}
    {:else}
      {@render item('Bootable image', `${nameWithoutExtension(main)}.img`, () => floppy(program))}
    {/if}
    {#if program.spans.length > 0}
      {@render item('Listing', `${nameWithoutExtension(main)}.lst`, () => listingOutput(program))}
    {:else}
      {@render item('Listing', 'needs the source')}
    {/if}
  {:else}
    <p class="muted">The binary, image and listing come once the program assembles.</p>
  {/if}
</div>

<style>
  .menu-list {
    min-width: 15rem;
  }

  span {
    margin-left: 1rem;
    font-size: 0.75rem;
  }

  p {
    max-width: 15rem;
    margin: 0.25rem 0;
  }
</style>
