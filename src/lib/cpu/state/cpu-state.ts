import { CR0_PE } from '../../x86/control-registers';
import { FLAG_VM, STATUS_FLAGS } from '../../x86/eflags';
import type { Bus } from './bus';
import { arithmeticFlags, setArithmeticFlags } from './flags';
import { Scratch } from './scratch';
import type { PhysicalMemory } from '../memory/physical-memory';
import type { ResolvedAccess } from '../memory/resolved-access';
import type { Leniency } from '../rules/rule';
import { ESP, GeneralRegisters } from './registers';
import { SegmentRegister, type TableRegister } from './segment-register';
import type { DescriptorUse, TableEntry } from './table-entry';
import { Tlb } from './tlb';
import type { ExceptionEvent, InterruptCause, OperatingMode, TraceEvent } from '../trace';
import { Fpu } from './fpu';

/** One of the two performance counters. */
export interface PerformanceCounter {
  /** Its PerfEvtSel register. */
  readonly select: number;
  readonly count: number;
  /** The step up to which `count` is right. */
  readonly since: number;
}

/** Callbacks for rare events, which a fast run reports too. Any of them may call `stop()`. */
export interface Observer {
  /** An instruction is about to run for the first time since its bytes were written. */
  decoded?(physical: number, length: number, bits: 16 | 32): void;
  /** The mode, CPL or TR is not what it was before the step that just ended. */
  contextChanged?(): void;
  /** An exception was raised, and is about to be delivered or to escalate. */
  exception?(event: ExceptionEvent): void;
  /** The delivery of an interrupt or exception begins. */
  interrupt?(cause: InterruptCause, vector: number): void;
}

/**
 * The state of a P6-class IA-32 processor. Numbers are unsigned. A plain field that is part of that
 * state must also be named in snapshot.ts, which gives its value at reset.
 */
export abstract class CpuState extends GeneralRegisters {
  /** EIP as a signed number, which V8 keeps as an integer. An unsigned one would become a double. */
  signedEip = 0;
  /** EFLAGS without the six arithmetic flags: cheap to test and to change. */
  systemFlags = 0;
  cpl = 0;

  readonly es = new SegmentRegister('es', this);
  readonly cs = new SegmentRegister('cs', this);
  readonly ss = new SegmentRegister('ss', this);
  readonly ds = new SegmentRegister('ds', this);
  readonly fs = new SegmentRegister('fs', this);
  readonly gs = new SegmentRegister('gs', this);
  /** By the number that instructions encode. */
  readonly segments = [this.es, this.cs, this.ss, this.ds, this.fs, this.gs] as const;
  readonly ldtr = new SegmentRegister('ldtr', this);
  readonly tr = new SegmentRegister('tr', this);
  gdtr: TableRegister = { base: 0, limit: 0, loadedAt: -1 };
  idtr: TableRegister = { base: 0, limit: 0, loadedAt: -1 };

  // Writing one of these has no effect on the TLB: paging.ts has the functions for that.
  cr0 = 0;
  cr2 = 0;
  cr3 = 0;
  cr4 = 0;
  /** The step that last loaded each of CR0 to CR4, or -1. Replace the array, do not change it. */
  controlLoadedAt: readonly number[] = [];
  /** With PAE, the four entries that were read when CR3 was loaded, as low and high words. */
  pdptes: readonly number[] = [];

  fpu = new Fpu();

  /** DR0 to DR3. Replace the array, do not change it. */
  debugAddresses: readonly number[] = [];
  dr6 = 0;
  dr7 = 0;
  /** DR6 bits gathered during this step, for the debug trap that follows it. */
  pendingDebug = 0;

  // Model-specific registers. Replace the objects, do not change them.
  sysenterCs = 0;
  sysenterEsp = 0;
  sysenterEip = 0;
  /** How far the time-stamp counter is ahead of the bus's clock. */
  tscOffset = { low: 0, high: 0 };
  counters: readonly PerformanceCounter[] = [];
  /** The performance counters are enabled. */
  counting = false;
  smbase = 0;

  /** The maskable interrupt line, which the interrupt controller drives. */
  intr = false;
  nmiPending = false;
  nmiBlocked = false;
  smiPending = false;
  inSmm = false;
  /** SHADOW_ bits, set by STI and by a load of SS. */
  shadow = 0;
  /** The shadow in which the current instruction runs. Of two loads of SS, only the first casts one. */
  previousShadow = 0;
  /** The last step was a round of a REP that has more to do. */
  repeating = false;
  /** A hardware interrupt or an exception is being delivered: the EXT bit of an error code. */
  external = false;
  activity: 'running' | 'halted' | 'shutdown' = 'running';

  /** Where the current instruction began: a fault puts EIP and ESP back to these. Both are signed. */
  signedRestartEip = 0;
  restartEsp = 0;
  /** How many more steps the current run may take, counting the one under way. */
  budget = 0;
  /** The step count at which the budget is spent. */
  deadline = 0;
  stopRequested = false;
  /** The mode, CPL and task that were last reported to the observer, as one number. */
  context = 0;
  /** Every access must pass each rule in turn, for a trace, an alignment check or a debug register. */
  onSlowPath = true;
  /** The physical bytes of the latest access that was resolved. */
  abstract readonly lastAccess: ResolvedAccess;
  readonly scratch: Scratch = new Scratch(this);

  /** While this is an array, each step appends its events. */
  trace: TraceEvent[] | null = null;
  observer: Observer = {};
  /** It is asked only after a rule has failed, so it costs a correct program nothing. */
  leniency: Leniency | null = null;

  readonly memory: PhysicalMemory;
  readonly tlb = new Tlb();

  constructor(readonly bus: Bus) {
    super();
    this.memory = bus.memory;
  }

  /** While a handler runs, this is already the offset of the next instruction. */
  get eip(): number {
    return this.signedEip >>> 0;
  }

  set eip(value: number) {
    this.signedEip = value | 0;
  }

  /** The offset of the instruction that is running. */
  get restartEip(): number {
    return this.signedRestartEip >>> 0;
  }

  /** Steps finished. A step is an instruction, one round of a REP, or a delivered interrupt. */
  get steps(): number {
    return this.deadline - this.budget;
  }

  set steps(value: number) {
    this.deadline = value + this.budget;
  }

  /** Setting it stores every bit as given: the rules of POPF and IRET are the caller's. */
  get eflags(): number {
    return this.systemFlags | arithmeticFlags(this.words);
  }

  set eflags(value: number) {
    this.systemFlags = value & ~STATUS_FLAGS;
    setArithmeticFlags(this.words, value);
  }

  get mode(): Exclude<OperatingMode, 'smm'> {
    if (!(this.cr0 & CR0_PE)) return 'real';
    return this.systemFlags & FLAG_VM ? 'v86' : 'protected';
  }

  /** The rules call this when a descriptor has passed them, so that the fast path can remember it. */
  abstract rememberValidated(use: DescriptorUse, ring: number, entry: TableEntry): void;

  /** The commit point: a fault from here on belongs to the present EIP and ESP. */
  commit(): void {
    this.signedRestartEip = this.signedEip;
    this.restartEsp = this.words[ESP];
  }

  /** From a port handler or an observer: ends the run once the current step is over. */
  stop(): void {
    this.stopRequested = true;
  }
}
