<script lang="ts">
  import type { Bench } from './bench.svelte';
  import NameForm from './NameForm.svelte';
  import type { Notices } from './notices.svelte';
  import { offer } from './offer';
  import { chooseMain, freeName, removeFile, renameFile } from './project/changes';
  import { fileOutput } from './project/outputs';

  let { bench, notices, close }: { bench: Bench; notices: Notices; close: () => void } = $props();
  const { project, file } = $derived(bench);
  const isMain = $derived(file.name === project.main);

  function rename(name: string): void {
    const index = project.files.indexOf(file);
    bench.change(renameFile(project, file.name, name));
    bench.chosenFile = project.files[index].name;
  }

  function remove(): void {
    const [removed, owner] = [file, bench];
    owner.change(removeFile(project, removed.name));
    notices.tell([`${removed.name} was removed.`], {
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
    () => bench.change(chooseMain(project, file.name)),
    isMain,
  )}
  {@render item('Download it', () => offer(fileOutput(file)))}
  {@render item('Remove it', remove, isMain)}
</div>
