import type { PageEntryView } from '../../../cpu/trace';
import { decodeFields, findField, joinDoublewords, type Format } from '../../../x86/field';
import { findFormat } from '../../../x86/formats';
import { pteFormat } from '../../../x86/page-entry';

export interface DecodedEntry {
  readonly format: Format;
  readonly fields: Readonly<Record<string, number>>;
  readonly present: boolean;
  /** The physical address of the next table, or of the page. */
  readonly target: number;
  readonly mapsPage: boolean;
}

export function decodeEntry({
  format: id,
  low,
  high,
}: Pick<PageEntryView, 'format' | 'low' | 'high'>): DecodedEntry {
  const format = findFormat(id) ?? pteFormat;
  const fields = decodeFields(format, joinDoublewords(low, high));
  const unit = 2 ** (findField(format, 'frame')?.ranges[0].low ?? 0);
  const target = fields.frame * unit + (fields.high ?? 0) * 2 ** 32;
  // Only an entry that maps a page has a dirty bit.
  return { format, fields, present: fields.p === 1, target, mapsPage: 'd' in fields };
}
