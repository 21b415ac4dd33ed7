/** What a gradebook says that a column of marks is out of. */
import { columnsWith, isPointsRow, type SheetColumn, type Sheet } from './columns';
import { plainHeader, roleOf } from './headers';
import type { OpenSheet } from './sheets';
import type { ImportedTable } from './table';

const NUMBER = String.raw`(\d{1,3}(?:[, ]\d{3})+(?:\.\d+)?|\d+(?:[.,]\d+)?)`;
const IN_HEADER = [
  // Blackboard, in any language: "Lab 1 [Total Pts: 20 Score] |4711".
  String.raw`\[[^\]\d]*${NUMBER}[^\]]*\]\s*(?:\|\s*\d+)$`,
  String.raw`\[total pts:\D*${NUMBER}`,
  // Moodle's reports: "Grade/20.00".
  String.raw`^(?:grade|оценка|оцінка|成[绩績]|[评評]分)\s*/\s*${NUMBER}$`,
  // Brightspace: "Lab 1 Points Grade <Numeric MaxPoints:20>".
  String.raw`maxpoints:${NUMBER}`,
  // Typed by an instructor: "Lab 1 (out of 20)" and "Lab 1 (20 points)".
  String.raw`[(（[]\s*(?:out of|из|і?з|max\p{L}*|макс\p{L}*|[满滿]分|/)[\s.:：]*${NUMBER}`,
  String.raw`[(（[]\s*${NUMBER}\s*(?:points?|pts|бал\p{L}*|分)\.?\s*[)）\]]`,
].map((pattern) => new RegExp(pattern, 'iu'));
/** Moodle's export can show a column as a percentage. */
const PERCENTAGE = /\((percentage|prozent|проценты?|відсот(ок|ки)|百分比|%)\)$/i;
/** The column for marks in Moodle's grading worksheet. */
const GRADE = /^(grade|bewertung|оценка|оцінка|成[绩績]|分[数數]|[评評]分)$/;

/** Reads "20", "20.00", "20,5" and "1,000.00". Gives nothing for 0 or for text. */
function positiveNumber(text = ''): number | undefined {
  const plain = text.normalize('NFKC').replace(/(?<=^[1-9][\d, ]*)[, ](?=\d{3}(\D|$))/g, '');
  const number = Number(plain.replace(',', '.'));
  return number > 0 && Number.isFinite(number) ? number : undefined;
}

/** The index of the row in which Canvas or an instructor gives each column's maximum, or -1. */
export function pointsRow({ rows }: ImportedTable, { header }: Sheet): number {
  return rows.findIndex((cells, row) => row > header && isPointsRow(cells));
}

/** The column that a column of maximums belongs to, in Moodle's grading worksheet. */
export function worksheetGrade(sheet: Sheet): SheetColumn | undefined {
  const [maximum] = columnsWith(sheet, 'maximum');
  if (!maximum) return undefined;
  const named = sheet.columns.find(({ title }) => GRADE.test(plainHeader(title)));
  const before = sheet.columns[maximum.index - 1];
  return named ?? (before?.role ? undefined : before);
}

/** The column that has a maximum in each row for this column of marks. */
export function maximumColumn(sheet: Sheet, marks: SheetColumn): SheetColumn | undefined {
  const [maximum] = columnsWith(sheet, 'maximum');
  if (sheet.chosen.maximum || worksheetGrade(sheet) === marks) return maximum;
  // Gradescope puts "Lab 1 - Max Points" beside "Lab 1".
  return sheet.columns.find(
    ({ title }) =>
      title.startsWith(marks.title) && roleOf(title.slice(marks.title.length)) === 'maximum',
  );
}

/** Gives the maximum of a column of marks in each row, where the gradebook states one. */
export function maximumOf(
  { table, sheet }: OpenSheet,
  marks: SheetColumn,
): (row: number) => number | undefined {
  const column = maximumColumn(sheet, marks);
  const inHeader = IN_HEADER.map((pattern) => pattern.exec(marks.title)?.[1]).find(Boolean);
  const forAll =
    positiveNumber(table.rows[pointsRow(table, sheet)]?.[marks.index]) ??
    positiveNumber(inHeader) ??
    (PERCENTAGE.test(marks.title) ? 100 : undefined);
  return (row) => (column && positiveNumber(table.rows[row][column.index])) ?? forAll;
}
