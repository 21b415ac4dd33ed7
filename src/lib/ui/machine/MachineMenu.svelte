<script lang="ts">
  import Icon from '../shell/Icon.svelte';
  import Popover from '../shell/Popover.svelte';
  import { COMMANDS, type MenuItem } from './commands';
  import type { MachineView } from './machine-view.svelte';

  const SPEEDS = [0.5, 1, 2, 4];

  let { view, extras }: { view: MachineView; extras: MenuItem[] } = $props();
  const id = $props.id();
  let opener = $state<HTMLElement>();
  let open = $state(false);
  /** A press on the opener closes the menu by itself, and its click must not open it again. */
  let wasOpen = false;

  const items: MenuItem[] = $derived([
    ...[COMMANDS.previousHop, COMMANDS.toFault].map(({ title, key, enabled, act }) => ({
      title,
      key,
      disabled: !enabled(view),
      act: () => act(view),
    })),
    ...extras,
    { title: 'Raise an NMI', act: () => view.edit({ kind: 'signal', signal: 'nmi' }) },
    { title: 'Raise an SMI', act: () => view.edit({ kind: 'signal', signal: 'smi' }) },
  ]);
</script>

<button
  bind:this={opener}
  class="button quiet icon"
  aria-label="More"
  aria-haspopup="dialog"
  aria-expanded={open}
  onpointerdown={() => (wasOpen = open)}
  onclick={() => ([open, wasOpen] = [!wasOpen, false])}
>
  <Icon name="more" />
</button>
{#if open && opener}
  <Popover anchor={opener} label="More" onclose={() => (open = false)}>
    <div class="menu">
      {#each items as { title, key, disabled, act } (title)}
        <button
          {disabled}
          onclick={() => {
            open = false;
            act();
          }}
        >
          {title}
          {#if key}<kbd>{key.toUpperCase()}</kbd>{/if}
        </button>
      {/each}
      <label>Run in real time <input type="checkbox" bind:checked={view.realTime} /></label>
      <div role="radiogroup" aria-labelledby="{id}-speed">
        <span id="{id}-speed">Play speed</span>
        {#each SPEEDS as speed (speed)}
          <label>
            <input type="radio" name={id} value={speed} bind:group={view.speed} />{speed}×
          </label>
        {/each}
      </div>
    </div>
  </Popover>
{/if}

<style>
  .menu {
    display: grid;
    padding: 0.3rem;
  }

  .menu > * {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.6rem;
    min-height: 2rem;
    padding: 0 0.6rem;
    border-radius: var(--radius-small);
    outline-offset: -2px;
  }

  .menu button:hover {
    background: var(--hover);
  }

  .menu button:disabled {
    opacity: 0.5;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.2rem;
  }

  input {
    margin: 0;
  }
</style>
