import type { SourceLine } from '../assembler/program';
import { physicalOf } from '../cpu/inspect';
import { eventsOf } from '../cpu/trace';
import type { Address } from '../x86/address';
import { DR7_ENABLES } from '../x86/debug-registers';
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

/**
 * Runs to breakpoints and goals at full speed. They are kept as offsets, because code may be
 * loaded or copied later, and become the processor's breakpoints as their addresses become known.
 */
export class Runner {
  private breakOffsets = new Set<number>();
  private pausedPlan: RunPlan | undefined;
  private armed = new Set<Address>();

  constructor(private readonly history: History) {}

  setBreakpoints(lines: readonly SourceLine[]): void {
    const { debugInfo } = this.history.sourceMap;
    this.breakOffsets = new Set(lines.flatMap((line) => offsetsOfLine(debugInfo, line)));
  }

  run(maxSteps: number, goal: Goal | undefined, untilTime: number): SessionStopReason {
    const { history } = this;
    const last = history.position + maxSteps;
    if (history.machine.end) return 'end';
    if (maxSteps < 1) return 'budget';
    const paused = this.pausedPlan;
    const resumes = paused && paused.goal === goal && paused.pausedAt === history.position;
    const plan = resumes ? paused : this.planRun(goal);
    this.pausedPlan = undefined;
    if (!plan) return history.machine.end ? 'end' : 'goal';
    const reason = this.runPlan(plan, last, untilTime);
    if (reason === 'budget') this.pausedPlan = { ...plan, pausedAt: history.position };
    return reason;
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

  private runPlan(plan: RunPlan, last: number, untilTime: number): SessionStopReason {
    const { history } = this;
    const { machine, sourceMap } = history;
    const stopsAtBreakpoints = plan.goal?.kind !== 'end';
    const offsets = new Set([...plan.offsets, ...(stopsAtBreakpoints ? this.breakOffsets : [])]);
    const known = [...offsets].flatMap((offset) => sourceMap.addressesOf(offset));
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
        known.push(physical);
        noticed(false);
      },
    };
    try {
      for (;;) {
        this.arm([...known, ...plan.addresses]);
        history.listener = listener;
        history.advance(last - history.position, untilTime);
        history.listener = {};
        const late = overshot as typeof overshot;
        overshot = undefined;
        if (late) {
          this.arm([]);
          history.seek(late.step);
          if (late.isException) return 'goal';
        }
        if (machine.end) return 'end';
        if (stuck) return 'stuck';
        const reason = this.reasonToStop(plan, offsets);
        if (reason) return reason;
        if (history.position >= last || machine.time >= untilTime) return 'budget';
      }
    } finally {
      this.arm([]);
    }
  }

  private reasonToStop(plan: RunPlan, offsets: Set<number>): SessionStopReason | undefined {
    const { machine, sourceMap } = this.history;
    const address = machine.codeAddress;
    if (address === undefined || offsets.size + plan.addresses.size === 0) return undefined;
    if (machine.cpu.repeating || machine.cpu.activity !== 'running') return undefined;
    const offset = sourceMap.offsetAt(address) ?? -1;
    const { stack } = plan;
    const { ss, cpl } = machine.cpu;
    const deeper =
      stack !== undefined &&
      (stack.selector === ss.selector ? this.stackPointer < stack.pointer : cpl < stack.cpl);
    if (!deeper && (plan.addresses.has(address) || plan.offsets.has(offset))) return 'goal';
    return offsets.has(offset) && this.breakOffsets.has(offset) ? 'breakpoint' : undefined;
  }

  private arm(addresses: Address[]): void {
    this.armed = new Set(addresses);
    this.history.machine.cpu.code.setBreakpoints(addresses);
  }
}
