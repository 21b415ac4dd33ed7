/** Chooses the micro-op of an instruction, and works out its operands. */
import type { Instruction, Operand } from '../../x86/decoder';
import { handlerFor, handlerKey, isOrdinary } from '../instructions/handlers';
import { SHIFT_COUNT_MASK, spareBits } from '../instructions/integer/alu';
import type { CpuState } from '../state/cpu-state';
import { TRUTH_TABLES } from '../state/flags';
import {
  AH,
  DISCARDED,
  EBP,
  EDI,
  ESI,
  ESP,
  LOADED,
  NO_REGISTER,
  maskOf,
  type Size,
} from '../state/registers';
import { AluOperation } from './calculations';
import type { DecodedInstruction } from './decoded-instruction';
import { indirectLoadFor } from './indirect-loads';
import { MicroOp } from './micro-ops';

/** What an instruction's micro-op depends on, beside its bytes. */
interface Surroundings {
  readonly cpu: CpuState;
  readonly bigCode: boolean;
  readonly bigStack: boolean;
  /** The place at an offset from the start of the page. It may lie outside the page. */
  at(offset: number): DecodedInstruction;
}

const ALU_OPERATIONS: Record<string, AluOperation | undefined> = {
  mov: AluOperation.Move,
  lea: AluOperation.Move,
  movzx: AluOperation.ZeroExtend,
  movsx: AluOperation.SignExtend,
  add: AluOperation.Add,
  adc: AluOperation.AddWithCarry,
  sub: AluOperation.Subtract,
  cmp: AluOperation.Subtract,
  sbb: AluOperation.SubtractWithBorrow,
  and: AluOperation.And,
  test: AluOperation.And,
  or: AluOperation.Or,
  xor: AluOperation.Xor,
  inc: AluOperation.Count,
  dec: AluOperation.Count,
  neg: AluOperation.Negate,
  not: AluOperation.Not,
  shl: AluOperation.ShiftLeft,
  shr: AluOperation.ShiftRight,
  sar: AluOperation.ShiftRightSigned,
  rol: AluOperation.RotateLeft,
  ror: AluOperation.RotateRight,
  imul: AluOperation.Multiply,
  setcc: AluOperation.Set,
  cmovcc: AluOperation.MoveIf,
};

/** The calculations that have a micro-op of their own on 32 bits. */
const WIDE_MICRO_OPS: Partial<Record<AluOperation, MicroOp>> = {
  [AluOperation.Move]: MicroOp.Move,
  [AluOperation.Add]: MicroOp.Add,
  [AluOperation.Subtract]: MicroOp.Subtract,
  [AluOperation.And]: MicroOp.And,
  [AluOperation.Or]: MicroOp.Or,
  [AluOperation.Xor]: MicroOp.Xor,
  [AluOperation.Count]: MicroOp.Count,
  [AluOperation.Negate]: MicroOp.Negate,
  [AluOperation.ShiftLeft]: MicroOp.ShiftLeft,
  [AluOperation.ShiftRight]: MicroOp.ShiftRight,
};

const ALWAYS = -1;
const NEAR_TRANSFERS = new Set(['jcc', 'jmp', 'loop', 'call', 'ret']);

function cellOf({ kind, size, value }: Operand): number {
  if (kind === 'memory') return LOADED;
  if (kind !== 'register') return NO_REGISTER;
  return size === 1 ? value & ~AH : value | 0;
}

function shiftOf({ kind, size, value }: Operand): number {
  return kind === 'register' && size === 1 && value >= AH ? 8 : 0;
}

function setRight(op: DecodedInstruction, operand: Operand): void {
  op.right = cellOf(operand);
  op.rightShift = shiftOf(operand);
  op.immediate = operand.kind === 'immediate' ? operand.value | 0 : 0;
}

function setOutput(op: DecodedInstruction, operand: Operand): void {
  op.left = op.output = cellOf(operand);
  op.leftShift = shiftOf(operand);
  op.outputMask = maskOf(operand.size) << op.leftShift;
}

function setMemory(
  op: DecodedInstruction,
  { address, addressSize }: Instruction,
  size: number,
): void {
  op.size = size as Size;
  op.base = address.base;
  op.index = address.index;
  op.scale = address.scale;
  op.displacement = address.displacement;
  op.addressMask = maskOf(addressSize);
}

/** Describes the stack slot that a push writes or a pop reads. */
function setStack(op: DecodedInstruction, around: Surroundings, size: Size, pushes: boolean): void {
  op.size = size;
  op.segment = around.cpu.ss;
  op.base = ESP;
  op.index = NO_REGISTER;
  op.displacement = pushes ? -size : 0;
  op.addressMask = maskOf(around.bigStack ? 4 : 2);
}

/** Instructions of the pattern "left = left operation right". */
function calculating(
  op: DecodedInstruction,
  instruction: Instruction,
  kind: AluOperation,
): MicroOp {
  const { operation } = instruction.form;
  const [first, second, third] = instruction.operands;
  if (second.kind === 'segment') return MicroOp.Ordinary;
  const compares = operation === 'cmp' || operation === 'test';
  const extending = kind === AluOperation.ZeroExtend || kind === AluOperation.SignExtend;

  op.calculation = kind;
  op.spare = spareBits(extending ? second.size : first.size);
  setMemory(op, instruction, first.kind === 'memory' ? first.size : second.size);
  setOutput(op, first);
  setRight(op, third.kind === 'none' ? second : third);
  if (third.kind !== 'none') op.left = cellOf(second);
  if (kind === AluOperation.Count) op.immediate = operation === 'inc' ? 1 : -1;
  if (compares) op.output = DISCARDED;

  if (operation === 'lea') return first.size === 4 ? MicroOp.WideAddress : MicroOp.Address;
  if (first.kind === 'memory' && !compares)
    return kind === AluOperation.Move ? MicroOp.Store : MicroOp.Update;
  if (first.kind === 'memory' || second.kind === 'memory') {
    // A narrow operand is loaded with zeros above it.
    if (operation === 'mov' || operation === 'movzx')
      return first.size === 4 ? MicroOp.Load : MicroOp.LoadNarrow;
    return operation === 'cmp' ? MicroOp.Compare : MicroOp.CalculateFromMemory;
  }
  if (operation === 'movsx') return MicroOp.SignExtend;
  if (first.size === 4) return wideMicroOp(op);
  if (operation === 'test') return MicroOp.Test;
  return operation === 'mov' ? MicroOp.MoveNarrow : MicroOp.Calculate;
}

function wideMicroOp({ calculation, immediate }: DecodedInstruction): MicroOp {
  const shifts = calculation === AluOperation.ShiftLeft || calculation === AluOperation.ShiftRight;
  if (shifts && !(immediate & SHIFT_COUNT_MASK)) return MicroOp.Calculate;
  return WIDE_MICRO_OPS[calculation] ?? MicroOp.Calculate;
}

function pushOrPop(
  op: DecodedInstruction,
  instruction: Instruction,
  around: Surroundings,
): MicroOp {
  const [operand] = instruction.operands;
  const pushes = instruction.form.operation === 'push';
  if (operand.kind === 'memory') {
    setMemory(op, instruction, operand.size);
    return pushes ? MicroOp.PushFromMemory : MicroOp.Ordinary;
  }
  setStack(op, around, instruction.operandSize, pushes);
  setOutput(op, operand);
  setRight(op, operand);
  if (operand.kind === 'segment') return pushes ? MicroOp.PushSegment : MicroOp.PopSegment;
  return pushes ? MicroOp.Push : MicroOp.Pop;
}

/** LEAVE is a pop of eBP from the address in eBP. */
function leave(
  op: DecodedInstruction,
  { operandSize: size }: Instruction,
  around: Surroundings,
): MicroOp {
  setStack(op, around, size, false);
  setOutput(op, { kind: 'register', size, value: EBP });
  op.base = EBP;
  return MicroOp.Pop;
}

/** Without REP, LODS and STOS are moves from [eSI] and to ES:[eDI]. */
function singleString(op: DecodedInstruction, instruction: Instruction, cpu: CpuState): MicroOp {
  if (instruction.repeat) return MicroOp.Ordinary;
  const loads = instruction.form.operation === 'lods';
  const accumulator = instruction.operands[loads ? 0 : 1];
  const memory: Operand = { ...accumulator, kind: 'memory' };
  const operands = instruction.operands.with(loads ? 1 : 0, memory) as [Operand, Operand, Operand];
  const address = { ...instruction.address, base: loads ? ESI : EDI };
  calculating(op, { ...instruction, operands, address }, AluOperation.Move);
  if (!loads) op.segment = cpu.es;
  return loads ? MicroOp.LoadString : MicroOp.StoreString;
}

function nearTransfer(
  op: DecodedInstruction,
  instruction: Instruction,
  around: Surroundings,
): MicroOp {
  const { form, operands, operandSize, addressSize } = instruction;
  if (operandSize !== (around.bigCode ? 4 : 2)) return MicroOp.Ordinary;
  if (form.operation === 'ret') {
    setStack(op, around, operandSize, false);
    op.immediate = operands[0].value | 0;
    return MicroOp.Return;
  }

  if (operands[0].kind !== 'relative') return MicroOp.Ordinary;
  op.target = around.at((op.end + operands[0].value) | 0);
  op.outputMask = maskOf(addressSize);
  if (form.operation === 'loop') return MicroOp.Loop;
  if (form.operation === 'call') {
    setStack(op, around, operandSize, true);
    return MicroOp.Call;
  }
  const takenWhen = form.operation === 'jmp' ? ALWAYS : TRUTH_TABLES[op.condition];
  if (takenWhen === null) return MicroOp.Ordinary;
  op.takenWhen = takenWhen;
  return form.mnemonic === 'je' || form.mnemonic === 'jne' ? MicroOp.IfZero : MicroOp.Branch;
}

/** The immediate of a far transfer is its vector, its selector, or the bytes that it releases. */
function systemInstruction(op: DecodedInstruction, instruction: Instruction): MicroOp {
  const key = handlerKey(instruction);
  const [operand] = instruction.operands;
  op.immediate = operand.kind === 'far' ? instruction.selector : operand.value | 0;
  if (key === 'int') return MicroOp.Interrupt;
  if (key === 'call-far' && operand.kind === 'far') return MicroOp.CallFar;
  if (instruction.operandSize !== 4) return MicroOp.System;
  if (key === 'retf') return MicroOp.ReturnFar;
  return key === 'iret' ? MicroOp.InterruptReturn : MicroOp.System;
}

function microOpOf(
  op: DecodedInstruction,
  instruction: Instruction,
  around: Surroundings,
): MicroOp {
  if (!isOrdinary(instruction)) return systemInstruction(op, instruction);
  const { operation } = instruction.form;
  const [first, second] = instruction.operands;
  if (operation === 'nop') return MicroOp.Nothing;
  if (operation === 'leave') return leave(op, instruction, around);
  if (operation === 'lods' || operation === 'stos')
    return singleString(op, instruction, around.cpu);
  const usesEdx = operation === 'div' ? first.size > 1 : operation === 'mul' && first.size === 4;
  if (usesEdx && first.kind === 'register') {
    setOutput(op, first);
    setRight(op, first);
    return operation === 'div' ? MicroOp.Divide : MicroOp.MultiplyWide;
  }
  if (first.kind === 'segment') op.segmentOperand = around.cpu.segments[first.value];
  if (first.kind === 'segment' && operation === 'mov') {
    if (second.kind !== 'register') return MicroOp.Ordinary;
    setRight(op, second);
    return MicroOp.LoadSegment;
  }
  if (operation === 'push' || operation === 'pop') return pushOrPop(op, instruction, around);
  if (NEAR_TRANSFERS.has(operation)) return nearTransfer(op, instruction, around);
  const kind =
    operation === 'imul' && second.kind === 'none' ? undefined : ALU_OPERATIONS[operation];
  return kind === undefined ? MicroOp.Ordinary : calculating(op, instruction, kind);
}

/** Fills in a place whose `offset` and `end` are set. */
export function predecode(
  op: DecodedInstruction,
  instruction: Instruction,
  around: Surroundings,
): void {
  op.instruction = instruction;
  op.handler = indirectLoadFor(instruction) ?? handlerFor(instruction);
  op.next = around.at(op.end);
  op.condition = instruction.form.condition ?? 0;
  op.segment = around.cpu.segments[instruction.segment];
  op.microOp = microOpOf(op, instruction, around);
}
