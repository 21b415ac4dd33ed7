import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { counted } from '../lib/base/plural';
import { withheldChecks } from '../lib/exercise/classroom/assignment';
import {
  gradescopeResults,
  METADATA_FILE,
  readSubmitters,
} from '../lib/exercise/classroom/lms/gradescope';
import type { Account } from '../lib/exercise/classroom/marking/account';
import { marksCsv, marksJson, notesOf } from '../lib/exercise/classroom/marking/exports';
import { collectSubmissions } from '../lib/exercise/classroom/marking/submissions';
import { markAll } from '../lib/exercise/classroom/marking/pool';
import {
  isCounted,
  markRows,
  STATUS_LABELS,
  type MarkRow,
} from '../lib/exercise/classroom/marking/rows';
import { summarizeRows } from '../lib/exercise/classroom/marking/statistics';
import {
  resolveAssignment,
  type ResolvedAssignment,
} from '../lib/exercise/classroom/resolved-assignment';
import { InputError } from '../lib/exercise/exchange/input-error';
import { contentLibrary } from '../markdown/content-library';
import { openAssignment } from './assignment';
import { withFileName, UsageError } from './exit-status';
import { readInput, writeOutput } from './files';
import { addTableOptions, gradebookWriter, withRoster, type TableFlags } from './grade-tables';
import { findHandIns, workersOf } from './hand-ins';
import { builtInContent } from './installation';

interface GradeFlags extends TableFlags {
  format: 'csv' | 'json' | 'gradescope';
  output?: string;
  student?: string;
  owner?: [path: string, student: string][];
  metadata?: string;
  jobs: number;
}

type Writer = (rows: MarkRow[]) => string | Uint8Array;

const MOST_WORKERS = 8;

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1000) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, up to 1000.');
}

function addOwner(text: string, owners: [string, string][] = []): [string, string][] {
  const [, path, student] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  if (!path)
    throw new InvalidArgumentError("Give a file as its row names it, = and a student's id.");
  return [...owners, [path, student]];
}

function json(data: object): string {
  return `${JSON.stringify(data, null, 2)}\n`;
}

/** Gradescope puts its metadata beside the folder of a submission. */
function submittersOf(paths: readonly string[], flags: GradeFlags): Account[] | undefined {
  const folders = paths.map((path) => dirname(resolve(path)));
  const beside = [...folders, ...folders.map(dirname)].map((each) => join(each, METADATA_FILE));
  const file =
    flags.metadata ?? (flags.format === 'gradescope' ? beside.find(existsSync) : undefined);
  const accounts =
    file === undefined ? [] : withFileName(file, () => readSubmitters(readInput(file)));
  if (accounts.length > 0) return accounts;
  if (flags.format === 'gradescope' && flags.student === undefined) {
    console.error(`warning: no ${METADATA_FILE} names the submitter, so the file is believed`);
  }
  return undefined;
}

function gradescope(
  resolved: ResolvedAssignment,
  rows: MarkRow[],
  isOneSubmission: boolean,
): string {
  const marked = rows.filter(isCounted);
  if (marked.length > 1 && !isOneSubmission) {
    throw new UsageError(
      `Gradescope takes one student at a time, and these files are from ${marked.length}. If they are one student's, add --student`,
    );
  }
  return json(gradescopeResults(resolved, rows));
}

function writerFor(
  resolved: ResolvedAssignment,
  flags: GradeFlags,
  isOneSubmission: boolean,
): Writer {
  if (flags.gradebook !== undefined)
    return gradebookWriter(flags.gradebook, resolved.assignment, flags);
  if (flags.column ?? flags.newColumn ?? flags.outOf) {
    throw new UsageError('--column, --new-column and --out-of need --gradebook');
  }
  if (flags.format === 'json') return (rows) => json(marksJson(resolved, rows));
  if (flags.format === 'gradescope') return (rows) => gradescope(resolved, rows, isOneSubmission);
  // Excel needs the byte-order mark to read a file as UTF-8. Standard output gets none.
  return (rows) => (flags.output === undefined ? '' : '\ufeff') + marksCsv(resolved, rows);
}

async function grade(name: string, paths: string[], flags: GradeFlags): Promise<void> {
  const assignment = withRoster(openAssignment(name), flags);
  if (withheldChecks(assignment) > 0) {
    console.error("warning: this is the class's copy, which lacks the hidden checks");
  }
  const resolved = await resolveAssignment(assignment, contentLibrary(builtInContent())).catch(
    (error) => {
      throw error instanceof InputError ? new UsageError(error.message) : error;
    },
  );
  const submitters = submittersOf(paths, flags);
  const write = writerFor(resolved, flags, submitters !== undefined);
  const submissions = await collectSubmissions(findHandIns(paths));
  if (submissions.length === 0 && !submitters) {
    throw new UsageError(`there is no file in ${paths.join(', ')}`);
  }
  const owners = new Map(flags.owner);
  const stray = [...owners.keys()].find((file) => !submissions.some(({ path }) => path === file));
  if (stray !== undefined)
    throw new UsageError(`--owner names ${stray}, which is not among the files`);
  let done = 0;
  const marks = await markAll(resolved, submissions, {
    start: workersOf(join(import.meta.dirname, 'marking-worker.cjs')),
    workers: Math.ceil(flags.jobs),
    ownerOf: (path) => owners.get(path) ?? flags.student,
    submitters,
    onmark: () =>
      process.stderr.isTTY && process.stderr.write(`${++done} of ${submissions.length}\r`),
  });
  const rows = markRows(resolved, marks);
  const output = write(rows);
  if (flags.output === undefined) process.stdout.write(output);
  else writeOutput(flags.output, output);
  if (flags.gradebook !== undefined) {
    // A gradebook has no column for notes, so they are printed.
    for (const row of rows.filter(({ status, flagged }) => status !== 'marked' || flagged)) {
      if (row.files.length)
        console.error(`${row.files.join(', ')}: ${STATUS_LABELS[row.status]}. ${notesOf(row)}`);
    }
  }
  console.error(`${counted(marks.length, 'file', 'files')}: ${summarizeRows(rows)}.`);
  if (!submitters && rows.some(({ status, flagged }) => flagged || status === 'unmatched')) {
    console.error('To say whose a file is, give --owner FILE=ID.');
  }
}

export function addGradeCommand(cli: Command): void {
  const format = new Option('--format <name>', 'what to write').default('csv');
  const gradebook = new Option('--gradebook <file>', 'write this export with one column filled');
  const newColumn = new Option('--new-column <title>', 'add a column to the gradebook instead');
  const jobs = Math.min(MOST_WORKERS, availableParallelism());
  const command = cli
    .command('grade')
    .description("mark a class's hand-ins by running them again")
    .argument('<assignment>', "an assignment's file or link, or an exercise as for check")
    .argument('<handin...>', 'hand-ins, .asm files, zips, and folders of them')
    .addOption(format.choices(['csv', 'json', 'gradescope']))
    .addOption(new Option('--json', 'the same as --format json').implies({ format: 'json' }))
    .option('-o, --output <file>', 'write here, and not to standard output')
    .option('--student <id>', "take every file for this student's")
    .option('--owner <file=id>', 'say whose one file is; may be repeated', addOwner)
    .option('--metadata <file>', `Gradescope's ${METADATA_FILE} (default: beside the submission)`)
    .option('--jobs <count>', 'how many files to mark at once', positive, jobs)
    .option('--roster <file>', "CSV or xlsx, in place of the assignment's roster")
    .option('--renumber', 'number the roster as its file does, and not as the assignment did')
    .addOption(gradebook.conflicts(['format', 'json']))
    .option('--column <name>', "the gradebook's column for the marks, by header or number")
    .addOption(newColumn.conflicts('column'))
    .option('--out-of <points>', "scale the gradebook's marks to this many points", positive);
  addTableOptions(command).action(grade);
}
