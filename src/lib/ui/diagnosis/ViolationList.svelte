<!-- @component The rules that a lenient machine went past, each with the lines that broke it. -->
<script lang="ts">
  import { groupBy } from '../../base/lists';
  import { counted } from '../../base/plural';
  import { describeCheck, explainFailure } from '../../cpu/rules/describe';
  import type { Violation } from '../../debugger/violations';
  import { PLACES_PER_RULE } from '../../pc/violation-log';
  import { formatAddress } from '../../x86/address';
  import { decimal, hex } from '../../x86/hex';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { rulePath } from '../reference/pages';
  import LineLink from './LineLink.svelte';

  interface Props {
    view: DebuggerView;
    violations: readonly Violation[];
    /** There were more places than the list holds. */
    truncated: boolean;
  }

  let { view, violations, truncated }: Props = $props();
  const rules = $derived([...groupBy(violations, ({ check }) => check.rule)]);
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section aria-label="The rules that were broken" tabindex="0">
  <p class="muted">
    DOSBox goes past these checks. A real processor raises an exception at the first of them.
  </p>
  {#each rules as [rule, broken] (rule)}
    <h2>{explainFailure(rule)} <a href={rulePath(rule)} target="_blank">the rule</a></h2>
    <ul>
      {#each broken as { check, source, vector, address, step, count }, index (index)}
        <li>
          <span class="place">
            {#if source}<LineLink {view} {source} />
            {:else if vector !== undefined}interrupt {hex(vector, 2)}h
            {:else}address {formatAddress(address)}{/if}
          </span>
          <span class="mono">{describeCheck(check)}</span>
          <span class="muted">{counted(count, 'time', 'times', decimal(count))}</span>
          <LineLink {view} {step} />
        </li>
      {/each}
    </ul>
  {/each}
  {#if truncated}
    <p class="notice warn">
      There were more. Only the first {PLACES_PER_RULE} places are kept for each rule.
    </p>
  {/if}
</section>

<style>
  section {
    width: min(38rem, 100vw - 1.25rem);
    max-height: min(20rem, 50dvh);
    padding: 0.7rem 0.9rem;
    overflow: auto;
  }

  p {
    margin: 0;
    font-size: inherit;
  }

  h2 {
    margin: 0.6rem 0 0.2rem;
    font-size: inherit;
    font-weight: 600;
    letter-spacing: 0;
    line-height: 1.5;
  }

  a {
    font-size: 0.75rem;
    font-weight: 400;
    white-space: nowrap;
  }

  ul {
    margin: 0;
    padding: 0;
    font-size: 0.75rem;
    list-style: none;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.6rem;
    border-top: 1px solid var(--line);
  }

  .place {
    min-width: 3.25rem;
  }

  .mono {
    margin-right: auto;
  }

  @media (width < 36rem) {
    .place {
      margin-right: auto;
    }

    .mono {
      order: 1;
      width: 100%;
    }
  }
</style>
