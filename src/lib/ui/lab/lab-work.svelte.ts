import type { Assembly } from '$lib/assembler/assemble';
import type { Program } from '$lib/assembler/program';
import { LabChecker, type LabReport } from '$lib/exercise/lab/check-lab';
import type { Lab } from '$lib/exercise/lab/lab';
import {
  changeVariant,
  personalizeSource,
  variantOf,
  type Variant,
} from '$lib/exercise/lab/variant';
import { Runner, type Job } from '../machine/runner';
import { readLocal, watchLocal, writeLocal } from '../shell/local-store';
import { readWork, WORK_VERSION, type SavedWork } from './saved-work';

const NOT_SAVED = 'This browser is not saving your work. Download it before you leave the page.';

/** A verdict, with the text and the program that it is about. */
export interface Checked {
  report: LabReport;
  source: string;
  program: Program | undefined;
}

/** One student's work on one lab: the source, the hints they opened, and the last verdict. */
export class LabWork {
  student = $state('');
  source = $state('');
  hints = $state.raw<SavedWork['hints']>([]);
  checked = $state.raw<Checked>();
  checking = $state(false);
  /** Why the work is not being saved, if it is not. */
  problem = $state<string>();
  readonly variant: Variant = $derived.by(() => variantOf(this.lab, this.student));
  readonly starter: string = $derived.by(() => personalizeSource(this.lab.starter, this.variant));

  readonly #checker: LabChecker;
  readonly #runner = new Runner(() => {});
  #foreign = false;

  /** With no `key`, nothing is stored. */
  constructor(
    readonly lab: Lab,
    student: string,
    private readonly key?: string,
  ) {
    this.#checker = new LabChecker(lab);
    this.student = student;
    this.source = this.starter;
  }

  get fileName(): string {
    return `${this.lab.name}.asm`;
  }

  /** Reads what is stored and follows other tabs. Returns the function that stops that. */
  connect(): () => void {
    this.#read();
    const unwatch = this.key === undefined ? undefined : watchLocal(this.key, () => this.#read());
    return () => {
      unwatch?.();
      this.#runner.stop();
    };
  }

  setSource(source: string): void {
    this.source = source;
    this.#save();
  }

  /** The work stays, and its personal numbers change. */
  setStudent(student: string): void {
    if (student === this.student) return;
    const [before, untouched] = [this.variant, this.source === this.starter];
    this.#runner.stop();
    this.student = student;
    this.source = untouched ? this.starter : changeVariant(this.source, before, this.variant);
    this.checked = undefined;
    if (!untouched) this.#save();
  }

  hintsOpen(title: string): number {
    return this.hints.find(([other]) => other === title)?.[1] ?? 0;
  }

  openHint(title: string): void {
    this.hints = [
      ...this.hints.filter(([other]) => other !== title),
      [title, this.hintsOpen(title) + 1],
    ];
    this.#save();
  }

  assemble(): Assembly {
    return this.#checker.assemble(this.source, this.student, { main: this.fileName });
  }

  /** Runs in short tasks. Resolves to nothing if it was overtaken. */
  async check(program: Program | undefined): Promise<Checked | undefined> {
    const { source } = this;
    const work = this.#checker.checking(program, this.student);
    let checked: Checked | undefined;
    function* job(): Job {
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

  #read(): void {
    const work = this.key === undefined ? undefined : readWork(readLocal(this.key));
    this.#foreign = work === 'foreign';
    if (work === 'foreign')
      this.problem = `Your saved work is from a newer Ringside, and is left as it is. ${NOT_SAVED}`;
    else if (work) {
      this.source = changeVariant(work.source, variantOf(this.lab, work.student), this.variant);
      this.hints = work.hints;
    }
  }

  #save(): void {
    if (this.key === undefined || this.#foreign) return;
    const { source, student, hints } = this;
    const work: SavedWork = { version: WORK_VERSION, source, student, hints };
    this.problem = writeLocal(this.key, work) ? undefined : NOT_SAVED;
  }
}
