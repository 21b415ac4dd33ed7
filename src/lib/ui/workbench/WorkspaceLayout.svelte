<!-- @component The editor and the machine of the open program. Make a new one for each program. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import type { RunPoint } from '../../debugger/inputs';
  import Debugger from '../debugger/Debugger.svelte';
  import Splitter from '../debugger/Splitter.svelte';
  import { STATE_PANELS, type PanelId } from '../panels/panel-ids';
  import ColumnButtons, { type FoldedColumn } from '../shell/ColumnButtons.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import { Workspace } from './workspace.svelte';
  import { savedProjects } from './saved-projects.svelte';
  import type { Notices } from './notices.svelte';
  import SourcePane from './SourcePane.svelte';
  import Toolbar from './Toolbar.svelte';

  interface Props {
    moment: RunPoint | undefined;
    notices: Notices;
    messages: Snippet;
    /** Asks for files, to open or to add. */
    pick: (add: boolean) => void;
  }

  const PANES = [
    { id: 'editor', title: 'Editor' },
    { id: 'machine', title: 'Machine' },
  ] as const;
  const STATE = Object.keys(STATE_PANELS) as PanelId[];
  /** The editor shows the source already, so the source panel comes late in this list. */
  const PANELS_BESIDE: PanelId[] = ['disassembly', 'screen', 'output', 'source', ...STATE];

  let { moment, notices, messages, pick }: Props = $props();
  const { opening } = savedProjects;
  /** A build may finish after another program has been opened, and must not change that one. */
  const isOpen = (): boolean => savedProjects.opening === opening;
  let latest = savedProjects.project!;
  const workspace = new Workspace(
    () => (latest = (isOpen() && savedProjects.project) || latest),
    (project) => isOpen() && savedProjects.change(project),
    untrack(() => moment),
  );
  const wide = new MediaQuery('width >= 62rem');
  /** The editor's part of the width, in percent, once the splitter has been moved. */
  let share = $state<number>();
  let folded = $state<FoldedColumn>();

  export function showFile(name: string): void {
    workspace.chosenFile = name;
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    const withControl = event.ctrlKey || event.metaKey;
    if (withControl && event.key === 'Enter') void workspace.run();
    else if (event.key === 'F8') workspace.loaded?.view.step();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
</script>

<svelte:window {onkeydowncapture} />

{#snippet notice()}
  {#if workspace.isBehind}
    <p class="notice warn">
      The machine has the program as it was before your changes.
      {#if workspace.built?.program && !workspace.refusal}
        <button class="button small" onclick={() => workspace.restart()}>Load the new one</button>
      {/if}
    </p>
  {/if}
{/snippet}

<div class="layout workbench" data-pagefind-ignore>
  <h1 class="visually-hidden">Workbench</h1>
  <Toolbar {workspace} {notices} {pick} />
  <div class="work">
    {@render messages()}
    {#if !wide.current}
      <Tabs
        label="Work area"
        tabs={PANES}
        selected={workspace.pane}
        onselect={(pane) => (workspace.pane = pane)}
      />
    {/if}
    <div class="panes" class:wide={wide.current} data-fold={wide.current ? folded : undefined}>
      <section
        aria-label="Editor"
        class="editor"
        class:behind={!wide.current && workspace.pane !== 'editor'}
        style:--share={share && `${share}%`}
      >
        <SourcePane {workspace} {notices} add={() => pick(true)} />
      </section>
      {#if wide.current && !folded}
        <Splitter columns label="Width of the editor" {share} onchange={(to) => (share = to)} />
      {/if}
      <section
        aria-label="Machine"
        class="machine"
        class:behind={!wide.current && workspace.pane !== 'machine'}
      >
        {#if wide.current}<div class="fold"><ColumnButtons side="editor" bind:folded /></div>{/if}
        {#if workspace.loaded}
          <Debugger
            view={workspace.loaded.view}
            panels={wide.current ? PANELS_BESIDE : undefined}
            editable={false}
            toWorkbench={false}
            repairs={workspace.project.isTask ? 'task' : workspace}
            {notice}
          />
        {:else}
          <p class="vacant muted">
            {#if !workspace.built}Assembling…
            {:else if workspace.refusal}{workspace.refusal}
            {:else}The machine starts as soon as the program assembles.{/if}
          </p>
        {/if}
      </section>
    </div>
  </div>
</div>

<style>
  .layout,
  .work,
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .layout {
    height: calc(100dvh - var(--header-height));
    min-height: 30rem;
    background: var(--sunken);
  }

  .work {
    padding: 0.375rem 0.5rem 0;
  }

  .work > :global(.tabs) {
    flex: none;
    margin: -0.35rem 0 0.35rem;
  }

  .panes {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
  }

  /* The editor leaves the machine a width in which every figure is whole. */
  .wide .editor {
    flex: 0 1 var(--share, clamp(21rem, 100% - 57.5rem, 38%));
    min-width: 18rem;
  }

  .machine {
    --panes-border: 1px 1px 0;
    --panes-radius: var(--radius) var(--radius) 0 0;
  }

  .wide .machine {
    --page-tools-height: var(--bar-height);
    --page-tools-width: 3.25rem;

    margin-top: -0.375rem;
  }

  .fold {
    z-index: 4;
    display: flex;
    flex: none;
    align-items: center;
    align-self: start;
    height: var(--bar-height);
  }

  [data-fold='side'] .editor,
  [data-fold='machine'] .machine > :global(:not(.fold)) {
    display: none;
  }

  [data-fold='machine'] .editor {
    flex: 1;
  }

  [data-fold='machine'] .machine {
    flex: none;
    margin-left: 0.25rem;
  }

  /* In a low window the site's header shares a row with the toolbar. */
  @media (width >= 62rem) and (height < 50rem) {
    :global(:root:has(.workbench)) {
      --header-width: 19rem;
    }

    .layout {
      height: 100dvh;
      margin-top: calc(-1 * var(--header-height));
    }

    .layout > :global(.toolbar) {
      height: var(--header-height);
      margin-left: var(--header-width);
      border-left: 1px solid var(--line);
    }
  }

  /* Hidden and not removed, so that each keeps its place as it scrolled. */
  .panes:not(.wide) section {
    position: absolute;
    inset: 0;
  }

  .behind {
    visibility: hidden;
  }

  .notice {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.5rem;
  }

  .vacant {
    display: grid;
    flex: 1;
    place-content: center;
    margin: 0 0 0.75rem;
    padding: 1rem;
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius);
    font-size: 0.875rem;
    text-align: center;
  }
</style>
