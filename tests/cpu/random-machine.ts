/**
 * A machine in a random state. Wholly random tables would triple-fault at once, so most entries
 * start out sound and then have bits flipped, and most of memory is real instructions.
 */
import { decode } from '../../src/lib/x86/decoder';
import { FORMS } from '../../src/lib/x86/opcodes/forms';
import { Random } from '../../src/lib/x86/random';
import { BareMachine } from './bare-machine';
import { randomOpcode } from './fast-path/random-encoding';

export const MODES = ['real', 'protected', 'paged', 'pae', 'v86'] as const;
export type RandomMode = (typeof MODES)[number];

const MEMORY_SIZE = 0x20000;
const [GDT, IDT, TSS, PDPT, DIRECTORY, TABLE] = [0x1000, 0x1200, 0x1a00, 0x1fe0, 0x2000, 0x3000];
const CODE = 0x4000;
const TASKS = 4;
const COMMON = /^(mov.?x?|add|adc|sub|sbb|and|or|xor|cmp|test|inc|dec|lea|push|pop|loop|call|ret)$/;
const POOLS = [
  FORMS,
  FORMS.filter(({ group, condition }) => group === 'integer' && condition === undefined),
  FORMS.filter(({ operation }) => operation === 'jcc'),
  ...Array(5).fill(FORMS.filter(({ operation }) => COMMON.test(operation))),
] as (typeof FORMS)[];

function randomInstruction(random: Random, bits: 16 | 32) {
  const form = random.pick(random.pick(POOLS));
  const bytes: number[] = [];
  while (random.chance(0.15)) bytes.push(random.pick([0x66, 0x66, 0x67, 0xf3, 0xf2, 0x26, 0x2e]));
  bytes.push(...randomOpcode(random, form));
  const number = () => random.pick([random.between(-90, 200), random.between(0, 0xffff)]);
  bytes.push(...new Uint8Array(Int32Array.of(number(), number(), number()).buffer));
  return bytes.slice(0, decode((index) => bytes[index], bits).length);
}

function fillWithCode(machine: BareMachine, random: Random, bits: 16 | 32) {
  for (let address = 0; address < MEMORY_SIZE;) {
    const bytes = random.chance(0.02) ? [random.dword()] : randomInstruction(random, bits);
    machine.memory.writeBytes(address, bytes);
    address += bytes.length;
  }
}

// Ring n has code at 08h + 10h n and data at 10h + 10h n. The tasks follow, then an LDT and gates.
const codeOf = (ring: number) => 8 + ring * 0x11;
const dataOf = (ring: number) => 0x10 + ring * 0x11;
const taskOf = (task: number) => 0x48 + task * 8;

function writeTables({ memory }: BareMachine, random: Random, mode: RandomMode, bits: number) {
  const damage = random.pick([0, 0.01, 0.05, 0.3]);
  const put = (address: number, ...words: number[]) =>
    words.forEach((word, index) => {
      const flipped = random.chance(damage) ? 1 << random.between(0, 31) : 0;
      memory.write(address + index * 4, 4, word ^ flipped);
    });
  const place = () => random.between(CODE, 0xffff);
  const gate = (address: number, type: number) => {
    const selector =
      type === 5 ? taskOf(random.between(0, TASKS - 1)) : codeOf(random.pick([0, 0, 0, 1, 3]));
    put(address, (selector << 16) | place(), 0xe000 | (type << 8) | random.between(0, 3));
  };

  for (let ring = 0; ring < 4; ring++) {
    for (const [selector, type] of [
      [codeOf(ring), 0x9a00],
      [dataOf(ring), 0x9200],
    ]) {
      const size = (bits === 32) !== random.chance(0.1) ? 0x400000 : 0;
      const [limit, scale] = random.chance(0.7)
        ? [0xffff, 0x8f0000]
        : [random.between(0xe000, 0xffff), 0];
      const base = random.pick([0, 0, random.between(0, 0xfff)]);
      put(GDT + (selector & ~7), (base << 16) | limit, type | (ring << 13) | size | scale);
    }
  }
  for (let task = 0; task < TASKS; task++) {
    const [base, ring] = [TSS + task * 0x100, random.pick([0, 3])];
    const [code, data] = [codeOf(ring), dataOf(ring)];
    put(
      GDT + taskOf(task),
      (base << 16) | 0xff,
      task === 0 ? 0xeb00 : task === 3 ? 0xe100 : 0xe900,
    );
    put(base, taskOf(1), ...[0, 1, 2].flatMap((inner) => [place(), dataOf(inner)]));
    put(
      base + 0x1c,
      mode === 'pae' ? PDPT : DIRECTORY,
      place(),
      2,
      ...Array.from({ length: 8 }, place),
    );
    put(base + 0x48, data, code, data, data, data, 0, 0x68, 0x880000);
  }
  put(GDT + 0x68, (GDT << 16) | 0xff, 0x8200);
  for (let selector = 0x70; selector < 0x100; selector += 8)
    gate(GDT + selector, random.pick([4, 5, 12]));
  for (let vector = 0; vector < 256; vector++) {
    if (mode === 'real') put(vector * 4, place());
    else gate(IDT + vector * 8, random.pick([14, 14, 14, 14, 15, 15, 6, 7, 5]));
  }

  const stride = mode === 'pae' ? 8 : 4;
  for (let index = 0; index < 4; index++) put(PDPT + index * 8, DIRECTORY | 1, 0);
  for (let index = 0; index < 0x1000 / stride; index++) {
    const entry = (table: number, low: number) =>
      put(table + index * stride, ...[low, 0].slice(0, stride / 4));
    entry(DIRECTORY, index > 0 && random.chance(0.2) ? 0x87 : TABLE | 7);
    entry(
      TABLE,
      ((index << 12) % MEMORY_SIZE) | random.pick([7, 7, 7, 0x107, 0x67, index > 3 ? 5 : 7]),
    );
  }
}

function setRegisters({ cpu, memory }: BareMachine, random: Random, mode: RandomMode) {
  const sometimes = (bits: number, probability = 0.1) => (random.chance(probability) ? bits : 0);
  for (let register = 0; register < 8; register++) {
    cpu.setRegister(
      register,
      4,
      random.pick([random.between(0, 0xff), random.between(CODE, 0xffff)]),
    );
  }
  cpu.eip = random.between(CODE, 0xdfff);
  cpu.eflags =
    (random.dword() & 0x3ed5) | 2 | sometimes(0x100) | sometimes(0x4000) | sometimes(0x40000);
  cpu.debugAddresses = [cpu.eip + 8, cpu.esp - 4, cpu.ebx, cpu.edi].map((address) => address >>> 0);
  cpu.dr7 |= sometimes(random.dword() & 0x7fff00ff);
  memory.a20 = random.chance(0.8);
  if (mode === 'real')
    return cpu.segments.forEach((segment) => segment.loadReal(random.between(0, 0xfff)));

  const load = (segment: typeof cpu.cs, selector: number) => {
    const address = GDT + (selector & ~7);
    segment.loadDescriptor(selector, memory.read(address, 4), memory.read(address + 4, 4));
  };
  cpu.gdtr = { base: GDT, limit: 0xff, loadedAt: -1 };
  cpu.idtr = { base: IDT, limit: 0x7ff, loadedAt: -1 };
  cpu.cpl = mode === 'v86' ? 3 : random.pick([0, 0, 1, 3]);
  for (const segment of cpu.segments) {
    const paragraph = random.between(0, 0xfff);
    if (mode === 'v86') segment.load(paragraph, paragraph << 4, 0xffff, 0xf3);
    else load(segment, segment === cpu.cs ? codeOf(cpu.cpl) : dataOf(cpu.cpl));
  }
  load(cpu.tr, taskOf(0));
  load(cpu.ldtr, 0x68);
  if (mode === 'v86') cpu.systemFlags |= 0x20000;
  const paged = mode === 'paged' || mode === 'pae' || (mode === 'v86' && random.chance());
  cpu.cr0 = (0x11 | (random.dword() & 0x5002a) | (paged ? 1 << 31 : 0)) >>> 0;
  cpu.cr3 = mode === 'pae' ? PDPT : DIRECTORY;
  cpu.cr4 = (random.dword() & 0x9f) | (mode === 'pae' ? 0x20 : 0);
  cpu.pdptes = Array.from({ length: 8 }, (_, word) => memory.read(PDPT + word * 4, 4));
}

/** Returns a function that puts one machine in the state that a seed stands for. */
export function randomMachines(mode: RandomMode) {
  const machine = new BareMachine(MEMORY_SIZE);
  const filled = ([16, 32] as const).map((bits) => {
    fillWithCode(machine, new Random(mode + bits), bits);
    return { bits, snapshot: machine.snapshot() };
  });
  return (seed: number) => {
    const random = new Random(seed);
    const { bits, snapshot } = mode === 'real' || mode === 'v86' ? filled[0] : random.pick(filled);
    machine.restore(snapshot);
    writeTables(machine, random, mode, bits);
    setRegisters(machine, random, mode);
    return machine;
  };
}
