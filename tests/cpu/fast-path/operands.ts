/**
 * Every ordinary instruction form with many operands, fast and as a step. Nothing is in the way
 * here, so this tests how a fast route routes its operands. To run so many cases, it uses one
 * machine and compares only what such an instruction can change.
 */
import assert from 'node:assert/strict';
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { isOrdinary } from '../../../src/lib/cpu/instructions/handlers';
import {
  EDX,
  GENERAL_REGISTER_COUNT,
  NO_REGISTER,
  type Size,
} from '../../../src/lib/cpu/state/registers';
import { CR0_PE, CR0_PG } from '../../../src/lib/x86/control-registers';
import { decode } from '../../../src/lib/x86/decoder';
import { FLAG_DF, STATUS_FLAGS } from '../../../src/lib/x86/eflags';
import { FORMS } from '../../../src/lib/x86/opcodes/forms';
import { Random } from '../../../src/lib/x86/random';
import { firstDifference } from './difference';
import { ARENA, BIG, newComparison, resetMachine } from './paged-memory';
import { probe } from './probe';
import { anyValue, randomEncoding } from './random-encoding';

/** Every instruction is written here, so each one is decoded into what the last one left behind. */
const CODE = 0x5100;
const VALUES_PER_ENCODING = 3;

/** Notes the writes of an instruction's handler, which all come through `write` in a step. */
function journalOf({ memory }: Cpu) {
  const journal: [address: number, size: Size, old: number][] = [];
  const write = memory.write.bind(memory);
  memory.write = (address, size, value) => {
    journal.unshift([address, size, memory.read(address, size)]);
    write(address, size, value);
  };
  return journal;
}

function shuffled<T>(items: readonly T[], random: Random) {
  const keyed = items.map((item) => ({ item, key: random.dword() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

function setSizes(cpu: Cpu, bits: 16 | 32, random: Random) {
  cpu.segments.forEach((segment, index) => {
    const isCode = segment === cpu.cs;
    const big = (isCode ? bits === 32 : random.chance()) ? BIG : 0;
    segment.load(0x1230 + index * 8, isCode ? 0 : index * 0x110, -1, (isCode ? 0x9b : 0x93) | big);
  });
}

export function runEveryForm(seed: number, encodings: number) {
  const comparison = newComparison();
  const { cpu } = comparison;
  const { memory, words } = cpu;
  const random = new Random(`operands ${seed}`);
  resetMachine(comparison, random, CR0_PE | CR0_PG);
  cpu.idtr = { base: 0, limit: 0, loadedAt: -1 };
  for (let at = 0; at < ARENA; at += 4) memory.write(at, 4, anyValue(random));
  const expectedMemory = Buffer.from(memory.bytes);
  const journal = journalOf(cpu);

  function compare(bytes: number[], bits: number) {
    const registers = Array.from({ length: GENERAL_REGISTER_COUNT }, () => anyValue(random));
    // A division needs a small upper half.
    if (random.chance(0.6)) registers[EDX] &= random.pick([0, 0, 0xffff0000]);
    const eflags = (random.dword() & (STATUS_FLAGS | FLAG_DF)) | 2;
    let written: typeof journal | undefined;
    const [stepped, fast] = [false, true].map((isFast) => {
      words.set(registers);
      cpu.eflags = eflags;
      cpu.eip = CODE;
      cpu.activity = 'running';
      journal.length = 0;
      probe.isOn = isFast;
      const reason = isFast ? cpu.run(1) : cpu.step();
      probe.isOn = false;
      written ??= [...journal];
      const stored = written.map(([address, size]) => memory.read(address, size));
      for (const old of written) memory.write(...old);
      return {
        reason,
        eip: cpu.eip,
        eflags: cpu.eflags,
        registers: words.slice(0, NO_REGISTER + 1),
        stored,
      };
    });
    const found = firstDifference(fast, stepped);
    if (!found) return;
    const instruction = `${Buffer.from(bytes).toString('hex')} in ${bits}-bit code (seed ${seed})`;
    throw new Error(`${instruction}\nFast against stepped, ${found.slice(1)}`);
  }

  for (let round = 0; round < encodings; round++) {
    const bits = round % 2 ? 16 : 32;
    setSizes(cpu, bits, random);
    for (const form of shuffled(FORMS, random)) {
      const bytes = randomEncoding(random, form, bits);
      const decoded = decode((index) => bytes[index] ?? 0, bits);
      if (!decoded.form || !isOrdinary(decoded)) continue;
      if (decoded.operands[0].kind === 'segment' && decoded.form.operation !== 'push') continue;
      memory.writeBytes(CODE, bytes);
      expectedMemory.set(bytes, CODE);
      for (let values = 0; values < VALUES_PER_ENCODING; values++) compare(bytes, bits);
    }
  }
  assert.ok(expectedMemory.equals(memory.bytes), 'A fast run wrote where the step did not.');
}
