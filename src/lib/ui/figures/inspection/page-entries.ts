import { entryTarget, mapsPage } from '../../../cpu/memory/page-walk';
import type { PageEntryView } from '../../../cpu/trace';
import type { Address } from '../../../x86/address';
import { PAGE_PRESENT } from '../../../x86/page-entry';
import { PAGING_MODES, reservedHigh, type PageLevel } from '../../../x86/paging-modes';

interface DecodedEntry {
  readonly present: boolean;
  /** The physical address of the next table, or of the page. */
  readonly target: Address;
  readonly mapsPage: boolean;
}

const LEVELS = Object.values(PAGING_MODES).flatMap(({ levels }) => levels);

/** The level whose entries have this format. Undefined if it is not the format of a page entry. */
export function levelOfFormat(format: string): PageLevel | undefined {
  return LEVELS.find(({ entry, large }) => format === entry.format || format === large?.format);
}

/** What the page walk makes of an entry, if it ignores the reserved bits. */
export function decodeEntry(bits: Pick<PageEntryView, 'format' | 'low' | 'high'>): DecodedEntry {
  const { format, low } = bits;
  const level = levelOfFormat(format) ?? LEVELS[0];
  const high = bits.high - reservedHigh(bits);
  // The entry may be a value that a student typed, which is in no table.
  const entry = { level: level.id, format, table: 0, index: 0, address: 0, low, high, bitsSet: 0 };
  return {
    present: (low & PAGE_PRESENT) !== 0,
    target: entryTarget(level, entry),
    mapsPage: mapsPage(level, entry),
  };
}
