<!-- @component Where the machine is: its step, its mode and ring, and whether paging is on. -->
<script lang="ts">
  import { isPagingOn } from '../../cpu/inspect';
  import { decimal } from '../../x86/hex';
  import type { DebuggerView } from './debugger-view.svelte';
  import { describeContext } from './timeline';

  let { view }: { view: DebuggerView } = $props();

  const context = $derived.by(() => {
    const { cpu } = view;
    const mode = cpu.inSmm ? 'smm' : cpu.mode;
    const place = describeContext({ mode, cpl: cpu.cpl, task: 0 }, view.options.untaught);
    return isPagingOn(cpu) ? `${place} · paging on` : place;
  });
</script>

<p data-testid="machine-status"><b>step {decimal(view.live.position)}</b> · {context}</p>

<style>
  p {
    height: 0.875rem;
    margin: 0;
    overflow: hidden;
    color: var(--muted);
    font-size: 0.6875rem;
    font-variant-numeric: tabular-nums;
    line-height: 0.875rem;
    text-overflow: ellipsis;
    white-space: nowrap;
    contain: strict;
  }

  b {
    color: var(--text);
    font-weight: 500;
  }
</style>
