/** A memory operand's ModR/M, SIB and displacement (SDM vol. 2, tables 2-1 to 2-3). */
import type { SourceProblem } from '../diagnostics';
import type { MemoryOperand } from '../instruction';
import type { Bits } from '../program';
import { ESP_INDEX } from '../registers';
import { fitsSignedByte } from './match';

interface EncodedAddress {
  /** The ModR/M byte with its mod and r/m fields set, and its reg field left 0. */
  modRm: number;
  sib?: number;
  displacementSize: number;
}

const RM_16 = ['bx+si', 'bx+di', 'bp+si', 'bp+di', 'si', 'di', 'bp', 'bx'];
const RM_16_DIRECT = 6;
const RM_SIB = 4;
const RM_32_DIRECT = 5;
const SCALES = [1, 2, 4, 8];

/** The address size that the operand itself demands, if any. */
export function addressSizeOf({ base, index, displacementSize }: MemoryOperand): Bits | undefined {
  const size = (base ?? index)?.size ?? displacementSize;
  return size === 4 ? 32 : size === 2 ? 16 : undefined;
}

function withDisplacement(
  memory: MemoryOperand,
  rm: number,
  fullSize: number,
  required: boolean,
): EncodedAddress {
  const { number, relocatable, unknown } = memory.displacement;
  const mayShrink = memory.displacementSize === undefined && !relocatable && !unknown;
  if (mayShrink && !required && number % 2 ** (fullSize * 8) === 0)
    return { modRm: rm, displacementSize: 0 };
  if (memory.displacementSize === 1 || (mayShrink && fitsSignedByte(number, fullSize))) {
    return { modRm: 0x40 | rm, displacementSize: 1 };
  }
  return { modRm: 0x80 | rm, displacementSize: fullSize };
}

function address16(memory: MemoryOperand): EncodedAddress | SourceProblem {
  if (!memory.base && !memory.index) return { modRm: RM_16_DIRECT, displacementSize: 2 };
  const names = [memory.base?.name, memory.index?.name].filter((name) => name !== undefined);
  if (memory.index && memory.scale !== 1) {
    return {
      message: 'a 16-bit address cannot multiply a register',
      fix: `Use 32-bit registers, as in [e${memory.index.name}*${memory.scale}].`,
    };
  }
  const rm = RM_16.indexOf(names.sort().join('+'));
  if (rm >= 0) return withDisplacement(memory, rm, 2, rm === RM_16_DIRECT);
  return {
    message: `[${names.join('+')}] is not a possible 16-bit address`,
    fix: 'Use BX or BP, SI or DI, or one of each pair. Any 32-bit register works too.',
  };
}

function address32(memory: MemoryOperand): EncodedAddress | SourceProblem {
  let { base, index } = memory;
  if (index?.index === ESP_INDEX && memory.scale === 1) [base, index] = [index, base];
  if (index?.index === ESP_INDEX) {
    return { message: 'ESP cannot be an index', fix: 'Copy it to another register first.' };
  }
  const scale = index ? SCALES.indexOf(memory.scale) : 0;
  if (scale < 0) {
    return { message: `an index can be multiplied by 1, 2, 4 or 8, but not by ${memory.scale}` };
  }
  const sib = (scale << 6) | ((index?.index ?? ESP_INDEX) << 3) | (base?.index ?? RM_32_DIRECT);
  if (!base) {
    return index
      ? { modRm: RM_SIB, sib, displacementSize: 4 }
      : { modRm: RM_32_DIRECT, displacementSize: 4 };
  }
  const required = base.index === RM_32_DIRECT;
  if (!index && base.index !== ESP_INDEX) return withDisplacement(memory, base.index, 4, required);
  return { ...withDisplacement(memory, RM_SIB, 4, required), sib };
}

export function encodeAddress(
  memory: MemoryOperand,
  addressSize: Bits,
): EncodedAddress | SourceProblem {
  for (const register of [memory.base, memory.index]) {
    if (!register) continue;
    if (register.class !== 'general' || register.size === 1) {
      const fix =
        register.class === 'segment'
          ? `A segment register goes before a colon, as in [${register.name}:bx].`
          : 'Use a 16- or 32-bit general register.';
      return { message: `${register.name.toUpperCase()} cannot be part of an address`, fix };
    }
    if (register.size * 8 !== addressSize) {
      return { message: 'an address cannot mix 16-bit and 32-bit parts' };
    }
  }
  const forced = memory.displacementSize ?? 1;
  if (forced > 1 && forced * 8 !== addressSize) {
    return { message: `a ${addressSize}-bit address cannot have a ${forced * 8}-bit displacement` };
  }
  return addressSize === 16 ? address16(memory) : address32(memory);
}
