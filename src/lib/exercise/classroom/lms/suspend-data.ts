/** A student's work in the 4,096 characters that SCORM 1.2 keeps between visits. */
import { packFragment, unpackFragment } from '../../exchange/fragment';
import { InputError } from '../../exchange/input-error';
import { readHandIn, type HandIn } from '../hand-in';
import { CLASSROOM_LIMITS } from '../limits';
import type { ResolvedTask } from '../resolved-assignment';

const SUSPEND_DATA_LENGTH = 4096;
const VERSION = '1';

export interface Suspended {
  data: string;
  /** The keys of the tasks whose programs, answers and conclusions did not fit. */
  leftOut: string[];
}

/**
 * A program is mostly the same as its starter, so the starter is the dictionary for compressing it.
 */
function dictionaryOf(task: ResolvedTask | undefined): Uint8Array | undefined {
  const starter = task?.kind === 'lab' ? task.lab.starter : '';
  return starter ? new TextEncoder().encode(starter) : undefined;
}

/**
 * The fields of `1.OUTLINE.SOURCE.SOURCE…`: the version, the hand-in without its programs, and the
 * program of each task.
 */
function pack(
  handIn: HandIn,
  tasks: readonly ResolvedTask[],
  leftOut: readonly string[],
): string[] {
  const entries = Object.entries(handIn.work).map(([key, { source, ...rest }]) => {
    if (leftOut.includes(key)) return { key, work: { share: rest.share }, field: '' };
    const dictionary = dictionaryOf(tasks.find((task) => task.key === key));
    return { key, work: rest, field: source === undefined ? '' : packFragment(source, dictionary) };
  });
  const work = Object.fromEntries(entries.map((entry) => [entry.key, entry.work]));
  const outline = packFragment(JSON.stringify({ ...handIn, work }));
  return [VERSION, outline, ...entries.map(({ field }) => field)];
}

/** Leaves out the largest pieces of work until the rest fits. Scores always stay. */
export function packSuspendData(handIn: HandIn, tasks: readonly ResolvedTask[]): Suspended {
  const keys = Object.keys(handIn.work);
  const leftOut: string[] = [];
  let data = pack(handIn, tasks, leftOut).join('.');
  if (data.length <= SUSPEND_DATA_LENGTH) return { data, leftOut };
  const alone = (key: string): number =>
    pack({ ...handIn, work: { [key]: handIn.work[key] } }, tasks, []).join('.').length;
  const sizes = new Map(keys.map((key) => [key, alone(key)]));
  for (const [key] of [...sizes].sort(([, a], [, b]) => b - a)) {
    leftOut.push(key);
    data = pack(handIn, tasks, leftOut).join('.');
    if (data.length <= SUSPEND_DATA_LENGTH) return { data, leftOut };
  }
  return { data: '', leftOut };
}

/** `lost` has the tasks whose starters have changed, so that their programs cannot be unpacked. */
export function unpackSuspendData(
  data: string,
  tasks: readonly ResolvedTask[],
): { handIn: HandIn; lost: string[] } {
  const [version, outline = '', ...fields] = data.split('.');
  if (version !== VERSION) throw new InputError('It was saved by a newer Ringside.');
  const handIn = readHandIn(unpackFragment(outline, CLASSROOM_LIMITS.handInBytes));
  const lost: string[] = [];
  Object.entries(handIn.work).forEach(([key, work], index) => {
    if (!fields[index]) return;
    const dictionary = dictionaryOf(tasks.find((task) => task.key === key));
    try {
      work.source = unpackFragment(fields[index], CLASSROOM_LIMITS.handInBytes, dictionary);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      lost.push(key);
    }
  });
  return { handIn, lost };
}
