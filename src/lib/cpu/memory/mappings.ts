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
  const start = memory.applyA20(address);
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

/** Which entries to visit: those of the level at `lastDepth`, for a range of linear addresses. */
interface EntryQuery {
  readonly mode: PagingMode;
  readonly lastDepth: number;
  readonly from: Address;
  readonly to: Address;
  /**
   * Gets an entry and the linear addresses that it covers. These include the addresses of the
   * entries after it that map the following frames. It returns whether to go on.
   */
  visit(entry: PageEntryView, level: PageLevel, linear: Address, size: number): boolean;
}

/**
 * Visits the present entries that a query asks for, and those of higher levels that map a page, in
 * order. It starts at a table of the level at `depth`, which covers the addresses from `first` on.
 * It returns false if the visitor stopped it.
 */
function visitEntries(
  cpu: CpuState,
  query: EntryQuery,
  depth = 0,
  table = rootTable(query.mode, cpu.cr3),
  first: Address = 0,
): boolean {
  const { mode, lastDepth, from, to, visit } = query;
  const level = mode.levels[depth];
  const span = 2 ** level.shift;
  const end = Math.min(1 << level.indexBits, (to - first) / span);
  for (let index = Math.max(0, (from - first) / span) | 0; index < end;) {
    const linear = first + index * span;
    const entry = walkedEntry(cpu, mode, level, table, index);
    const count = span === PAGE_SIZE ? runLength(cpu, mode, level, entry) : 1;
    index += count;
    if (!(entry.low & PAGE_PRESENT)) continue;
    const goesOn =
      depth === lastDepth || mapsPage(level, entry)
        ? visit(entry, level, linear, count * span)
        : !isValidEntry(entry) ||
          visitEntries(cpu, query, depth + 1, entryTarget(level, entry), linear);
    if (!goesOn) return false;
  }
  return true;
}

/** The present entries of every page directory, each with the first linear address that it covers. */
export function directoryEntries(cpu: CpuState): { linear: Address; entry: PageEntryView }[] {
  const mode = pagingMode(cpu.cr4);
  const found: { linear: Address; entry: PageEntryView }[] = [];
  visitEntries(cpu, {
    mode,
    lastDepth: mode.levels.length - 2,
    from: 0,
    to: ADDRESS_SPACE,
    visit: (entry, _, linear) => found.push({ linear, entry }) > 0,
  });
  return found;
}

/** At most `most` mappings between two linear addresses. `end` is the address where the list stops. */
export function listMappings(
  cpu: CpuState,
  from: Address,
  to: Address,
  most: number,
): { mappings: Mapping[]; end: Address } {
  const mappings: Mapping[] = [];
  let end = to;
  /** Adds the part of a mapping that lies in the range. Returns whether there was room for it. */
  const add = (start: Address, frame: Address, length: number): boolean => {
    const linear = Math.max(from, start);
    const physical = frame + linear - start;
    const size = Math.min(to, start + length) - linear;
    if (size <= 0) return true;
    const last = mappings.at(-1);
    if (last && last.linear + last.size === linear && last.physical + last.size === physical)
      last.size += size;
    else if (mappings.length < most) mappings.push({ linear, physical, size });
    else end = linear;
    return end === to;
  };

  if (cpu.cr0 & CR0_PG) {
    const mode = pagingMode(cpu.cr4);
    visitEntries(cpu, {
      mode,
      lastDepth: mode.levels.length - 1,
      from,
      to,
      visit: (entry, level, linear, size) =>
        !isValidEntry(entry) || add(linear, entryTarget(level, entry), size),
    });
  } else {
    const { memory } = cpu;
    for (let at = 0; at < memory.size && add(at, memory.applyA20(at), MEGABYTE);) at += MEGABYTE;
  }
  return { mappings, end };
}
