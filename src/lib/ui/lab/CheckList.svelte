<!-- @component A lab's checks, each with its verdict, what was expected and seen, and hints in stages. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { counted } from '$lib/base/plural';
  import type { CheckResult, Failure } from '$lib/exercise/lab/check-lab';
  import type { Check } from '$lib/exercise/lab/lab';
  import { personalizeText } from '$lib/exercise/lab/variant';
  import { parseInlineProse, type ProseTree } from '$lib/exercise/prose';
  import { decimal } from '../../x86/hex';
  import Prose from '../quiz/Prose.svelte';
  import Icon from '../shell/Icon.svelte';
  import type { LabWork } from './lab-work.svelte';

  interface Props {
    work: LabWork;
    onshow: (failure: Failure) => void;
    onfindcause: (result: CheckResult) => void;
  }

  const STATE_LABELS = { passed: 'passed', failed: 'failed', unchecked: 'not checked' };

  let { work, onshow, onfindcause }: Props = $props();
  const results = $derived(work.checked?.program ? work.checked.report.checks : []);

  function prose(text: string): ProseTree {
    return parseInlineProse(personalizeText(text, work.variant));
  }

  /** The button disappears after the last hint, so the focus moves to the hint that it opened. */
  async function openHint(check: Check, button: HTMLElement): Promise<void> {
    const item = button.closest('li');
    work.openHint(check);
    await tick();
    item?.querySelector<HTMLElement>('.hint:last-of-type')?.focus();
  }
</script>

<ol>
  {#each work.lab.checks as check, index (index)}
    {@const result = results.at(index)}
    {@const failure = result?.failure}
    {@const open = Math.min(work.hintsOpen(check), check.hints.length)}
    {@const state = result ? (failure ? 'failed' : 'passed') : 'unchecked'}
    <li data-state={state}>
      <span class="mark">
        {#if result}<Icon name={failure ? 'close' : 'check'} />{/if}
      </span>
      <div class="head">
        <span>
          <Prose prose={prose(check.title)} /><span class="visually-hidden">
            : {STATE_LABELS[state]}.
          </span>
        </span>
        <span class="points muted">
          {#if result}{result.score} of {check.points}{:else}{counted(
              check.points,
              'point',
              'points',
            )}{/if}
        </span>
      </div>
      {#if failure}
        <div class="detail">
          <p>{failure.message}</p>
          {#if failure.expected !== undefined}
            <dl>
              <dt>Expected</dt>
              <dd class="mono">{failure.expected}</dd>
              <dt>Seen</dt>
              <dd class="mono">{failure.seen}</dd>
            </dl>
          {/if}
          {#each check.hints.slice(0, open) as hint, stage (stage)}
            <p class="hint" tabindex="-1">
              <strong>Hint {stage + 1}.</strong>
              <Prose prose={prose(hint)} />
            </p>
          {/each}
          <div class="actions no-print">
            <button class="button small" onclick={() => onshow(failure)}>
              {failure.source
                ? `Go to step ${decimal(failure.step)}, line ${failure.source.line}`
                : `Go to step ${decimal(failure.step)}`}
            </button>
            {#if !check.hidden}
              <button class="button small" onclick={() => onfindcause(result)}>
                Find the cause
              </button>
            {/if}
            {#if open < check.hints.length}
              <button
                class="button small quiet"
                onclick={({ currentTarget }) => openHint(check, currentTarget)}
              >
                Hint {open + 1} of {check.hints.length}
              </button>
            {/if}
          </div>
        </div>
      {/if}
    </li>
  {/each}
</ol>

<style>
  ol {
    margin: 0;
    padding: 0;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    font-size: 0.875rem;
    line-height: 1.45;
    list-style: none;
  }

  li {
    display: grid;
    grid-template-columns: 1.125rem minmax(0, 1fr);
    gap: 0.4rem 0.6rem;
    margin: 0;
    padding: 0.65rem 0.8rem;
  }

  li + li {
    border-top: 1px solid var(--line);
  }

  .mark {
    display: grid;
    place-content: center;
    height: 1.125rem;
    margin-top: 0.08rem;
    border: 1.5px solid var(--line-strong);
    border-radius: 50%;
  }

  [data-state='passed'] .mark {
    border: 0;
    background: var(--pass-soft);
    color: var(--pass);
  }

  [data-state='failed'] .mark {
    border: 0;
    background: var(--fail-soft);
    color: var(--fail);
  }

  .head {
    display: flex;
    justify-content: space-between;
    gap: 0.75rem;
    font-weight: 500;
  }

  .points {
    font-size: 0.8125rem;
    font-weight: 400;
    white-space: nowrap;
  }

  .detail {
    display: grid;
    grid-column: 2;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    overflow-wrap: anywhere;
  }

  p,
  dl,
  dd {
    margin: 0;
  }

  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 0.1rem 0.6rem;
    padding: 0.4rem 0.6rem;
    border-radius: var(--radius-small);
    background: var(--sunken);
    font-size: 0.75rem;
  }

  dt {
    color: var(--muted);
  }

  dd {
    white-space: pre-wrap;
  }

  .hint {
    padding-left: 0.6rem;
    border-left: 2px solid var(--warn);
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
  }
</style>
