import { stringify } from 'csv-stringify/browser/esm/sync';
import { InputError } from '../../exchange/input-error';

/**
 * A cell with its position in the text, so that one cell can be replaced without changing the rest.
 */
export interface CsvCell {
  value: string;
  start: number;
  end: number;
}

export interface Csv {
  delimiter: string;
  records: CsvCell[][];
}

const DELIMITERS = ['\t', ';', ','];
const SAMPLE_CHARACTERS = 20_000;
/** Excel's way to name the delimiter, on a line of its own. */
const DECLARED = /^sep=([\t;,|])\r?\n/i;

/** Where the quoted cell that opens at `start` ends, or -1. */
function closingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * Parses RFC 4180 with any line ending. A quotation mark that never closes is reported, and read as
 * text.
 */
function scan(text: string, delimiter: string, onUnclosed?: (at: number) => void): CsvCell[][] {
  const plain = new RegExp(`[^${delimiter}\\r\\n]*`, 'y');
  const records: CsvCell[][] = [[]];
  for (let at = DECLARED.exec(text)?.[0].length ?? 0; ; at++) {
    const start = at;
    while (text[at] === ' ') at++;
    const close = text[at] === '"' ? closingQuote(text, at) : undefined;
    if (close === -1) onUnclosed?.(at);
    const isQuoted = close !== undefined && close >= 0;
    const quoted = isQuoted ? text.slice(at + 1, close).replaceAll('""', '"') : '';
    plain.lastIndex = isQuoted ? close + 1 : at;
    const value = quoted + plain.exec(text)?.[0];
    at = plain.lastIndex;
    records[records.length - 1].push({ value, start, end: at });
    if (text.startsWith('\r\r\n', at)) at++;
    if (text.startsWith('\r\n', at)) at++;
    if (text[at] === delimiter) continue;
    if (at + 1 >= text.length) return records;
    records.push([]);
  }
}

/** How many records have the commonest width, if that is more than one cell. */
function regularity(records: CsvCell[][]): number {
  const widths = new Map<number, number>();
  for (const { length } of records) widths.set(length, (widths.get(length) ?? 0) + 1);
  widths.delete(1);
  return Math.max(0, ...widths.values());
}

/** Among equally regular delimiters the comma comes last, since names and numbers hold commas. */
export function readCsv(text: string): Csv {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const scores = DELIMITERS.map((candidate) => regularity(scan(sample, candidate)));
  const best = Math.max(...scores);
  const delimiter = DECLARED.exec(text)?.[1] ?? (best ? DELIMITERS[scores.indexOf(best)] : ',');
  const records = scan(text, delimiter, (at) => {
    const line = text.slice(0, at).split(/\r\n?|\n/).length;
    throw new InputError(`Line ${line} opens a quotation mark that never closes.`);
  });
  return { delimiter, records };
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function writeCsv(rows: (string | number | undefined)[][], delimiter = ','): string {
  return stringify(rows, {
    delimiter,
    escape_formulas: true,
    record_delimiter: 'windows',
    // Spreadsheets of other countries split at these.
    quoted_match: /[\r\n\t;,]/,
  });
}
