<script lang="ts">
  import { taskKey, type Task } from '$lib/exercise/classroom/assignment';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { tasksFor } from '$lib/exercise/classroom/allocation';
  import { totalPoints } from '$lib/exercise/classroom/points';
  import Icon from '../../shell/Icon.svelte';
  import NumberField from '../NumberField.svelte';
  import { quantity } from '../quantities';
  import { titleOf } from './catalogue';
  import { editExercise } from './edit-exercise';

  const KINDS = { lab: 'Lab', lesson: 'Lesson', practice: 'Practice', exercise: 'Your exercise' };

  let { tasks = $bindable() }: { tasks: Task[] } = $props();
  const numbered = $derived(tasks.filter(({ byNumber }) => byNumber));
  const totals = $derived(
    Array.from({ length: numbered.length || 1 }, (_, index) =>
      totalPoints(tasksFor(tasks, index + 1)),
    ),
  );
  const taskCount = $derived(quantity(tasksFor(tasks, 1).length, 'task'));
  const [least, most] = $derived([Math.min(...totals), Math.max(...totals)]);

  function numbersOf(task: Task): string {
    const first = numbered.indexOf(task) + 1;
    return `Numbers ${first}, ${first + numbered.length}, …`;
  }

  function moveUp(index: number): void {
    tasks.splice(index - 1, 2, tasks[index], tasks[index - 1]);
  }
</script>

{#if tasks.length > 0}
  <ol aria-label="Chosen tasks">
    {#each tasks as task, index (taskKey(task))}
      {@const title = titleOf(task)}
      <li>
        <span class="title">
          {title}
          <span class="aside">{KINDS[task.kind]}</span>
          {#if task.kind === 'exercise'}
            <button class="link" onclick={() => editExercise($state.snapshot(task.exercise))}>
              Edit<span class="visually-hidden"> {title}</span>
            </button>
          {/if}
        </span>
        {#if task.kind === 'practice'}
          <span class="aside">
            <NumberField
              bind:value={task.count}
              min={1}
              max={CLASSROOM_LIMITS.problems}
              whole
              label="Problems in {title}"
            />
            problems
          </span>
        {/if}
        <span class="aside">
          <NumberField
            bind:value={task.points}
            max={CLASSROOM_LIMITS.points}
            label="Points for {title}"
          /> points
        </span>
        <select bind:value={task.byNumber} aria-label="Who gets {title}">
          <option value={false}>Everyone</option>
          <option value={true}>{task.byNumber ? numbersOf(task) : 'By roster number'}</option>
        </select>
        <span>
          <button
            class="button quiet icon"
            aria-label="Move up {title}"
            disabled={index === 0}
            onclick={() => moveUp(index)}
          >
            <Icon name="up" />
          </button><button
            class="button quiet icon"
            aria-label="Remove {title}"
            onclick={() => tasks.splice(index, 1)}
          >
            <Icon name="close" />
          </button>
        </span>
      </li>
    {/each}
  </ol>
  <p class={['notice', { warn: least !== most }]}>
    {#if least === most}
      Each student gets {taskCount}, worth {quantity(most, 'point')}.
    {:else}
      Each student gets {taskCount}, worth {least} to {most} points, depending on their number.
    {/if}
  </p>
{/if}

<style>
  ol {
    margin: 0;
    padding: 0;
    font-size: 0.875rem;
    list-style: none;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.3rem 0.75rem;
    padding: 0.35rem 0;
  }

  li + li {
    border-top: 1px solid var(--line);
  }

  .title {
    flex: 1 1 12rem;
    font-weight: 500;
    overflow-wrap: anywhere;
  }

  .title > * {
    margin-left: 0.3rem;
    font-weight: 400;
  }

  li :global(input) {
    color: var(--text);
  }

  select {
    width: 10.5rem;
  }

  .icon {
    vertical-align: middle;
  }
</style>
