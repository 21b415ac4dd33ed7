/** Reads the page tables and changes nothing (SDM vol. 3, 4.3 and 4.4). paging.ts checks the result. */
import type { Address } from '../../x86/address';
import { CR0_PG } from '../../x86/control-registers';
import {
  PAGE_FRAME_4MB_HIGH,
  PAGE_LARGE,
  PAGE_PRESENT,
  PAGE_SHIFT,
  PAGE_SIZE,
} from '../../x86/page-entry';
import {
  hasReservedBitSet,
  pagingMode,
  type PageLevel,
  type PagingMode,
} from '../../x86/paging-modes';
import type { CpuState } from '../state/cpu-state';
import type { PageEntryView } from '../trace';

const PSE_36_SHIFT = 13;

export interface PageWalk {
  readonly mode: PagingMode;
  /** One for each level, up to the entry that maps the page or the first that is absent or malformed. */
  readonly entries: PageEntryView[];
  /** Log2 of the page's size. */
  readonly pageShift: number;
  /** Before the A20 gate. Null if the walk ended early. */
  readonly physical: Address | null;
}

/** The address of the table that CR3 points at. */
export function rootTable(mode: PagingMode, cr3: number): Address {
  return (cr3 & mode.rootMask) >>> 0;
}

/** An entry of a table, as it is in memory. */
export function readPageEntry(
  { memory, cr4 }: CpuState,
  mode: PagingMode,
  level: PageLevel,
  table: Address,
  index: number,
): PageEntryView {
  const address = table + index * mode.entrySize;
  const low = memory.read(memory.applyA20(address), 4);
  const high = mode.entrySize === 8 ? memory.read(memory.applyA20(address + 4), 4) : 0;
  const { large } = level;
  const isLarge =
    large && low & PAGE_PRESENT && low & PAGE_LARGE && (cr4 & large.needs) === large.needs;
  const { format } = isLarge ? large : level.entry;
  return { level: level.id, format, table, index, address, low, high, bitsSet: 0 };
}

/** The entry that a walk finds at this place: the processor's own copy, if it keeps one. */
export function walkedEntry(
  cpu: CpuState,
  mode: PagingMode,
  level: PageLevel,
  table: Address,
  index: number,
): PageEntryView {
  const entry = readPageEntry(cpu, mode, level, table, index);
  if (level.loadedWithCr3) {
    entry.low = cpu.pdptes[index * 2];
    entry.high = cpu.pdptes[index * 2 + 1];
  }
  return entry;
}

/** Whether a walk can go on through this entry. */
export function isValidEntry(entry: PageEntryView): boolean {
  return (entry.low & PAGE_PRESENT) !== 0 && !hasReservedBitSet(entry);
}

/** Whether an entry of this level maps a page, and not another table. */
export function mapsPage(level: PageLevel, entry: PageEntryView): boolean {
  return 1 << level.shift === PAGE_SIZE || entry.format === level.large?.format;
}

/** The physical address of the page or table that an entry points at. */
export function entryTarget(level: PageLevel, entry: PageEntryView): Address {
  const { format, low, high } = entry;
  const upper = format === 'pde-4mb' ? (low & PAGE_FRAME_4MB_HIGH) >> PSE_36_SHIFT : high;
  const shift = mapsPage(level, entry) ? level.shift : PAGE_SHIFT;
  return upper * 2 ** 32 + ((low & (-1 << shift)) >>> 0);
}

export function walkPages(cpu: CpuState, linear: Address): PageWalk {
  const mode = pagingMode(cpu.cr4);
  const entries: PageEntryView[] = [];
  let table = rootTable(mode, cpu.cr3);
  for (const level of mode.levels) {
    const index = (linear >>> level.shift) & ((1 << level.indexBits) - 1);
    const entry = walkedEntry(cpu, mode, level, table, index);
    entries.push(entry);
    if (mapsPage(level, entry)) {
      const offset = linear & ((1 << level.shift) - 1);
      const physical = isValidEntry(entry) ? entryTarget(level, entry) + offset : null;
      return { mode, entries, pageShift: level.shift, physical };
    }
    if (!isValidEntry(entry)) break;
    table = entryTarget(level, entry);
  }
  return { mode, entries, pageShift: PAGE_SHIFT, physical: null };
}

export function isPagingOn(cpu: CpuState): boolean {
  return (cpu.cr0 & CR0_PG) !== 0;
}

/** Translates by the tables in memory and the A20 gate, without the TLB. Null if the address is not mapped. */
export function physicalOf(cpu: CpuState, linear: Address): Address | null {
  const physical = isPagingOn(cpu) ? walkPages(cpu, linear >>> 0).physical : linear >>> 0;
  return physical === null ? null : cpu.memory.applyA20(physical);
}
