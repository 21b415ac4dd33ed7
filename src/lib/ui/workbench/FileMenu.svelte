<script lang="ts">
  import type { Workspace } from './workspace.svelte';
  import NameForm from './NameForm.svelte';
  import type { Notices } from './notices.svelte';
  import { downloadOutput } from './download-output';
  import { chooseMain, freeName, removeFile, renameFile } from './project/changes';
  import { fileOutput } from './project/outputs';

  let { workspace, notices, close }: { workspace: Workspace; notices: Notices; close: () => void } =
    $props();
  const { project, file } = $derived(workspace);
  const isMain = $derived(file.name === project.main);

  function rename(name: string): void {
    const index = project.files.indexOf(file);
    workspace.change(renameFile(project, file.name, name));
    workspace.chosenFile = project.files[index].name;
  }

  function remove(): void {
    const [removed, owner] = [file, workspace];
    owner.change(removeFile(project, removed.name));
    notices.show([`${removed.name} was removed.`], {
      title: 'Bring it back',
      act() {
        const { files } = owner.project;
        const name = freeName(files, removed.name);
        owner.change({ ...owner.project, files: [...files, { ...removed, name }] });
        owner.chosenFile = name;
      },
    });
  }
</script>

{#snippet item(title: string, act: () => void, disabled = false)}
  <button {disabled} onclick={() => (act(), close())}>{title}</button>
{/snippet}

<NameForm label="Name" verb="Rename" name={file.name} onname={rename} {close} />
<div class="menu-list">
  {@render item(
    'Make it the main file',
    () => workspace.change(chooseMain(project, file.name)),
    isMain,
  )}
  {@render item('Download it', () => downloadOutput(fileOutput(file)))}
  {@render item('Remove it', remove, isMain)}
</div>
