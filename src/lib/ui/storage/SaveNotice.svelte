<!-- @component Says why work is not being saved, and offers each version that lost a conflict. -->
<script lang="ts">
  import type { SavedValue } from './saved-value.svelte';
  import type { Path } from './three-way-merge';

  interface Props {
    saved: Pick<SavedValue<unknown>, 'problem' | 'conflicts' | 'swap' | 'discard'>;
    /** What the user can do if the work is not being saved. Without it, that is not reported here. */
    advice?: string;
    /** A sentence that says what has two versions. A conflict that gets none is not shown here. */
    describeConflict?: (path: Path) => string | undefined;
    /** Called after the user has switched a field to its other version. */
    onswap?: (path: Path) => void;
  }

  let {
    saved,
    advice,
    describeConflict = () => 'There are two versions of your work.',
    onswap,
  }: Props = $props();

  function swap(id: string, path: Path): void {
    saved.swap(id);
    onswap?.(path);
  }

  const textOf = (value: unknown): string =>
    typeof value === 'string' ? value : JSON.stringify(value, null, 1);
</script>

{#if advice && saved.problem}
  <p class="notice warn no-print" role="alert">
    This browser is not saving your work. {saved.problem}
    {advice}
  </p>
{/if}
<!-- The key is the position, so that the focus stays on the button after a switch. -->
{#each saved.conflicts as { id, path, value }, index (index)}
  {@const description = describeConflict(path)}
  {#if description}
    <div class="notice warn no-print" role="alert">
      {description} Changes were made in two places, and both versions are kept.
      <details>
        <summary>Show the other version</summary>
        <textarea
          class="mono"
          aria-label="The other version"
          rows="5"
          readonly
          value={textOf(value)}></textarea>
      </details>
      <button class="button small" onclick={() => swap(id, path)}>
        Switch to the other version
      </button>
      <button class="button small" onclick={() => saved.discard(id)}>
        Discard the other version
      </button>
    </div>
  {/if}
{/each}

<style>
  details {
    margin: 0.2rem 0 0.35rem;
  }

  textarea {
    width: 100%;
    color: var(--text);
    font-size: 0.75rem;
  }
</style>
