/** The memory of the random trials. With paging on, every linear address leads to RAM. */
import { assembleText } from '../../../src/lib/assembler/assemble';
import type { SegmentState } from '../../../src/lib/cpu/state/segment-register';
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { physicalOf } from '../../../src/lib/cpu/inspect';
import { CR0_PG, CR0_WP, CR4_PGE } from '../../../src/lib/x86/control-registers';
import { DESCRIPTOR_G } from '../../../src/lib/x86/descriptor';
import { PAGE_GLOBAL, PAGE_SIZE } from '../../../src/lib/x86/page-entry';
import type { Random } from '../../../src/lib/x86/random';
import { Comparison } from './comparison';

export const MEMORY_SIZE = 0x140000;
export const ROM = 0xff000;
/** The D/B bit in a segment register's attributes. */
export const BIG = 0x4000;
/** Linear addresses this far apart lead to the same frame. */
export const ARENA = 0x20000;
/** Each frame has a twin at this distance, to which its page may be mapped instead. */
export const FRAME_TWIN = 0x8000;
const DIRECTORY = 0x30000;
const TABLE = 0x31000;
const ENTRIES = 1024;
/** Present, writable, for every ring, accessed and dirty. */
const ALL_RIGHTS = 0x67;
const A20 = 0x100000;

export function newComparison() {
  return new Comparison(MEMORY_SIZE, new Uint8Array(PAGE_SIZE).fill(0x40));
}

/**
 * Starts again from reset. In the first 128 KB pages map to themselves. Further up, neighbours are
 * not neighbours in RAM, and some frames lie where the A20 gate moves them.
 */
export function resetMachine(comparison: Comparison, random: Random, cr0: number) {
  const { cpu } = comparison;
  cpu.memory.a20 = true;
  cpu.reset();
  cpu.intr = false;
  const global = random.pick([0, PAGE_GLOBAL]);
  const frames = Int32Array.from({ length: ENTRIES }, (_, index) => {
    const linear = index * PAGE_SIZE;
    if (linear < ARENA) return linear | ALL_RIGHTS | global;
    return ((linear % ARENA) ^ PAGE_SIZE) | (index % 7 === 0 ? A20 : 0) | ALL_RIGHTS;
  });
  const tables = new Int32Array(ENTRIES).fill(TABLE | ALL_RIGHTS);
  cpu.memory.writeBytes(TABLE, new Uint8Array(frames.buffer));
  cpu.memory.writeBytes(DIRECTORY, new Uint8Array(tables.buffer));
  cpu.cr0 = (cr0 | (cr0 & CR0_PG ? random.pick([0, CR0_WP]) : 0)) >>> 0;
  cpu.cr3 = DIRECTORY;
  cpu.cr4 = random.pick([0, CR4_PGE]) | random.between(0, 3);
}

export function writeLinear(cpu: Cpu, linear: number, bytes: ArrayLike<number>) {
  for (let index = 0; index < bytes.length; index++) {
    const physical = physicalOf(cpu, (linear + index) >>> 0);
    if (physical !== null) cpu.memory.write(physical, 1, bytes[index]);
  }
}

/** The two words of a descriptor. A limit above 1 MB is rounded to pages. */
export function descriptorWords({
  base,
  limit,
  attributes,
}: Pick<SegmentState, 'base' | 'limit' | 'attributes'>) {
  const inPages = limit > 0xfffff;
  const field = inPages ? limit >>> 12 : limit;
  const flags = ((attributes << 8) & ~DESCRIPTOR_G) | (inPages ? DESCRIPTOR_G : 0);
  const high = (base & 0xff000000) | (field & 0xf0000) | flags | ((base >> 16) & 0xff);
  return [(base << 16) | (field & 0xffff), high];
}

const assembled = new Map<string, Uint8Array>();

/** 32-bit code. */
export function bytesOf(code: string) {
  if (!assembled.has(code)) {
    const { program } = assembleText(`bits 32\n${code}`, { dialect: 'nasm', kind: 'com' });
    assembled.set(code, program!.bytes);
  }
  return assembled.get(code)!;
}
