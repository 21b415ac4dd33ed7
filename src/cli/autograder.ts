/**
 * The program inside a Gradescope autograder. Its argument is Gradescope's folder, which holds
 * `submission/`, the metadata and `results/`. It is one file, so it is also its own worker.
 */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import {
  gradescopeRefusal,
  gradescopeResults,
  METADATA_FILE,
  readSubmitters,
} from '../lib/exercise/classroom/lms/gradescope';
import {
  AUTOGRADER,
  AUTOGRADER_DATA,
  unpackAssignment,
} from '../lib/exercise/classroom/lms/gradescope-package';
import { collectSubmissions } from '../lib/exercise/classroom/marking/submissions';
import { markAll } from '../lib/exercise/classroom/marking/pool';
import { markRows } from '../lib/exercise/classroom/marking/rows';
import { withFileName } from './exit-status';
import { readInput } from './files';
import { findHandIns, workersOf } from './hand-ins';
import './marking-worker';

async function results(root: string): Promise<object> {
  const resolved = unpackAssignment(
    readFileSync(join(import.meta.dirname, AUTOGRADER_DATA), 'utf8'),
  );
  const accounts = withFileName(METADATA_FILE, () =>
    readSubmitters(readInput(join(root, METADATA_FILE))),
  );
  const marks = await markAll(
    resolved,
    await collectSubmissions(findHandIns([join(root, 'submission')])),
    {
      start: workersOf(join(import.meta.dirname, AUTOGRADER)),
      workers: 1,
      submitters: accounts.length > 0 ? accounts : undefined,
    },
  );
  return gradescopeResults(resolved, markRows(resolved, marks));
}

async function main(root: string): Promise<void> {
  const found = await results(root).catch((error: unknown) => {
    const cause = error instanceof Error ? error.message : String(error);
    return gradescopeRefusal(`The autograder failed, so tell your instructor: ${cause}`);
  });
  mkdirSync(join(root, 'results'), { recursive: true });
  writeFileSync(join(root, 'results', 'results.json'), JSON.stringify(found, null, 2));
}

if (isMainThread) void main(process.argv[2] ?? '/autograder');
