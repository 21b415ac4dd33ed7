/**
 * A program as a page carries it. Spans and symbols are turned into columns, with numbers as
 * differences, which makes them a fraction of the size once gzipped.
 */
import type { Program, ProgramInputs } from '../../assembler/program';

type Cell = string | number | undefined;
/** A number is the difference from the number above it, and null is a missing value. */
type Columns = Record<string, (string | number | null)[]>;

const LARGEST_EXACT = 2 ** 52;
/** Marks a number that is written out. No name or file name starts with it. */
const EXACT = '\0';

export interface PackedProgram extends Omit<Program, 'bytes' | 'spans' | 'symbols' | 'inputs'> {
  /** In base 64. */
  bytes: string;
  spans: Columns;
  symbols: Columns;
  /** The binaries are in base 64. */
  inputs?: Omit<ProgramInputs, 'binaries'> & { binaries?: Record<string, string> };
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

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  return new Uint8Array(characters.length).map((_, index) => characters.charCodeAt(index));
}

function converted<From, To>(
  files: Record<string, From> | undefined,
  convert: (content: From) => To,
): Record<string, To> | undefined {
  return (
    files &&
    Object.fromEntries(Object.entries(files).map(([name, content]) => [name, convert(content)]))
  );
}

export function packProgram({ bytes, spans, symbols, inputs, ...rest }: Program): PackedProgram {
  return {
    ...rest,
    bytes: toBase64(bytes),
    spans: toColumns(spans),
    symbols: toColumns(symbols),
    inputs: inputs && { ...inputs, binaries: converted(inputs.binaries, toBase64) },
  };
}

export function unpackProgram({ bytes, spans, symbols, inputs, ...rest }: PackedProgram): Program {
  return {
    ...rest,
    bytes: fromBase64(bytes),
    spans: toRows(spans),
    symbols: toRows(symbols),
    inputs: inputs && { ...inputs, binaries: converted(inputs.binaries, fromBase64) },
  };
}
