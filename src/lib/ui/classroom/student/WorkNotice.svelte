<!-- @component What a student must know about the saving of their work on an assignment. -->
<script lang="ts">
  import type { PaperTask } from '$lib/exercise/classroom/paper';
  import SaveNotice from '../../storage/SaveNotice.svelte';
  import type { Path } from '../../storage/three-way-merge';
  import type { Desk } from './desk.svelte';
  import { TYPED_FIELDS } from './saved-hand-in';

  /** With a `task`, it leaves out the conflicts of the others. */
  let { desk, task }: { desk: Desk; task?: PaperTask } = $props();

  const taskAt = ([, key]: Path): PaperTask | undefined =>
    desk.tasks.find((each) => each.key === key);

  function nameOf(path: Path): string | undefined {
    const [about, field] = [taskAt(path), TYPED_FIELDS[path[2]]];
    if (task) return about?.key === task.key ? field : undefined;
    return about && `${field} for “${about.title}”`;
  }

  /** The last check was of the other program. */
  function onswap(path: Path): void {
    const about = taskAt(path);
    if (about) desk.edit(about, path[2] === 'source' ? { changed: true } : {});
  }
</script>

<SaveNotice saved={desk.saved} advice="Download your hand-in before you leave." {nameOf} {onswap} />
