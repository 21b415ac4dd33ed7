/** Runs a repaired program, and says how far it got. */
import { type Program, type SourceLine, spanAt } from '../../assembler/program';
import { Session } from '../../debugger/session';
import { STEPS_PER_SECOND } from '../../pc/clock';
import { ROM_START } from '../../pc/firmware/rom';
import { LoadError } from '../../pc/loaders';
import type { Machine } from '../../pc/machine';
import { CR0_PG, CR0_WP } from '../../x86/control-registers';
import { FLAG_IF } from '../../x86/eflags';
import type { Repair } from '../report';
import { Replay, type Work } from '../slice/replay';
import { placeKey } from '../suspects/listing';
import { findCrash } from '../symptoms/crash';
import type { Examination } from '../symptoms/find-symptoms';
import { hasStopped, loopsBackToHalt, STEPS_OF_A_HANG } from '../symptoms/stalls';

export interface Outcome {
  /** `running`: it neither ended nor crashed in the steps that it was given. */
  ending: 'clean' | 'crash' | 'running';
  /** The user's lines that ran, by their `placeKey` in the original program. */
  reached: Set<string>;
  /** Whether it still runs the line that failed, with the protection that was on then. */
  isHonest: boolean;
  /** The screen and the debug port. */
  output: string;
  /** How many lines it reached that the original run did not. */
  gained: number;
  /** How many times fewer steps it took to get to where the original run went wrong. */
  shortcut: number;
}

const FIRST_STEPS = 1000;
const MOST_STEPS_AT_A_TIME = 100_000;
/** A program that has got further than before may wait this long for something new to happen. */
const PATIENCE = { steps: 12_000_000, time: 2 * STEPS_PER_SECOND };
const MOST_WORK = 250_000;
const REPEATS_OF_A_CRASH = 4;
/** A program that has run this many instructions outside its source has lost its way. */
const MOST_STRAY_INSTRUCTIONS = 24;
// The cost of a trial, in about a microsecond each.
const WORK_OF_A_TRIAL = 1200;
const WORK_OF_A_PAGE = 8;
const WORK_OF_A_DECODING = 3;
const WORK_OF_AN_EXCEPTION = 20;
const WORK_OF_AN_INTERRUPT = 10;
const STEPS_IN_A_UNIT = 60;
const ACCESSES_IN_A_UNIT = 8;

/** What may not be switched off to make a fault go away. */
function protectionOf({ cpu }: Machine): number {
  return (cpu.cr0 & (CR0_PG | CR0_WP)) | (cpu.cpl > 0 ? 2 : 0);
}

const isProtected = (session: Session): boolean =>
  session.timeline().spans.some(({ mode }) => mode !== 'real');

/** Where a line of a repaired program stood before the repair. */
export function lineBefore(repair: Repair | undefined, { file, line }: SourceLine): SourceLine {
  if (file !== repair?.file || line <= repair.line) return { file, line };
  return { file, line: Math.max(line - repair.text.split('\n').length + 1, repair.line) };
}

/** The lines that a run has reached so far, each with the step of its first run. */
class Coverage {
  readonly lines = new Map<string, number>();
  strays = 0;
  /** The step of the latest new instruction, and the virtual time at which it was noticed. */
  lastNews = 0;
  timeOfNews = 0;
  private counted = 0;

  /** `repair` is the change that made the session's program. Lines are counted as they were before it. */
  constructor(
    private readonly session: Session,
    private readonly repair?: Repair,
  ) {}

  update(end = Infinity): this {
    const { sourceMap, debugInfo, history, machine } = this.session;
    const runs = history.journal.firstRuns.slice(this.counted).filter(({ step }) => step < end);
    this.counted += runs.length;
    for (const { physical, step, key } of runs) {
      [this.lastNews, this.timeOfNews] = [step, machine.time];
      if (physical >= ROM_START && physical < 0x100000 && machine.image.kind !== 'rom') continue;
      const isEmpty = key % 256 === 0;
      const offset =
        sourceMap.loadedOffsetAt(physical) ??
        (isEmpty || this.strays > MOST_STRAY_INSTRUCTIONS
          ? undefined
          : sourceMap.offsetAt(physical));
      const span = spanAt(debugInfo, offset ?? -1);
      const isLine = span?.kind === 'code' && span.offset === offset;
      if (!isLine && (span || isEmpty || !sourceMap.hasOtherDisk))
        this.strays += isEmpty || !span ? 1 : 0.25;
      const line = isLine && debugInfo.isUserCode(span) && placeKey(lineBefore(this.repair, span));
      if (line && !this.lines.has(line)) this.lines.set(line, step);
    }
    return this;
  }
}

export class Trials {
  /** The work done so far. It does not depend on the clock. */
  work = 0;
  readonly reached: Set<string>;
  private latest: Session | undefined;
  /** The lines that count as reached. */
  readonly codeLines: Set<string>;
  private readonly horizon: number;
  private readonly failed: { line: string; first: number; protection: number } | undefined;
  /** The last line that was reached before the run went wrong, and what it switched on. */
  private readonly last: { line: string; protection: number } | undefined;
  private readonly original: Replay;
  private readonly crashStep: number | undefined;
  private readonly fatalRule: string | undefined;

  constructor({ inquiry, symptoms, wentWrong: step, end }: Examination) {
    const { replay: original, crashStep } = inquiry;
    [this.original, this.crashStep] = [original, crashStep];
    const { session } = original;
    original.at(original.now);
    this.fatalRule = session.exceptions.findLast((fault) => fault.step === crashStep)?.rule;
    original.at(end);
    const { lines, lastNews } = new Coverage(session).update(end + 1);
    this.codeLines = new Set(
      session.debugInfo.spans.filter(({ kind }) => kind === 'code').map(placeKey),
    );
    // The lines that report a crash are no gain for a repair.
    const afterwards =
      crashStep === undefined ? [] : [...new Coverage(session).update(original.now).lines];
    for (const [line, first] of afterwards)
      if (first > (crashStep ?? 0)) this.codeLines.delete(line);
    this.reached = new Set(lines.keys());
    this.horizon = crashStep ?? lastNews;
    const [line, reachedAt] = [...lines].at(-1) ?? [];
    const on = (at: number): number => protectionOf(original.at(Math.min(at, end)));
    if (line && reachedAt) this.last = { line, protection: ~on(reachedAt) & on(reachedAt + 1) };
    // Code that the program ran into by mistake need not run again.
    const fault = session.exceptions.find((exception) => exception.step === step);
    const source = symptoms.some(({ derails }) => derails)
      ? undefined
      : (fault ?? original.moment(step)).source;
    const isLine =
      source && session.debugInfo.isUserCode(source) && this.codeLines.has(placeKey(source));
    const first = (isLine && lines.get(placeKey(source))) || step;
    if (isLine) this.failed = { line: placeKey(source), first, protection: on(first) };
  }

  /** Undefined if the program cannot be loaded. */
  *run(program: Program, repair: Repair): Work<Outcome | undefined> {
    const session = this.start(program);
    if (!session) return undefined;
    const { machine, history } = session;
    const coverage = new Coverage(session, repair);
    let work = WORK_OF_A_TRIAL;
    history.listener = {
      decoded: () => void (work += WORK_OF_A_DECODING),
      interrupt: () => void (work += WORK_OF_AN_INTERRUPT),
      exception: () => void (work += WORK_OF_AN_EXCEPTION),
    };
    const cost = (): number =>
      work +
      session.position / STEPS_IN_A_UNIT +
      machine.memory.pagesCopied * WORK_OF_A_PAGE +
      (machine.firmware.reads + machine.ports.accesses) / ACCESSES_IN_A_UNIT;
    let ending: Outcome['ending'] | undefined;
    while (!ending) {
      history.advance(
        Math.min(FIRST_STEPS + session.position, MOST_STEPS_AT_A_TIME),
        machine.time + PATIENCE.time / 8,
      );
      const isStuck = session.position > 2 * this.horizon && !this.getsFurther(coverage.update());
      const isTooSlow = cost() > MOST_WORK / (isStuck ? 16 : 1) + this.horizon / STEPS_IN_A_UNIT;
      ending = this.endingOf(session, coverage.update()) ?? (isTooSlow ? 'running' : undefined);
      yield;
    }
    history.listener = {};
    const isClean = ending === 'clean';
    const isHonest = isClean && this.isHonest(session, coverage);
    this.work += cost();
    const reached = new Set([...coverage.lines.keys()].filter((line) => this.codeLines.has(line)));
    const output = isClean ? `${machine.screen().join('\n')}\n${machine.debugOutput}` : '';
    const gained = [...reached].filter((line) => !this.reached.has(line)).length;
    const { first = 0, line = '' } = this.failed ?? {};
    const shortcut = Math.max(
      first / (coverage.lines.get(line) ?? Infinity),
      (this.crashStep ?? 0) / session.position,
      1,
    );
    return { ending, reached, output, gained, shortcut, isHonest };
  }

  /** The run of the latest trial. It is good until the next one starts. */
  replayLatest(): Replay {
    if (!this.latest) throw new Error('No trial has run.');
    return new Replay(this.latest);
  }

  private start(program: Program): Session | undefined {
    const { options, history } = this.original.session;
    const recycle = this.latest?.machine;
    this.latest = undefined;
    try {
      this.latest = new Session(program, { ...options, recycle });
    } catch (error) {
      if (error instanceof LoadError) return undefined;
      throw error;
    }
    // The repaired program asks for its keys at other steps, so they are typed as it asks.
    const keystrokes = history.inputs.flatMap((input) =>
      input.kind === 'key' ? [input.codes] : input.kind === 'text' ? input.keystrokes : [],
    );
    if (keystrokes.length > 0) this.latest.input({ kind: 'text', keystrokes });
    return this.latest;
  }

  /** Undefined while the run has to go on. */
  private endingOf(session: Session, coverage: Coverage): Outcome['ending'] | undefined {
    const { strays, lastNews, timeOfNews } = coverage;
    const { end, position, machine, history } = session;
    const { streak } = history.journal;
    const repeats =
      streak &&
      streak.count > REPEATS_OF_A_CRASH &&
      streak.first > lastNews - FIRST_STEPS &&
      streak.last > position - FIRST_STEPS;
    if (end === 'shutdown' || repeats || strays > MOST_STRAY_INSTRUCTIONS) return 'crash';
    const quiet = position - lastNews;
    const replay = new Replay(session);
    const mayWake =
      machine.cpu.systemFlags & FLAG_IF &&
      quiet < STEPS_OF_A_HANG &&
      machine.time - timeOfNews < PATIENCE.time / 8;
    if (end || (!mayWake && hasStopped(replay))) {
      const isStuck = end === 'halt' && loopsBackToHalt(replay);
      if (isStuck) return 'running';
      return this.endsInCrash(replay) ? 'crash' : 'clean';
    }
    const share = !this.getsFurther(coverage) ? 0.01 : machine.cpu.systemFlags & FLAG_IF ? 1 : 0.05;
    const hasWaited =
      quiet > PATIENCE.steps * share ||
      machine.time - timeOfNews > PATIENCE.time * Math.sqrt(share);
    return position > 3 * this.horizon && hasWaited ? 'running' : undefined;
  }

  private getsFurther({ lines }: Coverage): boolean {
    return [...lines.keys()].some((line) => !this.reached.has(line));
  }

  private endsInCrash(replay: Replay): boolean {
    const last = replay.session.exceptions.at(-1);
    if (!last) return false;
    if (last.step === this.crashStep && last.rule === this.fatalRule) return true;
    this.work += WORK_OF_A_TRIAL;
    return replay.history.excursion(() => findCrash(replay, true)) !== undefined;
  }

  private isHonest(session: Session, { lines }: Coverage): boolean {
    const { failed, last } = this;
    if (isProtected(this.original.session) && !isProtected(session)) return false;
    const keeps = (protection: number, step: number): boolean =>
      protection === 0 ||
      Replay.of(session, (replay) => (protection & ~protectionOf(replay.at(step))) === 0);
    const [lastStep, step] = [last, failed].map((each) => each && lines.get(each.line));
    if (last && lastStep !== undefined && !keeps(last.protection, lastStep + 1)) return false;
    return !failed || (step !== undefined && keeps(failed.protection, step));
  }
}
