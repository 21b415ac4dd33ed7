<!-- @component A row of tabs that the arrow keys move through. `controls` is the id of their panel. -->
<script lang="ts" generics="Id extends string">
  import { centreTab } from './centre-tab';

  interface Props {
    label: string;
    tabs: readonly { id: Id; title: string }[];
    selected: Id;
    /** The tab whose panel holds something that is highlighted. */
    hinted?: string;
    controls?: string;
    onselect: (id: Id) => void;
  }

  let { label, tabs, selected, hinted, controls, onselect }: Props = $props();
  const buttons: HTMLButtonElement[] = $state([]);

  $effect(() => centreTab(buttons[tabs.findIndex(({ id }) => id === selected)]));

  function onkeydown(event: KeyboardEvent, index: number): void {
    const moves: Record<string, number> = {
      ArrowLeft: index - 1,
      ArrowRight: index + 1,
      Home: 0,
      End: -1,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const next = (moves[event.key] + tabs.length) % tabs.length;
    onselect(tabs[next].id);
    buttons[next].focus();
  }
</script>

<div class="tabs" role="tablist" aria-label={label}>
  {#each tabs as { id, title }, index (id)}
    <button
      bind:this={buttons[index]}
      class="tab"
      class:hinted={id === hinted && id !== selected}
      role="tab"
      aria-selected={id === selected}
      aria-controls={controls}
      tabindex={id === selected ? 0 : -1}
      onclick={() => onselect(id)}
      onkeydown={(event) => onkeydown(event, index)}
    >
      {title}
    </button>
  {/each}
</div>

<style>
  .hinted {
    border-radius: var(--radius-small);
    background: var(--lit);
    color: var(--text);
  }
</style>
