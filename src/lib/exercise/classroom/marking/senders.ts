/**
 * Works out which student one file belongs to. `account-conflicts.ts` then compares different
 * accounts.
 */
import { normalizeStudent } from '../../lab/variant';
import { labFileStem, type Assignment, type Student } from '../assignment';
import {
  indexStudents,
  haveSameIdFormat,
  onlyItem,
  withMailboxes,
  type StudentIndex,
} from '../student-index';
import type { HandIn } from '../hand-in';
import { namesDiffer, namesDisagree } from '../names';
import type { ResolvedAssignment } from '../resolved-assignment';
import { rosterNumberOf } from '../allocation';
import { accountName, type Account } from './account';
import {
  attribution,
  disputedSender,
  senderOf,
  type Attribution,
  type Sender,
} from './attribution';
import { studentsCalled, studentsMentioned } from './mentions';
import { nameCluesOf, parseSubmissionPath } from './submission-path';

/** Where a file came from. `student` is the owner that the instructor has chosen, if any. */
export interface FileContext {
  path: string;
  inOwnFolder: boolean;
  student?: string;
  /** The accounts that sent it, if the path does not say. No classmate's file is in the batch. */
  submitters?: Account[];
}

/** The identity that a file claims. Its sender can forge all of it. */
interface Claim {
  id: string;
  name: string;
  number?: number;
  /** Whether a student typed the id into a hand-in. Otherwise it is part of a file's name. */
  typed: boolean;
  /** The students of the roster whom the id fits. */
  students: Student[];
}

const NOT_ON_ROSTER = 'Nobody on the roster has this id or name.';

/** A platform names the account of a group after the group. */
const GROUP = /^(team|group|группа|група|команда|бригада)|[组組]$/i;

function hasId(account: Account, id: string): boolean {
  return withMailboxes(account.ids).map(normalizeStudent).includes(normalizeStudent(id));
}

export class SenderResolver {
  private readonly roster: StudentIndex<Student>;
  private readonly former: StudentIndex<Student>;
  private readonly assignment: Assignment;
  private readonly labNames: string[];

  constructor({ assignment, tasks }: ResolvedAssignment) {
    this.assignment = assignment;
    this.labNames = tasks.flatMap((task) =>
      task.kind === 'lab' ? [task.lab.name, labFileStem(task.lab)] : [],
    );
    this.roster = indexStudents(assignment.roster);
    this.former = indexStudents(assignment.former ?? []);
  }

  /** Attributes a plain source, which has no id inside it. */
  ofFile(from: FileContext): Attribution {
    const { account, file } = parseSubmissionPath(from.path);
    const path = account || from.submitters ? file : from.path;
    const names = nameCluesOf(path, this.labNames, from.inOwnFolder);
    const fits = [studentsCalled, studentsMentioned].flatMap((find) =>
      names.map((name) => find(this.roster, name)),
    );
    const students = fits.find(({ length }) => length > 0) ?? [];
    return this.attribute({ id: names[0] ?? from.path, name: '', typed: false, students }, from);
  }

  /** Attributes a file that cannot be read. If an account sent it, the file name is ignored. */
  ofUnreadable(from: FileContext): Attribution {
    if (!from.submitters && !parseSubmissionPath(from.path).account) return this.ofFile(from);
    return this.attribute({ id: from.path, name: '', typed: false, students: [] }, from);
  }

  ofHandIn({ student: id, name, number }: HandIn, from: FileContext): Attribution {
    const student = this.roster.byId(id);
    const students = student ? [student] : [];
    return this.attribute({ id, name, number, typed: true, students }, from);
  }

  /**
   * The instructor's choice has priority over the account, and the account over the file's own
   * claim.
   */
  private attribute(claim: Claim, from: FileContext): Attribution {
    const account = this.accountOf(claim, from);
    if (from.student !== undefined) {
      const student = onlyItem(studentsCalled(this.roster, from.student));
      const sender = student ? senderOf(student, account) : this.unlisted(from.student, claim);
      return { ...this.knownSender(sender, claim), evidence: 'instructor', flagged: false };
    }
    if (!account) return this.withoutAccount(claim, from);
    const fitting = this.studentsOf(account);
    const student =
      onlyItem(fitting) ?? onlyItem(fitting.filter((each) => claim.students.includes(each)));
    if (student) return this.knownAccount(account, student, claim);
    if (fitting.length > 0) {
      const note = `The account ${accountName(account)} may be that of several students.`;
      return this.disputed(claim, account, fitting, note);
    }
    return this.unknownAccount(account, claim, from.submitters !== undefined);
  }

  /** The account that sent the file. If a group sent it, this is the member whom the file names. */
  private accountOf(claim: Claim, { path, submitters }: FileContext): Account | undefined {
    const isNamed = (account: Account): boolean =>
      hasId(account, claim.id) || this.studentsOf(account).some((s) => claim.students.includes(s));
    return submitters
      ? (submitters.find(isNamed) ?? submitters[0])
      : parseSubmissionPath(path).account;
  }

  private studentsOf({ ids, serial, name = '' }: Account): Student[] {
    const byLogin = ids.map((id) => this.roster.byLogin(id)).find(Boolean);
    if (byLogin) return [byLogin];
    // The name may have a group or an id beside it. If the account has another id of the roster's
    // format, it is another person with the same name.
    const exact = this.roster.named(name);
    const mentioned = (): Student[] =>
      studentsMentioned(this.roster, name).filter((each) => !namesDisagree(name, each.name));
    const named = (exact.length > 0 ? exact : mentioned()).filter(
      (student) => !ids.some((id) => haveSameIdFormat(id, student.id)),
    );
    // A platform's own number for one student may be the id of another.
    const bySerial = serial === undefined ? undefined : this.roster.byId(serial);
    if (!bySerial) return named;
    if (named.includes(bySerial)) return [bySerial];
    return namesDiffer(name, bySerial.name) ? named : [bySerial, ...named];
  }

  /** A student who is not on the roster may have the same name as one who is. */
  private knownAccount(account: Account, student: Student, claim: Claim): Attribution {
    const found = this.knownSender(senderOf(student, account), claim);
    const isByName = !account.ids.some((id) => this.roster.byLogin(id));
    if (!isByName || !claim.typed || claim.students.length > 0) return found;
    const isNamesake =
      namesDisagree(claim.name, student.name) && haveSameIdFormat(claim.id, student.id);
    if (!isNamesake) return { ...found, flagged: true };
    const namesake = this.knownSender(this.unlisted(claim.id, claim, account), claim);
    return { ...namesake, candidates: [student.id] };
  }

  /** Attributes a file to a known sender, and adds a note if the file claims another id. */
  private knownSender(sender: Sender, { id, typed, students }: Claim): Attribution {
    const notes = sender.isUnmatched ? [NOT_ON_ROSTER] : [];
    const hasOwnId = students.some((student) => student.id === sender.id);
    if (!typed) return attribution(sender, 'account', { hasOwnId, notes });
    const isOwn = hasOwnId || normalizeStudent(id) === sender.id;
    const isClassmates = students.length > 0 || rosterNumberOf(this.assignment, id) !== undefined;
    if (!isOwn && isClassmates) {
      notes.push(`The file carries the id of another student, ${students.at(0)?.id ?? id}.`);
      return attribution(sender, 'conflict', { flagged: true, notes });
    }
    if (!isOwn && sender.onRoster)
      notes.push(`The file has the id ${id}, which is not on the roster.`);
    return attribution(sender, 'account', { hasOwnId: isOwn, seed: id, notes });
  }

  /** The students whom a file's id fits, or else its name. */
  private claimedBy({ students, name }: Claim): Student[] {
    return students.length > 0 ? students : this.roster.named(name);
  }

  /** Attributes a file to the one student that it names, or to its own id if it names none. */
  private trustClaim(claim: Claim, account?: Account): Attribution {
    const students = this.claimedBy(claim);
    if (students.length > 1) {
      return this.disputed(claim, account, students, 'It may be the file of several students.');
    }
    const [student] = students;
    const sender = student ? senderOf(student, account) : this.unlisted(claim.id, claim, account);
    const evidence = student && claim.students.length === 0 ? 'name' : 'file';
    return { ...this.knownSender(sender, claim), evidence };
  }

  /** No account sent the file. A hand-in's name, or that of its file, may still contradict its id. */
  private withoutAccount(claim: Claim, { path, inOwnFolder }: FileContext): Attribution {
    const found = this.trustClaim(claim);
    const [student] = claim.students;
    if (!claim.typed || !student) return found;
    const [fileName = ''] = nameCluesOf(path, this.labNames, inOwnFolder);
    const other = [this.roster.named(claim.name), studentsCalled(this.roster, fileName)]
      .map(onlyItem)
      .find((each) => each && each !== student);
    if (!other) return found;
    const notes = [`The file has the id ${claim.id}, but its name is that of ${other.id}.`];
    return { ...found, evidence: 'conflict', flagged: true, candidates: [other.id], notes };
  }

  /**
   * Attributes a file from an account that fits nobody on the roster. The roster may lack the
   * platform's name for a student, or spell it in another script. So the file's claim is trusted,
   * unless the account is clearly somebody else's.
   */
  private unknownAccount(account: Account, claim: Claim, isAlone: boolean): Attribution {
    const { ids, serial, name = '' } = account;
    const under = (id: string): Attribution =>
      this.knownSender(this.unlisted(id, claim, account), claim);
    const listedId = withMailboxes(account.ids).find(
      (id) => rosterNumberOf(this.assignment, id) !== undefined,
    );
    if (listedId !== undefined) return under(listedId);
    const student = onlyItem(this.claimedBy(claim));
    if (!student && !claim.typed) return under(ids.at(0) ?? serial ?? name);
    if (!student && hasId(account, claim.id)) return under(claim.id);

    const claimed = student ?? { id: claim.id, name: '' };
    const isListed =
      student !== undefined || rosterNumberOf(this.assignment, claim.id) !== undefined;
    const isOther =
      (namesDiffer(name, claimed.name) && !GROUP.test(name)) ||
      ids.some((id) => haveSameIdFormat(id, claimed.id)) ||
      // With no classmate's file in the batch, nothing else would show that this one is a copy.
      (isAlone && isListed);
    const sender = accountName(account);
    if (isOther) {
      const note = `It was sent by ${sender}, but it names ${claimed.id}, and nothing shows that they are one person.`;
      return this.disputed(claim, account, student ? [student] : [], note);
    }
    const found = this.trustClaim(claim, account);
    if (namesDisagree(name, claimed.name || claim.name)) {
      const claimedName = claimed.name || claim.name;
      const note = `It was sent by ${sender}, which is not the name of ${claimedName}.`;
      // A name that a student typed is too weak to win against another account.
      const hasOwnId = found.hasOwnId && !claimed.name;
      return { ...found, hasOwnId, flagged: true, notes: [note, ...found.notes] };
    }
    const note = `It was sent by ${sender}, whom the roster does not know, so it goes to the student that it names.`;
    return student ? { ...found, notes: [note, ...found.notes] } : found;
  }

  /** The file gets a row of its own, and counts for nobody until the instructor has said whose it is. */
  private disputed(
    claim: Claim,
    account: Account | undefined,
    students: Student[],
    note: string,
  ): Attribution {
    const candidates = students.map(({ id }) => id);
    const student = onlyItem(students);
    const sender = student ? senderOf(student, account) : this.unlisted(claim.id, claim, account);
    const notes = [candidates.length > 1 ? `${note} They are ${candidates.join(', ')}.` : note];
    const seed = claim.typed ? claim.id : sender.id;
    return attribution(disputedSender(sender), 'conflict', {
      seed,
      flagged: true,
      candidates,
      notes,
    });
  }

  private unlisted(id: string, claim: Claim, account?: Account): Sender {
    const { roster, seats } = this.assignment;
    const rosterNumber = rosterNumberOf(this.assignment, id);
    return {
      id: normalizeStudent(id),
      name: claim.name || (account?.name ?? ''),
      number: rosterNumber ?? this.former.byId(id)?.number ?? claim.number,
      aliases: [],
      account,
      onRoster: false,
      isUnmatched: roster.length > 0 || (seats.length > 0 && rosterNumber === undefined),
    };
  }
}
