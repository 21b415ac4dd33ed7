import { field, splitDoublewords, type Format } from '../../../x86/field';
import { findFormat, formatOfEntry } from '../../../x86/formats';

const ENTRY_FORMATS = [
  'entry',
  'descriptor',
  'system-descriptor',
  'call-gate',
  'interrupt-gate',
  'task-gate',
];

/** A byte of a bitmap. */
const byteFormat: Format = {
  id: 'byte',
  title: 'Byte',
  bits: 8,
  sdm: '',
  sentence: '',
  fields: [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => field(`bit${bit}`, String(bit), 1 << bit, '')),
};

/** The format to read `raw` by. A table entry's own S bit and type decide, as they do for the processor. */
export function subjectFormat(id: string, raw = 0n): Format {
  const { high } = splitDoublewords(raw);
  const isBlank = raw === 0n && id !== 'entry';
  if (ENTRY_FORMATS.includes(id) && !isBlank) return formatOfEntry(high);
  return findFormat(id) ?? byteFormat;
}
