/** Turns one instruction into bytes, for both dialects. */
import { isInRmField, TWO_BYTE_ESCAPE, type Form, type OperandForm } from '../../x86/opcodes/forms';
import { PREFIX, SEGMENT_PREFIXES } from '../../x86/opcodes/prefixes';
import type {
  ResolvedInstruction,
  MemoryOperand,
  ResolvedOperand,
  Prefixes,
  ResolvedValue,
} from '../instruction';
import type { Bits } from '../program';
import { addressSizeOf, encodeAddress } from './address';
import { LOADS_CS, type EncodingProblem } from './explain';
import { fitsSignedByte, WIDTH_BYTES, type FormMatch } from './match';
import { isShortReach, selectForm, type EncodingContext } from './select';

export interface EncodedInstruction {
  /**
   * It is empty if no form fits. A value out of range is a problem, but leaves the length as it is.
   */
  bytes: number[];
  /** Where the fields of values marked `fixup` lie in `bytes`. */
  fixups: number[];
  problems: EncodingProblem[];
}

const FWAIT = 0x9b;
const SHORT_JCC = 0x70;
const NEAR_JMP = 0xe9;
const MOD_REGISTER = 0xc0;
const FIELD_RANGES = [1, 0x100, 0x10000, 0x1000000, 0x100000000];
const NO_PREFIXES: Prefixes = {};

/** Whether a number fits a field of `size` bytes, as NASM sees it: signed, unsigned or inverted. */
export function fitsField(number: number, size: number): boolean {
  const range = FIELD_RANGES[size] ?? 2 ** (size * 8);
  return number >= -range && number < range;
}

export function truncationWarning(number: number | bigint, size: number): EncodingProblem {
  const shown = number < 0 ? `${number}` : `${number} (0x${number.toString(16).toUpperCase()})`;
  return {
    id: 'value-truncated',
    subject: number,
    fieldSize: size,
    severity: 'warning',
    message: `${shown} does not fit in ${size * 8} bits, so its upper bits are lost`,
  };
}

function putValue(
  out: EncodedInstruction,
  value: ResolvedValue,
  size: number,
  operand: number,
): void {
  if (value.fixup) out.fixups.push(out.bytes.length);
  if (size > 0 && !fitsField(value.number, size)) {
    out.problems.push({ ...truncationWarning(value.number, size), operand });
  }
  for (let i = 0; i < size; i++) out.bytes.push((value.number >> (i * 8)) & 0xff);
}

function putSignedByte(
  out: EncodedInstruction,
  value: ResolvedValue,
  extendedSize: number,
  operand: number,
): void {
  if (!fitsField(value.number, extendedSize)) {
    out.problems.push({ ...truncationWarning(value.number, extendedSize), operand });
  } else if (!fitsSignedByte(value.number, extendedSize)) {
    const message = `${value.number} does not fit in a signed byte, which holds -128 to 127`;
    out.problems.push({
      id: 'signed-byte-overflow',
      subject: value.number,
      severity: 'warning',
      message,
      operand,
    });
  }
  out.bytes.push(value.number & 0xff);
}

function putRelative(
  out: EncodedInstruction,
  form: Form,
  target: ResolvedValue,
  size: number,
  address: number,
): void {
  const displacement = target.unknown ? 0 : target.number - (address + out.bytes.length + size);
  if (size === 1 && !isShortReach(displacement)) {
    const hasNearForm = form.operation === 'jmp' || form.operation === 'jcc';
    out.problems.push({
      id: 'short-jump-out-of-reach',
      message: `the target is ${Math.abs(displacement)} bytes away, and a short jump reaches only 128 back or 127 forward`,
      fix: hasNearForm
        ? 'Make it a near jump.'
        : `${form.mnemonic} has no longer form: aim it at a nearby jmp, or test the counter and use a conditional jump.`,
      operand: 0,
    });
  }
  for (let i = 0; i < size; i++) out.bytes.push((displacement >> (i * 8)) & 0xff);
}

/** The processor accepts prefixes in any order. Each dialect gets the order of its own assembler. */
function putPrefixes(
  bytes: number[],
  prefixes: Prefixes,
  { bits, dialect }: EncodingContext,
): void {
  const { wait, repeat, lock, segment, operandSize = bits, addressSize = bits } = prefixes;
  if (wait) bytes.push(FWAIT);
  if (repeat) bytes.push(PREFIX[repeat]);
  if (lock) bytes.push(PREFIX.lock);
  if (operandSize !== bits && dialect === 'tasm') bytes.push(PREFIX.operandSize);
  if (segment) bytes.push(SEGMENT_PREFIXES[segment.index]);
  if (operandSize !== bits && dialect === 'nasm') bytes.push(PREFIX.operandSize);
  if (addressSize !== bits) bytes.push(PREFIX.addressSize);
}

/** The prefixes that were written, joined with those that the mnemonic and operands call for. */
function allPrefixes(
  out: EncodedInstruction,
  written: Prefixes,
  found: FormMatch,
  operands: ResolvedOperand[],
): Prefixes {
  const { form, implied = NO_PREFIXES } = found.candidate;
  // Every field is named, because V8 is far slower with objects of many shapes.
  const prefixes: Prefixes = {
    wait: written.wait ?? implied.wait,
    lock: written.lock,
    repeat: written.repeat ?? implied.repeat,
    segment: written.segment,
    operandSize: written.operandSize,
    addressSize: written.addressSize ?? implied.addressSize,
  };
  if (found.operandSize) prefixes.operandSize ??= found.operandSize === 2 ? 16 : 32;
  for (let operand = 0; operand < operands.length; operand++) {
    const memory = operands[operand];
    if (memory.kind !== 'memory') continue;
    prefixes.addressSize ??= addressSizeOf(memory);
    if (!memory.segment) continue;
    if (form.operands[operand].addressing === 'Y') {
      if (memory.segment.name === 'es') continue;
      out.problems.push({
        message: 'the destination of a string instruction is always in ES',
        operand,
      });
    } else if (prefixes.segment && prefixes.segment !== memory.segment) {
      out.problems.push({
        message: 'this instruction has two different segment overrides',
        operand,
      });
    } else prefixes.segment = memory.segment;
  }
  return prefixes;
}

function putMemory(
  out: EncodedInstruction,
  memory: MemoryOperand,
  reg: number,
  addressSize: Bits,
  operand: number,
): void {
  const address = encodeAddress(memory, addressSize);
  if ('message' in address) {
    out.problems.push({ ...address, operand });
    return;
  }
  out.bytes.push(address.modRm | (reg << 3));
  if (address.sib !== undefined) out.bytes.push(address.sib);
  if (address.displacementSize === 1)
    putSignedByte(out, memory.displacement, addressSize / 8, operand);
  else putValue(out, memory.displacement, address.displacementSize, operand);
}

function registerIn(
  form: Form,
  operands: ResolvedOperand[],
  isField: (operand: OperandForm) => boolean,
): number {
  const index = form.operands.findIndex(isField);
  const operand = index < 0 ? undefined : operands[index];
  return operand?.kind === 'register' ? operand.register.index : 0;
}

const isInOpcode = ({ addressing }: OperandForm): boolean => addressing === 'Z';
const isInRegField = ({ addressing }: OperandForm): boolean =>
  addressing.length === 1 && 'GSCDTP'.includes(addressing);

function putOpcode(
  out: EncodedInstruction,
  form: Form,
  operands: ResolvedOperand[],
  addressSize: Bits,
): void {
  if (form.opcode > 0xff) out.bytes.push(TWO_BYTE_ESCAPE);
  out.bytes.push((form.opcode & 0xff) + registerIn(form, operands, isInOpcode));
  if (form.fixedModRm !== undefined) out.bytes.push(form.fixedModRm);
  else if (form.hasModRm) {
    const reg = form.digit ?? registerIn(form, operands, isInRegField);
    const index = form.operands.findIndex(isInRmField);
    const rm = operands[index];
    if (rm.kind === 'memory') putMemory(out, rm, reg, addressSize, index);
    else out.bytes.push(MOD_REGISTER | (reg << 3) | registerIn(form, operands, isInRmField));
  }
}

function putImmediates(
  out: EncodedInstruction,
  found: FormMatch,
  operands: ResolvedOperand[],
  addressSize: Bits,
  context: EncodingContext,
): void {
  const { form } = found.candidate;
  const operandSize = found.operandSize || context.bits / 8;
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (operand.kind === 'register') continue;
    const { addressing, width } = form.operands[index];
    const size = WIDTH_BYTES[width] ?? operandSize;
    if (operand.kind === 'far') {
      putValue(out, operand.offset, operandSize, index);
      putValue(out, operand.selector, 2, index);
    } else if (operand.kind === 'memory') {
      if (addressing === 'O') putValue(out, operand.displacement, addressSize / 8, index);
    } else if (operand.kind === 'immediate') {
      if (addressing === 'J') putRelative(out, form, operand.value, size, context.address);
      else if (width === 'bs') putSignedByte(out, operand.value, operandSize, index);
      else if (addressing === 'I') putValue(out, operand.value, size, index);
    }
  }
}

/** Reports instructions that can be encoded, but that raise #UD when they run. */
function warnOfInvalid(
  out: EncodedInstruction,
  form: Form,
  operands: ResolvedOperand[],
  lock = false,
): void {
  const [first] = operands;
  if (form.operation === 'mov' && first.kind === 'register' && first.register.name === 'cs') {
    out.problems.push({ ...LOADS_CS, isEncodable: true });
  }
  if (lock && !(form.lockable && operands.some(({ kind }) => kind === 'memory'))) {
    const message =
      'lock works only on an instruction that reads, changes and writes memory, so this raises #UD';
    out.problems.push({ id: 'lock-not-allowed', severity: 'warning', message });
  }
}

/** `imul ax, 5` means `imul ax, ax, 5`. */
function inFull({ mnemonic, operands }: ResolvedInstruction): ResolvedOperand[] {
  const isShortImul =
    mnemonic === 'imul' && operands.length === 2 && operands[1].kind === 'immediate';
  return isShortImul ? [operands[0], ...operands] : operands;
}

export function encodeInstruction(
  instruction: ResolvedInstruction,
  context: EncodingContext,
): EncodedInstruction {
  const out: EncodedInstruction = { bytes: [], fixups: [], problems: [] };
  const { mnemonic, prefixes: written = NO_PREFIXES } = instruction;
  putPrefixes(out.bytes, written, context);
  if (mnemonic === '') return out;
  const operands = inFull(instruction);
  const found = selectForm(mnemonic, operands, out.bytes.length, context);
  out.bytes = [];
  if ('message' in found) {
    out.problems.push(found);
    return out;
  }
  const { form } = found.candidate;
  const prefixes = allPrefixes(out, written, found, operands);
  const addressSize = prefixes.addressSize ?? context.bits;
  putPrefixes(out.bytes, prefixes, context);
  if (context.before386 && form.operation === 'jcc' && form.operands[0].width === 'v') {
    out.bytes.push(SHORT_JCC + ((form.condition ?? 0) ^ 1), 1 + context.bits / 8, NEAR_JMP);
  } else putOpcode(out, form, operands, addressSize);
  putImmediates(out, found, operands, addressSize, context);
  warnOfInvalid(out, form, operands, prefixes.lock);
  return out;
}
