/** Fills one column of an instructor's own export, and leaves every other byte as it was. */
import { formatList } from '../../../base/lists';
import { counted } from '../../../base/plural';
import { InputError } from '../../exchange/input-error';
import { roundPoints } from '../points';
import { onlyItem } from '../student-index';
import { isCounted, isDisputed, type MarkRow } from '../marking/rows';
import { columnsWith, joinCells, nameColumns, type SheetColumn, type Sheet } from './columns';
import { writeCsv } from './csv';
import { matchRows } from './gradebook-matching';
import { plainHeader } from './headers';
import { maximumColumn, maximumOf, pointsRow, worksheetGrade } from './maximum';
import type { ColumnUses } from './sheets';
import { encodeTable, type ImportedTable } from './table';

export interface FillOptions {
  /** A column of the gradebook, or the header of a new one. */
  column: SheetColumn | string;
  /** Scales the marks to this many points, in place of the gradebook's own maximum. */
  outOf?: number;
}

export interface FilledGradebook {
  bytes: Uint8Array;
  filled: number;
  /** How many of the filled cells held another mark. */
  replaced: number;
  /** The maximums that the marks were scaled to. Empty if they were not scaled. */
  outOf: number[];
  /** The headers by which students were found. */
  matchedBy: string[];
  /** Students with a mark and no row in the gradebook. */
  notFound: string[];
  /** Students whose mark was filled in, although their row is flagged. */
  flagged: string[];
  /** Students whose row lacks the maximum that other rows have, and is left alone. */
  unscaled: string[];
  /** Marks that are held back until the instructor says whose they are. */
  disputed: string[];
  /** Rows of the gradebook with no mark, which are left alone. */
  unmarked: string[];
}

const NOT_FOR_MARKS = /^(section|institution|department|groups?|lastdownloaded.*|rootaccount)$/;

/** Whether a column says who a student is, or what their mark is out of. */
function isTaken({ chosen }: Sheet, column: SheetColumn): boolean {
  return column.role !== undefined || Object.values(chosen).flat().includes(column);
}

/** The columns that could take marks. */
export function markColumns(sheet: Sheet): SheetColumn[] {
  return sheet.columns.filter(
    (column) => !isTaken(sheet, column) && !NOT_FOR_MARKS.test(plainHeader(column.title)),
  );
}

/** The one column that is named after the assignment, ignoring what a platform adds to the name. */
export function guessMarkColumn(sheet: Sheet, assignment: string): SheetColumn | undefined {
  const bare = (title: string): string[] => {
    const plain = title.replace(/\s*(\([^()]*\)|\[[^[\]]*\]\s*(\|\s*\d+)?)$/, '');
    return [title, plain, plain.replace(/^[^:：]*[:：]/, '')].map(plainHeader);
  };
  const named = markColumns(sheet).filter(({ title }) =>
    bare(title).includes(plainHeader(assignment)),
  );
  return onlyItem(named) ?? worksheetGrade(sheet);
}

/** What each column of a gradebook is taken for. */
export function gradebookUses(sheet: Sheet, marks: SheetColumn | undefined): ColumnUses {
  const maximum = marks && maximumColumn(sheet, marks);
  return [
    ['id', columnsWith(sheet, 'id', 'email')],
    ['name', nameColumns(sheet)],
    ['marks', marks ? [marks] : []],
    ['maximum', maximum ? [maximum] : []],
  ];
}

function usesDecimalComma({ rows, saved }: ImportedTable): boolean {
  const has = (pattern: RegExp): boolean =>
    rows.some((row) => row.some((cell) => pattern.test(cell)));
  return !has(/^\d+\.\d\d?$/) && (has(/^\d+,\d\d?$/) || saved?.delimiter === ';');
}

function rewrite(table: ImportedTable, column: number, values: Map<number, string>): Uint8Array {
  const { saved, worksheet } = table;
  if (!saved) {
    const rows = worksheet?.exactRows ?? table.rows;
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
  const { text, records, delimiter, encoding, hasBom } = saved;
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
  return encodeTable(pieces.join('') + text.slice(copied), encoding, hasBom);
}

export function namesStudents(sheet: Sheet): boolean {
  return columnsWith(sheet, 'id', 'email').length + nameColumns(sheet).length > 0;
}

export function requireFillable({ saved }: ImportedTable, sheet: Sheet): void {
  if (saved && !saved.exact) {
    throw new InputError(
      `Some of this file is not valid ${saved.encoding}, so it cannot be left as it was. Save it as UTF-8.`,
    );
  }
  if (!namesStudents(sheet)) {
    throw new InputError('It is not clear which column says who a student is.');
  }
}

/**
 * Writes the marks into one column. A workbook is returned as CSV, which is what platforms import.
 */
export function fillGradebook(
  table: ImportedTable,
  sheet: Sheet,
  rows: readonly MarkRow[],
  { column, outOf }: FillOptions,
): FilledGradebook {
  requireFillable(table, sheet);
  const isNew = typeof column === 'string';
  if (!isNew && isTaken(sheet, column)) {
    throw new InputError(
      columnsWith(sheet, 'maximum').includes(column)
        ? `"${column.title}" says what a mark is out of, so it cannot take the marks.`
        : `"${column.title}" says who a student is, so it cannot take the marks.`,
    );
  }
  const marked = rows.filter((row) => isCounted(row) && !isDisputed(row));
  const missing = rows.filter((row) => !isCounted(row) && row.onRoster);
  const { places, by } = matchRows(sheet, marked, missing);
  const stated = isNew ? undefined : maximumOf({ table, sheet }, column);
  const comma = usesDecimalComma(table);
  const spell = (number: number): string =>
    `${roundPoints(number)}`.replace('.', comma ? ',' : '.');
  const index = isNew ? sheet.columns.length : column.index;
  const values = new Map<number, string>();
  if (isNew) {
    table.rows.forEach(
      (cells, row) => row > sheet.header && cells.some(Boolean) && values.set(row, ''),
    );
    if (sheet.header >= 0) values.set(sheet.header, column);
    const points = pointsRow(table, sheet);
    if (points >= 0) {
      // Canvas has one maximum for a column, and students' tasks may be worth different sums.
      outOf ??= Math.max(0, ...marked.map((row) => row.points));
      values.set(points, spell(outOf));
    }
  }
  let replaced = 0;
  const maximums = new Set<number>();
  const isScaled = sheet.records.some(({ row }) => stated?.(row) !== undefined);
  const unscaled: string[] = [];
  for (const [row, { id, score = 0, points }] of places) {
    const maximum = outOf ?? stated?.(row);
    if (isScaled && maximum === undefined) {
      unscaled.push(id);
      continue;
    }
    if (maximum !== undefined) maximums.add(maximum);
    const value = spell(maximum === undefined ? score : (score * maximum) / (points || 1));
    const old = parseFloat(table.rows[row][index]?.replace(',', '.'));
    if (!Number.isNaN(old) && spell(old) !== value) replaced++;
    values.set(row, value);
  }
  const placed = new Set(places.values());
  const identity = [nameColumns(sheet), columnsWith(sheet, 'id', 'email').slice(0, 1)];
  return {
    bytes: rewrite(table, index, values),
    filled: places.size - unscaled.length,
    replaced,
    outOf: [...maximums],
    matchedBy: by,
    notFound: marked.filter((row) => !placed.has(row)).map(({ id }) => id),
    flagged: [...placed].filter((row) => row.flagged).map(({ id }) => id),
    unscaled,
    disputed: rows.filter(isDisputed).map(({ id }) => id),
    unmarked: sheet.records
      .filter(({ row }) => !places.has(row))
      .flatMap(
        ({ cells }) => identity.map((columns) => joinCells(cells, columns)).find(Boolean) ?? [],
      ),
  };
}

function describeMatching([first, ...later]: readonly string[]): string {
  return later.length === 0
    ? `Students were found by ${first}.`
    : `Students were found by ${first}, then by ${formatList(later, 'and')}.`;
}

/** Says which marks were filled in, and which were not. */
export function describeFilling(result: FilledGradebook, { column }: FillOptions): string[] {
  const { filled, replaced, outOf, matchedBy, notFound, flagged, unscaled, disputed, unmarked } =
    result;
  const marks = (count: number): string => counted(count, 'mark', 'marks');
  const title = typeof column === 'string' ? column : column.title;
  const maximums = formatList(outOf.map(String), 'or');
  const summary = outOf.length
    ? `"${title}" gets ${marks(filled)}, out of ${maximums}.`
    : `"${title}" gets ${marks(filled)}.`;
  return [
    filled ? `${summary} ${describeMatching(matchedBy)}` : summary,
    filled && !outOf.length && typeof column !== 'string'
      ? 'The gradebook gives no maximum for this column, so the marks are not scaled.'
      : '',
    flagged.length ? `Filled in, but flagged, so read their notes: ${flagged.join('; ')}.` : '',
    unscaled.length
      ? `Not filled in, because their row has no maximum: ${unscaled.join('; ')}.`
      : '',
    disputed.length ? `Held back until you say whose they are: ${disputed.join('; ')}.` : '',
    replaced ? `That replaces ${marks(replaced)} already there.` : '',
    notFound.length ? `Marked, but not found in the gradebook: ${notFound.join('; ')}.` : '',
    unmarked.length ? `In the gradebook with no mark, and left alone: ${unmarked.join('; ')}.` : '',
  ].filter(Boolean);
}
