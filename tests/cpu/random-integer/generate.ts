/** Draws random instructions. iced-x86 says how long each is, and which flags count after it. */
import { Decoder, DecoderOptions, RflagsBits } from 'iced-x86';
import { FORMS, type Form } from '../../../src/lib/x86/opcodes/forms';
import { SEGMENT_PREFIXES } from '../../../src/lib/x86/opcodes/prefixes';
import { Random } from '../../../src/lib/x86/random';
import { CASE_COUNT, LONGEST, awkwardValue, type Case } from './rom';

/** A NOP by the manual, but Bochs raises #UD for it on a model without SSE. */
const PREFETCH = 0x0f18;

/** These leave the harness, or have sweeps of their own. */
const LEFT_OUT = /^(l[c-gs]s|int.*|iret|retf|popf|in|ins|out|outs|cli|sti)$/;
const BY_OPERATION = new Map<string, Form[]>();
for (const form of FORMS) {
  const [first] = form.operands;
  const loadsSegment = form.operation !== 'push' && /^(S|segment)$/.test(first?.addressing);
  if (form.group !== 'integer' || LEFT_OUT.test(form.operation)) continue;
  if (loadsSegment || first?.width === 'p' || form.opcode === PREFETCH) continue;
  BY_OPERATION.set(form.operation, [...(BY_OPERATION.get(form.operation) ?? []), form]);
}
const OPERATIONS = [...BY_OPERATION.keys()].sort();

const FLAG_BITS = [
  [RflagsBits.CF, 0x001],
  [RflagsBits.PF, 0x004],
  [RflagsBits.AF, 0x010],
  [RflagsBits.ZF, 0x040],
  [RflagsBits.SF, 0x080],
  [RflagsBits.OF, 0x800],
];

function candidate(random: Random) {
  const form = random.pick(BY_OPERATION.get(random.pick(OPERATIONS))!);
  const isString = form.operands.some(({ addressing }) => /^[XY]$/.test(addressing));
  const inOpcode = form.operands.some(({ addressing }) => addressing === 'Z');
  const bytes: number[] = [];
  if (random.chance(0.3)) bytes.push(0x66);
  if (random.chance(0.25)) bytes.push(0x67);
  if (random.chance(0.2)) bytes.push(random.pick(SEGMENT_PREFIXES));
  if (random.chance(form.lockable ? 0.1 : 0.01)) bytes.push(0xf0);
  if (isString && random.chance(0.7)) bytes.push(random.pick([0xf2, 0xf3]));
  if (form.opcode > 0xff) bytes.push(0x0f);
  bytes.push((form.opcode & 0xff) + (inOpcode ? random.between(0, 7) : 0));
  if (form.hasModRm) {
    const mod = random.pick([0, 1, 2, 3, 3]);
    bytes.push((mod << 6) | ((form.digit ?? random.between(0, 7)) << 3) | random.between(0, 7));
  }
  // A branch goes forward, so that it cannot land inside itself.
  const branches = form.operands[0]?.addressing === 'J';
  const tail = [0, 1, 2].map(() => (branches ? random.between(0, 0x7f) : awkwardValue(random)));
  return { bytes: [...bytes, ...new Uint8Array(Int32Array.from(tail).buffer)], isString };
}

function randomCase(random: Random): Case {
  for (;;) {
    const bits = random.pick([16, 32]);
    const { bytes, isString } = candidate(random);
    const decoder = new Decoder(bits, Uint8Array.from(bytes), DecoderOptions.NoInvalidCheck);
    const decoded = decoder.decode();
    const { length, isInvalid, rflagsUndefined } = decoded;
    decoded.free();
    decoder.free();
    if (isInvalid || length > LONGEST) continue;

    const counted = FLAG_BITS.reduce(
      (mask, [flag, bit]) => (rflagsUndefined & flag ? mask & ~bit : mask),
      0xffff,
    );
    const options = (bits === 32 ? 1 : 0) | (random.chance() ? 2 : 0) | (isString ? 4 : 0);
    return { code: Uint8Array.from(bytes.slice(0, length)), options, counted };
  }
}

export function randomCases(seed: number) {
  const random = new Random(seed);
  return Array.from({ length: CASE_COUNT }, () => randomCase(random));
}
