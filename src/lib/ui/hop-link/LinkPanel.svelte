<!-- @component Makes a link to the hop that is shown, copies it, and says what it does not carry. -->
<script lang="ts">
  import { getAbortSignal, untrack } from 'svelte';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import CopyField from '../shell/CopyField.svelte';
  import { makeHopLink } from './make';

  let { view, machine }: { view: DebuggerView; machine: string } = $props();
  const made = $derived.by(() => {
    const signal = getAbortSignal();
    return untrack(() => makeHopLink(view, machine, signal));
  });
</script>

<div class="link-panel" tabindex="-1" {@attach (panel) => panel.focus()}>
  <strong>Link to this hop</strong>
  {#await made}
    <p class="muted" role="status">Making the link…</p>
  {:then { fragment, warnings }}
    <CopyField label="Link" value={location.origin + location.pathname + fragment} copiesAtOnce />
    {#if warnings.length > 0}<p class="notice warn" role="alert">{warnings.join(' ')}</p>{/if}
  {:catch error}
    <p class="notice fail" role="alert">{error.message}</p>
  {/await}
</div>

<style>
  .link-panel {
    display: grid;
    gap: 0.4rem;
    width: min(26rem, 100vw - 1.25rem);
    padding: 0.75rem;
    outline: none;
  }

  p {
    margin: 0;
    font-size: inherit;
  }
</style>
