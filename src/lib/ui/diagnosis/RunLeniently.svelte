<!-- @component Offers to go on past a crash, if it began with a check that DOSBox skips. -->
<script lang="ts">
  import { lenientWouldGoOn } from '../../diagnosis/other-emulators';
  import type { ChainLink } from '../../diagnosis/report';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { switchLeniency } from './switch-leniency';

  interface Props {
    view: DebuggerView;
    chain: readonly ChainLink[];
    /** Is called when the run begins, which closes the report. */
    onstart: () => void;
  }

  let { view, chain, onstart }: Props = $props();

  async function runOn(): Promise<void> {
    // This component is gone by the time the replay ends, and its props with it.
    const [machine, { step }] = [view, chain[0]];
    onstart();
    if (await switchLeniency(machine, true, step)) await machine.run();
  }
</script>

{#if lenientWouldGoOn(view.session, chain)}
  <p>
    <button class="button small" onclick={runOn}>Run on as DOSBox would</button>
    <span class="muted">The program goes past this check, and each violation is listed.</span>
  </p>
{/if}

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.2rem 0.6rem;
    margin: 0.4rem 0;
  }
</style>
