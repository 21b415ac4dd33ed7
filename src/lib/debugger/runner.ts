import type { SourceLine } from '../assembler/program';
import { physicalOf } from '../cpu/inspect';
import { eventsOf } from '../cpu/trace';
import { DR7_ENABLES } from '../x86/debug-registers';
import type { Goal, SessionStopReason } from './goals';
import type { History } from './history';
import { currentInstruction, nextCodeOffset, offsetOfLabel, offsetsOfLine } from './targets';

const HOPELESS_REPEATS = 10_000;

/** What a goal comes to. It is worked out once, so that the run can be taken up again. */
interface Pursuit {
  goal: Goal | undefined;
  /** Where the run stood when its budget ran out. From anywhere else, it starts afresh. */
  pausedAt: number;
  start: number;
  offsets: Set<number>;
  addresses: Set<number>;
  /** For stepping over: a deeper, recursive call has a lower pointer on the same stack. */
  stack?: { selector: number; pointer: number; cpl: number };
}

/**
 * Runs to breakpoints and goals at full speed. They are kept as image offsets, because code may be
 * loaded or copied later, and become the processor's breakpoints as their addresses become known.
 */
export class Runner {
  private breakOffsets = new Set<number>();
  private pursuit: Pursuit | undefined;
  private armed = new Set<number>();

  constructor(private readonly history: History) {}

  setBreakpoints(lines: readonly SourceLine[]): void {
    const { program } = this.history.sourceMap;
    this.breakOffsets = new Set(lines.flatMap((line) => offsetsOfLine(program, line)));
  }

  run(maxSteps: number, goal: Goal | undefined, untilTime: number): SessionStopReason {
    const { history } = this;
    const last = history.position + maxSteps;
    if (history.machine.end) return 'end';
    if (maxSteps < 1) return 'budget';
    const paused = this.pursuit;
    const resumes = paused && paused.goal === goal && paused.pausedAt === history.position;
    const pursuit = resumes ? paused : this.plan(goal);
    this.pursuit = undefined;
    if (!pursuit) return history.machine.end ? 'end' : 'goal';
    const reason = this.pursue(pursuit, last, untilTime);
    if (reason === 'budget') this.pursuit = { ...pursuit, pausedAt: history.position };
    return reason;
  }

  /** Undefined if the goal has been reached already. */
  private plan(goal: Goal | undefined): Pursuit | undefined {
    const { position: start, sourceMap } = this.history;
    const pursuit: Pursuit = {
      goal,
      start,
      pausedAt: -1,
      offsets: new Set(),
      addresses: new Set(),
    };
    if (goal?.kind === 'step-over') return this.planStepOver(pursuit);
    if (goal?.kind === 'line') pursuit.offsets = new Set(offsetsOfLine(sourceMap.program, goal));
    if (goal?.kind === 'label') {
      const offset = offsetOfLabel(sourceMap.program, goal.label);
      if (offset === undefined) throw new RangeError(`The program has no label ${goal.label}.`);
      pursuit.offsets.add(offset);
    }
    return pursuit;
  }

  /** Takes the step, and if it leads away, plans for the way back. */
  private planStepOver(pursuit: Pursuit): Pursuit | undefined {
    const { machine, sourceMap } = this.history;
    const { cpu } = machine;
    const instruction = currentInstruction(machine);
    const here = machine.codeAddress;
    const next = physicalOf(cpu, cpu.cs.base + cpu.eip + (instruction?.length ?? 0));
    pursuit.stack = { selector: cpu.ss.selector, pointer: this.stackPointer, cpl: cpu.cpl };
    const { events } = this.history.step();
    const cause = eventsOf(events, 'interrupt')[0]?.cause;
    if (cause === 'exception' || here === undefined || next === null) return undefined;
    if (cause === 'irq' || cause === 'nmi') return { ...pursuit, addresses: new Set([here]) };
    const calls = cause !== undefined || instruction?.form.mnemonic === 'call';
    if (!calls && !cpu.repeating) return undefined;
    const offset = sourceMap.offsetAt(next);
    const afterData = offset === undefined ? undefined : nextCodeOffset(sourceMap.program, offset);
    if (afterData !== undefined) pursuit.offsets.add(afterData);
    pursuit.addresses.add(next);
    // A near call to the next instruction only pushes EIP, and never returns.
    const pushesEip = instruction?.operands[0].kind === 'relative' && machine.codeAddress === next;
    return pushesEip ? undefined : pursuit;
  }

  private get stackPointer(): number {
    const { cpu } = this.history.machine;
    return cpu.ss.big ? cpu.esp : cpu.esp & 0xffff;
  }

  private pursue(pursuit: Pursuit, last: number, untilTime: number): SessionStopReason {
    const { history } = this;
    const { machine, sourceMap } = history;
    const heedsBreakpoints = pursuit.goal?.kind !== 'end';
    const offsets = new Set([...pursuit.offsets, ...(heedsBreakpoints ? this.breakOffsets : [])]);
    const known = [...offsets].flatMap((offset) => sourceMap.addressesOf(offset));
    /** A step that should have been stopped before, noticed only as it ran. */
    let overshot: { step: number; isException: boolean } | undefined;
    const noticed = (isException: boolean): void => {
      if (history.position === pursuit.start) return;
      overshot ??= { step: history.position, isException };
      machine.stop();
    };
    let stuck = false;
    const lookout = {
      exception: (): void => {
        const { streak } = history.journal;
        if (pursuit.goal?.kind === 'exception') noticed(true);
        // An instruction breakpoint faults before its instruction has ever been decoded.
        if (machine.cpu.dr7 & DR7_ENABLES) lookout.decoded(machine.codeAddress ?? -1);
        stuck ||= streak?.last === history.position && streak.count % HOPELESS_REPEATS === 0;
        if (stuck) machine.stop();
      },
      decoded: (physical: number): void => {
        if (offsets.size === 0 || this.armed.has(physical)) return;
        if (!offsets.has(sourceMap.offsetAt(physical) ?? -1)) return;
        known.push(physical);
        noticed(false);
      },
    };
    try {
      for (;;) {
        this.arm([...known, ...pursuit.addresses]);
        history.lookout = lookout;
        history.advance(last - history.position, untilTime);
        history.lookout = {};
        const late = overshot as typeof overshot;
        overshot = undefined;
        if (late) {
          this.arm([]);
          history.seek(late.step);
          if (late.isException) return 'goal';
        }
        if (machine.end) return 'end';
        if (stuck) return 'stuck';
        const reason = this.reasonToStop(pursuit, offsets);
        if (reason) return reason;
        if (history.position >= last || machine.time >= untilTime) return 'budget';
      }
    } finally {
      this.arm([]);
    }
  }

  private reasonToStop(pursuit: Pursuit, offsets: Set<number>): SessionStopReason | undefined {
    const { machine, sourceMap } = this.history;
    const address = machine.codeAddress;
    if (address === undefined || offsets.size + pursuit.addresses.size === 0) return undefined;
    if (machine.cpu.repeating || machine.cpu.activity !== 'running') return undefined;
    const offset = sourceMap.offsetAt(address) ?? -1;
    const { stack } = pursuit;
    const { ss, cpl } = machine.cpu;
    const deeper =
      stack !== undefined &&
      (stack.selector === ss.selector ? this.stackPointer < stack.pointer : cpl < stack.cpl);
    if (!deeper && (pursuit.addresses.has(address) || pursuit.offsets.has(offset))) return 'goal';
    return offsets.has(offset) && this.breakOffsets.has(offset) ? 'breakpoint' : undefined;
  }

  private arm(addresses: number[]): void {
    this.armed = new Set(addresses);
    this.history.machine.cpu.code.setBreakpoints(addresses);
  }
}
