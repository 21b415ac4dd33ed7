import { goto } from '$app/navigation';
import { draftOf, exerciseNameOf } from '$lib/exercise/classroom/exercise-draft';
import type { Lab } from '$lib/exercise/lab/lab';
import { sitePath } from '../../shell/site-path';
import { newItemId } from '../item-id';
import { exercises } from '../saved-items.svelte';

/** Opens an assignment's exercise on the page for writing, as this browser's own draft if it has one. */
export function editExercise(lab: Lab): Promise<void> {
  exercises.put(
    exercises.items.find((draft) => exerciseNameOf(draft) === lab.name) ??
      draftOf(lab, newItemId()),
  );
  return goto(sitePath('/instructors/write/'));
}
