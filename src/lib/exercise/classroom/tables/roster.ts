import { InputError } from '../../exchange/input-error';
import { normalizeStudent } from '../../lab/variant';
import type { Student } from '../assignment';
import { LIMITS } from '../limits';
import { columnsWith, joinCells, nameColumns, type Column, type Sheet } from './columns';

export interface RosterColumns {
  /** What students type as their id. Absent while that is in doubt. */
  id?: Column;
  name: Column[];
  /** Without it, students are numbered in order. */
  number?: Column;
}

export interface Roster {
  students: Student[];
  /** A sentence for each row that was left out or could not be taken as it stands. */
  problems: string[];
}

const MOST_ALIASES = 10;

/** The columns that could be the id. With more than one, the instructor must be asked. */
export function idCandidates(sheet: Sheet): Column[] {
  const used = sheet.columns.filter(({ sample, role }) => sample && role !== 'number');
  const names = nameColumns(sheet);
  const onlyNames = names.length === 1 && used.length === 1;
  const tiers = [columnsWith(sheet, 'id'), columnsWith(sheet, 'email'), onlyNames ? names : used];
  return tiers.find(({ length }) => length > 0) ?? columnsWith(sheet, 'number');
}

export function guessRosterColumns(sheet: Sheet): RosterColumns {
  if (sheet.records.length === 0) throw new InputError('This table has a header and no students.');
  const candidates = idCandidates(sheet);
  const numbers = columnsWith(sheet, 'number');
  return {
    id: candidates.length === 1 ? candidates[0] : undefined,
    name: nameColumns(sheet),
    // Beside a running number, the later column is the variant.
    number: numbers.at(-1),
  };
}

export function readRoster(sheet: Sheet, columns: RosterColumns & { id: Column }): Roster {
  const others = columnsWith(sheet, 'id', 'email').filter(
    ({ index }) => index !== columns.id.index,
  );
  const students: Student[] = [];
  const problems: string[] = [];
  const rowOf = new Map<string, number>();
  for (const { row, cells } of sheet.records) {
    const id = cells[columns.id.index] ?? '';
    const name = joinCells(cells, columns.name).slice(0, LIMITS.line);
    const earlier = rowOf.get(normalizeStudent(id));
    const leaveOut = (why: string): number =>
      problems.push(`Row ${row + 1}${name && ` (${name})`} was left out: ${why}.`);
    if (!id) leaveOut(`it has nothing under "${columns.id.title}"`);
    else if (id.length > LIMITS.line) leaveOut(`its id has more than ${LIMITS.line} characters`);
    else if (/^\d[.,]\d+e\+\d+$/i.test(id)) leaveOut(`a spreadsheet has rounded its id to ${id}`);
    else if (earlier) leaveOut(`row ${earlier} has the id ${id} too`);
    else {
      rowOf.set(normalizeStudent(id), row + 1);
      const written = columns.number && (cells[columns.number.index] ?? '');
      const given = Number(/^0*([1-9]\d{0,8})(?:[.,]0*|\))?$/.exec(written ?? '')?.[1]);
      const number = given || students.length + 1;
      if (written !== undefined && !given) {
        problems.push(`Row ${row + 1} has no roster number, and got ${number} from its place.`);
      }
      if (`${id}${name}`.includes('\ufffd')) {
        problems.push(`Row ${row + 1} has a letter that could not be read: ${name} (${id}).`);
      }
      const aliases = others
        .map(({ index }) => cells[index]?.slice(0, LIMITS.line))
        .filter(Boolean);
      students.push({ id, name, number, aliases: aliases.slice(0, MOST_ALIASES) });
    }
  }
  if (students.length === 0) throw new InputError(`Nobody is listed under "${columns.id.title}".`);
  if (students.length > LIMITS.students) {
    throw new InputError(`A roster has at most ${LIMITS.students} students.`);
  }
  return { students, problems };
}
