/** Reads the students of a roster. `numbering.ts` then gives them their numbers. */
import { InputError } from '../../exchange/input-error';
import { normalizeStudent } from '../../lab/variant';
import { CLASSROOM_LIMITS } from '../limits';
import type { ListedStudent } from '../numbering';
import { columnsWith, joinCells, nameColumns, type SheetColumn, type Sheet } from './columns';
import { sheetName, type ColumnUses, type OpenSheet } from './sheets';

export interface RosterColumns {
  /** What students type as their id. Absent while that is in doubt. */
  id?: SheetColumn;
  name: SheetColumn[];
  /** Email addresses and other ids. */
  aliases: SheetColumn[];
  number?: SheetColumn;
  /** Whether the numbers are the instructor's own choice, and not just the order of the rows. */
  numbersAreChosen: boolean;
}

export interface Roster {
  students: ListedStudent[];
  /** A sentence for each row that was left out or could not be taken as it stands. */
  problems: string[];
}

const ROUNDED = /^\d[.,]\d+e\+\d+$/i;
const FORMULA_ERROR = /^#(\p{Lu}\/\p{Lu}|[\p{Lu}/0]+[!?])$/u;
/** "7", "07", "7." or "Variant 7". */
const NUMBER = /^[\p{L}№#. -]*0*([1-9]\d{0,8})(?:[.,]0*|\))?$/u;

/** The columns that could be the id. With more than one, the instructor must be asked. */
export function idCandidates(sheet: Sheet): SheetColumn[] {
  const numbers = columnsWith(sheet, 'number', 'variant');
  const used = sheet.columns.filter((column) => column.sample && !numbers.includes(column));
  const tiers = [columnsWith(sheet, 'id'), columnsWith(sheet, 'email'), used];
  return tiers.find(({ length }) => length > 0) ?? numbers;
}

export function rosterColumns(sheet: Sheet): RosterColumns {
  const candidates = idCandidates(sheet);
  const id = candidates.length === 1 ? candidates[0] : undefined;
  const otherIds = sheet.columns.filter(({ role, sample }) => role === 'id' && sample);
  const variant = columnsWith(sheet, 'variant').at(-1);
  const running = sheet.chosen.variant ? undefined : columnsWith(sheet, 'number').at(-1);
  return {
    id,
    name: nameColumns(sheet),
    aliases: [...new Set([...otherIds, ...columnsWith(sheet, 'email')])].filter((c) => c !== id),
    number: variant ?? running,
    numbersAreChosen: variant !== undefined,
  };
}

/** Where a row is. `sheet` is set only when several sheets are read. */
interface RowPosition {
  number: number;
  sheet?: string;
}

/** A row as the subject of a sentence. */
function rowLabel({ number, sheet }: RowPosition, name = ''): string {
  const label = sheet === undefined ? `Row ${number}` : `Row ${number} of "${sheet}"`;
  return name ? `${label} (${name})` : label;
}

/** Says why a row is left out, if its id cannot be used. */
function describeBadId(row: string, id: string, { title }: SheetColumn): string | undefined {
  const most = CLASSROOM_LIMITS.line;
  if (!id) return `${row} was left out: it has nothing under "${title}".`;
  if (id.length > most) return `${row} was left out: its id has more than ${most} characters.`;
  if (ROUNDED.test(id)) return `${row} was left out: a spreadsheet has rounded its id to ${id}.`;
  return FORMULA_ERROR.test(id) ? `${row} was left out: its id is the error ${id}.` : undefined;
}

function describeRepeatedId(row: string, id: string, { number, sheet }: RowPosition): string {
  return sheet === undefined
    ? `${row} was left out: row ${number} has the id ${id} too.`
    : `${row} was left out: row ${number} of "${sheet}" has the id ${id} too.`;
}

function studentIn(cells: string[], columns: RosterColumns, id: string): ListedStudent {
  const written = columns.number && NUMBER.exec(cells[columns.number.index] ?? '');
  const aliases = columns.aliases.map(({ index }) => cells[index]?.slice(0, CLASSROOM_LIMITS.line));
  return {
    id,
    name: joinCells(cells, columns.name).slice(0, CLASSROOM_LIMITS.line),
    aliases: aliases.filter(Boolean).slice(0, CLASSROOM_LIMITS.aliases),
    number: written ? Number(written[1]) : undefined,
    numberIsChosen: Boolean(written) && columns.numbersAreChosen,
  };
}

/** The format of an id: its letters, short numbers and long numbers. KI-2041 gives "a-9". */
function idFormatOf(id: string): string {
  return id.replace(/\p{L}+/gu, 'a').replace(/\d+/g, (digits) => (digits.length > 2 ? '9' : '1'));
}

/**
 * Gives a test for subheadings, totals and signatures. Such a row lacks a name or a number, and what
 * it has for an id is unlike the id of any row that has both.
 */
function remarkTest(
  listed: ListedStudent[],
  columns: RosterColumns,
): (row: ListedStudent) => boolean {
  const isWhole = ({ name, number }: ListedStudent): boolean =>
    (columns.name.length === 0 || /\p{L}/u.test(name)) && (!columns.number || number !== undefined);
  const whole = listed.filter(isWhole);
  const kinds = new Set(whole.map(({ id }) => idFormatOf(id)));
  return (row) => whole.length > 1 && !isWhole(row) && !kinds.has(idFormatOf(row.id));
}

export function requireOneList({ columns }: Sheet): void {
  const titles = columns
    .filter(({ role, sample }) => sample && (role === 'id' || role === 'name'))
    .map(({ title }) => title);
  const twice = titles.find((title, index) => titles.indexOf(title) !== index);
  if (twice === undefined) return;
  throw new InputError(
    `Two columns are called "${twice}". If they are two lists side by side, put one under the other.`,
  );
}

/** What the instructor should know about a row that was read. */
function rowWarnings(
  position: RowPosition,
  { id, name, number }: ListedStudent,
  columns: RosterColumns,
  isHidden: boolean,
): string[] {
  const row = rowLabel(position);
  const namedRow = rowLabel(position, name || id);
  const warnings = [
    columns.number && !number && `${row} has no number under "${columns.number.title}".`,
    `${id}${name}`.includes('\ufffd') &&
      `${row} has a letter that could not be read: ${name} (${id}).`,
    columns.name.length > 0 && !name && `${row} has the id ${id}, but no name.`,
    isHidden && `${namedRow} is hidden in the sheet, and was read all the same.`,
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

/**
 * Reads the students of one or more sheets, in order. The id column of each sheet must be known.
 */
export function readRoster(sheets: readonly OpenSheet[]): Roster {
  const students: ListedStudent[] = [];
  const problems: string[] = [];
  const positions = new Map<string, RowPosition>();
  for (const { table, sheet } of sheets) {
    const columns = rosterColumns(sheet);
    if (sheet.records.length === 0)
      throw new InputError('This table has a header and no students.');
    requireOneList(sheet);
    if (!columns.id) throw new InputError("It is not clear which column has the students' ids.");
    const hidden = new Set(table.worksheet?.hiddenRows);
    const before = students.length;
    const { index: idIndex } = columns.id;
    const listed = sheet.records.map(({ cells }) =>
      studentIn(cells, columns, cells[idIndex] ?? ''),
    );
    const isRemark = remarkTest(listed, columns);
    for (const [at, { row }] of sheet.records.entries()) {
      const position = { number: row + 1, sheet: sheets.length > 1 ? sheetName(table) : undefined };
      const student = listed[at];
      const { id, name } = student;
      const label = rowLabel(position, name);
      const earlier = positions.get(normalizeStudent(id));
      const refusal =
        describeBadId(label, id, columns.id) ??
        (isRemark(student)
          ? `${label} was left out: "${id}" does not look like a student's id.`
          : earlier && describeRepeatedId(label, id, earlier));
      if (refusal) {
        problems.push(refusal);
        continue;
      }
      positions.set(normalizeStudent(id), position);
      students.push(student);
      problems.push(...rowWarnings(position, student, columns, hidden.has(row)));
    }
    if (students.length === before) {
      throw new InputError(`Nobody is listed under "${columns.id.title}". ${problems.at(-1)}`);
    }
  }
  if (students.length > CLASSROOM_LIMITS.students) {
    throw new InputError(`A roster has at most ${CLASSROOM_LIMITS.students} students.`);
  }
  return { students, problems };
}

/** What each column of a roster is taken for. */
export function rosterUses(sheet: Sheet): ColumnUses {
  const { id, name, aliases, number, numbersAreChosen } = rosterColumns(sheet);
  return [
    ['id', id ? [id] : []],
    ['name', name],
    ['alias', aliases],
    [numbersAreChosen ? 'rosterNumber' : 'newNumber', number ? [number] : []],
  ];
}
