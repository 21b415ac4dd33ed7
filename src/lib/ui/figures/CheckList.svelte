<!-- @component Checks in their order, with their real numbers. Each links to its rule. -->
<script lang="ts">
  import { checkStatement, ruleText } from '../../cpu/rules/describe';
  import type { CheckEvent } from '../../cpu/trace';
  import { rulePath } from '../reference/pages';
  import Icon from '../shell/Icon.svelte';
  import { faultText, numbersOf } from './scenes/phrases';

  let { checks }: { checks: readonly CheckEvent[] } = $props();
</script>

{#if checks.length > 0}
  <ul aria-label="Checks">
    {#each checks as check, index (index)}
      {@const { sentence } = ruleText(check.rule)}
      {@const numbers = numbersOf(check)}
      <li class:fault={check.fault} class:passed={check.passed}>
        <Icon name={check.passed ? 'check' : 'close'} size={12} />
        <span class="visually-hidden">{check.passed ? 'Passed:' : 'Failed:'}</span>
        <a href={rulePath(check.rule)} target="_blank" title={sentence}>{checkStatement(check)}</a>
        <span class="mono">{check.fault ? `${numbers}: ${faultText(check)}` : numbers}</span>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1rem;
    margin: 0;
    padding: 0;
    font-size: 0.75rem;
    line-height: 1.5rem;
    list-style: none;
  }

  li {
    position: relative;
    color: var(--warn);
  }

  li :global(svg) {
    display: inline;
    vertical-align: -0.1em;
  }

  a {
    color: inherit;
    text-decoration: underline dotted 1px;
  }

  .mono {
    margin-left: 0.2em;
    font-size: 0.71875rem;
  }

  .passed {
    color: var(--pass);
  }

  .passed a {
    color: var(--text);
  }

  .passed .mono {
    color: var(--muted);
  }

  .fault {
    color: var(--fail);
    font-weight: 600;
  }
</style>
