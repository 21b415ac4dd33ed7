/** Turns values into the encoder's operands, choosing segment registers by ASSUME. */
import { fail, type ColumnRange } from '../diagnostics';
import type { ImmediateOperand, MemoryOperand, ResolvedValue } from '../instruction';
import { REGISTERS_BY_NAME, type Register } from '../registers';
import type { Pass } from './pass';
import { frameContains, offsetInFrame, type SegmentFrame } from './segments';
import { hasRegisters, isRelocated, type TasmValue } from './value';

/** An operand as it was written. */
export interface WrittenOperand {
  value: TasmValue;
  place: ColumnRange;
}

/** In the order in which they are tried. */
const SEGMENT_REGISTERS = ['ds', 'ss', 'es', 'cs', 'fs', 'gs'].flatMap(
  (name) => REGISTERS_BY_NAME.get(name) ?? [],
);
const [DS, SS, , CS] = SEGMENT_REGISTERS;

/** A label in code stands for its offset, unless it is written as memory. */
export function isMemory(value: TasmValue): boolean {
  if (hasRegisters(value) || value.override || value.inMemory) return true;
  return value.isAddress === true && (!value.type?.distance || value.bracketed === true);
}

export function resolveValue(pass: Pass, value: TasmValue): ResolvedValue {
  const { segment, unknown } = value;
  const relocatable = segment !== undefined && segment.at === undefined;
  return { number: pass.offsetOf(value), relocatable, unknown, fixup: isRelocated(value) };
}

export function immediateOperand(pass: Pass, value: TasmValue): ImmediateOperand {
  return { kind: 'immediate', value: resolveValue(pass, value) };
}

/** Addresses based on BP, EBP or ESP are in the stack segment (SDM vol. 1, table 3-5). */
function defaultSegment({ base, index, scale = 1 }: TasmValue): Register {
  const isStack =
    /^e?[bs]p$/.test(base?.name ?? '') ||
    index?.name === 'bp' ||
    (index?.name === 'esp' && scale === 1);
  return isStack ? SS : DS;
}

function assumedRegister(pass: Pass, { value, place }: WrittenOperand, usual: Register): Register {
  const { segment, frame } = value;
  const wanted = frame ?? segment;
  if (!wanted || !value.isAddress) return usual;
  const reaches = (register: Register): boolean => {
    const assumed = pass.assumed.get(register);
    return assumed === wanted || ('section' in wanted && frameContains(assumed, wanted));
  };
  const register = reaches(usual) ? usual : SEGMENT_REGISTERS.find(reaches);
  if (register) return register;
  if (!pass.assumesCs && wanted === pass.open.at(-1)) return CS;
  if (!pass.reportedFrames.has(wanted.name)) {
    pass.reportedFrames.add(wanted.name);
    pass.report({
      message: `no segment register is assumed to point to ${wanted.name}, where this lies`,
      fix: `Load DS with that segment and write ASSUME ds:${wanted.name}, or name a register, as in es:name.`,
      place,
    });
  }
  return usual;
}

/** With no register, TASM takes the address size from the variable's segment, or from the number. */
function directSize(pass: Pass, { segment, number, width, unknown }: TasmValue): number {
  if (width ?? segment) return width ?? (segment?.bits ?? 0) / 8;
  if (number > 0xffff || number < -0x10000) return 4;
  return unknown || number < 0 ? pass.bits / 8 : 2;
}

interface Access {
  /** The instruction only works out the address, like LEA. */
  addressOnly?: boolean;
  /** The segment register that it uses whatever is written, like ES for STOS. */
  fixed?: Register;
}

export function memoryOperand(
  pass: Pass,
  written: WrittenOperand,
  { addressOnly, fixed }: Access = {},
): MemoryOperand {
  const { value, place } = written;
  const { base, index, scale = 1, segment, type } = value;
  if (value.selector !== undefined) {
    fail(
      'a number cannot stand for a segment register',
      place,
      'Load it into a segment register such as ES, and write es:[offset].',
    );
  }
  const usual = fixed ?? defaultSegment(value);
  const register =
    value.override ?? (addressOnly || fixed ? usual : assumedRegister(pass, written, usual));
  const displacement = resolveValue(pass, value);
  const assumed = pass.assumed.get(register);
  if (segment && assumed && frameContains(assumed, segment)) {
    const frame: SegmentFrame = value.frame ?? assumed;
    displacement.number = value.number + offsetInFrame(frame, segment);
  }
  return {
    kind: 'memory',
    size: type?.distance ? undefined : type?.size,
    segment: register === usual || addressOnly ? undefined : register,
    base,
    index,
    scale,
    displacement,
    displacementSize: hasRegisters(value) ? undefined : directSize(pass, value),
  };
}
