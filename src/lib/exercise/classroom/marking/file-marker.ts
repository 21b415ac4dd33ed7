import { decodeSource } from '../../../assembler/source/decode';
import { InputError } from '../../exchange/input-error';
import { labFileStem } from '../assignment';
import { readHandIn, workFor, type HandIn } from '../hand-in';
import type { LabTask, ResolvedAssignment } from '../resolved-assignment';
import { tasksFor } from '../allocation';
import type { Attribution } from './attribution';
import { SOURCE } from './submissions';
import { parseSubmissionPath } from './submission-path';
import { PersonalNumbers } from './personal-numbers';
import { SenderResolver, type FileContext } from './senders';
import { TaskMarker, type TaskMark } from './task-marker';

/** One file, as it is posted to a worker. */
export interface MarkingJob extends FileContext {
  bytes: Uint8Array;
  includes: [string, Uint8Array][];
}

/** The marks of one file. They hold none of the file's text, so that thousands fit in memory. */
export interface FileMark extends Omit<Attribution, 'seed'> {
  path: string;
  /** Why it could not be marked at all. */
  problem?: string;
  savedAt?: string;
  tasks: TaskMark[];
}

export function isHandIn({ path, bytes }: Pick<MarkingJob, 'path' | 'bytes'>): boolean {
  return /\.json$/i.test(path) || /^\s*\{/.test(decodeSource(bytes.subarray(0, 64)).text);
}

/** Marks hand-ins and plain sources for one assignment. */
export class FileMarker {
  private readonly senders: SenderResolver;
  private readonly marker: TaskMarker;
  private readonly numbers: PersonalNumbers;

  constructor(private readonly resolved: ResolvedAssignment) {
    this.senders = new SenderResolver(resolved);
    this.marker = new TaskMarker(resolved.assignment);
    this.numbers = new PersonalNumbers(resolved);
  }

  /** Never throws: whatever goes wrong becomes the file's `problem`. */
  mark(job: MarkingJob): FileMark {
    try {
      const mark = isHandIn(job) ? this.handIn(readHandIn(job.bytes), job) : this.source(job);
      const notes = parseSubmissionPath(job.path).isLate
        ? [...mark.notes, 'Canvas says that it is late.']
        : mark.notes;
      return { ...mark, notes, tasks: mark.tasks.map((task) => ({ ...task, file: job.path })) };
    } catch (error) {
      return this.refuse(job, error);
    }
  }

  refuse(from: FileContext, reason: unknown): FileMark {
    const message = reason instanceof Error ? reason.message : String(reason);
    const problem = reason instanceof InputError ? message : `It could not be marked: ${message}`;
    return { ...this.senders.ofUnreadable(from), path: from.path, problem, tasks: [] };
  }

  private handIn(handIn: HandIn, job: MarkingJob): FileMark {
    const { assignment, tasks } = this.resolved;
    const { seed, ...attributed } = this.senders.ofHandIn(handIn, job);
    const { savedAt } = handIn;
    const own = tasksFor(tasks, attributed.sender.number);
    const notes = [...attributed.notes];
    if (handIn.assignment !== assignment.id) {
      const other = `It was made for another assignment, "${handIn.title}".`;
      if (!own.some(({ key }) => workFor(handIn, key))) {
        return { ...attributed, path: job.path, problem: other, tasks: [] };
      }
      notes.push(other);
    }
    const foreign = tasks.filter((each) => !own.includes(each) && workFor(handIn, each.key));
    for (const { title } of foreign) {
      notes.push(`"${title}" is not this student's task, and was not counted.`);
    }
    const [worked, listed] = [handIn.number, attributed.sender.number];
    if (foreign.length > 0 && worked && listed && worked !== listed) {
      notes.push(`It was made as number ${worked}, and the roster says number ${listed}.`);
    }
    if (assignment.due && Date.parse(savedAt) > Date.parse(assignment.due)) {
      notes.push("It was changed after the due date, by the student's clock.");
    }
    const marks = own.flatMap(
      (task) => this.marker.markWork(task, workFor(handIn, task.key) ?? {}, seed) ?? [],
    );
    const flagged = attributed.flagged || foreign.length > 0;
    return { ...attributed, path: job.path, savedAt, notes, flagged, tasks: marks };
  }

  /**
   * Marks a plain source for the lab that it is named after, or else for the lab where it scores
   * best.
   */
  private source(job: MarkingJob): FileMark {
    const { path, bytes, includes } = job;
    const { text } = decodeSource(bytes);
    if (!text.trim()) throw new InputError('This file is empty.');
    if (text.includes('\0')) throw new InputError('This is not a text file.');
    const attributed = this.senders.ofFile(job);
    const { sender } = attributed;
    const { tasks } = this.resolved;
    const own = sender.number === undefined ? tasks : tasksFor(tasks, sender.number);
    const labs = own.filter((task): task is LabTask => task.kind === 'lab');
    if (labs.length === 0) throw new InputError('This student has no task that takes a program.');
    const file = parseSubmissionPath(path).file.toLowerCase();
    const named = labs.filter(({ lab }) =>
      [lab.name, labFileStem(lab)].some((name) => file.includes(name)),
    );
    const share = ({ score, points }: TaskMark): number => score / (points || 1);
    const [{ mark, likelyOwner }] = (named.length ? named : labs)
      .map((task) => {
        const own = this.numbers.idIn(text, task, sender);
        const isNameless = sender.isUnmatched && !sender.account && job.student === undefined;
        const likelyOwner = !own && isNameless ? this.numbers.studentIn(text, task) : undefined;
        const seed = own ?? likelyOwner?.id ?? sender.id;
        return {
          mark: this.marker.markProgram(task, { source: bytes, includes }, seed),
          likelyOwner,
        };
      })
      .sort((a, b) => share(b.mark) - share(a.mark));
    if (!SOURCE.test(path) && mark.score === 0) {
      throw new InputError('This is neither a hand-in nor a program that passes any check.');
    }
    if (!likelyOwner) return { ...attributed, path, tasks: [mark] };
    // A small number can fit by chance, so the instructor must still say whose the file is.
    const note = `It has the personal numbers of ${likelyOwner.id}, and was marked with them.`;
    const candidates = [...new Set([likelyOwner.id, ...attributed.candidates])];
    return { ...attributed, path, candidates, notes: [...attributed.notes, note], tasks: [mark] };
  }
}
