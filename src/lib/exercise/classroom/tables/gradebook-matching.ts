/** Finds each marked student's row in a gradebook. */
import { StudentIndex, haveSameIdFormat, onlyItem } from '../student-index';
import type { MarkRow } from '../marking/rows';
import { namesDiffer } from '../names';
import { columnsWith, joinCells, nameColumns, type SheetColumn, type Sheet } from './columns';

/** One way to recognise students, and the rows of the gradebook that it finds for each. */
interface MatchStrategy {
  title: string;
  byName: boolean;
  found: Map<MarkRow, number[]>;
}

export interface Matching {
  /** The student for each row of the gradebook that has one. */
  places: Map<number, MarkRow>;
  /** The headers by which they were found. */
  by: string[];
}

function strategy(
  sheet: Sheet,
  columns: SheetColumn[],
  byName: boolean,
  find: (text: string, cells: string[]) => MarkRow | undefined,
): MatchStrategy {
  const found = new Map<MarkRow, number[]>();
  for (const { row, cells } of sheet.records) {
    const text = joinCells(cells, columns);
    const student = text && find(text, cells);
    if (student) found.set(student, [...(found.get(student) ?? []), row]);
  }
  return { title: byName ? 'name' : columns[0].title, byName, found };
}

/**
 * The strategies in order: each id column, starting with the one that finds most students, and then
 * the name.
 */
function strategiesFor(sheet: Sheet, studentIndex: StudentIndex<MarkRow>): MatchStrategy[] {
  const names = nameColumns(sheet);
  const named = (name: string): MarkRow | undefined => onlyItem(studentIndex.named(name));
  const byId = (id: string, cells: string[]): MarkRow | undefined => {
    const student = studentIndex.byLogin(id);
    const name = joinCells(cells, names);
    if (!student || !namesDiffer(student.name, name)) return student;
    // A platform's own number for one student may be the id of another.
    return named(name) || student.account?.serial === id ? undefined : student;
  };
  const idColumns = columnsWith(sheet, 'id', 'email');
  const byIds = idColumns.map((column) => strategy(sheet, [column], false, byId));
  const useful = idColumns.filter((_, index) => byIds[index].found.size > 0);
  const byName = (name: string, cells: string[]): MarkRow | undefined => {
    const student = named(name);
    // A row with another id of the roster's format belongs to another person with the same name.
    const hasOtherId = ({ index }: SheetColumn): boolean =>
      haveSameIdFormat(cells[index] ?? '', student?.id ?? '');
    return student?.onRoster && useful.some(hasOtherId) ? undefined : student;
  };
  return [
    ...byIds.sort((a, b) => b.found.size - a.found.size),
    strategy(sheet, names, true, byName),
  ];
}

/**
 * Students on the roster are matched first. The others typed their own id and name, so the account
 * that sent their file is tried before what they typed.
 */
function allStrategies(sheet: Sheet, students: readonly MarkRow[]): MatchStrategy[] {
  const [listed, accounts, others] = Array.from({ length: 3 }, () => new StudentIndex<MarkRow>());
  for (const row of students) {
    const { account, id, name, aliases, isUnmatched, onRoster } = row;
    const accountIds = account ? [...account.ids, account.serial ?? ''] : [];
    const accountNames = account?.name ? [account.name] : [];
    if (account && !onRoster) accounts.add(row, '', accountIds, accountNames);
    // Anybody can type a classmate's name.
    const names = isUnmatched ? [] : [name || id, ...accountNames];
    (onRoster ? listed : others).add(row, id, [...aliases, ...accountIds], names);
  }
  return [listed, accounts, others].flatMap((studentIndex) => strategiesFor(sheet, studentIndex));
}

/** `others` have no mark. They are looked for too, so that nobody else gets their rows. */
export function matchRows(
  sheet: Sheet,
  marked: readonly MarkRow[],
  others: readonly MarkRow[],
): Matching {
  const students = new Map([...others, ...marked].map((row) => [row.id, row]));
  const hasMark = new Set(marked);
  const places = new Map<number, MarkRow>();
  const placed = new Set<MarkRow>();
  const by = new Set<string>();
  for (const { title, byName, found } of allStrategies(sheet, [...students.values()])) {
    for (const [student, rows] of found) {
      // Two people may share a name.
      if (placed.has(student) || (byName && rows.length > 1)) continue;
      if (rows.some((row) => places.has(row))) continue;
      for (const row of rows) places.set(row, student);
      placed.add(student);
      if (hasMark.has(student)) by.add(title);
    }
  }
  return { places: new Map([...places].filter(([, row]) => hasMark.has(row))), by: [...by] };
}
