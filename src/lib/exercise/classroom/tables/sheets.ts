/** Picks the sheets of a file that list students, and says how each was read. */
import type { Encoding } from '../../../assembler/source/encodings';
import { InputError } from '../../exchange/input-error';
import { columnsWith, listColumns, sheetOf, type Column, type Layout, type Sheet } from './columns';
import type { Table } from './table';

/** All that an instructor can say about a file, on a page or by flags. It is plain data. */
export interface TableSettings extends Layout {
  encoding?: Encoding;
  /** Each by its name or its number from 1. */
  sheets?: string[];
}

export interface OpenSheet {
  table: Table;
  sheet: Sheet;
}

/** The purposes for which columns are read, each with its columns. */
export type ColumnUses = [use: string, columns: Column[]][];

export function sheetName({ worksheet }: Table): string {
  return worksheet?.name ?? '';
}

export function listSheets(tables: readonly Table[]): string {
  return tables.map((table) => `"${sheetName(table)}"`).join(', ');
}

function listsStudents(table: Table): boolean {
  const sheet = sheetOf(table);
  return columnsWith(sheet, 'id', 'email', 'name', 'last').length > 0;
}

function sheetNamed(tables: readonly Table[], name: string): Table {
  const named = tables.find((table) => sheetName(table).toLowerCase() === name.toLowerCase());
  const found = named ?? tables[Number(name) - 1];
  if (found) return found;
  if (!tables[0].worksheet) throw new InputError('This is not a workbook, so it has no sheets.');
  throw new InputError(`There is no sheet "${name}". There are ${listSheets(tables)}.`);
}

/** The sheets that may be meant. With more than one, the instructor must be asked. */
export function sheetCandidates(tables: readonly Table[]): Table[] {
  const likely = tables.filter(listsStudents);
  return likely.length > 0 ? likely : [...tables];
}

/** The sheets that the settings name, or else the only likely one. Empty while that is in doubt. */
function chosenTables(tables: readonly Table[], { sheets }: TableSettings): Table[] {
  if (sheets) return [...new Set(sheets.map((name) => sheetNamed(tables, name)))];
  const candidates = sheetCandidates(tables);
  return candidates.length === 1 ? candidates : [];
}

export function openSheets(tables: readonly Table[], settings: TableSettings): OpenSheet[] {
  return chosenTables(tables, settings).map((table) => ({
    table,
    sheet: sheetOf(table, settings),
  }));
}

/** Where a sheet's cells came from, which row is its header, and what its columns are taken for. */
export function describeSheet({ table, sheet }: OpenSheet, uses: ColumnUses): string {
  const source = table.saved ? `Read as ${table.saved.encoding}` : `Sheet "${sheetName(table)}"`;
  const header = sheet.header < 0 ? 'no header' : `the header in row ${sheet.header + 1}`;
  const used = uses.filter(([, columns]) => columns.length > 0);
  const parts = used.map(([use, columns]) => `${use}: ${listColumns(columns)}.`);
  return [`${source}, with ${header}.`, ...parts].join(' ');
}

/** The columns that hold something and serve no purpose. */
export function unusedColumns({ columns }: Sheet, uses: ColumnUses): Column[] {
  const used = new Set(uses.flatMap(([, list]) => list));
  return columns.filter((column) => column.sample && !used.has(column));
}
