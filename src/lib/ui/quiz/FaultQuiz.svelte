<script lang="ts">
  import { asksCodeFor, judgeFault } from '$lib/exercise/quiz/judge';
  import type { FaultQuiz } from '$lib/exercise/quiz/quiz';
  import { writeAnswer } from '$lib/exercise/quiz/read-answer';
  import { EXCEPTIONS, MC, NMI } from '$lib/x86/exceptions';
  import NumberInput from './NumberInput.svelte';
  import QuizCard from './QuizCard.svelte';
  import type { QuizAttempt } from './quiz-attempt.svelte';

  const RAISED_BY_INSTRUCTIONS = EXCEPTIONS.filter(({ vector }) => vector !== NMI && vector !== MC);

  let { quiz, attempt }: { quiz: FaultQuiz; attempt: QuizAttempt } = $props();
  const { saved } = $derived(attempt);
  let chosen: number | 'none' | '' = $derived(
    saved?.kind === 'fault' ? (saved.vector ?? 'none') : '',
  );
  let code = $derived(saved?.kind === 'fault' ? saved.code : '');
  const vector = $derived(typeof chosen === 'number' ? chosen : undefined);

  function oncheck(): void {
    if (chosen !== '')
      return attempt.record(judgeFault(quiz, vector, code), { kind: 'fault', vector, code });
    attempt.record({ result: 'unreadable', message: ['Choose an outcome first.'] });
  }

  function onreveal(): void {
    chosen = quiz.answer.vector ?? 'none';
    code = writeAnswer(quiz.answer.errorCode ?? '0', 'hex');
  }
</script>

<QuizCard title="Predict" {attempt} {oncheck} {onreveal}>
  <label class="field">
    Outcome
    <select bind:value={chosen}>
      <option value="" disabled>Choose…</option>
      <option value="none">No fault</option>
      {#each RAISED_BY_INSTRUCTIONS as exception (exception.vector)}
        <option value={exception.vector}>{exception.mnemonic} {exception.name}</option>
      {/each}
    </select>
  </label>
  {#if asksCodeFor(quiz, vector)}
    <label class="field">Error code <NumberInput bind:value={code} format="hex" /></label>
  {/if}
</QuizCard>
