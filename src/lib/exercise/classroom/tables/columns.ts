/** Finds the header of a table of students, and what each of its columns is. */
import { InputError } from '../../exchange/input-error';
import type { Table } from './table';

export type Role = 'id' | 'email' | 'name' | 'first' | 'last' | 'middle' | 'number';

/** Headers as Moodle, Canvas, Blackboard and people write them, without case, spaces or signs. */
const HEADERS: Record<Role, RegExp> = {
  id: /^((student|user|sis(user|login)|login|net|integration)?id(number)?|student(number|no)|matric\p{L}*|user(name)?|login|логин|идентификатор|индивидуальныйномер|(номер|№)?(зачетк[аи]|зачетнойкнижки|студенческого(билета)?)|学号)$/u,
  email: /^(e?mail(address|adresse)?|(адресэлектроннойпочты|(электронная|эл)?почта))$/,
  name: /^((student|full)?name|students?|фио(студента)?|студент|фамилияимя(отчество)?|姓名)$/,
  first: /^((first|given)name|forename|vorname|имя)$/,
  last: /^((last|family|sur)name|nachname|фамилия)$/,
  middle: /^(middlename|отчество)$/,
  number: /^(#|№|n|no|nr|number|roster(number|no)|variant|(№|номер)?пп|номер|вариант)$/,
};
const HEADER_SEARCH_ROWS = 20;
/** Canvas puts these among its students. */
const NOT_A_STUDENT = /^(points possible|student, test|test student)$/i;

export interface Column {
  index: number;
  /** Its header, or "Column 2". */
  title: string;
  role?: Role;
  /** Its first value, to recognise it by. */
  sample: string;
}

export interface Sheet {
  /** The index of the header's row, or -1. */
  header: number;
  columns: Column[];
  /** The rows below the header that may be students. */
  records: { row: number; cells: string[] }[];
}

export function plainHeader(title: string): string {
  return title
    .toLowerCase()
    .replaceAll('ё', 'е')
    .replace(/[^\p{L}\p{N}#№]/gu, '');
}

function roleOf(title: string): Role | undefined {
  const plain = plainHeader(title);
  return (Object.keys(HEADERS) as Role[]).find((role) => HEADERS[role].test(plain));
}

export function sheetOf({ rows }: Table): Sheet {
  const filled = [...rows.entries()].filter(([, cells]) => cells.some(Boolean));
  const top = filled.slice(0, HEADER_SEARCH_ROWS);
  const known = top.map(([, cells]) => cells.filter(roleOf).length);
  const most = Math.max(...known);
  const header = most > 0 ? top[known.indexOf(most)][0] : -1;
  const titles = rows[header] ?? [];
  const isNoise = (cells: string[]): boolean =>
    cells.some((cell) => NOT_A_STUDENT.test(cell)) || cells.join() === titles.join();
  const records = filled
    .filter(([row, cells]) => row > header && !isNoise(cells))
    .map(([row, cells]) => ({ row, cells }));
  const width = records.reduce(
    (widest, { cells }) => Math.max(widest, cells.length),
    titles.length,
  );
  const columns = Array.from({ length: width }, (_, index) => ({
    index,
    title: titles[index] || `Column ${index + 1}`,
    role: roleOf(titles[index] ?? ''),
    sample: records.find(({ cells }) => cells[index])?.cells[index] ?? '',
  }));
  return { header, columns, records };
}

/** The columns with any of these roles that hold something, in the order of the roles. */
export function columnsWith({ columns }: Sheet, ...roles: Role[]): Column[] {
  return roles.flatMap((role) => columns.filter((column) => column.role === role && column.sample));
}

/** The columns that together make a name. */
export function nameColumns(sheet: Sheet): Column[] {
  const [whole] = columnsWith(sheet, 'name');
  const parts = columnsWith(sheet, 'first', 'middle', 'last');
  const isComplete = parts.some(({ role }) => role === 'first') && parts.length > 1;
  const chosen =
    whole && !isComplete && !parts.some(({ role }) => role === 'last') ? [whole] : parts;
  // Beside "Surname", "Name" is the first name.
  return whole && chosen.length === 1 && chosen[0] !== whole ? [whole, ...chosen] : chosen;
}

export function joinCells(cells: string[], columns: readonly Column[]): string {
  return columns
    .map(({ index }) => cells[index])
    .filter(Boolean)
    .join(' ');
}

export function listColumns(columns: readonly Column[]): string {
  return columns.map(({ title }) => `"${title}"`).join(', ');
}

/** The column that a command line names, by its header or its number from 1. */
export function columnNamed({ columns }: Sheet, name: string): Column {
  const named = columns.filter(({ title }) => plainHeader(title) === plainHeader(name));
  if (named.length > 1) throw new InputError(`Two columns are called "${name}". Give its number.`);
  const found = named[0] ?? columns[Number(name) - 1];
  if (found) return found;
  throw new InputError(`There is no column "${name}". There are ${listColumns(columns)}.`);
}
