<!-- @component The report of a diagnosis: the likeliest mistake first, then the others and the faults. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import CodeText from '../shell/CodeText.svelte';
  import Icon from '../shell/Icon.svelte';
  import FaultChain from './FaultChain.svelte';
  import FindingParts from './FindingParts.svelte';
  import type { Investigation } from './investigation.svelte';
  import type { RepairPolicy } from './program-editor';
  import RunLeniently from './RunLeniently.svelte';

  interface Props {
    view: DebuggerView;
    investigation: Investigation;
    repairs: RepairPolicy;
    /** Is called when the user has done something that closes the report. */
    onleave: () => void;
  }

  let { view, investigation, repairs, onleave }: Props = $props();
  const { diagnosis } = $derived(view);
  const { progress } = $derived(investigation);
  const chain = $derived(diagnosis?.chain ?? []);
  const first = $derived(diagnosis?.findings.at(0));
  const others = $derived(diagnosis?.findings.slice(1) ?? []);
  const title = $derived.by(() => {
    if (diagnosis?.failedTest) return 'Why the check failed';
    return chain.length > 0 ? 'Why it crashed' : 'Likely mistakes';
  });
  let heading: HTMLElement;

  function close(): void {
    investigation.open = false;
    onleave();
  }

  function resume(): void {
    heading.focus();
    if (diagnosis) void investigation.resume(diagnosis);
  }

  /** The control that opened the report may have gone, as Undo does. */
  function catchLostFocus(element: HTMLElement): void {
    const isLost = document.hasFocus() && document.activeElement === document.body;
    if (isLost) element.focus({ preventScroll: true });
  }
</script>

{#snippet runOn()}
  {#if repairs !== 'task'}<RunLeniently {view} {chain} onstart={onleave} />{/if}
{/snippet}

<section class="card" aria-label={title}>
  <div class="head">
    <h2 tabindex="-1" bind:this={heading} {@attach catchLostFocus}>{title}</h2>
    {#if diagnosis && progress !== undefined}
      <label class="muted">
        <span>Trying repairs</span> <progress value={progress}></progress>
      </label>
    {:else if diagnosis && !diagnosis.complete}
      <button
        class="button small"
        title="The search for a repair stopped, because the machine moved."
        onclick={resume}
      >
        Finish the search
      </button>
    {/if}
    <button class="button quiet small" onclick={close}>
      <Icon name="close" size={13} /> Close
    </button>
  </div>
  <div class="report">
    {#if first}
      <FindingParts {view} finding={first} {repairs} onapplied={onleave} children={runOn} />
    {:else if !diagnosis && progress === undefined}
      <p class="notice fail" role="alert">
        The diagnosis could not be made. If you are offline, connect and reload the page.
      </p>
    {:else if !diagnosis?.complete && progress !== undefined}
      <p class="muted">Looking for mistakes…</p>
    {:else if diagnosis?.failedTest}
      <p class="muted">No line was found that explains this failure.</p>
    {:else if chain.length === 0}
      <p class="muted">Nothing in the run so far looks like a mistake.</p>
    {/if}
    {#if !first?.otherEmulators}{@render runOn()}{/if}
    {#if others.length > 0}
      <h3>Other findings</h3>
      {#each others as finding, index (index)}
        <details>
          <summary><CodeText text={finding.advice || finding.happened} /></summary>
          <FindingParts {view} {finding} {repairs} onapplied={onleave} />
        </details>
      {/each}
    {/if}
    {#if chain.length > 0}
      <h3>What the processor did</h3>
      <FaultChain {view} {chain} />
    {/if}
  </div>
</section>

<style>
  section {
    --label-width: 6.25rem;

    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    padding: 0;
    font-size: 0.8125rem;
    line-height: 1.5;
    container-type: inline-size;
  }

  .head {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    padding: 0.45rem 0.5rem 0.15rem 1rem;
    flex-wrap: wrap;
    white-space: nowrap;
  }

  h2 {
    margin-right: auto;
    font-size: 1rem;
    white-space: nowrap;
    outline: none;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    font-size: 0.75rem;
  }

  progress {
    width: clamp(1.5rem, 100cqw - 18rem, 6rem);
    height: 0.3rem;
    overflow: hidden;
    border: 0;
    border-radius: 1rem;
    background: var(--line);
    appearance: none;
  }

  progress::-webkit-progress-bar {
    background: none;
  }

  progress::-webkit-progress-value {
    background: var(--link);
  }

  progress::-moz-progress-bar {
    background: var(--link);
  }

  /* A narrow head has room for the bar alone. Its label stays for screen readers. */
  @container (width < 30rem) {
    label span {
      position: absolute;
      clip-path: inset(50%);
    }
  }

  h3 {
    margin: 0.5rem 0;
    padding-top: 0.6rem;
    border-top: 1px solid var(--line);
    font-size: inherit;
    font-weight: 600;
    letter-spacing: 0;
  }

  .report {
    position: relative;
    padding: 0 1rem 1rem;
    overflow: auto;
  }

  p {
    margin: 0.2rem 0 0;
  }

  summary {
    padding: 0.15rem 0;
    color: var(--muted);
    cursor: pointer;
  }

  details[open] {
    margin-bottom: 0.5rem;
  }
</style>
