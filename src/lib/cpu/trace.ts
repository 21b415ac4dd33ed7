import type { Address } from '../x86/address';
import type { Instruction } from '../x86/decoder';
import type { PageLevelId, PagingModeId } from '../x86/paging-modes';
import type { Fpu } from './state/fpu';
import type { RegisterUse } from './state/registers';
import type { TableRegister } from './state/segment-register';
import type { TlbEntry } from './state/tlb';
import type { CheckEvent, ValueSource } from './rules/check';

export type { CheckEvent, CheckOperand, Comparison, Relation, ValueSource } from './rules/check';

/**
 * What an observed step reports, in the order in which it happened. Events are plain data: numbers
 * and ids, never words for the reader. Every address and value in them is unsigned. Figures,
 * narration, quizzes and findings all read them.
 */
export type TraceEvent =
  | InstructionEvent
  | AccessEvent
  | CheckEvent
  | DescriptorEvent
  | SegmentLoadEvent
  | GateEvent
  | StackSwitchEvent
  | StackSlotEvent
  | TransferEvent
  | InterruptEvent
  | ExceptionEvent
  | TaskEvent
  | BitmapEvent
  | PortEvent
  | SystemRegisterEvent
  | ModeEvent
  | TlbFlushEvent
  | SmmEvent;

export type EventOf<Kind extends TraceEvent['kind']> = Extract<TraceEvent, { kind: Kind }>;

export function eventsOf<Kind extends TraceEvent['kind']>(
  events: readonly TraceEvent[],
  kind: Kind,
): EventOf<Kind>[] {
  return events.filter((event): event is EventOf<Kind> => event.kind === kind);
}

/** The operating modes of the manual. System management mode counts as one. */
export type OperatingMode = 'real' | 'protected' | 'v86' | 'smm';
export type SegmentRegisterName = 'es' | 'cs' | 'ss' | 'ds' | 'fs' | 'gs' | 'ldtr' | 'tr';
export type TableName = 'gdt' | 'ldt' | 'idt';

/** A segment register with its hidden cache. */
export interface SegmentView {
  register: SegmentRegisterName;
  selector: number;
  base: Address;
  /** In bytes, with the granularity applied. */
  limit: number;
  /** The S bit and the type: see `kindName` in x86/descriptor. */
  kind: number;
  dpl: number;
  /** The D/B bit. */
  big: boolean;
  /** False after a null selector was loaded. */
  usable: boolean;
}

// Instructions

/** The registers that an instruction can name, at one moment. */
export interface RegisterValues {
  /** By the number that instructions encode, as are `control` and `debug`. */
  general: number[];
  eip: number;
  eflags: number;
  selectors: Record<SegmentRegisterName, number>;
  control: number[];
  debug: number[];
  gdtr: TableRegister;
  idtr: TableRegister;
  fpu: Fpu;
}

/** An instruction was decoded. It follows its fetch, and comes before all that the instruction does. */
export interface InstructionEvent {
  kind: 'instruction';
  instruction: Instruction;
  before: RegisterValues;
  /** Null when it faulted. A debug trap that follows the instruction has changed nothing here. */
  after: RegisterValues | null;
  /** The stack is addressed by ESP, and not by SP. */
  bigStack: boolean;
  /** The general registers that it used, up to its fault if it had one. */
  use: RegisterUse;
  /** The result from which it set ZF, SF and PF, sign-extended. CMP and TEST keep it nowhere else. */
  flagResult: number;
}

// Memory accesses

export type AccessPurpose =
  | 'fetch'
  | 'data'
  | 'stack'
  /** An entry of the GDT or LDT, or its accessed or busy bit. */
  | 'descriptor'
  /** An entry of the IDT, or of the real-mode vector table. */
  | 'idt'
  /** A field or bitmap of a task-state segment. */
  | 'tss';

export interface PageEntryView {
  level: PageLevelId;
  /** The id of its format in x86/formats. */
  format: string;
  /** The physical address of the table, the index into it, and the physical address of the entry. */
  table: Address;
  index: number;
  address: Address;
  /** The entry as it was read. `high` is 0 without PAE. */
  low: number;
  high: number;
  /** The accessed and dirty bits that this walk turned on. */
  bitsSet: number;
}

/** How one page of an access was translated. */
export interface PageTranslation {
  linear: Address;
  cr3: number;
  mode: PagingModeId;
  /** `rewalk`: the TLB held the page, but without the permission or dirty bit that was needed. */
  tlb: 'hit' | 'miss' | 'rewalk';
  /** A hit that gave an answer which the tables in memory no longer give. */
  stale: boolean;
  /** The entries read, up to the one that faulted. On a hit, the walk that was skipped. */
  entries: PageEntryView[];
  pageSize: number;
  /** Null when the translation faulted. */
  physical: Address | null;
}

/** One read or write of memory. It comes before the checks that it caused. */
export interface AccessEvent {
  kind: 'access';
  purpose: AccessPurpose;
  write: boolean;
  size: number;
  /** The mode at the time, which says whether the selector is a selector or a paragraph. */
  mode: OperatingMode;
  /** Null when the processor goes straight to a linear address, as it does for its tables. */
  segment: SegmentView | null;
  offset: number | null;
  /** Null when a segment check failed. */
  linear: Address | null;
  /** Whether paging treats it as a ring 3 access. */
  user: boolean;
  /** Empty with paging off; two when the access straddles pages. */
  pages: PageTranslation[];
  /** Of the first byte, after the A20 gate. Null when the access faulted. */
  physical: Address | null;
  /** The closed A20 gate changed the address. */
  wrapped: boolean;
  /** The bytes read or written, lowest address first. Empty when the access faulted. */
  bytes: number[];
  /** The same objects as the check events that this access caused. */
  checks: CheckEvent[];
}

// Segments and transfers

/** An entry was read from the GDT, an LDT or the IDT. */
export interface DescriptorEvent {
  kind: 'descriptor';
  /** What it is wanted for. A far pointer's `target` may turn out to be code, a gate or a TSS. */
  role: 'data' | 'stack' | 'target' | 'code' | 'gate' | 'tss' | 'ldt' | 'query';
  /** Null for the IDT, where the index is the vector. */
  selector: number | null;
  table: TableName;
  tableBase: Address;
  tableLimit: number;
  index: number;
  linear: Address;
  low: number;
  high: number;
}

export interface SegmentLoadEvent {
  kind: 'segment-load';
  /**
   * `paragraph`: real or virtual-8086 mode. `cleared`: nulled by a change of ring. `fixed`: set
   * without reading a table, by SYSENTER, SYSEXIT or system management mode.
   */
  how: 'descriptor' | 'null' | 'paragraph' | 'cleared' | 'fixed';
  before: SegmentView;
  after: SegmentView;
  /** The linear address of the descriptor, when one was read. */
  descriptor: Address | null;
}

/** A gate passed its own checks and is being followed. */
export interface GateEvent {
  kind: 'gate';
  /** `vector` is an entry of the real-mode vector table. */
  type: 'call' | 'interrupt' | 'trap' | 'task' | 'vector';
  bits: 16 | 32;
  table: TableName;
  index: number;
  linear: Address;
  dpl: number;
  /** Where it leads. A task gate has a TSS selector and offset 0. */
  selector: number;
  offset: number;
  parameterCount: number;
}

export interface StackPlace {
  selector: number;
  base: Address;
  pointer: number;
}

/** Going inward it comes before the pushes on the new stack; going outward, after the pops. */
export interface StackSwitchEvent {
  kind: 'stack-switch';
  from: StackPlace;
  to: StackPlace;
  fromCpl: number;
  toCpl: number;
  /** Where the new SS:ESP was found. */
  source: ValueSource;
}

export type SlotLabel =
  'eip' | 'cs' | 'eflags' | 'esp' | 'ss' | 'es' | 'ds' | 'fs' | 'gs' | 'error-code' | 'parameter';

/** One slot of a far call's or an interrupt's frame. It follows the access that moved it. */
export interface StackSlotEvent {
  kind: 'stack-slot';
  /** `release`: the bytes of parameters that RETF n skips; `size` is n and `value` is 0. */
  action: 'push' | 'pop' | 'copy' | 'release';
  label: SlotLabel;
  size: number;
  value: number;
  /** The stack segment, and the slot's offset and linear address. */
  selector: number;
  offset: number;
  linear: Address;
  /** For a copied parameter, its slot on the old stack. */
  copiedFrom: { offset: number; linear: Address } | null;
}

export interface CodePlace {
  cs: number;
  eip: number;
  cpl: number;
  mode: OperatingMode;
}

/** A far transfer was completed. `from` is the instruction that made it, or was interrupted. */
export interface TransferEvent {
  kind: 'transfer';
  by: 'jmp' | 'call' | 'ret' | 'iret' | 'interrupt' | 'sysenter' | 'sysexit';
  from: CodePlace;
  to: CodePlace;
}

// Interrupts and exceptions

/** `software` is INT n. INT3 and INTO are checked like it, but count as exceptions. */
export type InterruptCause = 'software' | 'int3' | 'into' | 'int1' | 'exception' | 'irq' | 'nmi';

/** The delivery of an interrupt or exception begins. */
export interface InterruptEvent {
  kind: 'interrupt';
  cause: InterruptCause;
  vector: number;
  errorCode: number | null;
}

/** An exception was raised. These are reported in a fast run too. */
export interface ExceptionEvent {
  kind: 'exception';
  vector: number;
  /** Null when none is pushed, as in real mode. */
  errorCode: number | null;
  /** The check that failed. */
  check: CheckEvent;
  /** The instruction at fault, or for a trap the one that caused it. */
  at: CodePlace;
  /** The linear address of that instruction. */
  linear: Address;
  /** CR2, for a page fault. */
  address: Address | null;
  /** What was being delivered when it was raised. */
  during: { cause: InterruptCause; vector: number } | null;
  /** With `double-fault`, the next exception event is the #DF. */
  outcome: 'deliver' | 'double-fault' | 'shutdown';
}

// Tasks

export interface TssPlace {
  selector: number;
  base: Address;
  limit: number;
  bits: 16 | 32;
}

/** A field of a TSS, by its id in the TSS format. */
export interface TssValue {
  field: string;
  offset: number;
  size: number;
  value: number;
}

export type TaskSwitchCause = 'jmp' | 'call' | 'iret' | 'interrupt';

/** The phases of a task switch. A fault before `commit` is the old task's; one after, the new task's. */
export type TaskPhase =
  | { phase: 'begin' | 'commit' | 'end' }
  /** Registers written to the old TSS, or read from the new one. */
  | { phase: 'save' | 'load'; values: TssValue[] }
  | { phase: 'busy'; selector: number; busy: boolean }
  /** The new TSS got the old selector as its link, and the new task gets NT. */
  | { phase: 'link' };

export type TaskEvent = {
  kind: 'task';
  cause: TaskSwitchCause;
  from: TssPlace;
  to: TssPlace;
} & TaskPhase;

// Ports and system state

/** Bits were read from the I/O permission bitmap or the interrupt redirection bitmap. */
export interface BitmapEvent {
  kind: 'bitmap';
  bitmap: 'io' | 'redirection';
  tss: TssPlace;
  /** The offset of the bitmap in the TSS. */
  start: number;
  /** The first port or the vector, and how many bits count. */
  first: number;
  count: number;
  /** The byte that holds the first bit, and the one or two read there; none past the TSS limit. */
  linear: Address;
  bytes: number[];
  /** Whether all the bits that count are 0: the port is allowed, or the interrupt redirected. */
  clear: boolean;
}

export interface PortEvent {
  kind: 'port';
  write: boolean;
  port: number;
  size: number;
  value: number;
}

/** A control, debug, table or model-specific register was written. */
export interface SystemRegisterEvent {
  kind: 'system-register';
  /** `cr0`, `dr7`, `gdtr`, `idtr`, or `msr` and its number in hex, as in `msr174`. */
  register: string;
  /** The base, for GDTR and IDTR. */
  before: number;
  after: number;
  /** The new limit, for GDTR and IDTR. */
  limit: number | null;
}

export interface ModeEvent {
  kind: 'mode';
  from: OperatingMode;
  to: OperatingMode;
}

export interface TlbFlushEvent {
  kind: 'tlb-flush';
  scope: 'all' | 'non-global' | 'page';
  /** For one page, an address within it. */
  linear: Address | null;
  dropped: TlbEntry[];
}

/** The state was written to the save map on an SMI, or read back by RSM. */
export interface SmmEvent {
  kind: 'smm';
  action: 'enter' | 'resume';
  smbase: Address;
  /** `name` is an id such as `eip` or `cs.base`, and `address` is physical. */
  slots: { name: string; address: Address; value: number }[];
}
