<!-- @component The workbench page: the list of programs or the open one, and the ways in. -->
<script lang="ts">
  import { onMount, tick } from 'svelte';
  import { replaceState } from '$app/navigation';
  import type { RunPoint } from '../../debugger/inputs';
  import Desk from './Desk.svelte';
  import DropTarget from './DropTarget.svelte';
  import { picked, type Picked } from '../shell/picked-files';
  import { readPicked } from './dropped-files';
  import { library } from './library.svelte';
  import Messages from './Messages.svelte';
  import { Notices } from './notices.svelte';
  import { addFiles, areMissingFrom, openFiles } from './project/intake';
  import { readLink } from './project/link';
  import { sameRun, type Project } from './project/project';
  import Start from './Start.svelte';

  const notices = new Notices();
  let ready = $state(false);
  let desk = $state<Desk>();
  let picker: HTMLInputElement;
  let pickedAreAdded = false;
  /** Where the link that is being opened goes to. */
  let moment = $state.raw<RunPoint>();

  async function open(project: Project, notes: string[] = []): Promise<void> {
    const before = library.project;
    await library.add(project);
    const wasOpen = before && !sameRun(before, project) && !library.failure;
    notices.tell([...notes, ...(wasOpen ? [`“${before.title}” is kept under Programs.`] : [])]);
  }

  /** Unless `add` says, files join the open program only if they are includes that it lacks. */
  function take(files: Picked[] | Promise<Picked[]>, add?: boolean): Promise<void> {
    return notices.attempt(async () => {
      const arrivals = await readPicked(await files);
      if (arrivals.length === 0) return;
      const { project } = library;
      const names = arrivals.map(({ name }) => name);
      if (project && (add ?? areMissingFrom(project, names))) {
        const intake = addFiles(project, arrivals);
        library.change(intake.project);
        desk?.showFile(intake.shown);
        notices.tell(intake.notes);
      } else {
        const intake = openFiles(arrivals);
        await open(intake.project, intake.notes);
      }
    });
  }

  function pick(add: boolean): void {
    pickedAreAdded = add;
    picker.click();
  }

  function onpicked(): void {
    void take(picked(picker.files ?? []), pickedAreAdded || undefined);
    [picker.value, pickedAreAdded] = ['', false];
  }

  function followLink(): Promise<void> {
    return notices.attempt(async () => {
      const shared = readLink(location.hash);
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
    await notices.attempt(() => library.connect());
    if (location.hash) await followLink();
    ready = true;
  });
</script>

<svelte:window onhashchange={followLink} />

<input bind:this={picker} type="file" multiple hidden onchange={onpicked} />
<DropTarget addTo={library.project?.title} ondrop={take} />

{#snippet messages()}<Messages {notices} />{/snippet}

{#if ready && library.project}
  {#key library.opening}
    <Desk bind:this={desk} {moment} {notices} {messages} {pick} />
  {/key}
{:else}
  <Start
    {ready}
    {notices}
    {messages}
    pick={() => pick(false)}
    open={(project) => notices.attempt(() => open(project))}
  />
{/if}
