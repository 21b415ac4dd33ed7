import {
  mergeWork,
  newHandIn,
  ownScore,
  parseHandIn,
  type HandIn,
  type Identity,
  type Work,
} from '$lib/exercise/classroom/hand-in';
import { totalPoints, type Paper, type PaperTask } from '$lib/exercise/classroom/paper';
import { tasksFor, variantId } from '$lib/exercise/classroom/seating';
import { InputError } from '$lib/exercise/exchange/input-error';
import { normalizeStudent } from '$lib/exercise/lab/variant';
import { readLocal, watchLocal, writeLocal } from '../../shell/local-store';

const NOT_SAVED = 'This browser is not saving your work. Download your hand-in before you leave.';

function now(): string {
  return new Date().toISOString();
}

/** One student's work on one assignment. It is kept in the very form in which it is handed in. */
export class Desk {
  handIn: HandIn;
  /** Why the work is not being saved, if it is not. */
  problem = $state<string>();
  readonly tasks: PaperTask[];
  readonly points: number;
  /** The id that labs draw their variants from. */
  readonly seed: string;
  readonly #key: string | undefined;
  #foreign = false;

  /** A preview stores nothing. */
  constructor(
    readonly paper: Paper,
    readonly who: Identity,
    readonly isPreview = false,
  ) {
    const { assignment } = paper;
    this.handIn = $state.raw(newHandIn(assignment, who));
    this.tasks = tasksFor(paper.tasks, who.number);
    this.points = totalPoints(this.tasks);
    this.seed = variantId(assignment, who.student);
    this.#key = isPreview ? undefined : `hand-in:${assignment.id}:${normalizeStudent(who.student)}`;
    this.#read();
  }

  get score(): number {
    return ownScore(this.tasks, this.handIn.work);
  }

  /** Follows other tabs. Returns the function that stops that. */
  connect(): (() => void) | undefined {
    return this.#key === undefined ? undefined : watchLocal(this.#key, () => this.#read());
  }

  workOn({ key }: PaperTask): Work {
    return this.handIn.work[key] ?? {};
  }

  update({ key }: PaperTask, change: Work): void {
    const work = mergeWork(this.handIn.work, { [key]: change });
    this.handIn = { ...this.handIn, work, savedAt: now() };
    this.#save();
  }

  /** Takes in work that was saved elsewhere. Where both have something, `prevails` decides. */
  adopt(
    { work, savedAt }: HandIn,
    prevails = Date.parse(savedAt) > Date.parse(this.handIn.savedAt),
  ): void {
    const own = this.handIn;
    this.handIn = prevails
      ? { ...own, savedAt, work: mergeWork(own.work, work) }
      : { ...own, work: mergeWork(work, own.work) };
    this.#save();
  }

  #read(): void {
    const stored = this.#key === undefined ? undefined : readLocal(this.#key);
    try {
      if (stored === undefined) return;
      const { work, savedAt } = parseHandIn(stored);
      this.handIn = { ...this.handIn, work, savedAt };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#foreign = true;
      this.problem = `Your saved work is left as it is. ${error.message} ${NOT_SAVED}`;
    }
  }

  #save(): void {
    if (this.#key === undefined || this.#foreign) return;
    this.problem = writeLocal(this.#key, this.handIn) ? undefined : NOT_SAVED;
  }
}
