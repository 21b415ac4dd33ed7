/** An instruction made ready for the fast loop: everything that can be known before it runs. */
import type { Instruction, Operand } from '../../x86/decoder';
import type { CodePage } from './code-cache';
import type { CpuState } from '../state/cpu-state';
import { Shape } from './fast-loop';
import type { Handler } from '../state/handler';
import { handlerFor, isOrdinary } from '../instructions/handlers';
import { SHIFT_COUNT_MASK, spareBits } from '../instructions/integer/alu';
import { AH, DISCARDED, EDI, ESI, NO_REGISTER, maskOf, type Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import { Action, InMemory } from './operations';
import { WRITE_TAG } from '../memory/tlb';

/** Every field starts with a value of its lasting type, which keeps the compiled loop simple. */
export class Slot {
  shape: Shape = Shape.Undecoded;
  action: Action = Action.Move;
  /** Offsets in the page: of the first byte, and of the byte after the last. */
  offset = 0;
  end = 0;
  next: Slot = this;
  target: Slot = this;
  condition = 0;

  // Indexes into `cpu.words`. The right operand is that register ORed with the immediate.
  left = NO_REGISTER;
  right = NO_REGISTER;
  immediate = 0;
  output = DISCARDED;
  spare = 0;
  // 8 for AH, CH, DH and BH, and the bits of the output register that change.
  leftShift = 0;
  rightShift = 0;
  outputMask = 0;

  // The memory operand, or the stack slot.
  inMemory: InMemory = InMemory.Neither;
  segment: SegmentRegister;
  base = NO_REGISTER;
  index = NO_REGISTER;
  scale = 0;
  displacement = 0;
  addressMask = 0;
  size: Size = 4;
  writeTag = 0;

  /** The segment register that is pushed or loaded. */
  subject: SegmentRegister;
  instruction: Instruction | null = null;
  handler: Handler | null = null;

  constructor(offset: number, segment: SegmentRegister) {
    this.offset = offset | 0;
    this.segment = this.subject = segment;
  }

  get isDecoded(): boolean {
    return this.shape !== Shape.Undecoded;
  }

  /** Other slots point at this one, so it stays where it is and is decoded again when reached. */
  forget(): void {
    this.shape = Shape.Undecoded;
    this.end = 0;
  }

  /** Hands this place to the careful step. */
  leave(instruction: Instruction | null): void {
    this.shape = Shape.Leave;
    this.instruction = instruction;
  }
}

const ACTIONS: Record<string, Action | undefined> = {
  mov: Action.Move,
  lea: Action.Move,
  movzx: Action.ZeroExtend,
  movsx: Action.SignExtend,
  add: Action.Add,
  adc: Action.AddWithCarry,
  sub: Action.Subtract,
  cmp: Action.Subtract,
  sbb: Action.SubtractWithBorrow,
  and: Action.And,
  test: Action.And,
  or: Action.Or,
  xor: Action.Xor,
  inc: Action.Count,
  dec: Action.Count,
  neg: Action.Negate,
  not: Action.Not,
  shl: Action.ShiftLeft,
  shr: Action.ShiftRight,
  sar: Action.ShiftRightSigned,
  rol: Action.RotateLeft,
  ror: Action.RotateRight,
  imul: Action.Multiply,
  setcc: Action.Set,
  cmovcc: Action.MoveIf,
};

const WIDE_SHAPES: Partial<Record<Action, Shape>> = {
  [Action.Move]: Shape.Move,
  [Action.Add]: Shape.Add,
  [Action.Subtract]: Shape.Subtract,
  [Action.And]: Shape.And,
  [Action.Or]: Shape.Or,
  [Action.Xor]: Shape.Xor,
  [Action.Count]: Shape.Count,
  [Action.Negate]: Shape.Negate,
  [Action.ShiftLeft]: Shape.ShiftLeft,
  [Action.ShiftRight]: Shape.ShiftRight,
};

const NARROW_SHAPES: Partial<Record<Action, Shape>> = {
  [Action.Move]: Shape.MoveNarrow,
  [Action.Add]: Shape.Narrow,
  [Action.Subtract]: Shape.Narrow,
  [Action.And]: Shape.Narrow,
  [Action.Or]: Shape.Narrow,
  [Action.Xor]: Shape.Narrow,
  [Action.Count]: Shape.Narrow,
};

const BRANCH_SHAPES: Record<string, Shape | undefined> = {
  je: Shape.IfZero,
  jne: Shape.IfZero,
  jb: Shape.IfCarry,
  jae: Shape.IfCarry,
  jmp: Shape.Jump,
  call: Shape.Call,
  loop: Shape.Loop,
};

const TRANSFERS = new Set(['jcc', 'jmp', 'loop', 'call', 'ret']);

function wordOf({ kind, size, value }: Operand): number {
  if (kind !== 'register') return NO_REGISTER;
  return size === 1 ? value & ~AH : value | 0;
}

function shiftOf({ kind, size, value }: Operand): number {
  return kind === 'register' && size === 1 && value >= AH ? 8 : 0;
}

function setRight(slot: Slot, operand: Operand): void {
  slot.right = wordOf(operand);
  slot.rightShift = shiftOf(operand);
  slot.immediate = operand.kind === 'immediate' ? operand.value | 0 : 0;
}

function setOutput(slot: Slot, operand: Operand): void {
  slot.left = slot.output = wordOf(operand);
  slot.leftShift = shiftOf(operand);
  slot.outputMask = maskOf(operand.size) << slot.leftShift;
}

/** Instructions of the pattern "left = left action right". */
function calculation(slot: Slot, instruction: Instruction, action: Action): Shape {
  const { operands, form, address } = instruction;
  const [first, second, third] = operands;
  if (second.kind === 'segment') return Shape.Ordinary;
  const compares = form.operation === 'cmp' || form.operation === 'test';
  const extending = action === Action.ZeroExtend || action === Action.SignExtend;

  slot.action = action;
  slot.spare = spareBits(extending ? second.size : first.size);
  setOutput(slot, first);
  setRight(slot, third.kind === 'none' ? second : third);
  if (compares) slot.output = DISCARDED;
  if (action === Action.Count) slot.immediate = form.operation === 'inc' ? 1 : -1;
  if (third.kind !== 'none') {
    if (second.kind === 'memory') return Shape.Ordinary;
    slot.left = wordOf(second);
  }

  slot.base = address.base;
  slot.index = address.index;
  slot.scale = address.scale;
  slot.displacement = address.displacement;
  slot.addressMask = maskOf(instruction.addressSize);
  slot.size = (first.kind === 'memory' ? first.size : second.size) as Size;
  slot.inMemory = second.kind === 'memory' ? InMemory.Right : InMemory.Neither;
  if (first.kind === 'memory') slot.inMemory = InMemory.Left;
  slot.writeTag = first.kind === 'memory' && !compares ? WRITE_TAG : 0;
  if (form.operation === 'lea') return Shape.Address;
  if (first.kind === 'memory' && form.operation === 'mov') return Shape.Store;
  if (slot.inMemory !== InMemory.Neither)
    return action === Action.Move ? Shape.Load : Shape.Calculate;
  return first.size === 4 ? wideShape(slot) : (NARROW_SHAPES[action] ?? Shape.Calculate);
}

function wideShape({ action, immediate }: Slot): Shape {
  const shifts = action === Action.ShiftLeft || action === Action.ShiftRight;
  if (shifts && !(immediate & SHIFT_COUNT_MASK)) return Shape.Calculate;
  return WIDE_SHAPES[action] ?? Shape.Calculate;
}

function onStack(slot: Slot, cpu: CpuState, page: CodePage, size: Size, pushes: boolean): void {
  slot.segment = cpu.ss;
  slot.addressMask = maskOf(page.bigStack ? 4 : 2);
  slot.size = size;
  slot.writeTag = pushes ? WRITE_TAG : 0;
}

function stackOperation(
  slot: Slot,
  { form, operands, operandSize }: Instruction,
  cpu: CpuState,
  page: CodePage,
): Shape {
  const [operand] = operands;
  const pushes = form.operation === 'push';
  if (operand.kind === 'memory') return Shape.Ordinary;
  onStack(slot, cpu, page, operandSize, pushes);
  if (operand.kind === 'segment') return pushes ? Shape.PushSegment : Shape.PopSegment;
  setRight(slot, operand);
  setOutput(slot, operand);
  return pushes ? Shape.Push : Shape.Pop;
}

/** Without REP, LODS and STOS are moves from [eSI] and to ES:[eDI]. */
function singleString(slot: Slot, instruction: Instruction, cpu: CpuState): Shape {
  if (instruction.repeat) return Shape.Ordinary;
  const loads = instruction.form.operation === 'lods';
  const accumulator = instruction.operands[loads ? 0 : 1];
  const memory: Operand = { ...accumulator, kind: 'memory' };
  const operands = instruction.operands.with(loads ? 1 : 0, memory) as [Operand, Operand, Operand];
  const address = { ...instruction.address, base: loads ? ESI : EDI };
  calculation(slot, { ...instruction, operands, address }, Action.Move);
  if (!loads) slot.segment = cpu.es;
  return loads ? Shape.LoadString : Shape.StoreString;
}

/** Finds the slot at an offset, if that is in the same page. */
type Near = (offset: number) => Slot | null;

function transfer(
  slot: Slot,
  instruction: Instruction,
  cpu: CpuState,
  page: CodePage,
  near: Near,
): Shape {
  const { form, operands, operandSize, addressSize } = instruction;
  if (operandSize !== (page.bigCode ? 4 : 2)) return Shape.Ordinary;
  onStack(slot, cpu, page, operandSize, form.operation === 'call');
  slot.immediate = operands[0].value | 0;
  if (form.operation === 'ret') return Shape.Return;

  const target = operands[0].kind === 'relative' && near((slot.end + operands[0].value) | 0);
  if (!target) return Shape.Ordinary;
  slot.target = target;
  slot.outputMask = maskOf(addressSize);
  return BRANCH_SHAPES[form.mnemonic] ?? Shape.Branch;
}

function shapeOf(
  slot: Slot,
  instruction: Instruction,
  cpu: CpuState,
  page: CodePage,
  near: Near,
): Shape {
  if (!isOrdinary(instruction)) return Shape.System;
  const { operation } = instruction.form;
  const [first, second] = instruction.operands;
  if (operation === 'nop') return Shape.Nothing;
  if (operation === 'lods' || operation === 'stos') return singleString(slot, instruction, cpu);
  if (operation === 'div' && first.kind === 'register' && first.size > 1) {
    setOutput(slot, first);
    return Shape.Divide;
  }
  if (first.kind === 'segment') slot.subject = cpu.segments[first.value];
  if (first.kind === 'segment' && operation === 'mov') {
    if (second.kind !== 'register') return Shape.Ordinary;
    setRight(slot, second);
    return Shape.LoadSegment;
  }
  if (operation === 'push' || operation === 'pop')
    return stackOperation(slot, instruction, cpu, page);
  if (TRANSFERS.has(operation)) {
    return transfer(slot, instruction, cpu, page, near);
  }
  const action = operation === 'imul' && second.kind === 'none' ? undefined : ACTIONS[operation];
  return action === undefined ? Shape.Ordinary : calculation(slot, instruction, action);
}

/** Fills in a slot whose `offset` and `end` are set. */
export function prepare(
  slot: Slot,
  instruction: Instruction,
  cpu: CpuState,
  page: CodePage,
  near: Near,
): void {
  slot.instruction = instruction;
  slot.handler = handlerFor(instruction);
  slot.next = near(slot.end)!;
  slot.condition = instruction.form.condition ?? 0;
  slot.segment = cpu.segments[instruction.segment];
  slot.shape = shapeOf(slot, instruction, cpu, page, near);
}
