<!--
@component A place to drop files, with buttons to choose them. Whatever `onfiles` throws is shown
below it.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { InputError } from '$lib/exercise/exchange/input-error';
  import { MAX_ZIP_ENTRIES } from '$lib/exercise/exchange/unzip';
  import Icon from '../shell/Icon.svelte';
  import { droppedFiles, pickedFiles, type PickedFile } from '../shell/picked-files';
  import { errorMessage } from './error-message';

  interface Props {
    /** The label of the button. */
    label: string;
    /** Takes many files, and folders. */
    many?: boolean;
    onfiles: (files: PickedFile[]) => Promise<void>;
    children?: Snippet;
  }

  let { label, many = false, onfiles, children }: Props = $props();
  let over = $state(false);
  let problem = $state<string>();
  let filePicker: HTMLInputElement;
  let folderPicker = $state<HTMLInputElement>();

  async function take(arriving: PickedFile[] | Promise<PickedFile[]>): Promise<void> {
    problem = undefined;
    let files: PickedFile[] = [];
    try {
      files = await arriving;
      if (files.length === 0) throw new InputError('There is no file in that.');
      if (files.length > 1 && !many) throw new InputError('Drop one file here.');
      await onfiles(files);
    } catch (error) {
      problem = (files.length === 1 ? `${files[0].name}: ` : '') + errorMessage(error);
    }
  }

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const files = pickedFiles(input.files ?? []);
    input.value = '';
    if (files.length > 0) void take(files);
  }

  function limit(count: number): void {
    if (count > MAX_ZIP_ENTRIES) throw new InputError('That folder has too many files.');
  }

  function hasFiles(event: DragEvent): boolean {
    const has = event.dataTransfer?.types.includes('Files') ?? false;
    if (has) event.preventDefault();
    return has;
  }

  function ondrop(event: DragEvent): void {
    over = false;
    if (hasFiles(event) && event.dataTransfer) void take(droppedFiles(event.dataTransfer, limit));
  }
</script>

<!-- Without this, a file that is dropped just outside the zone would replace the page. -->
<svelte:window ondragover={hasFiles} ondrop={hasFiles} />

<div
  class="zone"
  class:over
  class:many
  role="group"
  aria-label={label}
  ondragover={(event) => (over = hasFiles(event))}
  ondragleave={() => (over = false)}
  {ondrop}
>
  <button type="button" class="button" onclick={() => filePicker.click()}>
    <Icon name="upload" />
    {label}
  </button>
  <input bind:this={filePicker} type="file" multiple={many} hidden {onchange} />
  {#if many}
    <button type="button" class="button" onclick={() => folderPicker?.click()}>
      Choose a folder
    </button>
    <input bind:this={folderPicker} type="file" webkitdirectory hidden {onchange} />
  {/if}
  <span class="aside">{@render children?.()}</span>
</div>
{#if problem}<p class="notice fail" role="alert">{problem}</p>{/if}

<style>
  .zone {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem 0.75rem;
    padding: 0.6rem;
    border: 1.5px dashed var(--line-strong);
    border-radius: var(--radius);
  }

  span {
    flex: 1 1 12rem;
  }

  .many {
    justify-content: center;
    padding: 1.75rem 1rem;
    text-align: center;
  }

  .many span {
    flex-basis: 100%;
  }

  .over {
    border-color: var(--focus);
    background: var(--lit);
  }
</style>
