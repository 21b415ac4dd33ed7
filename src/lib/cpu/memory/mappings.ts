/** Lists what the page tables map, with no effect on the machine. page-walk.ts reads the entries. */
import { ADDRESS_SPACE, type Address } from '../../x86/address';
import { CR0_PG } from '../../x86/control-registers';
import { PAGE_FRAME, PAGE_PRESENT, PAGE_SIZE } from '../../x86/page-entry';
import { pagingMode, type PageLevel, type PagingMode } from '../../x86/paging-modes';
import type { CpuState } from '../state/cpu-state';
import type { PageEntryView } from '../trace';
import { entryTarget, isValidEntry, mapsPage, rootTable, walkedEntry } from './page-walk';

/** The A20 gate treats all addresses of one megabyte alike. */
const MEGABYTE = 1 << 20;

/** Consecutive linear addresses that go to consecutive physical ones. */
export interface Mapping {
  readonly linear: Address;
  readonly physical: Address;
  size: number;
}

/** An entry that is present, and the first linear address that it covers. */
export interface PresentEntry {
  readonly linear: Address;
  readonly level: PageLevel;
  readonly entry: PageEntryView;
  /** The bytes that it covers, together with the entries after it that map the following frames. */
  readonly size: number;
}

/**
 * How many entries, from this one of a page table on, are all absent or map consecutive frames.
 * Comparing their bits is many times faster than decoding them, and 4 GB has a million of them.
 */
function runLength(
  { memory }: CpuState,
  { entrySize }: PagingMode,
  level: PageLevel,
  { index, address, low, high }: PageEntryView,
): number {
  const { view } = memory;
  const start = memory.gate(address);
  const most = Math.min(2 ** level.indexBits - index, (memory.size - start) / entrySize);
  const present = low & PAGE_PRESENT;
  const mask = present ? PAGE_FRAME | PAGE_PRESENT | level.entry.reserved : PAGE_PRESENT;
  const stride = present ? PAGE_SIZE : 0;
  const comparesHigh = present && entrySize === 8;
  let expected = low & mask;
  // The last frame below a multiple of 4 GB must not seem to be followed by the first.
  const end = present ? Math.min(most, (2 ** 32 - (expected >>> 0)) / PAGE_SIZE) : most;
  let count = 1;
  for (; count < end; count++) {
    const at = start + count * entrySize;
    expected = (expected + stride) | 0;
    if ((view.getInt32(at, true) & mask) !== expected) break;
    if (comparesHigh && view.getUint32(at + 4, true) !== high) break;
  }
  return count;
}

/** The present entries of the level at `lastDepth`, and those above it that map a page, in order. */
function presentEntries(
  cpu: CpuState,
  lastDepth: number,
  from: Address,
  to: Address,
): Iterable<PresentEntry> {
  const mode = pagingMode(cpu.cr4);
  function* inTable(depth: number, table: Address, first: Address): Generator<PresentEntry> {
    const level = mode.levels[depth];
    const span = 2 ** level.shift;
    const end = Math.min(2 ** level.indexBits, (to - first) / span);
    for (let index = Math.max(0, Math.floor((from - first) / span)); index < end;) {
      const linear = first + index * span;
      const entry = walkedEntry(cpu, mode, level, table, index);
      const count = span === PAGE_SIZE ? runLength(cpu, mode, level, entry) : 1;
      index += count;
      if (!(entry.low & PAGE_PRESENT)) continue;
      if (depth === lastDepth || mapsPage(level, entry))
        yield { linear, level, entry, size: count * span };
      else if (isValidEntry(entry)) yield* inTable(depth + 1, entryTarget(level, entry), linear);
    }
  }
  return inTable(0, rootTable(mode, cpu.cr3), 0);
}

/** The present entries of every page directory, which is the level above the page tables. */
export function directoryEntries(cpu: CpuState): PresentEntry[] {
  return [...presentEntries(cpu, pagingMode(cpu.cr4).levels.length - 2, 0, ADDRESS_SPACE)];
}

/** Mappings in order of linear address. They are not yet joined, and may reach beyond the range. */
function* mappingParts(cpu: CpuState, from: Address, to: Address): Generator<Mapping> {
  if (!(cpu.cr0 & CR0_PG)) {
    for (let linear = 0; linear < cpu.memory.size; linear += MEGABYTE)
      yield { linear, physical: cpu.memory.gate(linear), size: MEGABYTE };
    return;
  }
  const lastDepth = pagingMode(cpu.cr4).levels.length - 1;
  for (const { linear, level, entry, size } of presentEntries(cpu, lastDepth, from, to)) {
    if (isValidEntry(entry)) yield { linear, physical: entryTarget(level, entry), size };
  }
}

/** At most `most` mappings between two linear addresses. `end` is the address where the list stops. */
export function listMappings(
  cpu: CpuState,
  from: Address,
  to: Address,
  most: number,
): { mappings: Mapping[]; end: Address } {
  const mappings: Mapping[] = [];
  for (const part of mappingParts(cpu, from, to)) {
    const linear = Math.max(from, part.linear);
    const physical = part.physical + linear - part.linear;
    const size = Math.min(to, part.linear + part.size) - linear;
    if (size <= 0) continue;
    const last = mappings.at(-1);
    if (last && last.linear + last.size === linear && last.physical + last.size === physical)
      last.size += size;
    else if (mappings.length < most) mappings.push({ linear, physical, size });
    else return { mappings, end: linear };
  }
  return { mappings, end: to };
}
