<!-- @component Picks among the assignments or exercises that this browser keeps, and deletes one. -->
<script lang="ts" generics="Item extends { id: string; title: string }">
  import type { Snippet } from 'svelte';
  import SaveNotice from '../storage/SaveNotice.svelte';
  import type { Path } from '../storage/three-way-merge';
  import { quantity } from './quantities';
  import type { SavedItems } from './saved-items.svelte';

  /** The fields that the forms call by another name. */
  const LABELS: Record<string, string> = {
    due: 'due date',
    idLabel: 'id column',
    maxSteps: 'step limit',
    passMark: 'pass mark',
    summary: 'aim',
    variant: 'personal numbers',
  };

  const TEXTS = {
    assignment: {
      list: 'Your assignments in this browser',
      create: 'New assignment',
      deletedConflict: 'There are two versions of a deleted assignment.',
    },
    exercise: {
      list: 'Your exercises in this browser',
      create: 'New exercise',
      deletedConflict: 'There are two versions of a deleted exercise.',
    },
  };

  interface Props {
    kind: keyof typeof TEXTS;
    savedItems: SavedItems<Item>;
    current: Item;
    /** Opens an item, or a new one if `item` is absent. */
    onopen: (item?: Item) => void;
    children: Snippet;
  }

  let { kind, savedItems, current, onopen, children }: Props = $props();
  let deleted = $state.raw<Item>();
  const texts = $derived(TEXTS[kind]);
  const kept = $derived(savedItems.find(current.id));

  function remove(): void {
    deleted = kept;
    savedItems.remove(current.id);
    onopen(savedItems.items[0]);
  }

  function describeConflict(path: Path): string {
    const item = savedItems.at(path);
    if (!item) return texts.deletedConflict;
    const title = item.title || 'Untitled';
    if (path.length === 1) return `There are two versions of “${title}”.`;
    const [, field] = path;
    return field === 'title'
      ? `There are two versions of the title of “${title}”.`
      : `There are two versions of the field “${LABELS[field] ?? field}” of “${title}”.`;
  }

  function restore(item: Item): void {
    savedItems.put(item);
    onopen(item);
    deleted = undefined;
  }
</script>

<div class="stack bar">
  <div class="cluster">
    <label class="field grow">
      {texts.list}
      <select
        value={current.id}
        onchange={({ currentTarget }) => onopen(savedItems.find(currentTarget.value))}
      >
        {#if !kept}<option value={current.id}>{texts.create}</option>{/if}
        {#each savedItems.items as { id, title } (id)}<option value={id}>
            {title || 'Untitled'}
          </option>{/each}
      </select>
    </label>
    <button class="button" onclick={() => onopen()}>{texts.create}</button>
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
    {#if savedItems.unreadable > 0}
      <p class="notice">
        This browser also has {quantity(savedItems.unreadable, kind)} that this Ringside cannot read.
        A newer one may open what is left there.
      </p>
    {/if}
  </div>
</div>
<div class="stack saving">
  <SaveNotice
    saved={savedItems.saved}
    advice="Download its file before you leave."
    {describeConflict}
  />
</div>

<style>
  .bar {
    margin-bottom: 1.5rem;
  }

  /* The form is long, and the field that is being typed in may be far below. */
  .saving {
    position: sticky;
    top: var(--header-height);
    z-index: 6;
    max-height: 50dvh;
    overflow: auto;
  }

  .saving:has(:global(.notice)) {
    margin-bottom: 1rem;
  }
</style>
