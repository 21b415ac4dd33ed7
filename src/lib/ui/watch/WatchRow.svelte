<!-- @component One row of the Watch panel: its contents, a button that removes it, and its error. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '../shell/Icon.svelte';

  interface Props {
    /** The key by which `view.reveal` brings the focus here. */
    key: string;
    error: string | undefined;
    removeLabel: string;
    onremove: () => void;
    /** It is given the id of the error, if there is one. */
    children: Snippet<[string | undefined]>;
  }

  let { key, error, removeLabel, onremove, children }: Props = $props();
  const id = $props.id();

  function remove({ currentTarget }: { currentTarget: HTMLElement }): void {
    // The focus must not be lost with the row.
    currentTarget.closest<HTMLElement>('[tabindex]')?.focus();
    onremove();
  }
</script>

<li data-watch={key}>
  <div>
    {@render children(error && id)}
    <button class="button quiet icon" aria-label={removeLabel} title="Remove" onclick={remove}>
      <Icon name="close" size={12} />
    </button>
  </div>
  {#if error}
    <p {id} role="alert" {@attach (element) => element.scrollIntoView({ block: 'nearest' })}>
      {error}
    </p>
  {/if}
</li>

<style>
  div {
    display: flex;
    align-items: center;
    gap: 0.35rem;
    white-space: nowrap;
  }

  li + :global(li) {
    box-shadow: 0 -1px var(--line);
  }

  /* A row reads as text until it is pointed at. */
  div :global(:is(input, select):not(:hover, :focus, [aria-invalid='true'])) {
    border-color: transparent;
    background: none;
  }

  button {
    flex: none;
    min-height: 1.5rem;
  }

  p {
    margin: 0;
    padding: 0 0.35rem 0.2rem;
    color: var(--fail);
    line-height: 1.25;
  }
</style>
