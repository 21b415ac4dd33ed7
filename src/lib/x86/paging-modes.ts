/** The levels of page tables in each paging mode (SDM vol. 3, 4.3 and 4.4). The page walk loops over these. */
import { CR4_PAE, CR4_PSE } from './control-registers';
import type { Format } from './field';
import {
  PAGE_FRAME,
  PHYSICAL_ADDRESS_BITS,
  linearAddressFormat,
  paeLinearAddressFormat,
} from './page-entry';

export type PagingModeId = '32-bit' | 'pae';
export type PageLevelId = 'pdpte' | 'pde' | 'pte';

/** One way to read an entry. */
export interface PageEntryLayout {
  /** The id of its format in formats.ts. */
  readonly format: string;
  /** The bits of its low doubleword that must be zero. */
  readonly reserved: number;
}

export interface PageLevel {
  readonly id: PageLevelId;
  /** The table is indexed by `indexBits` bits of the linear address, from bit `shift` up. */
  readonly shift: number;
  readonly indexBits: number;
  readonly entry: PageEntryLayout;
  /** The layout of an entry that has PS set and so maps a page. CR4 must have the bits of `needs`. */
  readonly large?: PageEntryLayout & { readonly needs: number };
  /**
   * The processor copies these entries when CR3 is loaded, and a walk uses the copies. They have
   * no access rights and no accessed bit.
   */
  readonly loadedWithCr3?: boolean;
}

export interface PagingMode {
  readonly id: PagingModeId;
  /** In bytes. */
  readonly entrySize: 4 | 8;
  /** The bits of CR3 that hold the address of the first table. */
  readonly rootMask: number;
  /** How a linear address splits into indexes. */
  readonly addressFormat: Format;
  /** From the table that CR3 points at down to the page table. */
  readonly levels: readonly PageLevel[];
}

export const PAGING_MODES: Readonly<Record<PagingModeId, PagingMode>> = {
  '32-bit': {
    id: '32-bit',
    entrySize: 4,
    rootMask: PAGE_FRAME,
    addressFormat: linearAddressFormat,
    levels: [
      {
        id: 'pde',
        shift: 22,
        indexBits: 10,
        entry: { format: 'pde', reserved: 0 },
        large: { format: 'pde-4mb', reserved: 0x003e_0000, needs: CR4_PSE },
      },
      { id: 'pte', shift: 12, indexBits: 10, entry: { format: 'pte', reserved: 0 } },
    ],
  },
  pae: {
    id: 'pae',
    entrySize: 8,
    rootMask: 0xffff_ffe0,
    addressFormat: paeLinearAddressFormat,
    levels: [
      {
        id: 'pdpte',
        shift: 30,
        indexBits: 2,
        entry: { format: 'pae-pdpte', reserved: 0x0000_01e6 },
        loadedWithCr3: true,
      },
      {
        id: 'pde',
        shift: 21,
        indexBits: 9,
        entry: { format: 'pae-pde', reserved: 0 },
        large: { format: 'pae-pde-2mb', reserved: 0x001f_e000, needs: 0 },
      },
      { id: 'pte', shift: 12, indexBits: 9, entry: { format: 'pae-pte', reserved: 0 } },
    ],
  },
};

/** The mode that CR4 selects for the time when paging is on. */
export function pagingMode(cr4: number): PagingMode {
  return PAGING_MODES[cr4 & CR4_PAE ? 'pae' : '32-bit'];
}

/** An entry as two unsigned doublewords, and the id of its format. */
interface EntryBits {
  readonly format: string;
  readonly low: number;
  readonly high: number;
}

const RESERVED_LOW = new Map(
  Object.values(PAGING_MODES)
    .flatMap(({ levels }) => levels.flatMap(({ entry, large }) => [entry, large ?? entry]))
    .map(({ format, reserved }) => [format, reserved]),
);
const RESERVED_HIGH = -1 << (PHYSICAL_ADDRESS_BITS - 32);

/** Whether the format of an entry has any reserved bits to check. */
export function formatHasReservedBits(mode: PagingMode, { format }: EntryBits): boolean {
  return mode.entrySize === 8 || RESERVED_LOW.get(format) !== 0;
}

/** The reserved bits that are set in the low doubleword of an entry. */
export function reservedLow({ format, low }: EntryBits): number {
  return low & (RESERVED_LOW.get(format) ?? 0);
}

export function reservedHigh({ high }: EntryBits): number {
  return (high & RESERVED_HIGH) >>> 0;
}

export function hasReservedBitSet(entry: EntryBits): boolean {
  return reservedLow(entry) !== 0 || reservedHigh(entry) !== 0;
}
