/** Builds and runs the ROM that harness.asm describes. */
import { readFileSync } from 'node:fs';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { Random } from '../../../src/lib/x86/random';
import { BareMachine } from '../bare-machine';

/** One case a line, in hex: the instruction, its options, the flags that count, and Bochs's hash. */
export const RECORDING = new URL('bochs.txt', import.meta.url);
export const CASE_COUNT = 4096;
export const LONGEST = 13;
const CASE_SIZE = 16;
const HARNESS = 0x10000;
const VALUES = 0x18000;
const INT3 = 0xcc;

export interface Case {
  code: Uint8Array;
  options: number;
  counted: number;
}

export function awkwardValue(random: Random) {
  const edge = random.pick([0, 0, 0x80, 0x100, 0x1000, 0x8000, 0x10000, 0x80000000]);
  return random.pick([
    random.dword(),
    random.dword(),
    random.dword() >> random.between(8, 28),
    random.between(0, 40),
    edge + random.between(-2, 1),
  ]);
}

export function buildRom(cases: Case[], seed: number) {
  const random = new Random(seed);
  const harness = readFileSync(new URL('harness.asm', import.meta.url), 'utf8');
  const rom = new Uint8Array(2 * HARNESS).fill(INT3);
  rom.set(assembleText(harness, { kind: 'rom' }).program!.bytes, HARNESS);
  const values = Int32Array.from({ length: 1024 }, () => awkwardValue(random));
  rom.set(new Uint8Array(values.buffer), VALUES);
  cases.forEach(({ code, options, counted }, index) => {
    rom.set(code, index * CASE_SIZE);
    rom.set([options, counted & 0xff, counted >> 8], index * CASE_SIZE + LONGEST);
  });
  return rom;
}

/** The lines of a recording, from what the ROM printed. */
export function linesOf(cases: Case[], output: string) {
  return cases.map(({ code, options, counted }, n) =>
    [
      Buffer.from(code).toString('hex'),
      options,
      counted.toString(16),
      output.substr(n * 4, 4),
    ].join(' '),
  );
}

/** The recorded lines whose hash our processor does not give. */
export function disagreements(lines: string[], seed: number) {
  const cases = lines.map((line) => {
    const [code, options, counted] = line.split(' ');
    return {
      code: Buffer.from(code, 'hex'),
      options: Number(options),
      counted: parseInt(counted, 16),
    };
  });
  const machine = new BareMachine();
  machine.memory.mapRom(buildRom(cases, seed));
  machine.cpu.run(100_000_000);
  const ours = linesOf(cases, machine.output);
  return lines.filter((line, n) => line !== ours[n]);
}
