<!--
@component Shows the machine, lab or assignment that the page's fragment names, without the site's
header.
-->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { labs } from 'virtual:labs';
  import { InputError } from '$lib/exercise/exchange/input-error';
  import type { Lab } from '$lib/exercise/lab/lab';
  import Debugger from '../../debugger/Debugger.svelte';
  import { sitePath } from '../../shell/site-path';
  import OpenError from '../OpenError.svelte';
  import Framed from './Framed.svelte';
  import { lessonMachine, linkedMachine, type EmbeddedMachine } from './machines';
  import { targetOf } from './targets';

  let shown = $state.raw<{
    page?: string;
    machine?: EmbeddedMachine;
    lab?: Lab;
    isAssignment?: boolean;
    error?: unknown;
  }>();

  async function load(hash: string): Promise<typeof shown> {
    const target = targetOf(hash);
    const { page } = target;
    if (target.kind === 'assignment') return { page, isAssignment: true };
    if (target.kind === 'lesson')
      return { page, machine: await lessonMachine(target.lesson, target.machine) };
    if (target.kind !== 'lab') return { page, machine: await linkedMachine(hash) };
    const lab = await labs.find(({ name }) => name === target.lab)?.load();
    if (!lab) throw new InputError(`There is no lab "${target.lab}".`);
    return { page, lab };
  }

  async function read(): Promise<void> {
    const { hash } = location;
    const loaded = await load(hash).catch((error) => ({ error }));
    if (hash !== location.hash) return;
    shown?.machine?.view.pause();
    shown = loaded;
  }

  onMount(read);
  $effect(() => {
    const edits = shown?.machine?.view.edits;
    return untrack(() => edits?.connect());
  });
</script>

<svelte:window onhashchange={read} />

<Framed outside={sitePath(shown?.page ?? '/')} sharesRow={shown?.machine !== undefined}>
  {#key shown}
    {#if shown?.machine}
      {@const { title, view, panels, isTask } = shown.machine}
      <h1 class="visually-hidden">{title}</h1>
      <div class="machine"><Debugger {view} {panels} repairs={isTask ? 'task' : view.edits} /></div>
    {:else if shown?.lab}
      {@const { lab } = shown}
      {#await import('../../lab/Lab.svelte') then { default: Lab }}
        <Lab {lab} storageKey="lab:{lab.name}" />
      {/await}
    {:else if shown?.isAssignment}
      {#await import('../student/FromLink.svelte') then { default: FromLink }}<FromLink />{/await}
    {:else if shown}
      <OpenError error={shown.error} />
    {:else}
      <h1 class="visually-hidden">Ringside</h1>
    {/if}
  {/key}
</Framed>

<style>
  .machine {
    --panes-border: 1px 0 0;
    --panes-radius: 0;
    --bar-padding: 0.375rem;

    display: flex;
    flex-direction: column;
    height: calc(100dvh - var(--header-height));
  }

  /* The width from which the frame's bar shares a row with the controls. */
  @media (width >= 56rem) {
    .machine {
      --page-tools-height: var(--header-height);
      --page-tools-width: var(--header-width);
    }
  }
</style>
