/** Random operands and prefixes for an instruction form, with many values at the edges. */
import { decode } from '../../../src/lib/x86/decoder';
import type { Form } from '../../../src/lib/x86/opcodes/forms';
import { SEGMENT_PREFIXES } from '../../../src/lib/x86/opcodes/prefixes';
import type { Random } from '../../../src/lib/x86/random';

const [OPERAND_SIZE, ADDRESS_SIZE] = [0x66, 0x67];

/** A number near the end of a page, of 64 KB or of 4 GB, or where a sign changes. */
function nearAnEdge(random: Random) {
  const edges = [0, 0, 0, 0x80, 0x2000, 0x3000, 0x8000, 0x10000, 0x10000, 0x80000000];
  return random.pick(edges) + random.between(-1, 1) * random.between(0, random.pick([4, 40]));
}

export function anyValue(random: Random) {
  if (random.chance()) return nearAnEdge(random);
  return random.dword() >>> random.pick([0, 16, 16, 20, 24]);
}

/** The opcode of a form, with a random register or ModR/M byte if it has one. */
export function randomOpcode(random: Random, form: Form) {
  const bytes: number[] = [];
  if (form.opcode > 0xff) bytes.push(0x0f);
  const inOpcode = form.operands.some(({ addressing }) => addressing === 'Z');
  bytes.push((form.opcode & 0xff) + (inOpcode ? random.between(0, 7) : 0));
  const modRm = random.between(0, 0xff) | random.pick([0, 0xc0]);
  const withDigit = form.digit === undefined ? modRm : (modRm & 0xc7) | (form.digit << 3);
  if (form.hasModRm) bytes.push(form.fixedModRm ?? withDigit);
  return bytes;
}

export function randomEncoding(random: Random, form: Form, bits: 16 | 32, prefixes: number[] = []) {
  const bytes = [...prefixes];
  for (const prefix of [OPERAND_SIZE, ADDRESS_SIZE, random.pick(SEGMENT_PREFIXES)]) {
    if (random.chance(0.15)) bytes.push(prefix);
  }
  bytes.push(...randomOpcode(random, form));
  const isBranch = form.operands.some(({ addressing }) => addressing === 'J');
  const number = () =>
    isBranch && random.chance(0.9) ? random.between(-12, 12) : anyValue(random);
  bytes.push(...new Uint8Array(Int32Array.of(number(), number(), number()).buffer));
  const { length } = decode((index) => bytes[index], bits);
  // Now and then an instruction is as long as one can be.
  const padding = random.chance(0.03) ? Math.max(15 - length, 0) : 0;
  return [...Array<number>(padding).fill(SEGMENT_PREFIXES[3]), ...bytes.slice(0, length)];
}
