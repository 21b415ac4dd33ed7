<!-- @component Picks among the assignments or exercises that this browser keeps, and deletes one. -->
<script lang="ts" generics="Item extends { id: string; title: string }">
  import type { Snippet } from 'svelte';

  interface Props {
    noun: string;
    shelf: {
      items: Item[];
      problem: string | undefined;
      put(item: Item): void;
      remove(id: string): void;
    };
    current: Item;
    /** With no item, a new one is wanted. */
    onopen: (item?: Item) => void;
    children: Snippet;
  }

  let { noun, shelf, current, onopen, children }: Props = $props();
  let deleted = $state.raw<Item>();
  const kept = $derived(shelf.items.find(({ id }) => id === current.id));

  function remove(): void {
    deleted = kept;
    shelf.remove(current.id);
    onopen(shelf.items[0]);
  }

  function restore(item: Item): void {
    shelf.put(item);
    onopen(item);
    deleted = undefined;
  }
</script>

<div class="stack bar">
  <div class="cluster">
    <label class="field grow">
      Your {noun}s in this browser
      <select
        value={current.id}
        onchange={({ currentTarget }) =>
          onopen(shelf.items.find(({ id }) => id === currentTarget.value))}
      >
        {#if !kept}<option value={current.id}>New {noun}</option>{/if}
        {#each shelf.items as { id, title } (id)}<option value={id}>
            {title || 'Untitled'}
          </option>{/each}
      </select>
    </label>
    <button class="button" onclick={() => onopen()}>New {noun}</button>
    <button class="button quiet" disabled={!kept} onclick={remove}>Delete</button>
  </div>
  {@render children()}
  <div role="status" class="stack">
    {#if deleted}
      {@const item = deleted}
      <p class="notice">
        “{item.title || 'Untitled'}” was deleted.
        <button class="link" onclick={() => restore(item)}>Bring it back</button>
      </p>
    {/if}
    {#if shelf.problem}<p class="notice warn">{shelf.problem}</p>{/if}
  </div>
</div>

<style>
  .bar {
    margin-bottom: 1.5rem;
  }
</style>
