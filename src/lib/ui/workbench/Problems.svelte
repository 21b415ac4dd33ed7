<!-- @component The assembler's errors and warnings. Each leads to its line. -->
<script lang="ts">
  import type { SourceLine } from '../../assembler/program';
  import type { Workspace } from './workspace.svelte';

  const MOST_MACROS_SHOWN = 4;

  let { workspace }: { workspace: Workspace } = $props();
  const problems = $derived(
    (workspace.built?.diagnostics ?? []).toSorted((a, b) => a.severity.localeCompare(b.severity)),
  );
</script>

{#snippet place(at: SourceLine, labelInOpenFile: string)}
  <button class="link" onclick={() => workspace.show(at)}>
    {at.file === workspace.file.name ? labelInOpenFile : `${at.file}, line ${at.line}`}
  </button>
{/snippet}

{#if problems.length > 0 || workspace.refusal}
  <ul class="plain-list" aria-label="Errors and warnings">
    {#if workspace.refusal}<li>
        <span class="badge fail">Cannot run</span>
        {workspace.refusal}
      </li>{/if}
    {#each problems as problem, index (index)}
      {@const { severity, message, fix, macroChain } = problem}
      <li>
        <span class="badge {severity === 'error' ? 'fail' : 'warn'}">{severity}</span>
        {@render place(problem, `Line ${problem.line}`)}: {message}.
        {#each macroChain.slice(0, MOST_MACROS_SHOWN) as call, level (level)}
          <span class="call">
            In macro {call.macro}, at {@render place(call, `line ${call.line}`)}.
          </span>
        {/each}
        {#if fix}<span class="muted">{fix}</span>{/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    flex: none;
    max-height: 28%;
    padding: 0.25rem 0.75rem;
    overflow: auto;
    border-top: 1px solid var(--line);
    font-size: 0.8125rem;
    overflow-wrap: anywhere;
  }

  li {
    padding: 0.25rem 0;
  }

  .badge,
  .call {
    margin-right: 0.25rem;
  }

  .badge {
    font-size: 0.6875rem;
  }

  .link {
    min-height: 1.5rem;
    text-align: left;
  }
</style>
