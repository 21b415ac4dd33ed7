/** Picks the sheets of a file that list students, and says how each was read. */
import type { Encoding } from '../../../assembler/source/encodings';
import { InputError } from '../../exchange/input-error';
import {
  columnsWith,
  listColumns,
  sheetOf,
  type SheetColumn,
  type SheetLayout,
  type Sheet,
} from './columns';
import type { ImportedTable } from './table';

/** The instructor's settings for reading a file, from a page or from flags. It is plain data. */
export interface TableSettings extends SheetLayout {
  encoding?: Encoding;
  /** Each sheet is given by its name or its number from 1. */
  sheets?: string[];
}

export interface OpenSheet {
  table: ImportedTable;
  sheet: Sheet;
}

export const COLUMN_USE_LABELS = {
  id: 'Id',
  name: 'Name',
  alias: 'Other id',
  rosterNumber: 'Roster number',
  newNumber: 'Number for a new student',
  marks: 'Marks',
  maximum: 'Maximum',
};

/** The purposes for which columns are read, each with its columns. */
export type ColumnUses = [use: keyof typeof COLUMN_USE_LABELS, columns: SheetColumn[]][];

export function sheetName({ worksheet }: ImportedTable): string {
  return worksheet?.name ?? '';
}

export function listSheets(tables: readonly ImportedTable[]): string {
  return tables.map((table) => `"${sheetName(table)}"`).join(', ');
}

function listsStudents(table: ImportedTable): boolean {
  const sheet = sheetOf(table);
  return columnsWith(sheet, 'id', 'email', 'name', 'last').length > 0;
}

function sheetNamed(tables: readonly ImportedTable[], name: string): ImportedTable {
  const named = tables.find((table) => sheetName(table).toLowerCase() === name.toLowerCase());
  const found = named ?? tables[Number(name) - 1];
  if (found) return found;
  if (!tables[0].worksheet) throw new InputError('This is not a workbook, so it has no sheets.');
  throw new InputError(`There is no sheet "${name}". There are ${listSheets(tables)}.`);
}

/** The sheets that may be meant. With more than one, the instructor must be asked. */
export function sheetCandidates(tables: readonly ImportedTable[]): ImportedTable[] {
  const likely = tables.filter(listsStudents);
  return likely.length > 0 ? likely : [...tables];
}

/** The sheets that the settings name, or else the only likely one. Empty while that is in doubt. */
function chosenTables(
  tables: readonly ImportedTable[],
  { sheets }: TableSettings,
): ImportedTable[] {
  if (sheets) return [...new Set(sheets.map((name) => sheetNamed(tables, name)))];
  const candidates = sheetCandidates(tables);
  return candidates.length === 1 ? candidates : [];
}

export function openSheets(tables: readonly ImportedTable[], settings: TableSettings): OpenSheet[] {
  return chosenTables(tables, settings).map((table) => ({
    table,
    sheet: sheetOf(table, settings),
  }));
}

function describeSource({ table, sheet }: OpenSheet): string {
  const row = sheet.header + 1;
  if (table.saved) {
    const { encoding } = table.saved;
    return row
      ? `Read as ${encoding}, with the header in row ${row}.`
      : `Read as ${encoding}, with no header.`;
  }
  const name = sheetName(table);
  return row
    ? `Sheet "${name}", with the header in row ${row}.`
    : `Sheet "${name}", with no header.`;
}

/** Where a sheet's cells came from, which row is its header, and what its columns are taken for. */
export function describeSheet(opened: OpenSheet, uses: ColumnUses): string {
  const used = uses.filter(([, columns]) => columns.length > 0);
  const parts = used.map(([use, columns]) => `${COLUMN_USE_LABELS[use]}: ${listColumns(columns)}.`);
  return [describeSource(opened), ...parts].join(' ');
}

/** The columns that hold something and serve no purpose. */
export function unusedColumns({ columns }: Sheet, uses: ColumnUses): SheetColumn[] {
  const used = new Set(uses.flatMap(([, list]) => list));
  return columns.filter((column) => column.sample && !used.has(column));
}
