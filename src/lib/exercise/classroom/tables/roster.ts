/** Reads the students of a roster. `numbering.ts` then gives them their numbers. */
import { InputError } from '../../exchange/input-error';
import { normalizeStudent } from '../../lab/variant';
import { CLASSROOM_LIMITS } from '../limits';
import type { ListedStudent } from '../numbering';
import { columnsWith, joinCells, nameColumns, type SheetColumn, type Sheet } from './columns';
import type { ColumnUses, OpenSheet } from './sheets';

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

/** Why a cell cannot be an id, if it cannot. */
function faultOfId(id: string, { title }: SheetColumn): string | undefined {
  if (!id) return `it has nothing under "${title}"`;
  if (id.length > CLASSROOM_LIMITS.line)
    return `its id has more than ${CLASSROOM_LIMITS.line} characters`;
  if (ROUNDED.test(id)) return `a spreadsheet has rounded its id to ${id}`;
  return FORMULA_ERROR.test(id) ? `its id is the error ${id}` : undefined;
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

/** Letters, short numbers and long numbers, as "a-9" for KI-2041. */
function kindOf(id: string): string {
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
  const kinds = new Set(whole.map(({ id }) => kindOf(id)));
  return (row) => whole.length > 1 && !isWhole(row) && !kinds.has(kindOf(row.id));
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
function doubtsAbout(student: ListedStudent, columns: RosterColumns, isHidden: boolean): string[] {
  const { id, name, number } = student;
  const doubts = [
    columns.number && !number && `has no number under "${columns.number.title}".`,
    `${id}${name}`.includes('\ufffd') && `has a letter that could not be read: ${name} (${id}).`,
    columns.name.length > 0 && !name && `has the id ${id}, but no name.`,
    isHidden && `(${name || id}) is hidden in the sheet, and was read all the same.`,
  ];
  return doubts.filter((doubt) => typeof doubt === 'string');
}

/** The students of one or more sheets, in order. The id column of each must be settled. */
export function readRoster(sheets: readonly OpenSheet[]): Roster {
  const students: ListedStudent[] = [];
  const problems: string[] = [];
  const placeOf = new Map<string, string>();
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
      const place = `${row + 1}${sheets.length > 1 ? ` of "${table.worksheet?.name}"` : ''}`;
      const student = listed[at];
      const { id, name } = student;
      const earlier = placeOf.get(normalizeStudent(id));
      const fault =
        faultOfId(id, columns.id) ??
        (isRemark(student) ? `"${id}" does not look like a student's id` : undefined) ??
        (earlier && `row ${earlier} has the id ${id} too`);
      if (fault) {
        problems.push(`Row ${place}${name && ` (${name})`} was left out: ${fault}.`);
        continue;
      }
      placeOf.set(normalizeStudent(id), place);
      students.push(student);
      const doubts = doubtsAbout(student, columns, hidden.has(row));
      problems.push(...doubts.map((doubt) => `Row ${place} ${doubt}`));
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
    ['Id', id ? [id] : []],
    ['Name', name],
    ['Other id', aliases],
    [numbersAreChosen ? 'Roster number' : 'Number for a new student', number ? [number] : []],
  ];
}
