<script lang="ts">
  import { judgeChoice } from '$lib/exercise/quiz/judge';
  import type { ChoiceQuiz } from '$lib/exercise/quiz/quiz';
  import Prose from './Prose.svelte';
  import QuizCard from './QuizCard.svelte';
  import type { QuizAttempt } from './quiz-attempt.svelte';

  let { quiz, attempt }: { quiz: ChoiceQuiz; attempt: QuizAttempt } = $props();
  const { saved } = $derived(attempt);
  let chosen = $derived(saved?.kind === 'choice' ? saved.chosen : undefined);
</script>

<QuizCard
  title="Choose"
  {attempt}
  oncheck={() => attempt.record(judgeChoice(quiz, chosen), { kind: 'choice', chosen })}
  onreveal={() => (chosen = quiz.options.findIndex((option) => option.right))}
>
  {#snippet children(question)}
    <div role="radiogroup" aria-labelledby={question}>
      {#each quiz.options as option, index (index)}
        <label>
          <input type="radio" name={question} value={index} bind:group={chosen} />
          <span><Prose prose={option.text} /></span>
        </label>
      {/each}
    </div>
  {/snippet}
</QuizCard>

<style>
  div {
    display: grid;
    gap: 0.375rem;
    width: 100%;
  }

  label {
    display: flex;
    align-items: baseline;
    gap: 0.6rem;
    padding: 0.35rem 0.7rem;
    border: 1px solid var(--line);
    border-radius: var(--radius-small);
    font-size: 0.9375rem;
    line-height: 1.45;
    cursor: pointer;
  }

  label:hover {
    background: var(--hover);
  }

  label:has(:checked) {
    border-color: var(--link);
    background: var(--lit);
  }

  input {
    flex: none;
    margin: 0;
    translate: 0 0.1em;
  }
</style>
