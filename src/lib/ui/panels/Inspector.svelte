<!-- @component A value from a panel: change it to ask "what if?", or ask who last wrote it. -->
<script lang="ts">
  import { hex } from '../../x86/hex';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Icon from '../shell/Icon.svelte';
  import { readHex } from './read-hex';
  import { editsOf, historyPlaceOf, readSubject, type InspectorSubject } from './subject';

  interface Props {
    view: DebuggerView;
    subject: InspectorSubject;
    onclose?: () => void;
  }

  let { view, subject, onclose = () => (view.inspected = undefined) }: Props = $props();
  let unreadable = $state(false);
  let asked = $state(false);

  const { title, size, format, place } = $derived(subject);
  const value = $derived(readSubject(view.cpu, subject));
  const origin = $derived(historyPlaceOf(view.cpu, subject));

  function change(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const typed = readHex(String(new FormData(event.currentTarget).get('value')), size);
    unreadable = typed === undefined;
    if (typed === undefined || typed === value) return;
    for (const edit of editsOf(view.cpu, subject, typed)) view.edit(edit);
  }
</script>

<div class="inspector" class:wide={format || asked || 'cache' in place}>
  <div class="head">
    <strong>{title}</strong>
    <button class="button quiet small icon" aria-label="Close" onclick={onclose}>
      <Icon name="close" size={14} />
    </button>
  </div>
  {#if 'cache' in place}
    <p class="muted">
      The processor filled this when the register was loaded. Only another load changes it.
    </p>
  {:else if asked}
    <button class="link" onclick={() => (asked = false)}>Back to the value</button>
  {:else if value === undefined}
    <p class="muted">This address is not mapped.</p>
  {:else if format}
    {#await import('../figures/BitEditor.svelte') then { default: BitEditor }}
      <BitEditor {view} subject={{ title, format, place }} />
    {/await}
  {:else}
    <form onsubmit={change}>
      <input
        class="mono"
        name="value"
        size={size * 2 + 2}
        autocomplete="off"
        spellcheck="false"
        aria-label="Value in hex"
        aria-invalid={unreadable}
        value={hex(value, size * 2)}
      />
      <button class="button">Change</button>
      <span class="muted">{value} in decimal</span>
    </form>
    {#if unreadable}<p class="notice fail" role="alert">Type at most {size * 2} hex digits.</p>{/if}
  {/if}
  {#if origin && (asked || 'cache' in place)}
    {#await import('../diagnosis/ValueHistory.svelte') then { default: ValueHistory }}
      <ValueHistory {view} place={origin} />
    {/await}
  {:else if origin}
    <button class="link" onclick={() => (asked = true)}>Who last wrote this?</button>
  {/if}
  {#if !asked}
    {#await import('../watch/WatchButtons.svelte') then { default: WatchButtons }}
      <WatchButtons {view} {subject} />
    {/await}
  {/if}
</div>

<style>
  .inspector {
    display: grid;
    gap: 0.5rem;
    width: min(22rem, 100vw - 1.25rem);
    padding: 0.5rem 0.85rem 0.75rem;
  }

  .wide {
    width: min(37rem, 100vw - 1.25rem);
  }

  .head,
  form {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  .head button {
    margin: 0 -0.4rem 0 auto;
  }

  p {
    margin: 0;
  }

  .link {
    justify-self: start;
    min-height: 1.5rem;
  }
</style>
