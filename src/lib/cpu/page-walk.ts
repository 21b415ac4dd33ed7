/** Reads the page tables and changes nothing (SDM vol. 3, 4.3 and 4.4). paging.ts judges the result. */
import { CR4_PAE, CR4_PSE } from '../x86/control-registers';
import {
  PAGE_FRAME,
  PAGE_FRAME_4MB_HIGH,
  PAGE_LARGE,
  PAGE_PRESENT,
  PHYSICAL_ADDRESS_BITS,
} from '../x86/page-entry';
import type { Cpu } from './cpu';
import type { PageEntryView } from './trace';

const PDPT_BASE = 0xffffffe0;
const HIGH_ADDRESS = (1 << (PHYSICAL_ADDRESS_BITS - 32)) - 1;
const PSE_36_SHIFT = 13;
const RESERVED_LOW: Record<string, number | undefined> = {
  'pde-4mb': 0x003e0000,
  'pae-pdpte': 0x000001e6,
  'pae-pde-2mb': 0x001fe000,
};

export interface PageWalk {
  /** Up to the entry that maps the page, or to the first that is absent or malformed. */
  readonly entries: PageEntryView[];
  /** Log2 of the page's size. */
  readonly pageShift: number;
  /** Before the A20 gate. Null if the walk ended early. */
  readonly physical: number | null;
}

export function reservedLow(entry: PageEntryView): number {
  return entry.low & (RESERVED_LOW[entry.format] ?? 0);
}

export function reservedHigh(entry: PageEntryView): number {
  return (entry.high & ~HIGH_ADDRESS) >>> 0;
}

function leadsOn(entry: PageEntryView): boolean {
  return (entry.low & PAGE_PRESENT) !== 0 && reservedLow(entry) === 0 && reservedHigh(entry) === 0;
}

function frameOf({ format, low, high }: PageEntryView, mask: number): number {
  const upper = format === 'pde-4mb' ? (low & PAGE_FRAME_4MB_HIGH) >> PSE_36_SHIFT : high;
  return upper * 2 ** 32 + ((low & mask) >>> 0);
}

function readEntry(
  { memory }: Cpu,
  level: PageEntryView['level'],
  format: string,
  table: number,
  index: number,
  wide: boolean,
): PageEntryView {
  const address = table + index * (wide ? 8 : 4);
  const low = memory.read(memory.gate(address), 4);
  const high = wide ? memory.read(memory.gate(address + 4), 4) : 0;
  return { level, format, table, index, address, low, high, bitsSet: 0 };
}

/** One of the four entries that this CR3 points at, as it is in memory. */
export function readPdpte(cpu: Cpu, cr3: number, index: number): PageEntryView {
  return readEntry(cpu, 'pdpte', 'pae-pdpte', (cr3 & PDPT_BASE) >>> 0, index, true);
}

export function walkPages(cpu: Cpu, linear: number): PageWalk {
  const pae = (cpu.cr4 & CR4_PAE) !== 0;
  const entries: PageEntryView[] = [];
  let directory = (cpu.cr3 & PAGE_FRAME) >>> 0;
  if (pae) {
    // A walk uses the copy that was taken when CR3 was loaded.
    const pdpte = readPdpte(cpu, cpu.cr3, linear >>> 30);
    pdpte.low = cpu.pdptes[pdpte.index * 2];
    pdpte.high = cpu.pdptes[pdpte.index * 2 + 1];
    entries.push(pdpte);
    if (!leadsOn(pdpte)) return { entries, pageShift: 12, physical: null };
    directory = frameOf(pdpte, PAGE_FRAME);
  }

  const indexMask = pae ? 0x1ff : 0x3ff;
  let pageShift = pae ? 21 : 22;
  const directoryIndex = (linear >>> pageShift) & indexMask;
  let entry = readEntry(cpu, 'pde', pae ? 'pae-pde' : 'pde', directory, directoryIndex, pae);
  entries.push(entry);
  if (entry.low & PAGE_PRESENT && entry.low & PAGE_LARGE && (pae || cpu.cr4 & CR4_PSE)) {
    entry.format = pae ? 'pae-pde-2mb' : 'pde-4mb';
  } else {
    pageShift = 12;
    if (leadsOn(entry)) {
      const table = frameOf(entry, PAGE_FRAME);
      entry = readEntry(
        cpu,
        'pte',
        pae ? 'pae-pte' : 'pte',
        table,
        (linear >>> 12) & indexMask,
        pae,
      );
      entries.push(entry);
    }
  }
  const frameMask = -1 << pageShift;
  const physical = leadsOn(entry) ? frameOf(entry, frameMask) + (linear & ~frameMask) : null;
  return { entries, pageShift, physical };
}
