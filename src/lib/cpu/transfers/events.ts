/** The trace events that far transfers, interrupts and task switches share. */
import {
  DESCRIPTOR_SIZE,
  isCallGate,
  isInterruptGate,
  KIND_32_BIT,
  TASK_GATE,
} from '../../x86/descriptor';
import { GATE_PARAMETER_COUNT, gateOffsetOf, gateSelectorOf } from '../../x86/gate';
import type { CpuState } from '../state/cpu-state';
import { ESP, truncate } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import type { TableEntry } from '../state/table-entry';
import { pointerSize } from '../memory/stack';
import type {
  CodePlace,
  GateEvent,
  OperatingMode,
  StackPlace,
  TransferEvent,
  TssPlace,
} from '../trace';

export function modeOf(cpu: CpuState): OperatingMode {
  return cpu.inSmm ? 'smm' : cpu.mode;
}

/** The instruction that is running, or that an interrupt comes before. */
export function codePlace(cpu: CpuState, eip = cpu.restartEip): CodePlace {
  return { cs: cpu.cs.selector, eip, cpl: cpu.cpl, mode: modeOf(cpu) };
}

/** Where a transfer starts, to be given to `noteArrival`. Null when nobody observes. */
export function departure(cpu: CpuState): CodePlace | null {
  return cpu.trace === null ? null : codePlace(cpu);
}

export function noteArrival(cpu: CpuState, by: TransferEvent['by'], from: CodePlace): void {
  noteMode(cpu, from.mode);
  cpu.trace?.push({ kind: 'transfer', by, from, to: codePlace(cpu, cpu.eip) });
}

export function noteMode(cpu: CpuState, from: OperatingMode): void {
  const to = modeOf(cpu);
  if (to !== from) cpu.trace?.push({ kind: 'mode', from, to });
}

export function stackPlace(stack: SegmentRegister, pointer: number): StackPlace {
  return {
    selector: stack.selector,
    base: stack.base,
    pointer: truncate(pointer, pointerSize(stack)),
  };
}

export const currentStack = (cpu: CpuState): StackPlace => stackPlace(cpu.ss, cpu.words[ESP]);

export function currentTss({ tr }: CpuState): TssPlace {
  return {
    selector: tr.selector,
    base: tr.base,
    limit: tr.limit,
    bits: tr.kind & KIND_32_BIT ? 32 : 16,
  };
}

function gateType(kind: number): GateEvent['type'] {
  if (kind === TASK_GATE) return 'task';
  if (isCallGate(kind)) return 'call';
  return isInterruptGate(kind) ? 'interrupt' : 'trap';
}

export function noteGate(
  cpu: CpuState,
  { kind, table, position, address, dpl, low, high }: TableEntry,
): void {
  const type = gateType(kind);
  const is32Bit = (kind & KIND_32_BIT) !== 0;
  cpu.trace?.push({
    kind: 'gate',
    type,
    bits: is32Bit ? 32 : 16,
    table,
    index: position / DESCRIPTOR_SIZE,
    linear: address >>> 0,
    dpl,
    selector: gateSelectorOf(low),
    offset: type === 'task' ? 0 : gateOffsetOf(low, high, is32Bit),
    parameterCount: type === 'call' ? high & GATE_PARAMETER_COUNT : 0,
  });
}
