/** Looks at what the page tables map, with no effect on the machine. */
import type { Cpu } from '../cpu';
import { isPagingOn, walkPages } from '../inspect';
import type { PageEntryView } from '../trace';
import { CR4_PAE } from '../../x86/control-registers';
import { PAGE_FRAME, PAGE_PRESENT, PAGE_SIZE } from '../../x86/page-entry';
import { decodeEntry } from '../../ui/figures/inspection/page-entries';

export const ADDRESS_SPACE = 2 ** 32;
const MEGABYTE = 1 << 20;

/** Consecutive linear addresses that go to consecutive physical ones. */
export interface Run {
  readonly linear: number;
  readonly physical: number;
  size: number;
}

const isPae = (cpu: Cpu): boolean => (cpu.cr4 & CR4_PAE) !== 0;
const directorySpan = (cpu: Cpu): number => (isPae(cpu) ? 2 : 4) * MEGABYTE;

/** The present directory entries that cover a range, each with its first linear address. */
export function* directoryEntries(
  cpu: Cpu,
  from = 0,
  to = ADDRESS_SPACE,
): Generator<{ linear: number; entry: PageEntryView }> {
  const span = directorySpan(cpu);
  for (let linear = from - (from % span); linear < to; linear += span) {
    const entry = walkPages(cpu, linear).entries.find(({ level }) => level === 'pde');
    if (entry && entry.low & PAGE_PRESENT) yield { linear, entry };
  }
}

/** The first `most` runs in a range. `end` is where the look stopped. */
export function runsIn(
  cpu: Cpu,
  from: number,
  to: number,
  most: number,
): { runs: Run[]; end: number } {
  const runs: Run[] = [];
  let last: Run | undefined;
  let end = to;
  /** Returns whether there is room for more. */
  const add = (linear: number, physical: number, size: number): boolean => {
    if (linear + size <= from || linear >= to) return true;
    const skip = Math.max(0, from - linear);
    const length = Math.min(size, to - linear) - skip;
    if (last && last.linear + last.size === linear && last.physical + last.size === physical)
      last.size += length;
    else if (runs.length < most)
      runs.push((last = { linear: linear + skip, physical: physical + skip, size: length }));
    else end = linear;
    return end === to;
  };

  const { memory } = cpu;
  if (!isPagingOn(cpu)) {
    for (let at = 0; at < memory.size && add(at, memory.gate(at), MEGABYTE);) at += MEGABYTE;
    return { runs, end };
  }
  const span = directorySpan(cpu);

  for (const { linear, entry } of directoryEntries(cpu, from, to)) {
    const { target, mapsPage } = decodeEntry(entry);
    if (mapsPage) add(linear, target, span);
    else addTable(cpu, linear, memory.gate(target), add);
    if (end < to) break;
  }
  return { runs, end };
}

/** Passes on each stretch of a page table whose frames follow one another, until `add` has enough. */
function addTable(
  cpu: Cpu,
  linear: number,
  table: number,
  add: (linear: number, physical: number, size: number) => boolean,
): void {
  const { view, size } = cpu.memory;
  if (table + PAGE_SIZE > size) return;
  const entrySize = isPae(cpu) ? 8 : 4;
  const count = PAGE_SIZE / entrySize;
  const low = (page: number): number =>
    view.getInt32(table + page * entrySize, true) & (PAGE_FRAME | PAGE_PRESENT);
  const high = (page: number): number =>
    entrySize === 8 ? view.getUint32(table + page * 8 + 4, true) : 0;
  for (let first = 0, next = 1; first < count; first = next++) {
    const [entry, upper] = [low(first), high(first)];
    if (!(entry & PAGE_PRESENT)) continue;
    while (next < count && low(next) === entry + (next - first) * PAGE_SIZE && high(next) === upper)
      next++;
    const physical = upper * ADDRESS_SPACE + ((entry & PAGE_FRAME) >>> 0);
    if (!add(linear + first * PAGE_SIZE, physical, (next - first) * PAGE_SIZE)) return;
  }
}
