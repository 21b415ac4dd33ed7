<!--
@component One pane of the debugger, with the buttons that fold and enlarge it. They lie over its top
right corner, where the contents must leave `--pane-buttons` free.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '../shell/Icon.svelte';
  import { shortcutOf } from './commands';
  import { PANE_NAMES, type PaneId, type Panes } from './panes.svelte';

  interface Props {
    panes: Panes;
    id: PaneId;
    /** Whether it folds to an upright strip, because a pane beside it takes its width. */
    upright?: boolean;
    /** What the strip of the folded pane shows after its name. */
    summary?: Snippet;
    children: Snippet;
  }

  const ENLARGE_KEY = 'z';

  let { panes, id, upright = false, summary, children }: Props = $props();
  const name = $derived(PANE_NAMES[id]);
  const folded = $derived(panes.isFolded(id));
  const enlarged = $derived(panes.isEnlarged(id));
  const hasButtons = $derived(panes.present.length > 1);
  const enlargeLabel = $derived(enlarged ? 'Show the other panes' : `Enlarge the ${name} pane`);
  const foldLabel = $derived(folded ? `Unfold the ${name} pane` : `Fold the ${name} pane`);

  function onkeydown(event: KeyboardEvent): void {
    if (!hasButtons || shortcutOf(event) !== ENLARGE_KEY) return;
    event.preventDefault();
    panes.toggleEnlarged(id);
  }
</script>

<div
  class="pane"
  class:folded
  class:upright={folded && upright}
  class:has-buttons={hasButtons}
  data-pane={id}
  role="presentation"
  {onkeydown}
>
  {#if !folded}{@render children()}{/if}
  {#if hasButtons}
    <div class="buttons">
      <button
        class="button quiet small fold"
        hidden={enlarged}
        title={foldLabel}
        aria-label={foldLabel}
        onclick={() => (folded ? panes.unfold(id) : panes.fold(id))}
      >
        <Icon name={folded ? 'plus' : 'minus'} size={13} />{#if folded}{name}{/if}
      </button>
      <button
        class="button quiet small"
        hidden={folded}
        title="{enlargeLabel} ({ENLARGE_KEY.toUpperCase()})"
        aria-label={enlargeLabel}
        aria-keyshortcuts={ENLARGE_KEY}
        onclick={() => panes.toggleEnlarged(id)}
      >
        <Icon name={enlarged ? 'shrink' : 'enlarge'} size={13} />
      </button>
      {#if folded && !upright}{@render summary?.()}{/if}
    </div>
  {/if}
</div>

<style>
  .pane {
    --pane-buttons: 0px;

    position: relative;
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .has-buttons {
    --pane-buttons: 3.25rem;
  }

  .buttons {
    position: absolute;
    inset: 0 0.2rem auto auto;
    display: flex;
    align-items: center;
    height: var(--strip-height);
  }

  .button {
    min-width: 1.5rem;
    min-height: 1.5rem;
    padding: 0;
    outline-offset: -2px;
  }

  .folded {
    flex: none;
    background: var(--sunken);
  }

  .folded .buttons {
    position: static;
    gap: 0.5rem;
    padding: 0 0.2rem;
  }

  .folded .fold {
    padding-inline: 0.4rem;
  }

  .upright .buttons {
    height: 100%;
    padding: 0;
  }

  .upright .fold {
    justify-content: start;
    width: var(--strip-height);
    height: 100%;
    border-radius: 0;
    writing-mode: vertical-rl;
  }
</style>
