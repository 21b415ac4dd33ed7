/** Builds the ROM that harness.asm describes. iced-x86 says how long each instruction is, and which flags count. */
import { readFileSync } from 'node:fs';
import { Decoder, DecoderOptions, RflagsBits } from 'iced-x86';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { FORMS, type Form } from '../../../src/lib/x86/opcodes/forms';
import { SEGMENT_PREFIXES } from '../../../src/lib/x86/opcodes/prefixes';
import { Random } from '../../../src/lib/x86/random';
import { BareMachine } from '../bare-machine';

export const RECORDED_SEED = 386;
export const RECORDING = new URL('bochs.txt', import.meta.url);
export const CASE_COUNT = 4096;
const CASE_SIZE = 16;
const LONGEST = 13;
const VALUES = 0x18000;
const INT3 = 0xcc;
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

function awkwardValue(random: Random) {
  const edge = random.pick([0, 0, 0x80, 0x100, 0x1000, 0x8000, 0x10000, 0x80000000]);
  return random.pick([
    random.dword(),
    random.dword(),
    random.dword() >> random.between(8, 28),
    random.between(0, 40),
    edge + random.between(-2, 1),
  ]);
}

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

function randomCase(random: Random) {
  for (;;) {
    const bits = random.pick([16, 32]);
    const { bytes, isString } = candidate(random);
    const decoder = new Decoder(bits, Uint8Array.from(bytes), DecoderOptions.NoInvalidCheck);
    const decoded = decoder.decode();
    const { length, isInvalid, rflagsUndefined } = decoded;
    const text = `${bits}-bit ${decoded.toString()} (${Buffer.from(bytes).toString('hex', 0, length)})`;
    decoded.free();
    decoder.free();
    if (isInvalid || length > LONGEST) continue;

    const counted = FLAG_BITS.reduce(
      (mask, [flag, bit]) => (rflagsUndefined & flag ? mask & ~bit : mask),
      0xffff,
    );
    const options = (bits === 32 ? 1 : 0) | (random.chance() ? 2 : 0) | (isString ? 4 : 0);
    const record = new Uint8Array(CASE_SIZE).fill(INT3);
    record.set(bytes.slice(0, length));
    record.set([options, counted & 0xff, counted >> 8], LONGEST);
    return { text, record };
  }
}

export function buildRom(seed: number) {
  const random = new Random(seed);
  const harness = readFileSync(new URL('harness.asm', import.meta.url), 'utf8');
  const rom = new Uint8Array(0x20000);
  rom.set(assembleText(harness, { kind: 'rom' }).program!.bytes, 0x10000);
  const values = Int32Array.from({ length: 1024 }, () => awkwardValue(random));
  rom.set(new Uint8Array(values.buffer), VALUES);
  const cases = Array.from({ length: CASE_COUNT }, () => randomCase(random));
  cases.forEach(({ record }, index) => rom.set(record, index * CASE_SIZE));
  return { rom, names: cases.map(({ text }) => text) };
}

/** The instructions for which our processor gives another hash than the one in `expected`. */
export function disagreements(seed: number, expected: string) {
  const { rom, names } = buildRom(seed);
  const machine = new BareMachine();
  machine.memory.mapRom(rom);
  machine.cpu.run(100_000_000);
  const hashOf = (text: string, index: number) => text.slice(index * 4, index * 4 + 4);
  const wanted = expected.replace(/\s/g, '');
  return names.filter(
    (_, n) => !hashOf(wanted, n) || hashOf(machine.output, n) !== hashOf(wanted, n),
  );
}
