<!-- @component The files of a program: their tabs, the editor, and what the assembler says. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { counted } from '../../base/plural';
  import Icon from '../shell/Icon.svelte';
  import MenuButton from '../shell/MenuButton.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import type { Workspace } from './workspace.svelte';
  import BinaryFile from './BinaryFile.svelte';
  import EncodingPicker from './EncodingPicker.svelte';
  import FileEditor from './FileEditor.svelte';
  import FileMenu from './FileMenu.svelte';
  import NameForm from './NameForm.svelte';
  import type { Notices } from './notices.svelte';
  import Problems from './Problems.svelte';
  import { createFile } from './project/changes';
  import { SOURCE_NAME, decodedSourceOf } from './project/file-text';
  import { describeSize, KIND_NAMES } from './project/outputs';

  let { workspace, notices, add }: { workspace: Workspace; notices: Notices; add: () => void } =
    $props();
  const id = $props.id();
  const { project, file, built } = $derived(workspace);
  const source = $derived(decodedSourceOf(file));
  /** The files that have been shown. Each keeps its editor, and with it its undo history. */
  const visited = new SvelteSet<string>();
  $effect(() => {
    const { name } = file;
    untrack(() => visited.add(name));
  });

  /** The main file comes first, then what it includes, then other sources. */
  const tabs = $derived.by(() => {
    const first = [project.main, ...(built?.used ?? [])];
    const rank = (name: string): number =>
      first.indexOf(name) + 1 || first.length + (SOURCE_NAME.test(name) ? 1 : 2);
    const names = project.files.map(({ name }) => name).sort((a, b) => rank(a) - rank(b));
    return names.map((name) => ({ id: name, title: name }));
  });

  function create(name: string): void {
    workspace.change(createFile(project, name));
    workspace.show({ file: project.files[project.files.length - 1].name, line: 1 });
  }
</script>

<div class="card filling">
  <div class="strip">
    <Tabs
      label="Files"
      {tabs}
      selected={file.name}
      controls={id}
      onselect={(name) => (workspace.chosenFile = name)}
    />
    <MenuButton label="Add a file" look="quiet small icon">
      {#snippet face()}<Icon name="plus" size={14} />{/snippet}
      {#snippet children(close)}
        <NameForm label="New file" verb="Create" name="" onname={create} {close} />
        <div class="menu-list">
          <button onclick={() => (close(), add())}>Add files or a disk image…</button>
        </div>
      {/snippet}
    </MenuButton>
    <span class="gap"></span>
    <MenuButton label="This file" look="quiet small icon">
      {#snippet face()}<Icon name="more" size={14} />{/snippet}
      {#snippet children(close)}<FileMenu {workspace} {notices} {close} />{/snippet}
    </MenuButton>
  </div>
  <div {id} class="files" role="tabpanel" aria-label={file.name}>
    {#each project.files.filter(({ name }) => visited.has(name)) as each (each.name)}
      {@const text = decodedSourceOf(each)?.text}
      {#if text !== undefined}
        <div class="file" class:behind={each !== file}>
          <FileEditor {workspace} file={each.name} {text} />
        </div>
      {/if}
    {/each}
    {#if !source}<BinaryFile {workspace} />{/if}
  </div>
  <Problems {workspace} />
  <div class="foot">
    <span role="status" data-testid="build-status">
      {#if built?.program}
        {@const { kind, bytes, spans } = built.program}
        {spans.length > 0 ? `${built.dialect.toUpperCase()} · ` : ''}{KIND_NAMES[kind]} · {describeSize(
          bytes.length,
        )}
      {:else if built}
        {@const errors = built.diagnostics.filter(({ severity }) => severity === 'error').length}
        {built.dialect.toUpperCase()} · <b>{counted(errors, 'error', 'errors')}</b>
      {/if}
    </span>
    {#if source}<EncodingPicker {workspace} {source} />{/if}
  </div>
</div>

<style>
  .card {
    margin-bottom: 0.75rem;
  }

  .strip,
  .foot {
    display: flex;
    flex: none;
    align-items: center;
    padding: 0.1rem 0.3rem;
  }

  .strip {
    border-bottom: 1px solid var(--line);
  }

  .strip :global(.tabs) {
    scrollbar-width: thin;
  }

  .strip > :global(.button) {
    flex: none;
    width: 1.625rem;
  }

  .gap {
    flex: 1;
  }

  .files {
    position: relative;
    flex: 1;
    min-height: 0;
  }

  .file {
    position: absolute;
    inset: 0;
  }

  .behind {
    visibility: hidden;
  }

  .foot {
    justify-content: space-between;
    min-height: 1.9rem;
    padding-left: 0.75rem;
    border-top: 1px solid var(--line);
    color: var(--muted);
    font-size: 0.75rem;
  }

  b {
    color: var(--fail);
    font-weight: 600;
  }
</style>
