/** Fills one column of an instructor's own export, and leaves every other byte as it was. */
import { InputError } from '../../exchange/input-error';
import { roundPoints } from '../assignment';
import { Directory } from '../directory';
import { counts, type Row } from '../marking/rows';
import {
  columnsWith,
  joinCells,
  nameColumns,
  plainHeader,
  type Column,
  type Sheet,
} from './columns';
import { writeCsv } from './csv';
import { encodeTable, type Table } from './table';

export interface Filling {
  /** A column of the gradebook, or the header of a new one. */
  column: Column | string;
  /** Scales the marks to this many points. */
  outOf?: number;
}

export interface FilledGradebook {
  bytes: Uint8Array;
  filled: number;
  /** How many of the filled cells held another mark. */
  replaced: number;
  /** The headers by which students were found. */
  matchedBy: string[];
  /** Students with a mark and no row in the gradebook. */
  notFound: string[];
  /** Rows of the gradebook with no mark, which are left alone. */
  unmarked: string[];
}

const NOT_FOR_MARKS = /^(section|institution|department|groups?|lastdownloaded.*|rootaccount)$/;

/** The columns that could take marks. */
export function markColumns({ columns }: Sheet): Column[] {
  return columns.filter(({ role, title }) => !role && !NOT_FOR_MARKS.test(plainHeader(title)));
}

/** The one column named after the assignment, as Moodle or Canvas dress the name up. */
export function guessMarkColumn(sheet: Sheet, assignment: string): Column | undefined {
  const bare = (title: string): string[] => {
    const plain = title.replace(/\s*\([^()]*\)$/, '');
    return [title, plain, plain.replace(/^[^:]*:/, '')].map(plainHeader);
  };
  const named = markColumns(sheet).filter(({ title }) =>
    bare(title).includes(plainHeader(assignment)),
  );
  return named.length === 1 ? named[0] : undefined;
}

function pointsRow({ rows }: Table): number {
  return rows.findIndex((cells) => cells.some((cell) => /^points possible$/i.test(cell)));
}

/** What Canvas says that a column is out of. */
export function pointsPossible(table: Table, { index }: Column): number | undefined {
  return (
    Number(table.rows[pointsRow(table)]?.[index]?.normalize('NFKC').replace(',', '.')) || undefined
  );
}

interface Way {
  title: string;
  byName: boolean;
  found: Map<Row, number[]>;
}

/** Each way to recognise a student in the gradebook, the surest first: ids, and then names. */
function waysToMatch(sheet: Sheet, marked: readonly Row[]): Way[] {
  const directory = new Directory<Row>();
  for (const row of marked) {
    directory.add(row, row.id, row.aliases, [
      row.name,
      ...(row.name ? [] : [row.id]),
      ...row.aliases,
    ]);
  }
  const way = (columns: Column[], byName: boolean): Way => {
    const found = new Map<Row, number[]>();
    for (const { row, cells } of sheet.records) {
      const text = joinCells(cells, columns);
      const student = text && (byName ? directory.byName(text) : directory.byId(text));
      if (student) found.set(student, [...(found.get(student) ?? []), row]);
    }
    return { title: byName ? 'name' : columns[0].title, byName, found };
  };
  const byIds = columnsWith(sheet, 'id', 'email').map((column) => way([column], false));
  return [...byIds.sort((a, b) => b.found.size - a.found.size), way(nameColumns(sheet), true)];
}

function match(sheet: Sheet, marked: readonly Row[]): { places: Map<number, Row>; by: string[] } {
  const places = new Map<number, Row>();
  const placed = new Set<Row>();
  const by = new Set<string>();
  for (const { title, byName, found } of waysToMatch(sheet, marked)) {
    for (const [student, rows] of found) {
      // Anybody can type a classmate's name, and two people may share one.
      if (placed.has(student) || (byName && (rows.length > 1 || student.stranger))) continue;
      if (rows.some((row) => places.has(row))) continue;
      for (const row of rows) places.set(row, student);
      placed.add(student);
      by.add(title);
    }
  }
  return { places, by: [...by] };
}

function usesDecimalComma({ rows, saved }: Table): boolean {
  const has = (pattern: RegExp): boolean =>
    rows.some((row) => row.some((cell) => pattern.test(cell)));
  return !has(/^\d+\.\d\d?$/) && (has(/^\d+,\d\d?$/) || saved?.delimiter === ';');
}

function rewrite({ rows, saved }: Table, column: number, values: Map<number, string>): Uint8Array {
  if (!saved) {
    const width = rows.reduce((widest, { length }) => Math.max(widest, length), column + 1);
    const cells = rows.map((row, index) =>
      Array.from({ length: width }, (_, at) => {
        const cell = (at === column ? values.get(index) : undefined) ?? row[at] ?? '';
        // A lone dash is Moodle's "no grade", and as text it would be escaped like a formula.
        return cell === '-' ? '' : /^-[\d.]+$/.test(cell) ? Number(cell) : cell;
      }),
    );
    return encodeTable(writeCsv(cells), 'utf-8', true);
  }
  const { text, records, delimiter, encoding, hasMark } = saved;
  const pieces: string[] = [];
  let copied = 0;
  for (const [row, value] of [...values].sort(([a], [b]) => a - b)) {
    const record = records[row];
    const { end } = record[record.length - 1];
    const cell = record[column] ?? { start: end, end };
    const gap = delimiter.repeat(Math.max(0, column + 1 - record.length));
    const plain = /^[\d.,]*$/.test(value) && !value.includes(delimiter);
    const written = plain ? value : writeCsv([[value]], delimiter).trimEnd();
    pieces.push(text.slice(copied, cell.start), gap, written);
    copied = cell.end;
  }
  return encodeTable(pieces.join('') + text.slice(copied), encoding, hasMark);
}

export function requireFillable({ saved }: Table, sheet: Sheet): void {
  if (saved && !saved.exact) {
    const cause = `Some of this file is not valid ${saved.encoding}, so it cannot be left as it was.`;
    throw new InputError(`${cause} Save it as UTF-8.`);
  }
  if (sheet.header < 0) {
    throw new InputError('No row of this table has a header such as ID, Email or Name.');
  }
}

/** A workbook comes back as CSV, which is what platforms import. */
export function fillGradebook(
  table: Table,
  sheet: Sheet,
  rows: readonly Row[],
  { column, outOf }: Filling,
): FilledGradebook {
  requireFillable(table, sheet);
  const isNew = typeof column === 'string';
  if (!isNew && column.role) throw new InputError(`"${column.title}" says who a student is.`);
  const marked = rows.filter(counts);
  const { places, by } = match(sheet, marked);
  const comma = usesDecimalComma(table);
  const spell = (number: number): string =>
    `${roundPoints(number)}`.replace('.', comma ? ',' : '.');
  const index = isNew ? sheet.columns.length : column.index;
  const values = new Map<number, string>();
  if (isNew) {
    table.rows.forEach(
      (cells, row) => row > sheet.header && cells.some(Boolean) && values.set(row, ''),
    );
    values.set(sheet.header, column);
    if (pointsRow(table) >= 0) values.set(pointsRow(table), spell(outOf ?? marked[0]?.points ?? 0));
  }
  let replaced = 0;
  for (const [row, { score = 0, points }] of places) {
    const value = spell(outOf === undefined ? score : (score * outOf) / (points || 1));
    const old = parseFloat(table.rows[row][index]?.replace(',', '.'));
    if (!Number.isNaN(old) && spell(old) !== value) replaced++;
    values.set(row, value);
  }
  const placed = new Set(places.values());
  const identity = [nameColumns(sheet), columnsWith(sheet, 'id', 'email').slice(0, 1)];
  return {
    bytes: rewrite(table, index, values),
    filled: places.size,
    replaced,
    matchedBy: by,
    notFound: marked.filter((row) => !placed.has(row)).map(({ id }) => id),
    unmarked: sheet.records
      .filter(({ row }) => !places.has(row))
      .flatMap(
        ({ cells }) => identity.map((columns) => joinCells(cells, columns)).find(Boolean) ?? [],
      ),
  };
}

/** What was done and what was not, in sentences. */
export function describeFilling(result: FilledGradebook, { column, outOf }: Filling): string[] {
  const { filled, replaced, matchedBy, notFound, unmarked } = result;
  const marks = (count: number): string => `${count} ${count === 1 ? 'mark' : 'marks'}`;
  const title = typeof column === 'string' ? column : column.title;
  const scale = outOf === undefined ? '' : `, out of ${outOf}`;
  const how = filled ? ` Students were found by ${matchedBy.join(', then by ')}.` : '';
  return [
    `"${title}" gets ${marks(filled)}${scale}.${how}`,
    replaced ? `That replaces ${marks(replaced)} already there.` : '',
    notFound.length ? `Marked, but not found in the gradebook: ${notFound.join('; ')}.` : '',
    unmarked.length ? `In the gradebook with no mark, and left alone: ${unmarked.join('; ')}.` : '',
  ].filter(Boolean);
}
