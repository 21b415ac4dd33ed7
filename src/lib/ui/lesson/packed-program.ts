/**
 * A program as a page carries it. Spans and symbols are turned into columns, with numbers as
 * differences, which makes them a fraction of the size once gzipped.
 */
import type { Program } from '../../assembler/program';

type Cell = string | number | undefined;
/** A number is the difference from the number above it, and null is a missing value. */
type Columns = Record<string, (string | number | null)[]>;

const LARGEST_EXACT = 2 ** 52;
/** Marks a number that is written out. No name or file name starts with it. */
const EXACT = '\0';

export interface PackedProgram extends Omit<Program, 'bytes' | 'spans' | 'symbols'> {
  /** In base 64. */
  bytes: string;
  spans: Columns;
  symbols: Columns;
}

function toColumns(objects: readonly object[]): Columns {
  const rows = objects as Record<string, Cell>[];
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  const column = (name: string): Columns[string] => {
    let previous = 0;
    return rows.map(({ [name]: cell }) => {
      if (typeof cell !== 'number') return cell ?? null;
      const difference = cell - previous;
      // Differences from a 64-bit constant would not be exact.
      if (Math.abs(cell) > LARGEST_EXACT) return `${EXACT}${cell}`;
      previous = cell;
      return difference;
    });
  };
  return Object.fromEntries([...names].map((name) => [name, column(name)]));
}

function toRows<Row>(columns: Columns): Row[] {
  const rows: Record<string, Cell>[] = [];
  for (const [name, cells] of Object.entries(columns)) {
    let previous = 0;
    cells.forEach((cell, index) => {
      const row = (rows[index] ??= {});
      if (typeof cell === 'number') row[name] = previous += cell;
      else if (cell !== null) row[name] = cell.startsWith(EXACT) ? Number(cell.slice(1)) : cell;
    });
  }
  return rows as Row[];
}

export function packProgram({ bytes, spans, symbols, ...rest }: Program): PackedProgram {
  const characters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return { ...rest, bytes: btoa(characters), spans: toColumns(spans), symbols: toColumns(symbols) };
}

export function unpackProgram({ bytes, spans, symbols, ...rest }: PackedProgram): Program {
  const characters = atob(bytes);
  const image = new Uint8Array(characters.length).map((_, index) => characters.charCodeAt(index));
  return { ...rest, bytes: image, spans: toRows(spans), symbols: toRows(symbols) };
}
