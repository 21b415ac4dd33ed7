<!-- @component Says that a machine's program was edited, and gives the way back to the original. -->
<script lang="ts">
  import SaveNotice from '../storage/SaveNotice.svelte';
  import type { Path } from '../storage/three-way-merge';
  import type { MachineView } from './machine-view.svelte';
  import type { Edits } from './program-edits.svelte';

  let { view }: { view: MachineView } = $props();
  const { edits } = $derived(view);
  const files = $derived(Object.entries(edits.saved.value.files));
  const isLoaded = $derived(
    files.some(([name, text]) => view.session.program.files[name] === text),
  );
  const isTyping = $derived(Object.keys(edits.saved.value.drafts).length > 0);

  function toOriginal(): void {
    edits.discarded = edits.saved.value;
    edits.saved.set({ ...edits.saved.value, files: {}, drafts: {} });
    view.editing = undefined;
  }

  function bringBack({ files, drafts }: Edits): void {
    edits.saved.set({ ...edits.saved.value, files, drafts });
    edits.discarded = undefined;
  }

  const nameOf = ([kind, name]: Path): string =>
    kind === 'fixes' ? 'your answer to a quiz' : name;
</script>

<div class="edits">
  {#if files.length > 0}
    <p class="notice" role="status">
      {#if isLoaded}
        This is your edited program.
      {:else}
        You have an edited program.
        <button class="link" onclick={() => edits.apply()}>Load it</button> ·
      {/if}
      <button class="link" onclick={toOriginal}>Go back to the original</button>
    </p>
  {:else if edits.discarded && !isTyping}
    {@const { discarded } = edits}
    <p class="notice" role="status">
      Your edits were removed.
      <button class="link" onclick={() => bringBack(discarded)}>Bring them back</button>
    </p>
  {/if}
  <SaveNotice saved={edits.saved} advice="Copy your edits before you leave." {nameOf} />
</div>

<style>
  .edits :global(.notice) {
    margin-bottom: 0.4rem;
    padding-block: 0.15rem;
    font-size: 0.8125rem;
  }
</style>
