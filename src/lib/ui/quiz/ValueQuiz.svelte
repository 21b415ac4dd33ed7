<script lang="ts">
  import { judgeValue } from '$lib/exercise/quiz/judge';
  import type { ValueQuiz } from '$lib/exercise/quiz/quiz';
  import { writeAnswer } from '$lib/exercise/quiz/read-answer';
  import NumberInput from './NumberInput.svelte';
  import QuizCard from './QuizCard.svelte';
  import type { QuizAttempt } from './quiz-attempt.svelte';

  let { quiz, attempt }: { quiz: ValueQuiz; attempt: QuizAttempt } = $props();
  const { saved } = $derived(attempt);
  let typed = $derived(saved?.kind === 'value' ? saved.typed : '');
</script>

<QuizCard
  title="Predict"
  {attempt}
  oncheck={() => attempt.record(judgeValue(quiz, typed), { kind: 'value', typed })}
  onreveal={() => (typed = writeAnswer(quiz.answer, quiz.format))}
>
  {#snippet children(question)}
    <NumberInput bind:value={typed} format={quiz.format} aria-labelledby={question} />
  {/snippet}
</QuizCard>
