<!-- @component The status bar's part for a lenient machine: its violations, and the way back to strict. -->
<script lang="ts">
  import { counted } from '../../base/plural';
  import type { Violation } from '../../debugger/violations';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Popover from '../shell/Popover.svelte';
  import { switchLeniency } from './switch-leniency';
  import ViolationList from './ViolationList.svelte';

  let { view }: { view: DebuggerView } = $props();
  let violations = $state.raw<readonly Violation[]>([]);
  let truncated = $state(false);
  let opener = $state<HTMLElement>();
  let open = $state(false);

  // The list links to steps, so it stays as it is while the student looks at earlier ones.
  $effect(() => {
    const { live, horizon } = view;
    if (live.position < horizon) return;
    violations = live.violations;
    truncated = live.machine.violationLog?.truncated ?? false;
  });

  /** Stops before the first violation, where the two machines are still alike. */
  function backToStrict(): void {
    const { position } = view.session;
    void switchLeniency(view, false, Math.min(position, violations.at(0)?.step ?? position));
  }
</script>

<span class="lenient" role="group" aria-label="Lenient run">
  <span class="badge warn">Lenient, like DOSBox</span>
  <button
    class="button small"
    aria-expanded={open}
    disabled={violations.length === 0}
    onclick={() => (open = !open)}
    bind:this={opener}
  >
    {counted(violations.length, 'violation', 'violations')}
  </button>
  <button class="button small" onclick={backToStrict}>Back to strict</button>
</span>
{#if open && opener && violations.length > 0}
  <Popover anchor={opener} label="Violations" onclose={() => (open = false)}>
    <ViolationList {view} {violations} {truncated} />
  </Popover>
{/if}

<style>
  .lenient {
    display: contents;
  }
</style>
