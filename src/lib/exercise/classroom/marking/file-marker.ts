import { decodeSource } from '../../../assembler/source/decode';
import { InputError } from '../../exchange/input-error';
import { readHandIn, workFor, type HandIn } from '../hand-in';
import type { LabTask, Paper } from '../paper';
import { tasksFor } from '../seating';
import { SOURCE } from './gather';
import { originOf } from './origin';
import { Senders, type Provenance, type Sender } from './senders';
import { TaskMarker, type TaskMark } from './task-marker';

/** One file, as it is posted to a worker. */
export interface Job extends Provenance {
  bytes: Uint8Array;
  includes: [string, Uint8Array][];
}

/** What one file is worth. It keeps nothing of the file's text, so thousands fit in memory. */
export interface FileMark {
  path: string;
  sender: Sender;
  /** Why it could not be marked at all. */
  problem?: string;
  savedAt?: string;
  notes: string[];
  tasks: TaskMark[];
}

export function isHandIn({ path, bytes }: Pick<Job, 'path' | 'bytes'>): boolean {
  return /\.json$/i.test(path) || /^\s*\{/.test(decodeSource(bytes.subarray(0, 64)).text);
}

/** Marks hand-ins and plain sources against one paper. */
export class FileMarker {
  private readonly senders: Senders;
  private readonly marker: TaskMarker;

  constructor(private readonly paper: Paper) {
    this.senders = new Senders(paper);
    this.marker = new TaskMarker(paper.assignment);
  }

  /** Never throws: whatever goes wrong becomes the file's `problem`. */
  mark(job: Job): FileMark {
    try {
      const mark = isHandIn(job) ? this.handIn(readHandIn(job.bytes), job) : this.source(job);
      return { ...mark, tasks: mark.tasks.map((task) => ({ ...task, file: job.path })) };
    } catch (error) {
      return this.refuse(job, error);
    }
  }

  refuse(from: Provenance, reason: unknown): FileMark {
    const message = reason instanceof Error ? reason.message : String(reason);
    const problem = reason instanceof InputError ? message : `It could not be marked: ${message}`;
    return { path: from.path, sender: this.senders.ofFile(from), problem, notes: [], tasks: [] };
  }

  private handIn(handIn: HandIn, job: Job): FileMark {
    const { assignment, tasks } = this.paper;
    const { sender, seed, note } = this.senders.ofHandIn(handIn, job);
    const { savedAt } = handIn;
    const own = tasksFor(tasks, sender.number);
    const notes = note ? [note] : [];
    if (handIn.assignment !== assignment.id) {
      const other = `It was made for another assignment, "${handIn.title}".`;
      if (!own.some(({ key }) => workFor(handIn, key))) {
        return { path: job.path, sender, problem: other, notes, tasks: [] };
      }
      notes.push(other);
    }
    for (const task of tasks.filter((each) => !own.includes(each) && workFor(handIn, each.key))) {
      notes.push(`"${task.title}" is not this student's task, and was not counted.`);
    }
    if (assignment.due && Date.parse(savedAt) > Date.parse(assignment.due)) {
      notes.push("It was changed after the due date, by the student's clock.");
    }
    const marks = own.flatMap(
      (task) => this.marker.work(task, workFor(handIn, task.key) ?? {}, seed) ?? [],
    );
    return { path: job.path, sender, savedAt, notes, tasks: marks };
  }

  /** A file goes to the lab that it is named after, or else to the one where it does best. */
  private source(job: Job): FileMark {
    const { path, bytes, includes } = job;
    const { text } = decodeSource(bytes);
    if (!text.trim()) throw new InputError('This file is empty.');
    if (text.includes('\0')) throw new InputError('This is not a text file.');
    const sender = this.senders.ofFile(job);
    const { tasks } = this.paper;
    const own = sender.number === undefined ? tasks : tasksFor(tasks, sender.number);
    const labs = own.filter((task): task is LabTask => task.kind === 'lab');
    if (labs.length === 0) throw new InputError('This student has no task that takes a program.');
    const file = originOf(path).file.toLowerCase();
    const named = labs.filter(({ lab }) => file.includes(lab.name));
    const [best] = (named.length ? named : labs)
      .map((task) => this.marker.program(task, { source: bytes, includes }, sender.id))
      .sort((a, b) => b.score / (b.points || 1) - a.score / (a.points || 1));
    if (!SOURCE.test(path) && best.score === 0) {
      throw new InputError('This is neither a hand-in nor a program that passes any check.');
    }
    return { path, sender, notes: [], tasks: [best] };
  }
}
