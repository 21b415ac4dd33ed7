import { untrack } from 'svelte';
import type { Assignment } from '$lib/exercise/classroom/assignment';
import { affectedBy, type AffectedStudent } from '$lib/exercise/classroom/changes';
import { sameJson } from '../../storage/three-way-merge';

type Roster = Pick<Assignment, 'roster' | 'former' | 'seats' | 'idLabel'>;
/** The parts of an assignment that decide each student's number, tasks and variant. */
type AllocationFields = Roster & Pick<Assignment, 'tasks' | 'personal'>;

function rosterOf({ roster, former, seats, idLabel }: Roster): Roster {
  return $state.snapshot({ roster, former, seats, idLabel });
}

function allocationOf(fields: AllocationFields): AllocationFields {
  return { ...rosterOf(fields), tasks: $state.snapshot(fields.tasks), personal: fields.personal };
}

/**
 * Holds back changes that would affect students' work. The form edits `draft`. An edit is copied to
 * the assignment at once if it affects nobody, and otherwise only when the instructor accepts it.
 */
export class ChangeGuard {
  draft: AllocationFields;
  /** Whom the held change would affect. Empty while nothing is held. */
  affected = $state.raw<AffectedStudent[]>([]);
  /**
   * How often the draft was reset. When it changes, the form forgets the table that it has read.
   */
  resets = $state(0);
  /** The roster that students may know. A table that is still being read is compared with it. */
  #settled: Roster;
  /** The assignment's fields as this guard last saw them. */
  #known: AllocationFields;

  constructor(
    private readonly assignment: Assignment,
    /** Whether the class may have the link. */
    private isGivenOut: boolean,
  ) {
    this.#known = allocationOf(assignment);
    this.#settled = rosterOf(assignment);
    this.draft = $state(allocationOf(assignment));
  }

  /** The assignment with the settled roster. A new table is applied to this. */
  get base(): Assignment {
    return { ...$state.snapshot(this.assignment), ...this.#settled };
  }

  /** Whether students may have typed numbers of their own, because the link had no roster. */
  get mayHaveOwnNumbers(): boolean {
    const { roster, seats, tasks } = this.base;
    return (
      this.isGivenOut && roster.length + seats.length === 0 && tasks.some((task) => task.byNumber)
    );
  }

  /** From now on, the students of the present roster keep their numbers. */
  settleRoster(): void {
    this.#settled = rosterOf(this.assignment);
  }

  noteGivenOut(): void {
    this.isGivenOut = true;
    this.settleRoster();
  }

  /** Call it in an effect. It also follows changes that another tab makes to the assignment. */
  watch(): void {
    const [stored, edited] = [allocationOf(this.assignment), allocationOf(this.draft)];
    untrack(() => {
      if (!sameJson(stored, this.#known)) return this.undo();
      const isTaskChange = !sameJson(
        [stored.tasks, stored.personal],
        [edited.tasks, edited.personal],
      );
      if (isTaskChange) this.settleRoster();
      const { base } = this;
      const isGuarded = this.isGivenOut || base.roster.length > 0;
      this.affected = isGuarded ? affectedBy(base, { ...base, ...edited }) : [];
      if (this.affected.length === 0 && !sameJson(stored, edited)) this.#apply();
    });
  }

  accept(): void {
    this.#apply();
    this.settleRoster();
  }

  undo(): void {
    this.#known = allocationOf(this.assignment);
    if (!sameJson(rosterOf(this.draft), rosterOf(this.#known))) this.resets++;
    this.draft = allocationOf(this.assignment);
    this.affected = [];
    this.settleRoster();
  }

  #apply(): void {
    this.#known = allocationOf(this.draft);
    Object.assign(this.assignment, allocationOf(this.draft));
    this.affected = [];
  }
}
