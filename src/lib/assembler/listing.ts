/** A listing: each source line beside its address and bytes, then the symbols. */
import { hex32, hex8 } from '../x86/hex';
import type { Program, Span } from './program';

const BYTES_IN_ROW = 10;
const MOST_ROWS_OF_SPAN = 8;
const MOST_ROWS_OF_LINE = 200;
const EXE_HEADER_PARAGRAPHS_AT = 8;

function imageOf({ kind, bytes }: Program): Uint8Array {
  if (kind !== 'exe') return bytes;
  const paragraphs = bytes[EXE_HEADER_PARAGRAPHS_AT] | (bytes[EXE_HEADER_PARAGRAPHS_AT + 1] << 8);
  return bytes.subarray(paragraphs * 16);
}

function rowsOf({ offset, length, address, kind }: Span, image: Uint8Array): string[] {
  const shown = kind === 'padding' ? 0 : Math.min(length, BYTES_IN_ROW * MOST_ROWS_OF_SPAN);
  const rows: string[] = [];
  for (let at = 0; at < shown; at += BYTES_IN_ROW) {
    const bytes = image.subarray(offset + at, offset + Math.min(at + BYTES_IN_ROW, length));
    rows.push(`${hex32(address + at)} ${Array.from(bytes, hex8).join('')}`);
  }
  if (shown === length) return rows;
  const rest = length - shown;
  const summary = kind === 'padding' ? `<${rest} of padding>` : `<${rest} more>`;
  rows.push(`${hex32(address + shown)} ${summary}`);
  return rows;
}

export function formatListing(program: Program): string {
  const image = imageOf(program);
  const rowsByLine = new Map<string, string[]>();
  const shortenedLines = new Set<string>();
  for (const span of program.spans) {
    const key = `${span.line} ${span.file}`;
    const rows = rowsByLine.get(key) ?? [];
    rowsByLine.set(key, rows);
    if (rows.length < MOST_ROWS_OF_LINE) rows.push(...rowsOf(span, image));
    else shortenedLines.add(key);
  }
  for (const key of shortenedLines) rowsByLine.get(key)?.push('...');

  const out: string[] = [];
  for (const [file, text] of Object.entries(program.files)) {
    out.push(file, '');
    for (const [index, source] of text.replace(/\n$/, '').split('\n').entries()) {
      const [first = '', ...more] = rowsByLine.get(`${index + 1} ${file}`) ?? [];
      out.push(`${String(index + 1).padStart(6)} ${first.padEnd(32)}${source}`.trimEnd());
      for (const row of more) out.push(`${''.padStart(6)} ${row}`);
    }
    out.push('');
  }
  out.push('Symbols', '');
  for (const { name, kind, value, file, line } of program.symbols) {
    out.push(`${''.padStart(6)} ${hex32(value)} ${kind.padEnd(8)} ${name}  (${file}:${line})`);
  }
  return `${out.join('\n')}\n`;
}
