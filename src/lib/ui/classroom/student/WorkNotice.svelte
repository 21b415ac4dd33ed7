<!-- @component What a student must know about the saving of their work on an assignment. -->
<script lang="ts">
  import type { ResolvedTask } from '$lib/exercise/classroom/resolved-assignment';
  import SaveNotice from '../../storage/SaveNotice.svelte';
  import type { Path } from '../../storage/three-way-merge';
  import type { StudentWork } from './student-work.svelte';

  /** With a `task`, it leaves out the conflicts of the others. */
  let { studentWork, task }: { studentWork: StudentWork; task?: ResolvedTask } = $props();

  const taskAt = ([, key]: Path): ResolvedTask | undefined =>
    studentWork.tasks.find((each) => each.key === key);

  function describeConflict(path: Path): string | undefined {
    const about = taskAt(path);
    if (!about || (task && about.key !== task.key)) return undefined;
    if (path[2] === 'source') {
      return task
        ? 'There are two versions of your program.'
        : `There are two versions of your program for “${about.title}”.`;
    }
    return task
      ? 'There are two versions of your conclusions.'
      : `There are two versions of your conclusions for “${about.title}”.`;
  }

  /** After a switch to the other version of a program, the last check no longer applies. */
  function onswap(path: Path): void {
    const about = taskAt(path);
    if (about) studentWork.edit(about, path[2] === 'source' ? { changed: true } : {});
  }
</script>

<SaveNotice
  saved={studentWork.saved}
  advice="Download your hand-in before you leave."
  {describeConflict}
  {onswap}
/>
