/** Finds each marked student's row in a gradebook. */
import { Directory, only } from '../directory';
import type { Row } from '../marking/rows';
import { namesDiffer } from '../names';
import { columnsWith, joinCells, nameColumns, type Column, type Sheet } from './columns';

/** One way to recognise students, and the rows of the gradebook that it finds for each. */
interface Way {
  title: string;
  byName: boolean;
  found: Map<Row, number[]>;
}

export interface Matching {
  /** The student for each row of the gradebook that has one. */
  places: Map<number, Row>;
  /** The headers by which they were found. */
  by: string[];
}

function way(
  sheet: Sheet,
  columns: Column[],
  byName: boolean,
  find: (text: string, cells: string[]) => Row | undefined,
): Way {
  const found = new Map<Row, number[]>();
  for (const { row, cells } of sheet.records) {
    const text = joinCells(cells, columns);
    const student = text && find(text, cells);
    if (student) found.set(student, [...(found.get(student) ?? []), row]);
  }
  return { title: byName ? 'name' : columns[0].title, byName, found };
}

/** By each column of ids, the one that finds the most students first, and then by name. */
function waysThrough(sheet: Sheet, directory: Directory<Row>): Way[] {
  const names = nameColumns(sheet);
  const byName = (name: string): Row | undefined => only(directory.named(name));
  const byId = (id: string, cells: string[]): Row | undefined => {
    const student = directory.byLogin(id);
    // A platform's own number for one student may be the id of another.
    const name = joinCells(cells, names);
    const isOther = student && namesDiffer(student.name, name) && byName(name) !== undefined;
    return isOther ? undefined : student;
  };
  const byIds = columnsWith(sheet, 'id', 'email').map((column) =>
    way(sheet, [column], false, byId),
  );
  return [...byIds.sort((a, b) => b.found.size - a.found.size), way(sheet, names, true, byName)];
}

/** With no roster, a student typed their own id and name, so the account that sent the file is first. */
function waysToMatch(sheet: Sheet, students: readonly Row[]): Way[] {
  const [accounts, people] = [new Directory<Row>(), new Directory<Row>()];
  for (const row of students) {
    const { account, id, name, aliases, stranger } = row;
    const accountIds = account ? [...account.ids, account.serial ?? ''] : [];
    const accountNames = account?.name ? [account.name] : [];
    if (account && !row.onRoster) accounts.add(row, '', accountIds, accountNames);
    // Anybody can type a classmate's name.
    people.add(row, id, [...aliases, ...accountIds], stranger ? [] : [name || id, ...accountNames]);
  }
  return [...waysThrough(sheet, accounts), ...waysThrough(sheet, people)];
}

/** `others` have no mark. They are looked for too, so that nobody else gets their rows. */
export function matchRows(sheet: Sheet, marked: readonly Row[], others: readonly Row[]): Matching {
  const students = new Map([...others, ...marked].map((row) => [row.id, row]));
  const hasMark = new Set(marked);
  const places = new Map<number, Row>();
  const placed = new Set<Row>();
  const by = new Set<string>();
  for (const { title, byName, found } of waysToMatch(sheet, [...students.values()])) {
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
