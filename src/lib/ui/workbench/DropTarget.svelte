<!-- @component Takes files that are dropped anywhere in the window. -->
<script lang="ts">
  import Icon from '../shell/Icon.svelte';
  import { droppedFiles, type PickedFile } from '../shell/picked-files';
  import { enforceSize } from './project/project';

  interface Props {
    /** The title of the program that files can be added to. */
    addTo: string | undefined;
    ondrop: (files: Promise<PickedFile[]>, add?: boolean) => void;
  }

  let { addTo, ondrop }: Props = $props();
  let over = $state<'open' | 'add'>();

  const zoneOf = ({ target }: DragEvent): 'open' | 'add' =>
    target instanceof Element && target.closest('[data-drop="add"]') ? 'add' : 'open';

  /** The editor would paste a file's text, and the browser would leave the page for it. */
  function claim(event: DragEvent): DataTransfer | undefined {
    if (!event.dataTransfer?.types.includes('Files')) return undefined;
    event.preventDefault();
    event.stopPropagation();
    return event.dataTransfer;
  }

  function ondropcapture(event: DragEvent): void {
    const transfer = claim(event);
    if (transfer)
      ondrop(
        droppedFiles(transfer, (count) => enforceSize(count, 0)),
        zoneOf(event) === 'add' || undefined,
      );
    over = undefined;
  }
</script>

<svelte:window
  ondragovercapture={(event) => claim(event) && (over = zoneOf(event))}
  ondragleave={({ relatedTarget }) => relatedTarget || (over = undefined)}
  {ondropcapture}
/>

{#if over}
  <div class="veil">
    <div class="zone main" class:over={over === 'open'}>
      <Icon name="upload" size={28} />
      <strong>Open as a new program</strong>
      <span>Sources, a folder, a zip, a .com, an .exe, a ROM or a disk image</span>
    </div>
    {#if addTo !== undefined}
      <div class="zone" class:over={over === 'add'} data-drop="add">
        <Icon name="plus" size={28} />
        <strong>Add to “{addTo}”</strong>
        <span>Included files, or an image for the ATA disk</span>
      </div>
    {/if}
  </div>
{/if}

<style>
  .veil {
    position: fixed;
    inset: 0;
    z-index: 30;
    display: flex;
    flex-direction: column;
    gap: 1rem;
    padding: 1rem;
    background: color-mix(in srgb, var(--surface) 94%, transparent);
  }

  .zone {
    display: grid;
    flex: 1;
    place-content: center;
    justify-items: center;
    gap: 0.3rem;
    padding: 1rem;
    border: 2px dashed var(--line-strong);
    border-radius: var(--radius);
    text-align: center;
  }

  .zone > :global(*) {
    pointer-events: none;
  }

  .main {
    flex: 2;
  }

  .over {
    border: 2px solid var(--focus);
    background: var(--lit);
  }

  span {
    color: var(--muted);
    font-size: 0.875rem;
  }
</style>
