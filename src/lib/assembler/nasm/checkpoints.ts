/**
 * Saves the state of the first reading at some lines of the main file. The assembly of an edited
 * source can then start near the edit, because all that comes before it is the same.
 */
import type { AssemblyJob } from '../front-end';
import type { LineEdit } from '../sources';
import type { NasmReader } from './reader';
import type { NasmStatement } from './statement';

type Restore = () => void;

interface Checkpoint {
  /** The first line of the main file that has not been read. */
  line: number;
  steps: number;
  /** The names of the files that have been opened. */
  sourceFiles: string[];
  binaryFiles: string[];
  reader: NasmReader;
  restores: Restore[];
}

/** A checkpoint is made when the work has grown by this many steps, and by this share. */
const LEAST_STEPS_BETWEEN = 1500;
const LEAST_GROWTH = 1.1;

/** Saves the items of an array, a map or a set, or else the fields of an object. */
function save(part: object): Restore {
  if (Array.isArray(part)) {
    const items: unknown[] = [...part];
    return () => {
      items.forEach((item, index) => (part[index] = item));
      part.length = items.length;
    };
  }
  if (part instanceof Map || part instanceof Set) {
    const entries = [...part.entries()];
    return () => {
      part.clear();
      for (const [key, value] of entries) {
        if (part instanceof Map) part.set(key, value);
        else part.add(key);
      }
    };
  }
  const fields = part as Record<string, unknown>;
  const saved = { ...fields };
  return () => {
    for (const key in fields) if (fields[key] !== saved[key]) fields[key] = saved[key];
  };
}

/** Saves what later passes note in a statement. This is far faster than `save` for so many objects. */
function saveStatements(statements: readonly NasmStatement[]): Restore {
  const unsized = statements.filter(({ size }) => size === undefined);
  const unencoded = statements.flatMap(({ body }) =>
    body?.kind === 'instruction' && !body.encoded ? [{ body, nearLength: body.nearLength }] : [],
  );
  return () => {
    for (const statement of unsized) statement.size = undefined;
    for (const { body, nearLength } of unencoded) {
      body.encoded = undefined;
      body.nearLength = nearLength;
    }
  };
}

/** The checkpoints of one program. All of them are made while its unedited source is assembled. */
export class Checkpoints {
  private readonly all: Checkpoint[] = [];

  /** The reader calls this before it reads a line of the main file. */
  consider(reader: NasmReader, line: number): void {
    const { sources } = reader.job;
    if (sources.edits.length > 0 || reader.passes.pass > 1) return;
    const { steps } = reader.passes.evaluator;
    const before = this.all.at(-1)?.steps ?? 0;
    if (steps < Math.max(before + LEAST_STEPS_BETWEEN, before * LEAST_GROWTH)) return;
    this.all.push({
      line,
      steps,
      sourceFiles: [...sources.opened.keys()],
      binaryFiles: [...sources.binaries.keys()],
      reader,
      restores: [...reader.changingParts().map(save), saveStatements(reader.statements)],
    });
  }

  /** A reader that has read as much as it can of what comes before the job's edits. */
  resume(job: AssemblyJob): NasmReader | undefined {
    const { main, sources } = job;
    const checkpoint = this.all.findLast(({ line, sourceFiles }) => {
      const isUnread = (edit: LineEdit): boolean =>
        edit.file === main.name ? edit.line >= line : !sourceFiles.includes(edit.file);
      return sources.edits.every(isUnread);
    });
    if (!checkpoint) return undefined;
    for (const restore of checkpoint.restores) restore();
    for (const name of checkpoint.sourceFiles) sources.open(name);
    for (const name of checkpoint.binaryFiles) sources.binary(name);
    job.work.skipped = checkpoint.steps;
    checkpoint.reader.continueWith(job);
    return checkpoint.reader;
  }
}
