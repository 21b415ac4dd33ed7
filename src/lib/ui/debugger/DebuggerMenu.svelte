<script lang="ts">
  import Icon from '../shell/Icon.svelte';
  import MenuButton from '../shell/MenuButton.svelte';
  import { MENU_COMMANDS, type MenuItem } from './commands';
  import type { DebuggerView } from './debugger-view.svelte';

  const SPEEDS = [0.5, 1, 2, 4];

  let { view, extras }: { view: DebuggerView; extras: MenuItem[] } = $props();
  const id = $props.id();

  const items: MenuItem[] = $derived([
    ...MENU_COMMANDS.map(({ title, key, enabled, act }) => ({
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

<MenuButton label="More" look="quiet icon">
  {#snippet face()}<Icon name="more" />{/snippet}
  {#snippet children(close)}
    <div class="menu-list">
      {#each items as { title, key, disabled, act }, index (index)}
        <button
          {disabled}
          onclick={() => {
            close();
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
  {/snippet}
</MenuButton>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 0.2rem;
  }

  input {
    margin: 0;
  }
</style>
