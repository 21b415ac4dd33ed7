/** The named values that an instruction reads and writes, taken from its trace. */
import { nameOfRegister } from '../../../../assembler/registers';
import { truncate } from '../../../../cpu/state/registers';
import {
  eventsOf,
  type AccessEvent,
  type RegisterValues,
  type SegmentRegisterName,
} from '../../../../cpu/trace';
import type { Operand } from '../../../../x86/decoder';
import { rawOfBytes } from '../../../../x86/field';
import { hex } from '../../../../x86/hex';
import type { InstructionStep } from '../instruction';
import { generalKey, generalName } from '../memory-operand';
import { offsetText, upper } from '../phrases';

export interface Value {
  readonly name: string;
  /** A `result` is worked out and then kept nowhere. */
  readonly place: 'register' | 'memory' | 'constant' | 'result';
  /** In bytes. */
  readonly size: number;
  /** Undefined if the read faulted, or if the value is `text`. */
  readonly bits?: bigint;
  /** Words in place of a number, such as "halted". */
  readonly text?: string;
  /** What its place held before it was written. */
  readonly old?: bigint;
  /** What part it plays, such as "remainder". */
  readonly note?: string;
  /** The highlight key of its register. */
  readonly key?: string;
}

export const digitsOf = ({ bits, size, text }: Value): string =>
  text ?? (bits === undefined ? '?' : hex(bits, size * 2));

export function registerValue(id: string, value: number, size = 4, name = upper(id)): Value {
  return { name, place: 'register', size, bits: BigInt(truncate(value, size)), key: `reg:${id}` };
}

export function constant(value: number, size: number, name = 'constant'): Value {
  return { name, place: 'constant', size, bits: BigInt(truncate(value, size)) };
}

export function generalValue({ general }: RegisterValues, index: number, size: number): Value {
  const value = size === 1 ? general[index & 3] >>> ((index >> 2) * 8) : general[index];
  const bits = BigInt(truncate(value, size));
  const [name, key] = [generalName(index, size), generalKey(index, size)];
  return { name, place: 'register', size, bits, key };
}

/** An instruction pointer, as IP in 16-bit code if that is enough, and otherwise as EIP. */
export function pointerValue({ bits }: InstructionStep, eip: number): Value {
  const isShort = bits === 16 && eip <= 0xffff;
  return registerValue('eip', eip, isShort ? 2 : 4, isShort ? 'IP' : 'EIP');
}

/** The offset of the instruction that follows this one in memory. */
export const nextOffset = ({ executed }: InstructionStep): number =>
  (executed.before.eip + executed.instruction.length) >>> 0;

/** The offset that a relative jump names. */
export function targetOffset(step: InstructionStep): number {
  const { operands, operandSize } = step.executed.instruction;
  return truncate(nextOffset(step) + operands[0].value, operandSize);
}

export function memoryValue(step: InstructionStep, access: AccessEvent): Value {
  const { segment, offset, size, bytes } = access;
  const name = `[${upper(segment?.register ?? '')}:${offsetText(offset ?? 0, step.bits === 32)}]`;
  return { name, place: 'memory', size, bits: bytes.length > 0 ? rawOfBytes(bytes) : undefined };
}

/** The operands that were read from memory, or written to it. An update that faults counts as a read. */
export function memoryValues(step: InstructionStep, write: boolean): Value[] {
  return eventsOf(step.events, 'access')
    .filter(({ purpose }) => purpose === 'data')
    .filter((access) => (access.write && access.bytes.length > 0) === write)
    .map((access) => memoryValue(step, access));
}

/** An operand as `registers` have it. One in memory is the instruction's first read. */
export function operandValue(
  step: InstructionStep,
  registers: RegisterValues,
  { kind, value, size }: Operand,
): Value {
  switch (kind) {
    case 'register':
      return generalValue(registers, value, size);
    case 'segment': {
      const id = nameOfRegister('segment', value) as SegmentRegisterName;
      return registerValue(id, registers.selectors[id], 2);
    }
    case 'control':
    case 'debug':
      return registerValue(nameOfRegister(kind, value), registers[kind][value]);
    case 'mmx':
      return { name: `MM${value}`, place: 'register', size: 8, bits: registers.fpu.mm(value) };
    case 'immediate':
      return constant(value, size);
    case 'relative':
      return constant(targetOffset(step), step.executed.instruction.operandSize, 'target');
    case 'far':
      return constant(value, size - 2, 'offset');
    default:
      return memoryValues(step, false).at(0) ?? { name: 'memory', place: 'memory', size };
  }
}

/** The sentence that says what a place holds afterwards. */
export function becomes(value: Value): string {
  const { name, place, old, bits } = value;
  const digits = digitsOf(value);
  if (place === 'result') return `The result is ${digits}, which is not stored anywhere.`;
  if (place === 'memory') return `The value ${digits} is written to ${name}.`;
  return old !== undefined && old === bits
    ? `${name} gets ${digits}, which it held already.`
    : `${name} becomes ${digits}.`;
}
