import type { SourceLine } from '../assembler/program';
import { physicalOf } from '../cpu/inspect';
import { eventsOf } from '../cpu/trace';
import type { Address } from '../x86/address';
import { DR7_ENABLES } from '../x86/debug-registers';
import type { StopTest } from './breakpoints';
import type { Goal, SessionStopReason } from './goals';
import type { History } from './history';
import { currentInstruction, nextCodeOffset, offsetOfLabel, offsetsOfLine } from './targets';

/** An instruction that faults this many times in a row counts as stuck. */
const REPEATS_UNTIL_STUCK = 10_000;

/** The places at which a goal is reached. They are worked out once, and kept while a run is paused. */
interface RunPlan {
  goal: Goal | undefined;
  /** The step at which the budget ran out. A run from any other step needs a new plan. */
  pausedAt: number;
  start: number;
  offsets: Set<number>;
  addresses: Set<Address>;
  /** For stepping over: a deeper, recursive call has a lower pointer on the same stack. */
  stack?: { selector: number; pointer: number; cpl: number };
}

interface CodePlace {
  address: Address;
  offset: number;
}

/**
 * Runs to breakpoints and goals at full speed. They are kept as offsets, because code may be
 * loaded or copied later, and become the processor's breakpoints as their addresses become known.
 */
export class Runner {
  private breakOffsets = new Set<number>();
  private pausedPlan: RunPlan | undefined;
  private armed = new Set<Address>();
  /** The step up to which the last run looked for these breakpoints in newly decoded code. */
  private searchedUpTo = -1;

  constructor(private readonly history: History) {}

  setBreakpoints(lines: readonly SourceLine[]): void {
    const { debugInfo } = this.history.sourceMap;
    this.breakOffsets = new Set(lines.flatMap((line) => offsetsOfLine(debugInfo, line)));
    this.searchedUpTo = -1;
  }

  run(
    maxSteps: number,
    goal: Goal | undefined,
    untilTime: number,
    stopTest?: StopTest,
  ): SessionStopReason {
    const { history } = this;
    const last = history.position + maxSteps;
    if (history.machine.end) return 'end';
    if (maxSteps < 1) return 'budget';
    const paused = this.pausedPlan;
    const resumes = paused && paused.goal === goal && paused.pausedAt === history.position;
    const test = goal?.kind === 'end' ? undefined : stopTest;
    // A copy of a line is found when it is decoded, which may have happened with no one looking.
    if (this.breakOffsets.size > 0 && this.searchedUpTo !== history.position)
      history.machine.cpu.code.clear();
    this.pausedPlan = undefined;
    const disarm = test?.arm();
    try {
      const plan = resumes ? paused : this.planRun(goal);
      if (!plan) return history.machine.end ? 'end' : 'goal';
      const reason = this.runPlan(plan, last - maxSteps, last, untilTime, test);
      if (reason === 'budget') this.pausedPlan = { ...plan, pausedAt: history.position };
      this.searchedUpTo = goal?.kind === 'end' ? -1 : history.position;
      return reason;
    } finally {
      disarm?.();
      this.arm([]);
    }
  }

  /** Undefined if the goal has been reached already. */
  private planRun(goal: Goal | undefined): RunPlan | undefined {
    const { position: start, sourceMap } = this.history;
    const plan: RunPlan = {
      goal,
      start,
      pausedAt: -1,
      offsets: new Set(),
      addresses: new Set(),
    };
    if (goal?.kind === 'step-over') return this.planStepOver(plan);
    if (goal?.kind === 'line') plan.offsets = new Set(offsetsOfLine(sourceMap.debugInfo, goal));
    if (goal?.kind === 'label') {
      const offset = offsetOfLabel(sourceMap.debugInfo, goal.label);
      if (offset === undefined) throw new RangeError(`The program has no label ${goal.label}.`);
      plan.offsets.add(offset);
    }
    return plan;
  }

  /** Takes the step. If it enters a procedure or a handler, or repeats, plans a stop after that. */
  private planStepOver(plan: RunPlan): RunPlan | undefined {
    const { machine, sourceMap } = this.history;
    const { cpu } = machine;
    const instruction = currentInstruction(machine);
    const here = machine.codeAddress;
    const next = physicalOf(cpu, cpu.cs.base + cpu.eip + (instruction?.length ?? 0));
    plan.stack = { selector: cpu.ss.selector, pointer: this.stackPointer, cpl: cpu.cpl };
    const { events } = this.history.step();
    const cause = eventsOf(events, 'interrupt')[0]?.cause;
    if (cause === 'exception' || here === undefined || next === null) return undefined;
    if (cause === 'irq' || cause === 'nmi') return { ...plan, addresses: new Set([here]) };
    const calls = cause !== undefined || instruction?.form.mnemonic === 'call';
    if (!calls && !cpu.repeating) return undefined;
    const offset = sourceMap.offsetAt(next);
    const afterData =
      offset === undefined ? undefined : nextCodeOffset(sourceMap.debugInfo, offset);
    if (afterData !== undefined) plan.offsets.add(afterData);
    plan.addresses.add(next);
    // A near call to the next instruction only pushes EIP, and never returns.
    const pushesEip = instruction?.operands[0].kind === 'relative' && machine.codeAddress === next;
    return pushesEip ? undefined : plan;
  }

  private get stackPointer(): number {
    const { cpu } = this.history.machine;
    return cpu.ss.big ? cpu.esp : cpu.esp & 0xffff;
  }

  /** The machine may be past `first` already, because planning a step over takes its first step. */
  private runPlan(
    plan: RunPlan,
    first: number,
    last: number,
    untilTime: number,
    test: StopTest | undefined,
  ): SessionStopReason {
    const { history } = this;
    const { machine, sourceMap } = history;
    const stopsAtBreakpoints = plan.goal?.kind !== 'end';
    const offsets = new Set([...plan.offsets, ...(stopsAtBreakpoints ? this.breakOffsets : [])]);
    // Looking at the present place makes it known, if it is a copy.
    if (offsets.size > 0) this.nextInstruction();
    const known = new Set([
      ...plan.addresses,
      ...[...offsets].flatMap((offset) => sourceMap.addressesOf(offset)),
    ]);
    /** A step that turned out to be a stop only as it ran. The machine has to go back to it. */
    let overshot: { step: number; isException: boolean } | undefined;
    const noticed = (isException: boolean): void => {
      if (history.position === plan.start) return;
      overshot ??= { step: history.position, isException };
      machine.stop();
    };
    let stuck = false;
    const listener = {
      exception: (): void => {
        const { streak } = history.journal;
        if (plan.goal?.kind === 'exception') noticed(true);
        // An instruction breakpoint faults before its instruction has ever been decoded.
        if (machine.cpu.dr7 & DR7_ENABLES) listener.decoded(machine.codeAddress ?? -1);
        stuck ||= streak?.last === history.position && streak.count % REPEATS_UNTIL_STUCK === 0;
        if (stuck) machine.stop();
      },
      decoded: (physical: Address): void => {
        if (offsets.size === 0 || this.armed.has(physical)) return;
        if (!offsets.has(sourceMap.offsetAt(physical) ?? -1)) return;
        known.add(physical);
        noticed(false);
      },
    };
    for (let hasMoved = history.position > first; ; hasMoved = true) {
      if (hasMoved) {
        const next = offsets.size + plan.addresses.size > 0 ? this.nextInstruction() : undefined;
        if (next && offsets.has(next.offset)) known.add(machine.memory.locate(next.address));
        const breaks = next && stopsAtBreakpoints && this.breakOffsets.has(next.offset);
        const atLine = breaks ? next.offset : undefined;
        const reason = test ? test.look(atLine) : breaks && 'breakpoint';
        if (next && !stuck && this.isAtGoal(plan, next)) return 'goal';
        if (reason === 'breakpoint') return reason;
        if (machine.end) return 'end';
        if (stuck) return 'stuck';
        if (reason || history.position >= last || machine.time >= untilTime) return 'budget';
      }
      if (known.size > this.armed.size) this.arm(known);
      history.listener = listener;
      history.advance(Math.min(last - history.position, test?.stride ?? Infinity), untilTime);
      history.listener = {};
      const late = overshot as typeof overshot;
      overshot = undefined;
      if (late) {
        this.arm([]);
        history.seek(late.step);
        if (late.isException) return 'goal';
      }
    }
  }

  /** Where the instruction that is about to begin lies. Its offset is -1 if it has no source. */
  private nextInstruction(): CodePlace | undefined {
    const { machine, sourceMap } = this.history;
    const address = machine.codeAddress;
    if (address === undefined || machine.end) return undefined;
    if (machine.cpu.repeating || machine.cpu.activity !== 'running') return undefined;
    return { address, offset: sourceMap.offsetAt(address) ?? -1 };
  }

  private isAtGoal(plan: RunPlan, { address, offset }: CodePlace): boolean {
    const { stack } = plan;
    const { ss, cpl } = this.history.machine.cpu;
    const deeper =
      stack !== undefined &&
      (stack.selector === ss.selector ? this.stackPointer < stack.pointer : cpl < stack.cpl);
    return !deeper && (plan.addresses.has(address) || plan.offsets.has(offset));
  }

  private arm(addresses: Iterable<Address>): void {
    this.armed = new Set(addresses);
    this.history.machine.cpu.code.setBreakpoints(addresses);
  }
}
