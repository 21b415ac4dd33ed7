<!-- @component How the run ended, and what the student has changed. With nothing to say, it takes no room. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import Icon from '../shell/Icon.svelte';
  import { readPreference, writePreference } from '../storage/preferences';
  import type { DebuggerView } from './debugger-view.svelte';
  import { sound } from './speaker';
  import StopNote from './StopNote.svelte';

  const UNSUPPORTED_SHOWN = 4;
  const ENDINGS = {
    exit: 'Exited to DOS',
    halt: 'Halted',
    shutdown: 'Shut down',
    'waiting-for-key': 'Waiting for a key',
  };
  const ENDINGS_BEFORE_GOAL = {
    exit: 'Exited to DOS before it got there',
    halt: 'Halted before it got there',
    shutdown: 'Shut down before it got there',
    'waiting-for-key': 'Waiting for a key before it got there',
  };

  let { view, children }: { view: DebuggerView; children?: Snippet } = $props();
  let muted = $state(false);

  const status = $derived.by(() => {
    const { machine, end, edits, program } = view.live;
    return {
      end,
      edits: edits.length,
      edited: program !== view.original,
      tone: machine.tone,
      lastTone: machine.tones.findLast(({ hertz }) => hertz)?.hertz,
      unsupported: machine.unsupported.map(({ name }) => name),
    };
  });
  const heard = $derived(view.running && !muted ? status.tone : undefined);

  onMount(() => {
    muted = readPreference('muted') === true;
    return () => sound(undefined);
  });
  $effect(() => sound(heard));
</script>

<div class="status">
  <span role="status">
    {#if view.running}
      <span class="visually-hidden">Running</span>
    {:else if view.stuck}
      <span class="badge fail">The same fault keeps coming back</span>
    {:else if status.end}
      <span class="badge" class:fail={status.end === 'shutdown'} class:warn={view.missedGoal}>
        {(view.missedGoal ? ENDINGS_BEFORE_GOAL : ENDINGS)[status.end]}
      </span>
    {/if}
    {#if view.stopNote}<StopNote note={view.stopNote} />{/if}
  </span>
  {#if view.session.lenient}
    {#await import('../diagnosis/LenientStatus.svelte') then { default: LenientStatus }}
      <LenientStatus {view} />
    {/await}
  {/if}
  {@render children?.()}
  {#if status.edits > 0}
    <button class="button small" onclick={() => view.undoEdit()}>
      <Icon name="undo" size={13} />
      {status.edits > 1 ? `Undo edit (${status.edits})` : 'Undo edit'}
    </button>
  {/if}
  {#if view.edits.isLoaded}
    <span class="badge warn">Your edited program</span>
  {:else if view.edits.isWaiting}
    <button class="button small" onclick={() => view.edits.loadWaiting()}>Load my edits</button>
  {/if}
  {#if status.edited}
    <button class="button small" onclick={() => view.edits.restoreOriginal()}>
      Restore the program
    </button>
  {/if}
  {#if status.lastTone}
    <button
      class="button small"
      class:sounding={status.tone}
      aria-pressed={muted}
      onclick={() => writePreference('muted', (muted = !muted))}
    >
      <Icon name={muted ? 'muted' : 'sound'} size={14} />
      <span class="visually-hidden">Mute the speaker:</span>
      {status.tone ? `${Math.round(status.tone)} Hz` : `was ${Math.round(status.lastTone)} Hz`}
    </button>
  {/if}
  {#if status.unsupported.length > 0}
    {@const names = status.unsupported.slice(0, UNSUPPORTED_SHOWN).join('; ')}
    {@const more = status.unsupported.length - UNSUPPORTED_SHOWN}
    <p class="notice warn" role="status">
      {more > 0
        ? `This PC does not have: ${names} and ${more} more.`
        : `This PC does not have: ${names}.`}
    </p>
  {/if}
</div>

<style>
  .status {
    position: relative;
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.4rem;
    padding: 0 0.4rem;
    background: var(--sunken);
    color: var(--muted);
    font-size: 0.75rem;
    font-variant-numeric: tabular-nums;
  }

  .status :global(:is(.button, .badge, .notice)) {
    margin-block: 0.125rem;
  }

  .status :global(.button) {
    min-height: 1.5rem;
  }

  span[role='status'] {
    display: flex;
    margin-right: auto;
  }

  .sounding {
    border-color: var(--warn);
    background: var(--warn-soft);
  }

  .status :global(.notice) {
    width: 100%;
    padding: 0.15rem 0.5rem;
    font-size: inherit;
    line-height: 1.35;
  }
</style>
