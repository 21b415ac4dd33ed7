<!-- @component Checks in their order, with their real numbers. Each links to its rule. -->
<script lang="ts" module>
  import { checkStatement, ruleText } from '../../cpu/rules/describe';
  import type { CheckEvent } from '../../cpu/trace';
  import { rulePath } from '../reference/pages';
  import Icon from '../shell/Icon.svelte';
  import { textWidth } from './drawing/text-metrics';
  import { CHECK_GAP } from './fit-checks';
  import { faultText, numbersOf } from './scenes/phrases';

  const valuesOf = (check: CheckEvent): string =>
    check.fault ? `${numbersOf(check)}: ${faultText(check)}` : numbersOf(check);

  /** About how wide a check is drawn, with its icon and its spaces, in pixels. */
  export function checkWidth(check: CheckEvent): number {
    const statement = checkStatement(check);
    return 22 + textWidth(statement, 'sans', 12) + textWidth(valuesOf(check), 'mono', 11.5);
  }
</script>

<script lang="ts">
  let { checks }: { checks: readonly CheckEvent[] } = $props();
</script>

{#if checks.length > 0}
  <ul aria-label="Checks" style:column-gap="{CHECK_GAP}px">
    {#each checks as check, index (index)}
      {@const { sentence } = ruleText(check.rule)}
      <li class:fault={check.fault} class:passed={check.passed}>
        <Icon name={check.passed ? 'check' : 'close'} size={12} />
        <span class="visually-hidden">{check.passed ? 'Passed:' : 'Failed:'}</span>
        <a href={rulePath(check.rule)} target="_blank" title={sentence}>{checkStatement(check)}</a>
        <span class="mono">{valuesOf(check)}</span>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    margin: 0;
    padding: 0;
    font-size: 0.75rem;
    line-height: var(--check-height, 1.5rem);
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
    line-height: 1;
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
