import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { withheldChecks } from '../lib/exercise/classroom/assignment';
import { gradescopeResults, marksCsv, marksJson } from '../lib/exercise/classroom/marking/exports';
import { gather } from '../lib/exercise/classroom/marking/gather';
import { markAll, type StartWorker } from '../lib/exercise/classroom/marking/pool';
import { counts, rowsOf, type Row } from '../lib/exercise/classroom/marking/rows';
import { summarize } from '../lib/exercise/classroom/marking/statistics';
import { loadPaper, type Paper } from '../lib/exercise/classroom/paper';
import { columnNamed, listColumns, sheetOf } from '../lib/exercise/classroom/tables/columns';
import {
  describeFilling,
  fillGradebook,
  guessMarkColumn,
  markColumns,
  pointsPossible,
} from '../lib/exercise/classroom/tables/gradebook';
import { InputError } from '../lib/exercise/exchange/input-error';
import { contentLibrary } from '../markdown/library';
import { UsageError } from './exit-status';
import { writeOutput } from './files';
import { findHandIns, openAssignment, openRoster, openTable, reading } from './grade-inputs';
import { builtInContent } from './installation';
import { parseEncoding } from './source';

interface GradeFlags {
  format: 'csv' | 'json' | 'gradescope';
  output?: string;
  student?: string;
  roster?: string;
  idColumn?: string;
  gradebook?: string;
  column?: string;
  newColumn?: string;
  outOf?: number;
  encoding?: string;
  jobs: number;
}

type Writer = (rows: Row[]) => string | Uint8Array;

const MOST_WORKERS = 8;
const WORKER_HEAP_MB = 512;

const startWorker: StartWorker = (onmark, onerror) => {
  const worker = new Worker(join(import.meta.dirname, 'marking-worker.cjs'), {
    resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MB },
  });
  worker.on('message', onmark).on('error', onerror);
  return { post: (message) => worker.postMessage(message), stop: () => void worker.terminate() };
};

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1000) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, up to 1000.');
}

function json(data: object): string {
  return `${JSON.stringify(data, null, 2)}\n`;
}

function gradescope(paper: Paper, rows: Row[]): string {
  const sent = rows.filter(({ status }) => status !== 'missing');
  const marked = sent.filter(counts);
  if (marked.length > 1) {
    const found = `these files are from ${marked.length}. If they are one student's, add --student`;
    throw new UsageError(`Gradescope takes one student at a time, and ${found}`);
  }
  const row = marked[0] ?? sent[0];
  return json(
    gradescopeResults(
      paper,
      row,
      sent.filter((other) => other !== row),
    ),
  );
}

/** Reads the gradebook at once, so that a question about it comes before the marking. */
function gradebookWriter(path: string, { assignment }: Paper, flags: GradeFlags): Writer {
  return reading(path, () => {
    const table = openTable(path, flags.encoding);
    const sheet = sheetOf(table);
    const named = flags.column === undefined ? undefined : columnNamed(sheet, flags.column);
    const column = flags.newColumn ?? named ?? guessMarkColumn(sheet, assignment.title);
    if (column === undefined) {
      const choice = listColumns(markColumns(sheet));
      const existing = choice && `name one of ${choice} with --column, or `;
      throw new InputError(`For the marks, ${existing}add a column with --new-column.`);
    }
    const stated = typeof column === 'string' ? undefined : pointsPossible(table, column);
    const filling = { column, outOf: flags.outOf ?? stated };
    return (rows) => {
      const result = reading(path, () => fillGradebook(table, sheet, rows, filling));
      for (const sentence of describeFilling(result, filling)) console.error(sentence);
      return result.bytes;
    };
  });
}

function writerFor(paper: Paper, flags: GradeFlags): Writer {
  if (flags.gradebook !== undefined) return gradebookWriter(flags.gradebook, paper, flags);
  if (flags.column ?? flags.newColumn ?? flags.outOf) {
    throw new UsageError('--column, --new-column and --out-of need --gradebook');
  }
  if (flags.format === 'json') return (rows) => json(marksJson(paper, rows));
  if (flags.format === 'gradescope') return (rows) => gradescope(paper, rows);
  // Excel needs the byte-order mark to read a file as UTF-8, and a pipe is better without.
  return (rows) => (flags.output === undefined ? '' : '\ufeff') + marksCsv(paper, rows);
}

async function grade(name: string, paths: string[], flags: GradeFlags): Promise<void> {
  const assignment = openAssignment(name);
  if (flags.roster) assignment.roster = openRoster(flags.roster, flags.idColumn, flags.encoding);
  if (withheldChecks(assignment) > 0) {
    console.error("warning: this is the class's copy, which lacks the hidden checks");
  }
  const paper = await loadPaper(assignment, contentLibrary(builtInContent())).catch((error) => {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  });
  const write = writerFor(paper, flags);
  const submissions = await gather(findHandIns(paths));
  if (submissions.length === 0) throw new UsageError(`there is no file in ${paths.join(', ')}`);
  let done = 0;
  const marks = await markAll(paper, submissions, {
    start: startWorker,
    workers: Math.ceil(flags.jobs),
    ownerOf: () => flags.student,
    onmark: () =>
      process.stderr.isTTY && process.stderr.write(`${++done} of ${submissions.length}\r`),
  });
  const rows = rowsOf(paper, marks);
  const output = write(rows);
  if (flags.output === undefined) process.stdout.write(output);
  else writeOutput(flags.output, output);
  if (flags.gradebook !== undefined) {
    // A gradebook has no place for these.
    for (const { status, files, notes } of rows.filter((row) => row.status !== 'marked')) {
      if (files.length) console.error(`${files.join(', ')}: ${status}. ${notes.join(' ')}`);
    }
  }
  console.error(`${marks.length} ${marks.length === 1 ? 'file' : 'files'}: ${summarize(rows)}.`);
}

export function addGradeCommand(cli: Command): void {
  const format = new Option('--format <name>', 'what to write').default('csv');
  const gradebook = new Option('--gradebook <file>', 'write this export with one column filled');
  const newColumn = new Option('--new-column <title>', 'add a column to the gradebook instead');
  const jobs = Math.min(MOST_WORKERS, availableParallelism());
  cli
    .command('grade')
    .description("mark a class's hand-ins by running them again")
    .argument('<assignment>', "an assignment's file or link, or an exercise as for check")
    .argument('<handin...>', 'hand-ins, .asm files, zips, and folders of them')
    .addOption(format.choices(['csv', 'json', 'gradescope']))
    .addOption(new Option('--json', 'the same as --format json').implies({ format: 'json' }))
    .option('-o, --output <file>', 'write here, and not to standard output')
    .option('--student <id>', "take every file for this student's")
    .option('--roster <file>', "CSV or xlsx, in place of the assignment's roster")
    .option('--id-column <name>', "the roster's column of ids, by header or number")
    .addOption(gradebook.conflicts(['format', 'json']))
    .option('--column <name>', "the gradebook's column for the marks, by header or number")
    .addOption(newColumn.conflicts('column'))
    .option('--out-of <points>', "scale the gradebook's marks to this many points", positive)
    .option('--encoding <name>', 'of the roster and gradebook (default: detected)', parseEncoding)
    .option('--jobs <count>', 'how many files to mark at once', positive, jobs)
    .action(grade);
}
