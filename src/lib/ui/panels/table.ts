import type { SourceLine } from '../../assembler/program';
import type { SyntaxToken } from '../editor/syntax';
import type { InspectorSubject } from './subject';

/** The name of a colour of the theme. */
export type CellTone =
  'muted' | 'selector' | 'descriptor' | 'linear' | 'pde' | 'pte' | 'physical' | 'fail';

export interface GridCell {
  text: string;
  tokens?: SyntaxToken[];
  tone?: CellTone;
  /** A tooltip. */
  title?: string;
  /** A mark in the gutter, which a screen reader also reads out. */
  mark?: 'breakpoint' | 'conditional' | 'finding';
  /** Its own highlight key, if it does not share its row's. */
  key?: string;
  /** What choosing the cell does: inspect a value, or act on a line. */
  subject?: InspectorSubject;
  breakpoint?: SourceLine;
  runTo?: SourceLine;
}

export interface GridRow {
  key?: string;
  /** The instruction about to run is, or uses, this row. */
  current?: boolean;
  /** What choosing any of its cells inspects. */
  subject?: InspectorSubject;
  cells: GridCell[];
}

export interface GridColumn {
  title: string;
  /** In characters. The last column takes what is left. */
  width?: number;
}

/** What a panel shows. Rows are made only as they scroll into view. */
export interface GridTable {
  label: string;
  /** A line above the table, or in its place if it has no rows. */
  caption?: string;
  columns: GridColumn[];
  count: number;
  row(index: number): GridRow;
  /** The row to keep in view. */
  follow?: number;
  /** The row that a highlight key names. */
  rowOfKey?(key: string): number | undefined;
}

export function emptyTable(label: string, caption: string): GridTable {
  return { label, caption, columns: [], count: 0, row: () => ({ cells: [] }) };
}

export function withoutColumn(table: GridTable, column: number): GridTable {
  return {
    ...table,
    columns: table.columns.toSpliced(column, 1),
    row(index) {
      const row = table.row(index);
      return { ...row, cells: row.cells.toSpliced(column, 1) };
    },
  };
}
