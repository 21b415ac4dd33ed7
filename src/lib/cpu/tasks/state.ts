/** Moving a task's registers into its TSS and out of it, by the TSS formats. */
import { CR0_PG } from '../../x86/control-registers';
import type { Format } from '../../x86/field';
import {
  tss16Format,
  tssFormat,
  TSS_16_LAYOUT,
  TSS_32_LAYOUT,
  type TssLayout,
} from '../../x86/tss';
import { probeSystem, readSystem, writeSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { REGISTER_NAMES, truncate, type Size } from '../state/registers';
import type { TssPlace, TssValue } from '../trace';

type TssField = Omit<TssValue, 'value'>;

/** What a task switch reads from a TSS. */
export interface TaskState {
  readonly values: TssValue[];
  readonly eip: number;
  readonly eflags: number;
  readonly registers: readonly number[];
  /** In encoding order. A 16-bit TSS gives null selectors for FS and GS. */
  readonly selectors: readonly number[];
  readonly ldt: number;
  /** Null when CR3 is to stay. */
  readonly cr3: number | null;
  readonly trap: boolean;
}

export const layoutOf = ({ bits }: TssPlace): TssLayout =>
  bits === 32 ? TSS_32_LAYOUT : TSS_16_LAYOUT;

function slotsOf({ fields }: Format): TssField[] {
  return fields.map(({ id, ranges: [{ low, width }] }) => ({
    field: id,
    offset: low / 8,
    size: Math.ceil(width / 8),
  }));
}

/** EIP, EFLAGS, the general registers and the segment registers, in that order. */
function registerSlots(format: Format, layout: TssLayout): TssField[] {
  return slotsOf(format).filter(({ offset }) => offset >= layout.eip && offset < layout.ldt);
}

const REGISTER_SLOTS = {
  16: registerSlots(tss16Format, TSS_16_LAYOUT),
  32: registerSlots(tssFormat, TSS_32_LAYOUT),
};
const ALL_SLOTS = { 16: slotsOf(tss16Format), 32: slotsOf(tssFormat) };

/** Takes now any page fault that a range of the TSS would give, so that none comes half-way. */
export function probeTss(
  cpu: CpuState,
  { base }: TssPlace,
  first: number,
  last: number,
  write: boolean,
): void {
  probeSystem(cpu, (base + first) >>> 0, write);
  probeSystem(cpu, (base + last) >>> 0, write);
}

export function saveTaskState(cpu: CpuState, tss: TssPlace, eflags: number): TssValue[] {
  const slots = REGISTER_SLOTS[tss.bits];
  probeTss(cpu, tss, slots[0].offset, slots[slots.length - 1].offset + 1, true);
  const registers = [
    cpu.eip,
    eflags,
    ...REGISTER_NAMES.map((name) => cpu[name]),
    ...cpu.segments.map(({ selector }) => selector),
  ];
  return slots.map(({ field, offset, size }, index) => {
    const value = truncate(registers[index], size);
    writeSystem(cpu, (tss.base + offset) >>> 0, size as Size, value, 'tss');
    return { field, offset, size, value };
  });
}

export function readTaskState(cpu: CpuState, tss: TssPlace): TaskState {
  const values: TssValue[] = [];
  const take = ({ field, offset, size }: TssField): number => {
    const value = readSystem(cpu, (tss.base + offset) >>> 0, size as Size, 'tss');
    values.push({ field, offset, size, value });
    return value;
  };
  const takeIfAny = (id: string): number | null => {
    const slot = ALL_SLOTS[tss.bits].find(({ field }) => field === id);
    return slot ? take(slot) : null;
  };
  const cr3 = cpu.cr0 & CR0_PG ? takeIfAny('cr3') : null;
  const [eip, eflags, ...rest] = REGISTER_SLOTS[tss.bits].map(take);
  const [es, cs, ss, ds, fs = 0, gs = 0] = rest.splice(REGISTER_NAMES.length);
  // The manual says only that the upper halves are lost. Processors fill them with ones.
  const registers = tss.bits === 32 ? rest : rest.map((value) => value | 0xffff_0000);
  const ldt = takeIfAny('ldt') ?? 0;
  const trap = ((takeIfAny('t') ?? 0) & 1) === 1;
  return { values, eip, eflags, registers, selectors: [es, cs, ss, ds, fs, gs], ldt, cr3, trap };
}
