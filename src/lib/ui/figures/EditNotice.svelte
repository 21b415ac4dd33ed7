<!-- @component After an edit at this step: what came of it, whether a cache hides it, and a way back. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Icon from '../shell/Icon.svelte';
  import { editOfStep, hiddenEditMessage, outcomeMessage } from './what-if';

  let { view }: { view: DebuggerView } = $props();

  const edit = $derived(editOfStep(view.live));
  const hidden = $derived(edit && hiddenEditMessage(view.live, edit));
</script>

{#if edit}
  <p class="notice" class:warn={hidden} role="status">
    <span><strong>Your edit.</strong> {hidden ?? outcomeMessage(view.trace)}</span>
    <button class="button small" onclick={() => view.undoEdit()}>
      <Icon name="undo" size={13} /> Undo
    </button>
  </p>
{/if}

<style>
  .notice {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.5rem;
    margin-left: -0.4rem;
    padding: 0 0 0 0.4rem;
    font-size: 0.8125rem;
    line-height: 1.35;
  }
</style>
