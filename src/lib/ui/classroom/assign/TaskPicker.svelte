<script lang="ts">
  import { taskKey, type Task } from '$lib/exercise/classroom/assignment';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { sitePath } from '../../shell/site-path';
  import Tabs from '../../shell/Tabs.svelte';
  import { exercises } from '../saved-items.svelte';
  import { BUILT_IN, HANDOUT, ownGroup } from './catalogue';

  const TABS = [
    { id: 'lab', title: 'Labs' },
    { id: 'lesson', title: 'Lessons' },
    { id: 'practice', title: 'Practice' },
    { id: 'exercise', title: 'Your own' },
  ] as const;

  let { tasks = $bindable() }: { tasks: Task[] } = $props();
  let tab = $state<Task['kind']>('lab');
  const id = $props.id();
  const groups = $derived(tab === 'exercise' ? [ownGroup(exercises.items)] : BUILT_IN[tab]);
  const chosen = $derived(tasks.map(taskKey));

  function toggle(task: Task): void {
    const at = chosen.indexOf(taskKey(task));
    if (at < 0) tasks.push(structuredClone(task));
    else tasks.splice(at, 1);
  }

  function assignHandoutByNumber(): void {
    const numbered = HANDOUT.map(({ task }) => ({ ...task, byNumber: true }));
    const others = tasks.filter((task) => !numbered.map(taskKey).includes(taskKey(task)));
    tasks = [...numbered, ...others].slice(0, CLASSROOM_LIMITS.tasks);
  }
</script>

<div class="card picker">
  <Tabs
    label="Kinds of task"
    tabs={TABS}
    selected={tab}
    controls={id}
    onselect={(next) => (tab = next)}
  />
  {#key tab}
    <div {id} class="scrolls offers" role="tabpanel" aria-label="Tasks to pick">
      {#each groups.filter(({ offers }) => offers.length > 0) as group, position (position)}
        <div class="heading">
          <h3 class="aside">{group.title}</h3>
          {#if group.offers === HANDOUT}
            <button class="button small" onclick={assignHandoutByNumber}>
              Give one each, by roster number
            </button>
          {/if}
        </div>
        <ul>
          {#each group.offers as { title, summary, task }, index (index)}
            {@const checked = chosen.includes(taskKey(task))}
            <li>
              <label class="tick" title={summary}>
                <input
                  type="checkbox"
                  {checked}
                  disabled={!checked && tasks.length >= CLASSROOM_LIMITS.tasks}
                  onchange={() => toggle(task)}
                />
                {title}
              </label>
            </li>
          {/each}
        </ul>
      {/each}
      {#if tab === 'lesson'}
        <p class="aside">A lesson’s points are shared among its quizzes. Students may try again.</p>
      {:else if tab === 'practice'}
        <p class="aside">The first answer to each problem counts.</p>
      {:else if tab === 'exercise'}
        <p class="aside">
          <a href={sitePath('/instructors/write/')}>Write an exercise</a>, or open an exercise’s
          file there. This assignment will be here when you come back.
        </p>
      {/if}
    </div>
  {/key}
</div>

<style>
  .picker {
    padding: 0.25rem 0 0;
    background: var(--sunken);
  }

  .picker > :global(.tabs) {
    margin: 0 0.5rem;
  }

  .offers {
    max-height: 24rem;
    padding: 0 1rem 0.5rem;
  }

  .heading {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem 0.75rem;
    margin: 0.75rem 0 0.25rem;
  }

  h3 {
    font-weight: 500;
    letter-spacing: 0;
  }

  ul {
    margin: 0;
    padding: 0;
    columns: 14rem;
    list-style: none;
  }

  li {
    break-inside: avoid;
  }

  .tick {
    min-height: 1.625rem;
    padding: 0.15rem 0;
    line-height: 1.25;
  }
</style>
