<!-- @component Shows a source line, and goes to the step at which it ran if that is given. -->
<script lang="ts">
  import type { SourceLine } from '../../assembler/program';
  import { decimal } from '../../x86/hex';
  import { lineKey } from '../debugger/highlight';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';

  let { view, source, step }: { view: DebuggerView; source?: SourceLine; step?: number } = $props();
  const debugInfo = $derived(view.session.debugInfo);
  const key = $derived(source && lineKey(debugInfo, source));
</script>

<span>
  {#if source && key}
    <button
      class="link"
      onpointerenter={() => (view.highlight = key)}
      onpointerleave={() => (view.highlight = undefined)}
      onclick={() => view.reveal(key)}
    >
      {#if source.file === debugInfo.mainFile}line {source.line}{:else}{source.file} line {source.line}{/if}
    </button>
  {/if}
  {#if step !== undefined}
    <button
      class="link"
      onclick={() => {
        view.seek(step);
        view.inspected = undefined;
      }}
    >
      go to step {decimal(step)}
    </button>
  {/if}
</span>

<style>
  span {
    display: inline-flex;
    gap: 0.6rem;
    white-space: nowrap;
  }

  button {
    min-height: 1.5rem;
    font-size: 0.75rem;
  }
</style>
