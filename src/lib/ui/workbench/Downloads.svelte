<script lang="ts">
  import { onMount } from 'svelte';
  import type { Program } from '../../assembler/program';
  import type { Bench } from './bench.svelte';
  import type { Notices } from './notices.svelte';
  import { offer } from './offer';
  import { binaryName, listingOutput, workOutput, type Output } from './project/outputs';
  import { baseName, stemOf } from './project/project';

  let { bench, notices, close }: { bench: Bench; notices: Notices; close: () => void } = $props();
  const program = $derived(bench.isBuilt ? bench.built?.program : undefined);
  const { files, main } = $derived(bench.project);
  onMount(() => void bench.build());

  async function floppy(program: Program): Promise<Output> {
    const { bootImage } = await import('./project/boot-image');
    return { name: `${stemOf(main)}.img`, bytes: bootImage(program) };
  }

  function give(make: () => Output | Promise<Output>): void {
    void notices.attempt(async () => offer(await make()));
    close();
  }
</script>

{#snippet item(title: string, detail: string, make?: () => Output | Promise<Output>)}
  <button disabled={!make} onclick={() => make && give(make)}>
    {title} <span class="muted">{detail}</span>
  </button>
{/snippet}

<div class="menu-list">
  {@render item('Your files', files.length > 1 ? `${files.length} in a zip` : baseName(main), () =>
    workOutput(bench.project),
  )}
  {#if program}
    {@const name = binaryName(program)}
    {@render item('Binary', name, () => ({ name, bytes: program.bytes }))}
    {#if program.kind === 'rom'}
      {@render item('Bootable image', 'not for a ROM')}
    {:else}
      {@render item('Bootable image', `${stemOf(main)}.img`, () => floppy(program))}
    {/if}
    {#if program.spans.length > 0}
      {@render item('Listing', `${stemOf(main)}.lst`, () => listingOutput(program))}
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
