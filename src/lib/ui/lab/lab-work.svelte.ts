import type { Assembly } from '$lib/assembler/assemble';
import type { Program } from '$lib/assembler/program';
import { LabChecker, type LabReport } from '$lib/exercise/lab/check-lab';
import { frameOf, type Frame } from '$lib/exercise/lab/frame';
import { checkId, type Check, type Lab } from '$lib/exercise/lab/lab';
import {
  changeVariant,
  personalizeSource,
  variantOf,
  type Variant,
} from '$lib/exercise/lab/variant';
import { workLines } from '$lib/exercise/lab/work-lines';
import { JobScheduler, type SlicedJob } from '../debugger/job-scheduler';
import { savedValue, type SavedValue } from '../storage/saved-value.svelte';
import { SAVED_WORK, type SavedWork } from './saved-work';

/** Reads and writes a program that is stored elsewhere, such as in an assignment's hand-in. */
export interface KeptSource {
  /** It is reactive, and gives undefined until the student has begun. */
  get(): string | undefined;
  set(source: string): void;
}

/** The report of a check run, with the source and the program that were checked. */
export interface Checked {
  report: LabReport;
  source: string;
  program: Program | undefined;
}

/** One student's work on one lab: the source, the hints they opened, and the last verdict. */
export class LabWork {
  student = $state('');
  checked = $state.raw<Checked>();
  checking = $state(false);
  readonly saved: SavedValue<SavedWork | undefined>;
  readonly variant: Variant = $derived.by(() => variantOf(this.lab, this.student));
  readonly starter: string = $derived.by(() => personalizeSource(this.lab.starter, this.variant));
  /** The source has the current student's personal numbers, even if it was saved with another's. */
  readonly source: string = $derived.by(() => {
    if (this.kept) return this.kept.get() ?? this.starter;
    const work = this.saved.value;
    if (!work) return this.starter;
    if (work.student === this.student) return work.source;
    return changeVariant(work.source, variantOf(this.lab, work.student), this.variant);
  });

  readonly #checker: LabChecker;
  readonly #runner = new JobScheduler(() => {});

  /** With no `key`, nothing is stored here. */
  constructor(
    readonly lab: Lab,
    student: string,
    key?: string,
    readonly kept?: KeptSource,
  ) {
    this.#checker = new LabChecker(lab);
    this.student = student;
    this.saved = savedValue(key, SAVED_WORK);
  }

  get fileName(): string {
    return `${this.lab.name}.asm`;
  }

  get frame(): Frame {
    return frameOf(workLines(this.lab), this.lab.starter, this.starter, this.source);
  }

  stop(): void {
    this.#runner.stop();
  }

  setSource(source: string): void {
    if (this.kept) this.kept.set(source);
    else this.saved.set({ hints: [], ...this.saved.value, source, student: this.student });
  }

  /** The work stays, and its personal numbers change. */
  setStudent(student: string): void {
    if (student === this.student) return;
    this.#runner.stop();
    this.student = student;
    this.checked = undefined;
  }

  hintsOpen(check: Check): number {
    return this.saved.value?.hints.find(([id]) => id === checkId(check))?.[1] ?? 0;
  }

  openHint(check: Check): void {
    this.saved.update((work = { source: this.starter, student: this.student, hints: [] }) => {
      const others = work.hints.filter(([id]) => id !== checkId(check));
      return { ...work, hints: [...others, [checkId(check), this.hintsOpen(check) + 1]] };
    });
  }

  assemble(): Assembly {
    return this.#checker.assemble(this.source, this.student, { main: this.fileName });
  }

  /**
   * Runs the checks in short slices. Resolves to undefined if the run was stopped or replaced by
   * another.
   */
  async check(program: Program | undefined): Promise<Checked | undefined> {
    const { source } = this;
    const work = this.#checker.checking(program, this.student);
    let checked: Checked | undefined;
    function* job(): SlicedJob {
      let piece = work.next();
      for (; !piece.done; piece = work.next()) yield 'more';
      checked = { report: piece.value, source, program };
    }
    this.checking = true;
    await this.#runner.start(job());
    this.checking = this.#runner.busy;
    if (checked) this.checked = checked;
    return checked;
  }
}
