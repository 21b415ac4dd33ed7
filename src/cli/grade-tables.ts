/** The roster and the gradebook of `grade`, and the flags that say how to read them. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { encodingNamed } from '../lib/assembler/source/encodings';
import type { Assignment } from '../lib/exercise/classroom/assignment';
import { affectedBy, describeEffects } from '../lib/exercise/classroom/changes';
import type { MarkRow } from '../lib/exercise/classroom/marking/rows';
import { describeEnrolment, enrol } from '../lib/exercise/classroom/numbering';
import { columnNamed, listColumns, type Sheet } from '../lib/exercise/classroom/tables/columns';
import {
  describeFilling,
  fillGradebook,
  gradebookUses,
  guessMarkColumn,
  markColumns,
  namesStudents,
  requireFillable,
} from '../lib/exercise/classroom/tables/gradebook';
import {
  idCandidates,
  readRoster,
  requireOneList,
  rosterColumns,
  rosterUses,
} from '../lib/exercise/classroom/tables/roster';
import {
  describeSheet,
  listSheets,
  openSheets,
  sheetCandidates,
  sheetName,
  unusedColumns,
  type OpenSheet,
  type TableSettings,
} from '../lib/exercise/classroom/tables/sheets';
import { readTables } from '../lib/exercise/classroom/tables/table';
import { InputError } from '../lib/exercise/exchange/input-error';
import { withFileName, UsageError } from './exit-status';
import { readInput } from './files';
import { parseEncoding } from './source';

interface ReadingFlags {
  encoding?: string;
  sheet?: string[];
  headerRow?: number;
  idColumn?: string;
  nameColumn?: string[];
  emailColumn?: string;
}

type GradebookFlags = {
  [Name in keyof ReadingFlags as `gradebook${Capitalize<Name>}`]: ReadingFlags[Name];
};

export interface TableFlags extends ReadingFlags, GradebookFlags {
  roster?: string;
  numberColumn?: string;
  renumber?: boolean;
  gradebook?: string;
  column?: string;
  newColumn?: string;
  maxColumn?: string;
  outOf?: number;
}

const NO_COLUMN = 'none';
const ALL_SHEETS = 'all';
const STUDENTS_SHOWN = 3;

function rowNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give the number of a row, or 0 for no header.');
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Each of these describes the roster, or the gradebook if there is no roster. */
function readingOptions(prefix: string): Option[] {
  const option = (flags: string, about: string): Option =>
    new Option(`--${prefix}${flags}`, prefix ? 'the same, for the gradebook alone' : about);
  return [
    option('encoding <name>', 'of the roster and gradebook (default: detected)').argParser(
      parseEncoding,
    ),
    option('sheet <name>', `by name or number, or "${ALL_SHEETS}"; may be repeated`).argParser(
      collect,
    ),
    option('header-row <number>', 'counted from 1, or 0 for no header').argParser(rowNumber),
    option('id-column <name>', "the students' ids, by header or number"),
    option('name-column <name>', 'their names; repeat it for each part').argParser(collect),
    option('email-column <name>', `their email addresses or other ids, or "${NO_COLUMN}"`),
  ];
}

export function addTableOptions(command: Command): Command {
  for (const option of ['', 'gradebook-'].flatMap(readingOptions)) command.addOption(option);
  return command
    .option('--number-column <name>', `the roster's numbers or variants, or "${NO_COLUMN}"`)
    .option('--max-column <name>', "the gradebook's column that says what a mark is out of");
}

function columnList(names: string | string[] | undefined): string[] | undefined {
  return names === undefined ? undefined : [names].flat().filter((name) => name !== NO_COLUMN);
}

/** `prefix` is what the flags for this file start with. */
function openFile(
  path: string,
  flags: ReadingFlags,
  more: TableSettings['columns'],
  prefix: string,
): OpenSheet[] {
  const tables = readTables(readInput(path), encodingNamed(flags.encoding ?? ''));
  const candidates = sheetCandidates(tables);
  const wantsAll = flags.sheet?.includes(ALL_SHEETS) && !tables.map(sheetName).includes(ALL_SHEETS);
  const opened = openSheets(tables, {
    sheets: wantsAll ? candidates.map(sheetName) : flags.sheet,
    headerRow: flags.headerRow,
    columns: {
      id: columnList(flags.idColumn),
      name: columnList(flags.nameColumn),
      email: columnList(flags.emailColumn),
      ...more,
    },
  });
  if (opened.length === 0) {
    const sheets = listSheets(candidates);
    throw new InputError(
      prefix
        ? `The sheets ${sheets} may all list students. Name one with --${prefix}sheet.`
        : `The sheets ${sheets} may all list students. Name one with --sheet, or --sheet ${ALL_SHEETS} for every one.`,
    );
  }
  const skipped = tables.filter((table) => !opened.some((each) => each.table === table));
  if (skipped.length > 0)
    console.error(`${path}: Sheets that were not read: ${listSheets(skipped)}.`);
  if (tables[0].saved?.guessed && !flags.encoding) {
    console.error(
      `${path}: The encoding is a guess. If names look wrong, give --${prefix}encoding.`,
    );
  }
  return opened;
}

function requireId(sheet: Sheet): void {
  requireOneList(sheet);
  if (rosterColumns(sheet).id || sheet.records.length === 0) return;
  const candidates = listColumns(idCandidates(sheet));
  throw new InputError(`Say with --id-column which of ${candidates} is the students' id.`);
}

/** The assignment with the roster that the flags name. What was read and what it changes are printed. */
export function withRoster(assignment: Assignment, flags: TableFlags): Assignment {
  const { roster: path, numberColumn, renumber } = flags;
  if (path === undefined) {
    if (numberColumn ?? renumber)
      throw new UsageError('--number-column and --renumber need --roster');
    return assignment;
  }
  const say = (sentence: string): void => console.error(`${path}: ${sentence}`);
  return withFileName(path, () => {
    const opened = openFile(path, flags, { variant: columnList(numberColumn) }, '');
    for (const each of opened) {
      requireId(each.sheet);
      const uses = rosterUses(each.sheet);
      const unused = listColumns(unusedColumns(each.sheet, uses));
      const description = describeSheet(each, uses);
      say(unused ? `${description} Not used: ${unused}.` : description);
    }
    const { students, problems } = readRoster(opened);
    const changed = { ...assignment, ...enrol(assignment, students, renumber) };
    const shown = changed.roster
      .slice(0, STUDENTS_SHOWN)
      .map(({ number, id, name }) => `${number}. ${id} ${name}`.trim());
    say(`Students: ${students.length}. The first are ${shown.join('; ')}.`);
    [...problems, ...describeEnrolment(assignment, students, changed)].forEach(say);
    for (const { student, effects } of affectedBy(assignment, changed)) {
      say(`Warning for ${student.id}: ${describeEffects(effects).join(' ')}`);
    }
    return changed;
  });
}

function gradebookFlags(flags: TableFlags): ReadingFlags {
  const shared: ReadingFlags = flags.roster === undefined ? flags : { encoding: flags.encoding };
  return {
    encoding: flags.gradebookEncoding ?? shared.encoding,
    sheet: flags.gradebookSheet ?? shared.sheet,
    headerRow: flags.gradebookHeaderRow ?? shared.headerRow,
    idColumn: flags.gradebookIdColumn ?? shared.idColumn,
    nameColumn: flags.gradebookNameColumn ?? shared.nameColumn,
    emailColumn: flags.gradebookEmailColumn ?? shared.emailColumn,
  };
}

/**
 * Reads the gradebook immediately, so that a problem with it is reported before the marking starts.
 */
export function gradebookWriter(
  path: string,
  { title }: Assignment,
  flags: TableFlags,
): (rows: MarkRow[]) => Uint8Array {
  return withFileName(path, () => {
    const more = { maximum: columnList(flags.maxColumn) };
    const [opened, second] = openFile(path, gradebookFlags(flags), more, 'gradebook-');
    if (second) throw new InputError('A gradebook is filled one sheet at a time.');
    const { table, sheet } = opened;
    if (!namesStudents(sheet)) {
      const request = `Say with --gradebook-id-column or --gradebook-name-column which of ${listColumns(sheet.columns)} names the students.`;
      throw new InputError(
        sheet.header < 0
          ? `${request} No header was found; --gradebook-header-row names it.`
          : request,
      );
    }
    requireFillable(table, sheet);
    const named = flags.column === undefined ? undefined : columnNamed(sheet, flags.column);
    const column = flags.newColumn ?? named ?? guessMarkColumn(sheet, title);
    if (column === undefined) {
      const choice = listColumns(markColumns(sheet));
      throw new InputError(
        choice
          ? `For the marks, name one of ${choice} with --column, or add a column with --new-column.`
          : 'For the marks, add a column with --new-column.',
      );
    }
    const uses = gradebookUses(sheet, typeof column === 'string' ? undefined : column);
    console.error(`${path}: ${describeSheet(opened, uses)}`);
    const filling = { column, outOf: flags.outOf };
    return (rows) => {
      const result = withFileName(path, () => fillGradebook(table, sheet, rows, filling));
      for (const sentence of describeFilling(result, filling)) console.error(sentence);
      if (result.filled > 0 && result.outOf.length === 0) {
        console.error('To scale the marks, give --out-of or --max-column.');
      }
      return result.bytes;
    };
  });
}
