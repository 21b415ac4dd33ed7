<script lang="ts">
  import { EXCEPTION_TYPE_NAMES } from '$lib/ui/reference/exception-types';
  import { ruleGroups } from 'virtual:rules';
  import { exceptionAnchor, formatPath, rulePath } from '$lib/ui/reference/pages';
  import ReferencePage from '$lib/ui/reference/ReferencePage.svelte';
  import { EXCEPTIONS } from '$lib/x86/exceptions';

  const ERROR_CODES = {
    none: 'none',
    zero: 'always 0',
    selector: 'a selector',
    page: 'the access',
  };

  const CLASSES = { benign: 'benign', contributory: 'contributory', 'page-fault': 'page fault' };

  const allRules = ruleGroups.flatMap(({ rules }) => rules);
</script>

<ReferencePage
  title="Exceptions"
  lead="A fault saves the address of its own instruction, so that it can be tried again. A trap saves that of the next. An abort cannot be resumed."
>
  <table class="table">
    <thead><tr><th>Vector</th><th>Exception</th><th>Type</th><th>Error code</th></tr></thead>
    <tbody>
      {#each EXCEPTIONS as { vector, mnemonic, name, type, errorCode } (vector)}
        <tr>
          <td class="mono">{vector}</td>
          <td><a href="#{exceptionAnchor(vector)}">{mnemonic}</a> {name}</td>
          <td>{EXCEPTION_TYPE_NAMES[type]}</td>
          <td>
            {#if errorCode === 'selector' || errorCode === 'page'}
              <a href={formatPath(errorCode === 'page' ? 'page-fault-error-code' : 'error-code')}>
                {ERROR_CODES[errorCode]}
              </a>
            {:else}{ERROR_CODES[errorCode]}{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#each EXCEPTIONS as { vector, mnemonic, name, sentence, severity } (vector)}
    {@const rules = allRules.filter(({ fault }) => fault === vector)}
    <h2 id={exceptionAnchor(vector)}>{mnemonic} {name}</h2>
    <p>
      {sentence}
      {#if severity !== 'double-fault'}For a <a href={rulePath('double-fault')}>double fault</a>,
        its class is {CLASSES[severity]}.{/if}
    </p>
    {#if rules.length > 0}
      <p class="eyebrow">It is raised when one of these does not hold:</p>
      <ul>
        {#each rules as { id, title } (id)}<li><a href={rulePath(id)}>{title}</a></li>{/each}
      </ul>
    {/if}
  {/each}
</ReferencePage>

<style>
  p {
    max-width: 46rem;
  }

  ul {
    margin: 0;
    padding-left: 1.1rem;
    columns: 19rem;
    font-size: 0.875rem;
    line-height: 1.75;
  }
</style>
