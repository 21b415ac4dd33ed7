/** What an instruction reads: its operands, and the registers that it uses without naming them. */
import { AH, EAX, EBX, ECX, EDX } from '../../../../cpu/state/registers';
import type { RegisterValues } from '../../../../cpu/trace';
import { ABSENT, type Operand } from '../../../../x86/decoder';
import { FLAG_CF } from '../../../../x86/eflags';
import type { InstructionStep } from '../instruction';
import {
  constant,
  generalValue,
  memoryValues,
  operandValue,
  registerValue,
  type Value,
} from './values';

/** The operations that write their first operand and do not read it. */
const WRITES_FIRST = /^(mov([dq]|[sz]x)?|bs[fr]|lar|lsl|l[defgs]s|s[gil]dt|str|smsw)$/;
const READS_CARRY = /^(adc|sbb|rc[lr]|salc)$/;
export const ON_EFLAGS = /^(cl[cdi]|st[cdi]|cmc|sahf)$/;

/** The bytes of the general registers that an operand covers, as a mask like those of `RegisterUse`. */
export function bytesOf({ kind, value, size }: Operand): number {
  if (kind !== 'register') return 0;
  return size === 1 ? 1 << ((value & 3) * 4 + (value >> 2)) : ((1 << size) - 1) << (value * 4);
}

/** The general registers that a mask of bytes stands for, each as an operand. */
export function operandsOfBytes(mask: number): Operand[] {
  return Array.from({ length: 8 }, (_, index) => (mask >>> (index * 4)) & 0xf).flatMap(
    (bytes, index): Operand[] => {
      if (bytes === 0) return [];
      const size = bytes > 0b11 ? 4 : bytes === 0b11 ? 2 : 1;
      return [{ kind: 'register', size, value: bytes === 0b10 ? index + AH : index }];
    },
  );
}

/** Two registers as one number of twice the size, such as DX:AX. Two bytes are AX. */
export function pairValue(registers: RegisterValues, size: number, high = EDX, low = EAX): Value {
  if (size === 1) return generalValue(registers, EAX, 2);
  const [top, bottom] = [high, low].map((index) => generalValue(registers, index, size));
  const bits = ((top.bits ?? 0n) << BigInt(size * 8)) | (bottom.bits ?? 0n);
  return { ...bottom, name: `${top.name}:${bottom.name}`, size: size * 2, bits };
}

/** The parts of an address that is worked out and not used to reach memory. */
function addressParts({ executed: { instruction, before } }: InstructionStep): Value[] {
  const { address, addressSize: size } = instruction;
  const { base, index, scale, displacement } = address;
  const parts: Value[] = [];
  if (base !== ABSENT) parts.push({ ...generalValue(before, base, size), note: 'base' });
  if (index !== ABSENT)
    parts.push({ ...generalValue(before, index, size), note: `index, × ${1 << scale}` });
  if (displacement !== 0 || parts.length === 0)
    parts.push(constant(displacement, size, 'displacement'));
  return parts;
}

/** The inputs that neither an operand nor the use of a general register reveals. */
function systemInputs({ executed: { instruction, before } }: InstructionStep): Value[] {
  const { operation } = instruction.form;
  if (ON_EFLAGS.test(operation) && operation !== 'sahf')
    return [registerValue('eflags', before.eflags)];
  if (operation === 'lahf' || operation === 'into') return [registerValue('eflags', before.eflags)];
  if (operation === 'smsw' || operation === 'clts')
    return [registerValue('cr0', before.control[0])];
  if (operation === 'sldt') return [registerValue('ldtr', before.selectors.ldtr, 2)];
  if (operation === 'str') return [registerValue('tr', before.selectors.tr, 2)];
  if (operation === 'hlt')
    return [{ name: 'processor', place: 'register', size: 4, text: 'running' }];
  if (operation !== 'sgdt' && operation !== 'sidt') return [];
  const id = operation === 'sgdt' ? 'gdtr' : 'idtr';
  return tableValues(id, before[id]);
}

export function tableValues(id: string, table: { base: number; limit: number }): Value[] {
  const name = id.toUpperCase();
  return [
    registerValue(id, table.limit, 2, `${name} limit`),
    registerValue(id, table.base, 4, `${name} base`),
  ];
}

/** An instruction that faults may not have read everything, so the operands are listed in any case. */
export function inputsOf(step: InstructionStep): Value[] {
  const { instruction, before, use } = step.executed;
  const { form, selector } = instruction;
  const { operation } = form;
  const operands = instruction.operands.slice(0, form.operands.length);
  if (operation === 'nop') return [];
  if (operation === 'lea' || operation === 'invlpg') return addressParts(step);

  const skipsFirst =
    WRITES_FIRST.test(operation) || (operation === 'imul' && operands.length === 3);
  const read = operands.slice(skipsFirst ? 1 : 0);
  const reads = memoryValues(step, false);
  const named = read.flatMap((operand) => {
    if (operand.kind === 'memory' && reads.length > 0) return reads;
    const value = operandValue(step, before, operand);
    return operand.kind === 'far' ? [constant(selector, 2, 'segment'), value] : [value];
  });
  const { size } = instruction.operands[0];
  if (/^i?div$/.test(operation)) return [pairValue(before, size), ...named];
  if (/^i?mul$/.test(operation) && operands.length === 1)
    return [generalValue(before, EAX, size), ...named];
  if (operation === 'cmpxchg') return [generalValue(before, EAX, size), ...named];
  if (operation === 'cmpxchg8b')
    return [pairValue(before, 4), ...named, pairValue(before, 4, ECX, EBX)];

  // A task switch reads every register to save it, and a pointer to the stack is no operand.
  const saves = /^(jmp|call|retf|i(nt[13o]?|ret))$/.test(operation);
  const unnamed = saves ? 0 : read.reduce((mask, operand) => mask & ~bytesOf(operand), use.read);
  return [
    ...systemInputs(step),
    ...operandsOfBytes(unnamed).map((operand) => operandValue(step, before, operand)),
    ...named,
    ...(operation === 'xlat' ? reads : []),
    ...(READS_CARRY.test(operation)
      ? [registerValue('eflags', before.eflags & FLAG_CF, 1, 'CF')]
      : []),
  ];
}
