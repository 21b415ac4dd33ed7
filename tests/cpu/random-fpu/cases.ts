/** Seeded x87 and MMX instructions on awkward values, in the layout that harness.asm describes. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { Machine } from '../../../src/lib/pc/machine';
import { FORMS, isInRmField, type Form } from '../../../src/lib/x86/opcodes/forms';
import { Random } from '../../../src/lib/x86/random';

export const RECORDED_SEED = 87;
export const RECORDING = new URL('bochs.txt', import.meta.url);
const CASE_COUNT = 2800;
const SECTOR = 512;
const [STACK, OPERAND, FLAGS, CODE] = [28, 108, 216, 256];
const RET = 0xc3;
const AT_BX = 0b00_000_111;

/** Bochs does not round these correctly, so x87.test.ts checks them against exact values. */
const TRANSCENDENTAL = /^f(2xm1|yl2x|yl2xp1|ptan|patan|sin|cos|sincos)$/;
const COMPARED = FORMS.filter(
  ({ group, operation }) => /^(x87|mmx)$/.test(group) && !TRANSCENDENTAL.test(operation),
);

/** Runs of ones and zeros land on the ties and carries that rounding can get wrong. */
function awkwardBits(random: Random, width: number) {
  const run = () => (1n << BigInt(random.between(0, width))) - 1n;
  const noise = (BigInt(random.dword()) << 32n) | BigInt(random.dword());
  const bits = random.pick([
    noise,
    noise,
    noise & ~run(),
    noise | run(),
    run() ^ run(),
    ~run(),
    0n,
  ]);
  return BigInt.asUintN(width, bits);
}

function awkwardFloat(random: Random, bytes: number) {
  const exponentBits = bytes === 4 ? 8 : bytes === 8 ? 11 : 15;
  const width = bytes * 8 - 1 - exponentBits;
  const top = 2 ** exponentBits - 1;
  const edge = random.pick([15, 31, 63, 127, -126, -149, 1023, -1022, -1074, top >> 2, -top >> 2]);
  const near = (power: number, spread: number) =>
    (top >> 1) + power + random.between(-spread, spread);
  const ordinary = [near(0, 2), near(0, 8), near(0, 70), near(edge, 2)];
  const extreme = [0, 0, top, top, random.between(1, 3), top - 1, random.between(0, top)];
  const exponent = random.pick(random.chance(0.7) ? ordinary : extreme) & top;
  let significand = awkwardBits(random, width);
  if (bytes === 10 && random.chance(0.97)) {
    significand = BigInt.asUintN(63, significand) | (exponent === 0 ? 0n : 1n << 63n);
  }
  return (BigInt((random.between(0, 1) << exponentBits) | exponent) << BigInt(width)) | significand;
}

function put(record: Buffer, at: number, length: number, bits: bigint) {
  for (let n = 0; n < length; n++) record[at + n] = Number((bits >> BigInt(8 * n)) & 0xffn);
}

function instructionBytes(random: Random, form: Form) {
  const bytes = form.opcode > 0xff ? [0x0f, form.opcode & 0xff] : [form.opcode];
  if (form.group === 'x87' && random.chance()) bytes.unshift(0x66);
  const place = form.operands.find(isInRmField)?.addressing;
  if (form.fixedModRm !== undefined) return [...bytes, form.fixedModRm];
  if (!place) return bytes;
  const inMemory = place === 'M' || (/^[EQ]$/.test(place) && random.chance());
  const register = place === 'E' ? 0 : random.between(0, 7);
  bytes.push(((form.digit ?? random.between(0, 7)) << 3) | (inMemory ? AT_BX : 0xc0 | register));
  return place === 'N' ? [...bytes, random.between(0, 70)] : bytes;
}

function randomCase(random: Random, form: Form) {
  const record = Buffer.alloc(SECTOR).map(() => random.dword()) as Buffer;
  const unmasked = random.chance(0.3) ? random.between(0, 0x3f) : 0;
  const top = random.between(0, 7);
  const tags =
    (random.chance(0.15) ? random.dword() : 0) |
    (random.chance(0.9) ? 3 << (2 * ((top + 7) & 7)) : 0);
  record.writeUint16LE((random.between(0, 15) << 8) | (0x7f ^ unmasked), 0);
  record.writeUint16LE((random.dword() & 0x4700) | (top << 11), 4);
  record.writeUint16LE(tags & 0xffff, 8);
  record.writeUint16LE(random.dword() & 0x08d5, FLAGS);

  const first = awkwardFloat(random, 10);
  for (let i = 0; i < 8; i++) {
    const nearFirst = first ^ random.pick([0n, 1n, 1n << 79n]);
    const x87 = i === 0 || random.chance(0.1) ? nearFirst : awkwardFloat(random, 10);
    put(record, STACK + 10 * i, 10, form.group === 'mmx' ? awkwardBits(random, 64) : x87);
  }
  const size = { d: 4, q: 8, t: 10 }[form.operands[0]?.width as string] ?? 2;
  const isFloat = /^f[^ib]/.test(form.operation) && size > 2;
  put(
    record,
    OPERAND,
    isFloat ? size : 8,
    isFloat ? awkwardFloat(random, size) : awkwardBits(random, 64),
  );

  const code = instructionBytes(random, form);
  record.set([...code, RET], CODE);
  return { form, record, name: `${form.operation} (${Buffer.from(code).toString('hex')})` };
}

export function buildImage(seed: number, forms = COMPARED) {
  const random = new Random(seed);
  const cases = Array.from({ length: CASE_COUNT }, (_, n) =>
    randomCase(random, forms[n % forms.length]),
  );
  const { program } = assembleText(readFileSync(new URL('harness.asm', import.meta.url), 'utf8'));
  return { cases, image: Buffer.concat([program!.bytes, ...cases.map(({ record }) => record)]) };
}

export function runOnOurs(image: Uint8Array) {
  const machine = new Machine({ kind: 'boot', bytes: image });
  machine.run(100_000_000);
  return machine.debugOutput;
}

/** One short hash for each case that the harness printed. */
export function hashesOf(output: string) {
  const lines = output.match(/^[0-9a-f]{444}$/gm) ?? [];
  return lines.map((line) => createHash('sha1').update(line).digest('base64').slice(0, 3));
}
