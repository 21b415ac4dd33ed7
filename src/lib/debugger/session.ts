import type { Program, SourceLine } from '../assembler/program';
import type { SegmentRegisterName } from '../cpu/trace';
import { NEVER, STEPS_PER_SECOND } from '../pc/clock';
import { type KeyAction, keystrokesOf, scanCodesOf } from '../pc/devices/keys';
import { Machine, type MachineEnd, type MachineOptions, type Recycling } from '../pc/machine';
import type { Address } from '../x86/address';
import type { Image } from '../x86/image';
import { assemblerDebugInfo } from './assembler-debug-info';
import type { LineBreakpoint, StopTest } from './breakpoints';
import type { DebugInfo } from './debug-info';
import type { Edit } from './edits';
import type { Goal, SessionStopReason } from './goals';
import { History } from './history';
import type { Input, RunPoint } from './inputs';
import type { ExceptionRecord } from './journal';
import { Runner } from './runner';
import { SourceMap } from './source-map';
import type { StepTrace } from './step-trace';
import { offsetOfLabel } from './targets';
import type { Timeline, TimelineMark } from './timeline';
import { followViolations, type Violation } from './violations';

export interface SessionOptions extends MachineOptions, Recycling {
  /** The lines and symbols to use in place of the program's own. */
  debugInfo?: DebugInfo;
}

/** The registers that remember the step that last loaded them. */
export type LoadedRegister = SegmentRegisterName | 'gdtr' | 'idtr' | `cr${0 | 2 | 3 | 4}`;

const SOURCES_REMEMBERED = 4096;
const NO_SOURCE: Omit<Program, keyof Image> = {
  dialect: 'nasm',
  mainFile: '',
  files: {},
  spans: [],
  symbols: [],
};

/**
 * A program on a machine, with its history. Pages, exercises and the command line all use this.
 * Every call is synchronous, so a page runs it in slices. Read `machine` freely, but change it only
 * through `edit` and the keys. Other changes are not logged, and are lost when the session goes back.
 */
export class Session {
  /** For editing and reassembling. Ask `debugInfo` for lines and symbols. */
  readonly program: Program;
  readonly debugInfo: DebugInfo;
  readonly machine: Machine;
  readonly sourceMap: SourceMap;
  readonly history: History;
  private readonly runner: Runner;
  private readonly listViolations: (() => Violation[]) | undefined;
  private breakpointLines: readonly LineBreakpoint[] = [];
  private readonly sourcesByStep = new Map<number, SourceLine | undefined>();

  /** Throws as the constructor of `Machine` does. */
  constructor(
    program: Program | Image,
    readonly options: SessionOptions = {},
  ) {
    this.program = 'spans' in program ? program : { ...NO_SOURCE, ...program };
    this.debugInfo = options.debugInfo ?? assemblerDebugInfo(this.program);
    this.machine = new Machine(program, options);
    this.sourceMap = new SourceMap(this.debugInfo, this.machine);
    this.history = new History(this.machine, this.sourceMap);
    this.runner = new Runner(this.history);
    const { violationLog } = this.machine;
    this.listViolations = violationLog && followViolations(violationLog, this.sourceMap);
  }

  /** The number of steps taken. */
  get position(): number {
    return this.history.position;
  }

  get furthest(): number {
    return this.history.furthest;
  }

  get end(): MachineEnd | undefined {
    return this.machine.end;
  }

  get currentLine(): SourceLine | undefined {
    const address = this.machine.codeAddress;
    return address === undefined ? undefined : this.locate(address);
  }

  /** The exceptions before the present step: the first 100, and at least the latest 100. */
  get exceptions(): ExceptionRecord[] {
    return this.history.journal.exceptions.filter(({ step }) => step < this.position);
  }

  get lenient(): boolean {
    return this.machine.violationLog !== undefined;
  }

  /** The rules that a lenient machine went past before the present step, once for each instruction. */
  get violations(): Violation[] {
    return this.listViolations?.() ?? [];
  }

  get breakpoints(): readonly LineBreakpoint[] {
    return this.breakpointLines;
  }

  /** Every edit, oldest first, including any ahead of the present step. */
  get edits(): { step: number; edit: Edit }[] {
    return this.history.inputs.flatMap((input) =>
      input.kind === 'edit' ? [{ step: input.step, edit: input.edit }] : [],
    );
  }

  /** The present step and the inputs before it. They bring another session to the same state. */
  get moment(): RunPoint {
    const inputs = this.history.inputs.filter(({ step }) => step <= this.position);
    return { step: this.position, inputs };
  }

  /** What the next step will do. The machine is left as it is. */
  preview(): StepTrace {
    return this.history.preview();
  }

  step(): StepTrace {
    const trace = this.history.step();
    this.rememberSource(trace.step, trace.source);
    return trace;
  }

  back(): void {
    this.seek(this.position - 1);
  }

  /** Goes to a step. If it is beyond `furthest`, the program runs there, unless it ends first. */
  seek(step: number): void {
    this.history.seek(Math.max(0, Math.floor(step)));
  }

  /** Starts again, without the edits and keys. Breakpoints stay. */
  reset(): void {
    this.history.clear();
    this.sourcesByStep.clear();
  }

  /**
   * Runs at least one step, and on to the goal, a breakpoint or the end. The budget is `maxSteps`,
   * and virtual time up to `untilSeconds`. Conditions and data breakpoints count only with a `test`.
   */
  run(maxSteps: number, goal?: Goal, untilSeconds = NEVER, test?: StopTest): SessionStopReason {
    const untilTime = Math.ceil(untilSeconds * STEPS_PER_SECOND);
    return this.runner.run(Math.floor(maxSteps), goal, untilTime, test);
  }

  setBreakpoints(lines: readonly LineBreakpoint[]): void {
    this.breakpointLines = [...lines];
    this.runner.setBreakpoints(lines);
  }

  /** Changes the machine at the present step. Steps beyond it are forgotten. */
  edit(edit: Edit): void {
    const copy = edit.kind === 'memory' ? { ...edit, bytes: [...edit.bytes] } : { ...edit };
    this.input({ kind: 'edit', edit: copy });
  }

  /** Takes back the latest edit, and goes to the step at which it was made. */
  undoEdit(): void {
    const index = this.history.inputs.findLastIndex(({ kind }) => kind === 'edit');
    if (index >= 0) this.history.withdraw(index);
    this.sourcesByStep.clear();
  }

  /** `key` is a character or a browser's name for a key. Returns false if the keyboard lacks it. */
  pressKey(key: string, action: KeyAction = 'press'): boolean {
    const codes = scanCodesOf(key, action);
    if (codes.length > 0) this.input({ kind: 'key', codes });
    return codes.length > 0;
  }

  /** Types text as the program asks for it, like the `keys` option. */
  type(text: string): void {
    this.input({ kind: 'text', keystrokes: keystrokesOf(text) });
  }

  /** The run up to `furthest`. */
  timeline(): Timeline {
    const { spans, marks } = this.history.journal.timeline.timeline(this.furthest);
    const inputs = this.history.inputs.map(({ step, kind }): TimelineMark => ({
      step,
      kind: kind === 'edit' ? 'edit' : 'key',
    }));
    return { spans, marks: [...marks, ...inputs].sort((a, b) => a.step - b.step) };
  }

  /** The line that made the byte at a physical address. */
  locate(physical: Address): SourceLine | undefined {
    return this.sourceMap.lineAt(physical);
  }

  /** The physical address of a label. */
  addressOf(label: string): Address | undefined {
    const offset = offsetOfLabel(this.debugInfo, label);
    return offset === undefined ? undefined : this.sourceMap.addressOf(offset);
  }

  /** The step that last loaded a register. Undefined if it still holds what it started with. */
  loadedAt(register: LoadedRegister): { step: number; source?: SourceLine } | undefined {
    const { cpu } = this.machine;
    const step = register.startsWith('cr')
      ? cpu.controlLoadedAt[Number(register[2])]
      : cpu[register as SegmentRegisterName | 'gdtr' | 'idtr'].loadedAt;
    return step < 0 ? undefined : { step, source: this.sourceAt(step) };
  }

  /** The line that was current at an earlier step. */
  sourceAt(step: number): SourceLine | undefined {
    if (!this.sourcesByStep.has(step)) {
      const source = this.history.excursion(() => {
        this.history.seek(step);
        return this.currentLine;
      });
      this.rememberSource(step, source);
    }
    return this.sourcesByStep.get(step);
  }

  private rememberSource(step: number, source: SourceLine | undefined): void {
    if (this.sourcesByStep.size >= SOURCES_REMEMBERED) this.sourcesByStep.clear();
    this.sourcesByStep.set(step, source);
  }

  /** Applies an input as it was logged, at the present step. */
  input(input: Input): void {
    this.history.input(input);
    for (const step of this.sourcesByStep.keys()) {
      if (step >= this.position) this.sourcesByStep.delete(step);
    }
  }
}
