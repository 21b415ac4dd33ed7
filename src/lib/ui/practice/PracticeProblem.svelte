<!--
@component One practice problem, with the machine as its worked answer. It reads its props once, so
put it in a key block to change the problem.
-->
<script lang="ts">
  import { onMount, untrack, type Snippet } from 'svelte';
  import type { PracticeKind } from '$lib/exercise/practice/kinds';
  import { PROBLEM_LABEL, makeProblem } from '$lib/exercise/practice/problem';
  import type { Verdict } from '$lib/exercise/quiz/quiz';
  import SplitPage from '../lesson/SplitPage.svelte';
  import { DebuggerView } from '../debugger/debugger-view.svelte';
  import Debugger from '../debugger/Debugger.svelte';
  import FaultQuiz from '../quiz/FaultQuiz.svelte';
  import Prose from '../quiz/Prose.svelte';
  import { QuizAttempt } from '../quiz/quiz-attempt.svelte';
  import ValueQuiz from '../quiz/ValueQuiz.svelte';

  interface Props {
    kind: PracticeKind;
    seed: number | string;
    header?: Snippet;
    footer?: Snippet;
    /** Told of the first readable answer. */
    onfirstanswer?: (verdict: Verdict) => void;
  }

  let { kind, seed, header, footer, onfirstanswer }: Props = $props();
  const { given, program, quiz } = untrack(() => makeProblem(kind, seed));
  const view = new DebuggerView(program, { start: PROBLEM_LABEL });
  const attempt = new QuizAttempt(quiz, 'practice', view);
  const tried = $derived(attempt.tries > 0);

  onMount(() => {
    void view.reset();
    return () => view.pause();
  });

  $effect(() => {
    if (tried) untrack(() => attempt.verdict && onfirstanswer?.(attempt.verdict));
  });
</script>

<SplitPage {view}>
  {#snippet text()}
    {@render header?.()}
    <dl class="given">
      {#each given as { name, value }, index (index)}
        <dt><Prose prose={name} /></dt>
        <dd><Prose prose={value} /></dd>
      {/each}
    </dl>
    {#if quiz.kind === 'value'}
      <ValueQuiz {quiz} {attempt} />
    {:else}
      <FaultQuiz {quiz} {attempt} />
    {/if}
    {@render footer?.()}
  {/snippet}
  {#snippet machine()}
    {#if tried}
      <Debugger {view} editable={false} />
    {:else}
      <p class="waiting muted">
        The machine has worked this one out. Give your answer, and it will show you each step.
      </p>
    {/if}
  {/snippet}
</SplitPage>

<style>
  .given {
    display: grid;
    grid-template-columns: fit-content(45%) minmax(0, 1fr);
    margin: 1.25rem 0;
    border-top: 1px solid var(--line);
  }

  dt,
  dd {
    margin: 0;
    padding: 0.45rem 0;
    border-bottom: 1px solid var(--line);
  }

  dt {
    padding-right: 1rem;
    color: var(--muted);
  }

  .waiting {
    max-width: 22rem;
    margin: auto;
    padding: 1rem;
    text-align: center;
  }
</style>
