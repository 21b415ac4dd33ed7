<!-- @component A quiz of a lesson, as exercise/quiz/compile.ts makes it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Quiz } from '$lib/exercise/quiz/quiz';
  import { useMachine } from '$lib/ui/debugger/context';
  import ChoiceQuiz from './ChoiceQuiz.svelte';
  import FaultQuiz from './FaultQuiz.svelte';
  import FixQuiz from './FixQuiz.svelte';
  import ValueQuiz from './ValueQuiz.svelte';
  import { Sitting } from './sitting.svelte';

  let { quiz, id }: { quiz: Quiz; id: string } = $props();
  const sitting = untrack(() => new Sitting(quiz, id, useMachine(quiz.machine)));
</script>

{#if quiz.kind === 'value'}
  <ValueQuiz {quiz} {sitting} />
{:else if quiz.kind === 'fault'}
  <FaultQuiz {quiz} {sitting} />
{:else if quiz.kind === 'choice'}
  <ChoiceQuiz {quiz} {sitting} />
{:else}
  <FixQuiz {quiz} {sitting} />
{/if}
