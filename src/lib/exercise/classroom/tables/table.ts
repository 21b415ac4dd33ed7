/** Decodes rosters and gradebooks, whatever program saved them. */
import { decodeSource } from '../../../assembler/source/decode';
import { decodeAs, encodeAs, type Encoding } from '../../../assembler/source/encodings';
import { crc32 } from '../../exchange/checksum';
import { InputError, formatSize } from '../../exchange/input-error';
import { isZip } from '../../exchange/unzip';
import { CLASSROOM_LIMITS } from '../limits';
import { readCsv, type Csv } from './csv';
import { readXlsx, type Worksheet } from './xlsx';

export interface ImportedTable {
  /** The cells are trimmed. Empty rows are kept, so that row numbers stay right. */
  rows: string[][];
  /** The worksheet, if the file was a workbook. */
  worksheet?: Omit<Worksheet, 'rows'>;
  /** The text as it was saved, unless it was a workbook. */
  saved?: Csv & {
    text: string;
    encoding: Encoding;
    /** Whether the encoding is a guess, which the instructor may want to change. */
    guessed: boolean;
    hasBom: boolean;
    /** Whether writing the text gives the file back. A wrong guess or a damaged byte prevents it. */
    exact: boolean;
  };
}

const BYTE_ORDER_MARK = '\ufeff';
const BOM_PREFIXES = [0xefbb, 0xfffe, 0xfeff];
/** Some systems export HTML or XML, and name the file .xls. */
const MARKUP = /^\s*<(!doctype|\?xml|html|head|meta|body|table|style)\b/i;
const OLD_EXCEL = 0xd0cf;

function tidy(cell: string): string {
  const bare = cell.replace(/[\u200b\u200e\u200f\ufeff]/g, '').replace(/\s+/g, ' ');
  // ="0042" is how exports keep the zeros of an id.
  return bare
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .normalize();
}

function readText(
  content: Uint8Array | string,
  chosen?: Encoding,
): NonNullable<ImportedTable['saved']> {
  const { encoding, candidates } = decodeSource(content, chosen);
  const pasted = typeof content === 'string';
  const text = pasted ? content.replace(/^\ufeff/, '') : decodeAs(content, encoding);
  if (text.includes('\0')) throw new InputError('This is not a table. Save it as CSV or .xlsx.');
  if (MARKUP.test(text)) {
    throw new InputError(
      'This is a web page or XML. Open it in a spreadsheet, and save it as CSV or .xlsx.',
    );
  }
  const hasBom = !pasted && BOM_PREFIXES.includes((content[0] << 8) | content[1]);
  const exact = pasted || crc32(encodeTable(text, encoding, hasBom)) === crc32(content);
  return { ...readCsv(text), text, encoding, guessed: candidates.length > 0, hasBom, exact };
}

function withinLimits(table: ImportedTable): ImportedTable {
  const { rows } = table;
  if (rows.findLastIndex((row) => row.some(Boolean)) >= CLASSROOM_LIMITS.tableRows) {
    throw new InputError(`This table has more than ${CLASSROOM_LIMITS.tableRows} rows.`);
  }
  if (rows.some(({ length }) => length > CLASSROOM_LIMITS.tableColumns)) {
    throw new InputError(`This table has more than ${CLASSROOM_LIMITS.tableColumns} columns.`);
  }
  return table;
}

function tablesIn(content: Uint8Array | string, encoding?: Encoding): ImportedTable[] {
  const tidied = (rows: string[][]): string[][] => rows.map((row) => row.map(tidy));
  if (typeof content !== 'string' && isZip(content)) {
    return readXlsx(content).map(({ rows, ...worksheet }) => ({ rows: tidied(rows), worksheet }));
  }
  const saved = readText(content, encoding);
  return [{ rows: tidied(saved.records.map((cells) => cells.map(({ value }) => value))), saved }];
}

/**
 * Reads CSV or pasted cells as one table, and an .xlsx workbook as a table for each sheet that is not
 * empty. Throws an `InputError` for anything else.
 */
export function readTables(content: Uint8Array | string, encoding?: Encoding): ImportedTable[] {
  if (content.length > CLASSROOM_LIMITS.tableBytes) {
    throw new InputError(`This file is larger than ${formatSize(CLASSROOM_LIMITS.tableBytes)}.`);
  }
  if (typeof content !== 'string' && ((content[0] << 8) | content[1]) === OLD_EXCEL) {
    throw new InputError('This is an old or locked Excel file. Save it as CSV or .xlsx.');
  }
  const tables = tablesIn(content, encoding).filter(({ rows }) =>
    rows.some((row) => row.some(Boolean)),
  );
  if (tables.length === 0) throw new InputError('This table is empty.');
  return tables.map(withinLimits);
}

/**
 * Encodes text in the way that a table was saved. A character that the code page lacks becomes "?".
 */
export function encodeTable(text: string, encoding: Encoding, hasBom: boolean): Uint8Array {
  const whole = hasBom ? BYTE_ORDER_MARK + text : text;
  if (encoding === 'utf-8') return new TextEncoder().encode(whole);
  if (!encoding.startsWith('utf-16')) {
    return Uint8Array.from([...whole].flatMap((letter) => encodeAs(letter, encoding) ?? 0x3f));
  }
  const view = new DataView(new ArrayBuffer(whole.length * 2));
  for (let index = 0; index < whole.length; index++) {
    view.setUint16(index * 2, whole.charCodeAt(index), encoding === 'utf-16le');
  }
  return new Uint8Array(view.buffer);
}
