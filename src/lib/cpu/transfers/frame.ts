/** The slots that a far call or an interrupt pushes, and that a return pops. */
import { read } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { truncate } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import { pointerSize, pushOnto, setStackPointer, stackOffset } from '../memory/stack';
import type { SlotLabel, StackSlotEvent } from '../trace';

export type SlotSize = 2 | 4;

function slotEvent(
  action: StackSlotEvent['action'],
  label: SlotLabel,
  stack: SegmentRegister,
  offset: number,
  size: number,
  value: number,
): StackSlotEvent {
  const linear = (stack.base + offset) >>> 0;
  return {
    kind: 'stack-slot',
    action,
    label,
    size,
    value,
    selector: stack.selector,
    offset,
    linear,
    copiedFrom: null,
  };
}

/** A frame being pushed. ESP changes only when it is closed. */
export class TransferFrame {
  /** The pushes have the rights of ring `cpl`. Running out of room is #SS(`errorCode`). */
  constructor(
    private readonly stack: SegmentRegister,
    private pointer: number,
    readonly size: SlotSize,
    private readonly cpl: number,
    private readonly errorCode: number,
  ) {}

  push(cpu: CpuState, label: SlotLabel, value: number): void {
    this.store(cpu, value);
    if (cpu.trace !== null) cpu.trace.push(this.topSlot('push', label, value));
  }

  /** Copies the parameter that lies `distance` bytes above the top of the stack in SS. */
  copyParameter(cpu: CpuState, distance: number): void {
    const value = readSlot(cpu, distance, this.size);
    this.store(cpu, value);
    if (cpu.trace === null) return;
    const offset = slotOffset(cpu, distance);
    const copiedFrom = { offset, linear: (cpu.ss.base + offset) >>> 0 };
    cpu.trace.push({ ...this.topSlot('copy', 'parameter', value), copiedFrom });
  }

  /** SS must hold the frame's stack by now. */
  close(cpu: CpuState): void {
    setStackPointer(cpu, this.pointer);
  }

  private store(cpu: CpuState, value: number): void {
    this.pointer =
      pushOnto(cpu, this.stack, this.pointer, this.size, value, this.cpl, this.errorCode) | 0;
  }

  private topSlot(action: 'push' | 'copy', label: SlotLabel, value: number): StackSlotEvent {
    const offset = truncate(this.pointer, pointerSize(this.stack));
    return slotEvent(action, label, this.stack, offset, this.size, truncate(value, this.size));
  }
}

/** Starts a frame on the stack in SS. */
export function openFrame(cpu: CpuState, size: SlotSize): TransferFrame {
  return new TransferFrame(cpu.ss, stackOffset(cpu) | 0, size, cpu.cpl, 0);
}

/** In protected mode a frame is checked as one piece: it does not wrap around a 16-bit stack. */
function slotOffset(cpu: CpuState, distance: number): number {
  return (stackOffset(cpu) + distance) >>> 0;
}

export function slotAddress(cpu: CpuState, distance: number): number {
  return (cpu.ss.base + slotOffset(cpu, distance)) | 0;
}

/** Reads the slot `distance` bytes above the top of the stack, and leaves ESP alone. */
export function readSlot(cpu: CpuState, distance: number, size: SlotSize): number {
  return read(cpu, cpu.ss, slotOffset(cpu, distance), size, 'stack');
}

/** Reports slots that `readSlot` has read, the first of them `distance` bytes above the top. */
export function notePops(
  cpu: CpuState,
  distance: number,
  size: SlotSize,
  slots: Partial<Record<SlotLabel, number>>,
): void {
  Object.entries(slots).forEach(([label, value], index) => {
    const offset = slotOffset(cpu, distance + index * size);
    cpu.trace?.push(slotEvent('pop', label as SlotLabel, cpu.ss, offset, size, value));
  });
}

/** Reports the parameters that RETF n skips. */
export function noteRelease(cpu: CpuState, distance: number, bytes: number): void {
  if (bytes > 0)
    cpu.trace?.push(
      slotEvent('release', 'parameter', cpu.ss, stackOffset(cpu, distance), bytes, 0),
    );
}

/** Pops one slot as real mode does, where SP may wrap between slots. */
export function popSlot(cpu: CpuState, label: SlotLabel, size: SlotSize): number {
  const value = readSlot(cpu, 0, size);
  if (cpu.trace !== null) notePops(cpu, 0, size, { [label]: value });
  setStackPointer(cpu, stackOffset(cpu, size));
  return value;
}
