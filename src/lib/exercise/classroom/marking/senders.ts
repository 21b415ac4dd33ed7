import { normalizeStudent } from '../../lab/variant';
import type { Assignment, Student } from '../assignment';
import { Directory } from '../directory';
import type { HandIn } from '../hand-in';
import type { Paper } from '../paper';
import { seatNumber } from '../seating';
import { cluesOf, originOf } from './origin';

/** Where a file came from, and whose it is if the instructor has said so. */
export interface Provenance {
  path: string;
  inOwnFolder: boolean;
  student?: string;
}

export interface Sender {
  id: string;
  name: string;
  number?: number;
  /** Other ids and names, by which a gradebook may know them. */
  aliases: string[];
  /** There is a roster, and they are not on it. */
  stranger: boolean;
}

export function senderOf({ id, name, number, aliases }: Student): Sender {
  return { id, name, number, aliases, stranger: false };
}

/** Works out whose a file is. */
export class Senders {
  private readonly roster = new Directory<Student>();
  private readonly assignment: Assignment;
  private readonly labNames: string[];

  constructor({ assignment, tasks }: Paper) {
    this.assignment = assignment;
    this.labNames = tasks.flatMap((task) => (task.kind === 'lab' ? [task.lab.name] : []));
    for (const student of assignment.roster) {
      this.roster.add(student, student.id, student.aliases, [student.name]);
    }
  }

  /** For a file that does not say whose it is. */
  ofFile(from: Provenance): Sender {
    const { id, name } = originOf(from.path).account ?? {};
    const fromAccount = [id, name].filter((clue) => clue !== undefined);
    const clues = fromAccount.length
      ? fromAccount
      : cluesOf(from.path, this.labNames, from.inOwnFolder);
    const found = this.first(from.student === undefined ? clues : [from.student]);
    if (found) return senderOf(found);
    return this.unlisted(from.student ?? clues[0] ?? from.path, name ?? '', fromAccount);
  }

  /** `seed` is the id to draw the variant from: the one that the student worked with, if honest. */
  ofHandIn(handIn: HandIn, from: Provenance): { sender: Sender; seed: string; note?: string } {
    const { student: typed, name } = handIn;
    const account = Object.values(originOf(from.path).account ?? {}).filter(Boolean);
    const claimed = this.roster.byId(typed);
    const vouched = this.first(from.student === undefined ? account : [from.student]);
    if (vouched && claimed && vouched !== claimed) {
      const note = `The file carries the id of another student, ${claimed.id}.`;
      return { sender: senderOf(vouched), seed: vouched.id, note };
    }
    if (claimed) return { sender: senderOf(claimed), seed: typed };
    const found = vouched ?? this.roster.byName(name);
    const note = `The file has the id ${typed}, which is not on the roster.`;
    if (found) return { sender: senderOf(found), seed: typed, note };
    const sender = this.unlisted(from.student ?? typed, name, account);
    return { sender: { ...sender, number: sender.number ?? handIn.number }, seed: typed };
  }

  private first(clues: string[]): Student | undefined {
    return clues.map((clue) => this.roster.find(clue)).find(Boolean);
  }

  private unlisted(id: string, name: string, aliases: string[]): Sender {
    const { roster, seats } = this.assignment;
    const number = seatNumber(this.assignment, id);
    const stranger = roster.length > 0 || (seats.length > 0 && number === undefined);
    return { id: normalizeStudent(id), name, number, aliases, stranger };
  }
}
