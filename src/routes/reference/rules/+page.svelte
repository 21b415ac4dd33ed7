<script lang="ts">
  import { ruleGroups } from 'virtual:rules';
  import { exceptionPath } from '$lib/ui/reference/pages';
  import ReferencePage from '$lib/ui/reference/ReferencePage.svelte';
  import { exceptionText } from '$lib/x86/exceptions';

  let query = $state('');

  const words = $derived(query.toLowerCase().split(/\s+/));
  const groups = $derived(
    ruleGroups
      .map((group) => ({
        ...group,
        rules: group.rules.filter(
          ({ id, title, failure, sentence, fault, otherEmulators = '' }) => {
            const text =
              `${id} ${title} ${failure} ${sentence} ${otherEmulators} ${fault === null ? '' : exceptionText(fault)}`.toLowerCase();
            return words.every((word) => text.includes(word));
          },
        ),
      }))
      .filter(({ rules }) => rules.length > 0),
  );
</script>

<ReferencePage
  title="Rules"
  lead="Each check that the processor makes has one condition and one consequence. The sections are those of Intel’s Software Developer’s Manual, in the editions whose volume 3 has Protection as chapter 5. Later editions give the chapters higher numbers."
>
  <input
    type="search"
    placeholder="Filter: conforming, #TS, DOSBox"
    aria-label="Filter the rules"
    bind:value={query}
  />
  <p class="contents">
    {#each groups as { id, title } (id)}<a href="#{id}">{title}</a>{:else}No rule has all of these
      words.{/each}
  </p>
  {#each groups as group (group.id)}
    <h2 id={group.id}>{group.title}</h2>
    {#each group.rules as { id, title, failure, sentence, fault, sdm, otherEmulators } (id)}
      <div class="rule" {id}>
        <h3><a href="#{id}">{title}</a></h3>
        {#if fault === null}
          <span class="badge">no fault</span>
        {:else}
          <a class="badge fail" href={exceptionPath(fault)}>{exceptionText(fault)}</a>
        {/if}
        <p>{sentence} <span class="muted">If this check fails, it says: “{failure}.”</span></p>
        <p class="source muted">
          <code>{id}</code> · SDM {sdm}{#if otherEmulators}<span>{otherEmulators}</span>{/if}
        </p>
      </div>
    {/each}
  {/each}
</ReferencePage>

<style>
  input {
    width: 20rem;
  }

  .contents {
    display: flex;
    flex-wrap: wrap;
    gap: 0.25rem 1.1rem;
    font-size: 0.875rem;
  }

  .rule {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: start;
    gap: 0.15rem 1rem;
    margin: 0 -0.6rem;
    padding: 0.7rem 0.6rem;
    border-top: 1px solid var(--line);
  }

  .rule:target {
    background: var(--lit);
  }

  h3 {
    font-size: 0.9375rem;
    line-height: 1.4;
  }

  .rule a {
    text-decoration: none;
  }

  h3 a {
    color: inherit;
  }

  .rule p {
    grid-column: 1 / -1;
    max-width: 46rem;
    margin: 0;
    font-size: 0.9375rem;
  }

  .rule .source {
    font-size: 0.75rem;
  }

  .source span {
    display: block;
  }
</style>
