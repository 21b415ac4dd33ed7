import {
  mergeWork,
  newHandIn,
  selfCheckScore,
  type HandIn,
  type Identity,
  type TaskWork,
} from '$lib/exercise/classroom/hand-in';
import { roundPoints, totalPoints } from '$lib/exercise/classroom/points';
import { studentTasks, type StudentTask } from '$lib/exercise/classroom/student-tasks';
import type { ResolvedAssignment, ResolvedTask } from '$lib/exercise/classroom/resolved-assignment';
import { variantId } from '$lib/exercise/classroom/allocation';
import { savedValue, type SavedValue } from '../../storage/saved-value.svelte';
import { SAVED_HAND_IN, savedHandIn } from './saved-hand-in';

function now(): string {
  return new Date().toISOString();
}

/** One student's work on one assignment. It is stored in the format of the hand-in. */
export class StudentWork {
  readonly saved: SavedValue<HandIn | undefined>;
  readonly handIn: HandIn = $derived.by(() => this.#complete(this.saved.value));
  readonly tasks: StudentTask[];
  /** The points that the student can check, and those that hidden checks decide. */
  readonly points: number;
  readonly pending: number;
  /** The id that labs draw their variants from. */
  readonly seed: string;

  /** A preview stores nothing. */
  constructor(
    readonly resolved: ResolvedAssignment,
    readonly who: Identity,
    isPreview = false,
  ) {
    const { assignment } = resolved;
    this.tasks = studentTasks(resolved, who.number);
    this.points = totalPoints(this.tasks);
    this.pending = roundPoints(this.tasks.reduce((total, { pending }) => total + pending, 0));
    this.seed = variantId(assignment, who.student);
    this.saved = isPreview
      ? savedValue(undefined, SAVED_HAND_IN)
      : savedHandIn(assignment, who.student);
  }

  get score(): number {
    return selfCheckScore(this.tasks, this.handIn.work);
  }

  workOn({ key }: ResolvedTask): TaskWork {
    return this.handIn.work[key] ?? {};
  }

  /** Saves what the student typed over the work that this tab shows. */
  edit({ key }: ResolvedTask, change: TaskWork): void {
    const work = mergeWork(this.handIn.work, { [key]: change });
    this.saved.set({ ...this.handIn, work, savedAt: now() });
  }

  /** Saves an answer or a verdict. `change` gets the latest work of any tab, and may change nothing. */
  record(task: ResolvedTask, change: (latest: TaskWork) => TaskWork | undefined): void {
    this.saved.load();
    const changed = change(this.workOn(task));
    if (changed) this.edit(task, changed);
  }

  /**
   * Merges in work that was saved elsewhere. Where the two differ, the newer is shown and both are
   * kept.
   */
  adopt(other: HandIn): void {
    this.saved.load();
    const isNewer = Date.parse(other.savedAt) >= Date.parse(this.handIn.savedAt);
    this.saved.mergeIn(this.#complete(other), isNewer);
  }

  /** Takes a later version of the work that is here, so no conflict is recorded. */
  advanceTo({ work, savedAt }: HandIn): void {
    this.saved.set({ ...this.handIn, work: mergeWork(this.handIn.work, work), savedAt });
  }

  /** Adds the current title, name and number to the stored work. */
  #complete(stored: HandIn | undefined): HandIn {
    const fresh = newHandIn(this.resolved.assignment, this.who);
    return stored ? { ...fresh, work: stored.work, savedAt: stored.savedAt } : fresh;
  }
}
