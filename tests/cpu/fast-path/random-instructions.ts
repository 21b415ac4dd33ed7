/** Short runs of random instructions, in every mode, with values and places at the edges. */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { ECX } from '../../../src/lib/cpu/state/registers';
import { CR0_PE, CR0_PG } from '../../../src/lib/x86/control-registers';
import { FLAG_DF, FLAG_IF, FLAG_IOPL, FLAG_VM, STATUS_FLAGS } from '../../../src/lib/x86/eflags';
import { FORMS } from '../../../src/lib/x86/opcodes/forms';
import { SEGMENT_PREFIXES } from '../../../src/lib/x86/opcodes/prefixes';
import { Random } from '../../../src/lib/x86/random';
import type { Comparison } from './comparison';
import { OBSTACLES } from './obstacles';
import { ARENA, BIG, newComparison, resetMachine, writeLinear } from './paged-memory';
import { anyValue, randomEncoding } from './random-encoding';
import { Trial } from './trial';

const TRIALS_PER_MACHINE = 40;
const GDT = 0x1f800;
/** Selectors below this name data segments that every ring may load. */
const GDT_SIZE = 0x100;

const named = (pattern: RegExp) => FORMS.filter(({ operation }) => pattern.test(operation));
/** Each pool is as likely as any other. */
const POOLS = [
  FORMS,
  FORMS.filter(({ group }) => group === 'integer'),
  named(/^(add|adc|sub|sbb|and|or|xor|cmp|test)$/),
  named(/^(inc|dec|neg|not|sh[lr]|sar|ro[lr]|imul)$/),
  named(/^(mov|movzx|movsx|lea|div|nop)$/),
  named(/^(mov|lods|stos|div|std)$/),
  named(/^(setcc|cmovcc|jcc)$/),
  named(/^(push|pop)$/),
  named(/^(jmp|call|ret|loop)$/),
  named(/^(jcc|sti|popf|hlt|out|loop)$/),
];
const STRINGS = named(/^(movs|stos|movs|stos|cmps|scas|lods|ins|outs)$/);
const BLOCK_STRINGS = named(/^(movs|stos)$/);
const [REPNE, REP] = [0xf2, 0xf3];

function prepareMachine(comparison: Comparison, random: Random) {
  const { cpu } = comparison;
  const paged = CR0_PE | CR0_PG;
  resetMachine(comparison, random, random.pick([0, CR0_PE, paged, paged, paged, paged]));
  const values = Int32Array.from({ length: 0x100 }, () => anyValue(random));
  for (let at = 0; at < ARENA; at += values.byteLength + 1) {
    cpu.memory.writeBytes(at, new Uint8Array(values.buffer));
  }
  for (let selector = 0; selector < GDT_SIZE; selector += 8) {
    cpu.memory.write(GDT + selector, 4, (selector << 20) | 0xffff);
    cpu.memory.write(GDT + selector + 4, 4, random.pick([0xcff300, 0x00f300, 0x40f100]));
  }
  cpu.gdtr = { base: GDT, limit: GDT_SIZE - 1, loadedAt: -1 };
  // With no interrupt table, the first exception ends a run.
  cpu.idtr = { base: 0, limit: 0, loadedAt: -1 };
  return cpu.snapshot();
}

function setRegisters(cpu: Cpu, random: Random) {
  const isProtected = (cpu.cr0 & CR0_PE) !== 0;
  const isV86 = isProtected && random.chance(0.1);
  cpu.cpl = isV86 ? 3 : isProtected ? random.pick([0, 0, 1, 3, 3, 3]) : 0;
  const changeable = STATUS_FLAGS | FLAG_IF | FLAG_IOPL | (random.chance(0.3) ? FLAG_DF : 0);
  cpu.eflags = (random.dword() & changeable) | 2 | (isV86 ? FLAG_VM : 0);
  for (let register = 0; register < 8; register++) cpu.setRegister(register, 4, anyValue(random));
  // Most divisions need this to succeed.
  if (random.chance(0.3)) cpu.edx = 0;

  for (const segment of cpu.segments) {
    const big = random.chance(isProtected && !isV86 ? 0.7 : 0.1) ? BIG : 0;
    const isCode = segment === cpu.cs && isProtected && !isV86;
    const base = random.pick([0, 0, 0x10000, random.between(0, 0xffff)]);
    const farBase = cpu.cr0 & CR0_PG && random.chance(0.2) ? random.dword() : base;
    const limit = random.chance(0.85) ? 0xffffffff : 0xffff;
    const attributes = (isCode ? 0x9b : 0x93) | (cpu.cpl << 5) | big;
    segment.load(random.between(8, GDT_SIZE - 1), farBase, limit, attributes);
  }
  const places = [0x5100, 0x5100, 0x5ff8 - cpu.cs.base, 0x6004 - cpu.cs.base, 4, 0xfff8, -8];
  const eip = random.pick(places) + random.between(-4, 7);
  cpu.eip = (cpu.cs.big || random.chance(0.05) ? eip : eip & 0xffff) >>> 0;
}

/** Writes code at CS:EIP, and returns it with the number of steps to run. */
function writeCode(cpu: Cpu, random: Random) {
  const bits = cpu.cs.big ? 32 : 16;
  const code: number[] = [];
  let steps = random.between(1, 4);
  if (random.chance(0.3)) {
    const form = random.pick(random.pick([STRINGS, BLOCK_STRINGS, BLOCK_STRINGS]));
    const override = random.chance(0.3) ? [random.pick(SEGMENT_PREFIXES)] : [];
    code.push(
      ...randomEncoding(random, form, bits, [random.pick([REP, REP, REP, REPNE]), ...override]),
    );
    const rounds = random.between(0, 24);
    cpu.setRegister(ECX, random.pick([2, 4, 4, 4]), rounds);
    if (random.chance(0.3)) cpu.edi = cpu.ds.base + cpu.esi - cpu.es.base + random.between(-9, 40);
    steps += rounds;
  }
  for (let count = 0; count < 4; count++) {
    code.push(...randomEncoding(random, random.pick(random.pick(POOLS)), bits));
  }
  writeLinear(cpu, cpu.cs.base + cpu.eip, code);
  return { code, steps };
}

export function runRandomInstructions(seed: number, machines: number) {
  const comparison = newComparison();
  const { cpu } = comparison;
  for (let machine = 0; machine < machines; machine++) {
    const random = new Random(`instructions ${seed} ${machine}`);
    const blank = prepareMachine(comparison, random);
    for (let count = 0; count < TRIALS_PER_MACHINE; count++) {
      comparison.rewind(blank);
      setRegisters(cpu, random);
      const { code, steps } = writeCode(cpu, random);
      const bytes = Buffer.from(code).toString('hex');
      const name = `${bytes} in ${cpu.cs.big ? 32 : 16}-bit code (seed ${seed}, ${machine}.${count})`;
      const trial = new Trial(comparison, { steps }, name);
      trial.trySome(OBSTACLES, random);
    }
    comparison.compareAllMemory();
  }
}
