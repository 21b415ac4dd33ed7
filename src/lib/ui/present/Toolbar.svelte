<!-- @component The controls of a presentation. They are small and quiet, since the room looks past them. -->
<script lang="ts">
  import { DEBUGGER_COMMANDS } from '../debugger/commands';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { saveFigure } from '../export/save-figure';
  import { FIGURE_IDS, FIGURE_NAMES } from '../figures/figure-ids';
  import LinkPanel from '../hop-link/LinkPanel.svelte';
  import Icon from '../shell/Icon.svelte';
  import MenuButton from '../shell/MenuButton.svelte';
  import { KEYS, type Move } from './keys';
  import StopList from './StopList.svelte';
  import type { Stop } from './stops';

  interface Props {
    view: DebuggerView;
    stops: readonly Stop[];
    stopIndex: number;
    asText: boolean;
    /** The id of the machine in a link, if it can have one. */
    machine: string | undefined;
    onmove: (move: Move) => void;
    onstop: (index: number) => void;
    onleave: () => void;
  }

  let { view, stops, stopIndex, asText, machine, onmove, onstop, onleave }: Props = $props();
  const hops = $derived(view.scenes.at(view.sceneIndex)?.hops.length ?? 0);
  const hop = $derived(Math.min(view.hop + 1, hops));
</script>

{#snippet arrow(move: 'previousHop' | 'nextHop', icon: 'left' | 'right')}
  <button
    class="button quiet icon"
    aria-label={KEYS[move].does}
    aria-disabled={!DEBUGGER_COMMANDS[move].enabled(view)}
    onclick={() => onmove(move)}
  >
    <Icon name={icon} />
  </button>
{/snippet}

<div class="toolbar" role="group" aria-label="Presentation controls">
  {@render arrow('previousHop', 'left')}
  <span class="count muted">{hops > 0 ? `Hop ${hop} of ${hops}` : ''}</span>
  {@render arrow('nextHop', 'right')}
  {#if stops.length > 1}
    <MenuButton label="Places" look="quiet">
      {#snippet face()}Places <Icon name="up" size={13} />{/snippet}
      {#snippet children(close)}
        <StopList {stops} current={stopIndex} onpick={(index) => (close(), onstop(index))} />
      {/snippet}
    </MenuButton>
  {/if}
  <span class="gap"></span>
  <MenuButton label="Figure" look="quiet">
    {#snippet face()}Figure <Icon name="up" size={13} />{/snippet}
    {#snippet children(close)}
      <div class="menu-list">
        <label>
          Show
          <select
            class="small"
            bind:value={view.pinned}
            onchange={() => view.show(view.sceneIndex, 0)}
          >
            <option value={undefined}>What the step does</option>
            {#each FIGURE_IDS as id (id)}<option value={id}>{FIGURE_NAMES[id]}</option>{/each}
          </select>
        </label>
        <button aria-pressed={asText} onclick={() => (close(), onmove('text'))}>
          As text <kbd>T</kbd>
        </button>
        {#each ['svg', 'png'] as const as type (type)}
          <button disabled={hops === 0} onclick={() => (close(), saveFigure(view, type))}>
            Save as {type.toUpperCase()}
          </button>
        {/each}
      </div>
    {/snippet}
  </MenuButton>
  {#if machine !== undefined}
    <MenuButton label="Copy link to this hop" look="quiet icon">
      {#snippet face()}<Icon name="link" />{/snippet}
      <LinkPanel {view} {machine} />
    </MenuButton>
  {/if}
  <MenuButton label="Keys" look="quiet wide">
    {#snippet face()}Keys{/snippet}
    <dl class="menu-list">
      {#each [...Object.values(KEYS), { does: 'A place by its number', shown: ['1', '…', '9'] }] as { does, shown } (does)}
        <div>
          <dt>{does}</dt>
          <dd>
            {#each shown as key (key)}<kbd>{key}</kbd>{/each}
          </dd>
        </div>
      {/each}
    </dl>
  </MenuButton>
  {#if document.fullscreenEnabled}
    <button class="button quiet wide" onclick={() => onmove('fullScreen')}>Full screen</button>
  {/if}
  <button class="button quiet" aria-keyshortcuts="Escape" onclick={onleave}>
    Leave <kbd class="wide" aria-hidden="true">Esc</kbd>
  </button>
</div>

<style>
  .toolbar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    margin: -0.25rem -0.6rem 0;
  }

  .count {
    min-width: 5.5em;
    font-size: max(0.8125rem, 0.55em);
    font-variant-numeric: tabular-nums;
    text-align: center;
  }

  .gap {
    flex: 1;
  }

  dl,
  dd {
    margin: 0;
  }

  dd {
    display: flex;
    gap: 0.25rem;
    margin-left: 1rem;
  }

  /* A phone has no keys, and its window is the whole screen already. */
  @media (width < 45rem) {
    .toolbar :global(.wide) {
      display: none;
    }

    .toolbar > :global(.button:not(.icon)) {
      padding: 0 0.4rem;
    }
  }
</style>
