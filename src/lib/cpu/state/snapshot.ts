import { contextOf } from './context';
import type { CpuState } from './cpu-state';
import { EDX, GENERAL_REGISTER_COUNT } from './registers';
import { REAL_MODE_ATTRIBUTES, type SegmentRegister, type SegmentState } from './segment-register';
import type { TlbSnapshot } from './tlb';
import { Fpu } from './fpu';

/** Family 6, model 3, stepping 4: EDX after reset, and EAX of CPUID leaf 1. */
export const PROCESSOR_SIGNATURE = 0x634;

const PRESENT_LDT = 0x82;
const PRESENT_BUSY_TSS = 0x8b;

/** Each plain field of the processor's state, as RESET leaves it (SDM vol. 3, table 9-1). */
const AT_RESET = {
  eip: 0xfff0,
  eflags: 2,
  cpl: 0,
  gdtr: { base: 0, limit: 0xffff, loadedAt: -1 },
  idtr: { base: 0, limit: 0xffff, loadedAt: -1 },
  cr0: 0x60000010,
  cr2: 0,
  cr3: 0,
  cr4: 0,
  controlLoadedAt: [-1, -1, -1, -1, -1],
  pdptes: [0, 0, 0, 0, 0, 0, 0, 0],
  debugAddresses: [0, 0, 0, 0],
  dr6: 0xffff0ff0,
  dr7: 0x400,
  pendingDebug: 0,
  sysenterCs: 0,
  sysenterEsp: 0,
  sysenterEip: 0,
  tscOffset: { low: 0, high: 0 },
  counters: [0, 1].map(() => ({ select: 0, count: 0, since: 0 })),
  counting: false,
  smbase: 0x30000,
  nmiPending: false,
  nmiBlocked: false,
  smiPending: false,
  inSmm: false,
  shadow: 0,
  repeating: false,
  activity: 'running',
} satisfies Partial<CpuState>;

type Field = keyof typeof AT_RESET | 'steps' | 'intr';
const FIELDS = [...Object.keys(AT_RESET), 'steps', 'intr'] as Field[];

/** Plain data. Two machines in the same state give equal snapshots, however they got there. */
export interface CpuSnapshot {
  readonly fields: Readonly<Pick<CpuState, Field>>;
  readonly registers: readonly number[];
  /** ES, CS, SS, DS, FS, GS, LDTR, TR. */
  readonly segments: readonly SegmentState[];
  readonly tlb: TlbSnapshot;
  readonly fpu: Fpu;
}

function allSegments(cpu: CpuState): SegmentRegister[] {
  return [...cpu.segments, cpu.ldtr, cpu.tr];
}

export function reset(cpu: CpuState): void {
  Object.assign(cpu, AT_RESET);
  cpu.words.fill(0, 0, GENERAL_REGISTER_COUNT);
  cpu.words[EDX] = PROCESSOR_SIGNATURE;
  for (const segment of cpu.segments) segment.load(0, 0, 0xffff, REAL_MODE_ATTRIBUTES);
  cpu.cs.load(0xf000, 0xffff0000, 0xffff, REAL_MODE_ATTRIBUTES);
  cpu.ldtr.load(0, 0, 0xffff, PRESENT_LDT);
  cpu.tr.load(0, 0, 0xffff, PRESENT_BUSY_TSS);
  for (const segment of allSegments(cpu)) segment.loadedAt = -1;
  cpu.tlb.flushAll();
  cpu.fpu = new Fpu();
  cpu.context = contextOf(cpu);
  cpu.commit();
}

export function snapshot(cpu: CpuState): CpuSnapshot {
  return {
    fields: Object.fromEntries(FIELDS.map((field) => [field, cpu[field]])) as Pick<CpuState, Field>,
    registers: [...cpu.words.subarray(0, GENERAL_REGISTER_COUNT)],
    segments: allSegments(cpu).map((segment) => segment.snapshot()),
    tlb: cpu.tlb.snapshot(),
    fpu: cpu.fpu.copy(),
  };
}

export function restore(cpu: CpuState, state: CpuSnapshot): void {
  Object.assign(cpu, state.fields);
  cpu.words.set(state.registers);
  allSegments(cpu).forEach((segment, index) => segment.restore(state.segments[index]));
  cpu.tlb.restore(state.tlb);
  cpu.fpu = state.fpu.copy();
  cpu.commit();
}
