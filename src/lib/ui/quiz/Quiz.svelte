<!-- @component A quiz of a lesson, as exercise/quiz/compile.ts makes it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Quiz } from '$lib/exercise/quiz/quiz';
  import { useMachine } from '$lib/ui/debugger/context';
  import ChoiceQuiz from './ChoiceQuiz.svelte';
  import FaultQuiz from './FaultQuiz.svelte';
  import FixQuiz from './FixQuiz.svelte';
  import ValueQuiz from './ValueQuiz.svelte';
  import { QuizAttempt } from './quiz-attempt.svelte';

  let { quiz, id }: { quiz: Quiz; id: string } = $props();
  const attempt = untrack(() => new QuizAttempt(quiz, id, useMachine(quiz.machine)));
</script>

{#if quiz.kind === 'value'}
  <ValueQuiz {quiz} {attempt} />
{:else if quiz.kind === 'fault'}
  <FaultQuiz {quiz} {attempt} />
{:else if quiz.kind === 'choice'}
  <ChoiceQuiz {quiz} {attempt} />
{:else}
  <FixQuiz {quiz} {attempt} />
{/if}
