/** Finds the header of a table of students, and what each of its columns is. */
import { InputError } from '../../exchange/input-error';
import { plainHeader, roleOf, type ColumnRole } from './headers';
import type { ImportedTable } from './table';

const HEADER_SEARCH_ROWS = 20;
/** Canvas has this row above its students, and a test student among them. */
const POINTS_POSSIBLE =
  /^(points possible|возможные баллы|можливі бали|可能的分[数數]|可得分[数數]|满分|滿分)$/i;
const TEST_STUDENT = /^(student, test|test student)$/i;
/** A value like this is an id. No class is large enough for it to be a row number. */
const TOO_LONG_TO_COUNT = /\d{5}|^\p{L}+\d+$/u;

export interface SheetColumn {
  index: number;
  /**
   * Its header, or "Column 2" if it has none. Flags and stored settings may name a column in either
   * way.
   */
  title: string;
  /** What its header says that it is. */
  role?: ColumnRole;
  /** Its first value, which helps the instructor to recognise it. */
  sample: string;
}

/** The roles that an instructor can give to columns. */
export const SETTABLE_ROLES = ['id', 'name', 'email', 'variant', 'maximum'] as const;
export type SettableRole = (typeof SETTABLE_ROLES)[number];

/** The instructor's settings for a sheet. A setting that is absent is detected. */
export interface SheetLayout {
  /** Counted from 1. With 0, there is no header. */
  headerRow?: number;
  /**
   * Each column is named by its header or its number from 1. An empty list says that there is no
   * such column.
   */
  columns?: Partial<Record<SettableRole, string[]>>;
}

export interface Sheet {
  /** The index of the header's row, or -1. */
  header: number;
  columns: SheetColumn[];
  /** The columns that the instructor has chosen. They have priority over the headers. */
  chosen: Partial<Record<ColumnRole, SheetColumn[]>>;
  /** The rows below the header that may be students. */
  records: { row: number; cells: string[] }[];
}

type NumberedRow = [row: number, cells: string[]];

/**
 * The row with the most known headers. In a language that we do not know, it is the first full row,
 * if that has words where all the rows below it have digits or email addresses.
 */
function findHeader(filled: NumberedRow[]): number {
  const top = filled.slice(0, HEADER_SEARCH_ROWS);
  const known = top.map(([, cells]) => cells.filter(roleOf).length);
  const most = Math.max(0, ...known);
  if (most > 0) return top[known.indexOf(most)][0];
  const widths = top.map(([, cells]) => cells.filter(Boolean).length);
  const [first, ...below] = top.slice(widths.indexOf(Math.max(...widths)));
  const isData = (cell = ''): boolean => /[\d@]/.test(cell);
  const standsOut = (cell: string, index: number): boolean =>
    cell !== '' && !isData(cell) && below.every(([, cells]) => isData(cells[index]));
  return below.length > 0 && first[1].some(standsOut) ? first[0] : -1;
}

/** Whether a row gives each column's maximum. */
export function isPointsRow(cells: readonly string[]): boolean {
  const label = cells.find(Boolean) ?? '';
  return POINTS_POSSIBLE.test(label) || roleOf(label) === 'maximum';
}

/** Whether this is the row "1, 2, 3…" with which printed forms number their columns. */
function isColumnNumberRow(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.length > 2 && filled.every((cell, index) => cell === `${index + 1}`);
}

/** Whether `lower` names the parts of a merged cell in `upper`, as "Surname" does below "Student". */
function continuesHeader(upper: string[] = [], lower: string[] = []): boolean {
  const known = [...upper.keys()].filter((index) => roleOf(upper[index]));
  return (
    known.some((index) => !lower[index]) &&
    known.every((index) => !lower[index] || roleOf(lower[index])) &&
    lower.some((cell, index) => cell && !upper[index])
  );
}

function columnAt(index: number, titles: string[], records: Sheet['records']): SheetColumn {
  const sample = records.find(({ cells }) => cells[index])?.cells[index] ?? '';
  const role = roleOf(titles[index] ?? '');
  return {
    index,
    title: titles[index] || `Column ${index + 1}`,
    role: role === 'number' && TOO_LONG_TO_COUNT.test(sample) ? 'id' : role,
    sample,
  };
}

export function sheetOf(
  { rows }: ImportedTable,
  { headerRow, columns: named = {} }: SheetLayout = {},
): Sheet {
  const filled = [...rows.entries()].filter(([, cells]) => cells.some(Boolean));
  const found = headerRow === undefined ? findHeader(filled) : headerRow - 1;
  const header =
    headerRow === undefined && continuesHeader(rows[found - 1], rows[found]) ? found - 1 : found;
  if (header >= 0 && !rows[header]?.some(Boolean)) {
    throw new InputError(`Row ${header + 1} is empty, so it cannot be the header.`);
  }
  const upper = rows[header] ?? [];
  const lower = continuesHeader(upper, rows[header + 1]) ? rows[header + 1] : [];
  const titles = Array.from(
    { length: Math.max(upper.length, lower.length) },
    (_, index) => lower[index] || (upper[index] ?? ''),
  );
  const isNoise = (cells: string[]): boolean =>
    cells.some((cell) => TEST_STUDENT.test(cell)) ||
    isPointsRow(cells) ||
    (header >= 0 && isColumnNumberRow(cells)) ||
    [upper, lower].some((row) => cells.join() === row.join());
  const records = filled
    .filter(([row, cells]) => row > header && !isNoise(cells))
    .map(([row, cells]) => ({ row, cells }));
  const width = records.reduce(
    (widest, { cells }) => Math.max(widest, cells.length),
    titles.length,
  );
  const columns = Array.from({ length: width }, (_, index) => columnAt(index, titles, records));
  const sheet: Sheet = { header, columns, chosen: {}, records };
  for (const role of SETTABLE_ROLES) {
    sheet.chosen[role] = named[role]?.map((name) => columnNamed(sheet, name));
  }
  return sheet;
}

/** The columns with any of these roles that hold something, in the order of the roles. */
export function columnsWith({ columns, chosen }: Sheet, ...roles: ColumnRole[]): SheetColumn[] {
  return roles.flatMap(
    (role) => chosen[role] ?? columns.filter((column) => column.role === role && column.sample),
  );
}

/** The columns that together make a name. */
export function nameColumns(sheet: Sheet): SheetColumn[] {
  if (sheet.chosen.name) return sheet.chosen.name;
  const [whole] = columnsWith(sheet, 'name');
  const parts = columnsWith(sheet, 'first', 'middle', 'last');
  const isComplete = parts.some(({ role }) => role === 'first') && parts.length > 1;
  const chosen =
    whole && !isComplete && !parts.some(({ role }) => role === 'last') ? [whole] : parts;
  // Beside "Surname", "Name" is the first name.
  return whole && chosen.length === 1 && chosen[0] !== whole ? [whole, ...chosen] : chosen;
}

export function joinCells(cells: string[], columns: readonly SheetColumn[]): string {
  return columns
    .map(({ index }) => cells[index])
    .filter(Boolean)
    .join(' ');
}

export function listColumns(columns: readonly SheetColumn[]): string {
  return columns.map(({ title }) => `"${title}"`).join(', ');
}

function columnsTitled({ columns }: Sheet, name: string): SheetColumn[] {
  const exact = columns.filter(({ title }) => title === name);
  if (exact.length > 0) return exact;
  return columns.filter(({ title }) => plainHeader(title) === plainHeader(name));
}

/** The column with this header, or with this number from 1. */
export function columnNamed(sheet: Sheet, name: string): SheetColumn {
  const named = columnsTitled(sheet, name);
  if (named.length > 1) throw new InputError(`Two columns are called "${name}". Give its number.`);
  const found = named[0] ?? sheet.columns[Number(name) - 1];
  if (found) return found;
  throw new InputError(`There is no column "${name}". There are ${listColumns(sheet.columns)}.`);
}

/**
 * A name that `columnNamed` accepts for this column: its header, or its number if the header is not
 * unique.
 */
export function nameOfColumn(sheet: Sheet, { title, index }: SheetColumn): string {
  return columnsTitled(sheet, title).length === 1 ? title : `${index + 1}`;
}
