<!-- @component The line that is about to run, for when the source is out of view. -->
<script lang="ts">
  import { linesOfFile } from '../../debugger/debug-info';
  import type { DebuggerView } from './debugger-view.svelte';

  let { view }: { view: DebuggerView } = $props();

  const line = $derived.by(() => {
    const { currentLine: at, debugInfo } = view.live;
    return at && { number: at.line, text: linesOfFile(debugInfo, at.file)[at.line - 1] };
  });
</script>

<p class="mono" translate="no">
  <span class="muted">{line?.number}</span>
  {line?.text?.trim() ?? ''}
</p>

<style>
  p {
    flex: 0 1 auto;
    min-width: 0;
    height: 1.375rem;
    margin: 0;
    padding: 0 0.6rem;
    overflow: hidden;
    background: var(--current);
    box-shadow: inset 3px 0 var(--warn);
    font-size: 0.75rem;
    line-height: 1.375rem;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
