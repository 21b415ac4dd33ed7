<!-- @component The workbench page: the list of programs or the open one. It opens files and links. -->
<script lang="ts">
  import { onMount, tick } from 'svelte';
  import { replaceState } from '$app/navigation';
  import type { RunPoint } from '../../debugger/inputs';
  import WorkspaceLayout from './WorkspaceLayout.svelte';
  import DropTarget from './DropTarget.svelte';
  import { pickedFiles, type PickedFile } from '../shell/picked-files';
  import { readPickedFiles } from './read-picked-files';
  import { savedProjects } from './saved-projects.svelte';
  import Messages from './Messages.svelte';
  import { Notices } from './notices.svelte';
  import { addFiles, areMissingFrom, openFiles } from './project/import-files';
  import { readProgramLink } from './project/link';
  import { sameRun, type Project } from './project/project';
  import StartScreen from './StartScreen.svelte';

  const notices = new Notices();
  let ready = $state(false);
  let layout = $state<WorkspaceLayout>();
  let picker: HTMLInputElement;
  let pickedAreAdded = false;
  /** The step and inputs of the link that is being opened. */
  let moment = $state.raw<RunPoint>();

  async function open(project: Project, notes: string[] = []): Promise<void> {
    const before = savedProjects.project;
    await savedProjects.add(project);
    const wasOpen = before && !sameRun(before, project) && !savedProjects.failure;
    notices.show([...notes, ...(wasOpen ? [`“${before.title}” is kept under Programs.`] : [])]);
  }

  /** If `add` is not given, files join the open program only if they are includes that it lacks. */
  function take(files: PickedFile[] | Promise<PickedFile[]>, add?: boolean): Promise<void> {
    return notices.attempt(async () => {
      const incoming = await readPickedFiles(await files);
      if (incoming.length === 0) return;
      const { project } = savedProjects;
      const names = incoming.map(({ name }) => name);
      if (project && (add ?? areMissingFrom(project, names))) {
        const imported = addFiles(project, incoming);
        savedProjects.change(imported.project);
        layout?.showFile(imported.shown);
        notices.show(imported.notes);
      } else {
        const imported = openFiles(incoming);
        await open(imported.project, imported.notes);
      }
    });
  }

  function pick(add: boolean): void {
    pickedAreAdded = add;
    picker.click();
  }

  function onpicked(): void {
    void take(pickedFiles(picker.files ?? []), pickedAreAdded || undefined);
    [picker.value, pickedAreAdded] = ['', false];
  }

  function followLink(): Promise<void> {
    return notices.attempt(async () => {
      const shared = readProgramLink(location.hash);
      if (!shared) return;
      moment = shared.moment;
      await open(shared.project);
      ready = true;
      await tick();
      moment = undefined;
      // A reload must bring back the work as it is by then, and not the link again.
      replaceState(location.pathname + location.search, {});
    });
  }

  onMount(async () => {
    await notices.attempt(() => savedProjects.connect());
    if (location.hash) await followLink();
    ready = true;
  });
</script>

<svelte:window onhashchange={followLink} />

<input bind:this={picker} type="file" multiple hidden onchange={onpicked} />
<DropTarget addTo={savedProjects.project?.title} ondrop={take} />

{#snippet messages()}<Messages {notices} />{/snippet}

{#if ready && savedProjects.project}
  {#key savedProjects.opening}
    <WorkspaceLayout bind:this={layout} {moment} {notices} {messages} {pick} />
  {/key}
{:else}
  <StartScreen
    {ready}
    {notices}
    {messages}
    pick={() => pick(false)}
    open={(project) => notices.attempt(() => open(project))}
  />
{/if}
