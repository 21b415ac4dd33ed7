/** What a file's path says about who sent it. */
import type { Account } from './account';

export interface SubmissionPath {
  account?: Account;
  /** The name that the student gave the file. */
  file: string;
  /** A key that is equal for the files that one student sent together. */
  bundle: string;
  /** Whether the file is Blackboard's receipt for an attempt, which is not marked. */
  isReceipt?: boolean;
  /** Whether Canvas has marked the file name as late. */
  isLate?: boolean;
}

const MOODLE = /^(?<name>.+?)_(?<participant>\d+)_assignsubmission_[a-z]+(?=_|$)/;
const CANVAS = /^(?<name>[^_\d]+)_(?:LATE_|late_)?(?<serial>\d+)_(?=(?<upload>\d{3,})_.)/;
const BLACKBOARD = /^.*?_(?<login>[^_]+)_attempt_\d{4}(?:-\d\d){5}/;
/** Words that are common in the names of files and folders, and are not people's names. */
const COMMON_WORD =
  'main|program|prog|source|solution|starter|lab|labs|task|ex|pm|hw|homework|week|assignment|variant|лаб|лаба|лр|вариант|варіант|实验';
export const GENERIC_NAME = new RegExp(`^((${COMMON_WORD})[-_ ]?\\d*)?$`, 'iu');
const [YEAR, MONTH, DAY] = ['20\\d\\d', '(0[1-9]|1[0-2])', '([0-2]\\d|3[01])'];
const DATE = new RegExp(`^(${YEAR}(${MONTH}${DAY})?|${DAY}${MONTH}${YEAR})$`);

interface Prefix {
  length: number;
  account: Account;
}

/** How each platform starts the name of a student's file or folder. */
const PLATFORMS: ((name: string) => Prefix | undefined)[] = [
  (text) => {
    const found = MOODLE.exec(text);
    if (!found?.groups) return undefined;
    const { name, participant } = found.groups;
    return { length: found[0].length, account: { key: participant, ids: [], name } };
  },
  (text) => {
    const found = CANVAS.exec(text);
    if (!found?.groups) return undefined;
    const { name, serial, upload } = found.groups;
    // People also write lab_1_2026_ann.asm.
    if (GENERIC_NAME.test(name) || DATE.test(upload)) return undefined;
    const length = found[0].length + upload.length;
    return { length, account: { key: serial, ids: [], serial, name } };
  },
  (text) => {
    const found = BLACKBOARD.exec(text);
    if (!found?.groups) return undefined;
    const { login } = found.groups;
    return { length: found[0].length, account: { key: login, ids: [login] } };
  },
];

/** The first account in the path is used, because a student can choose everything after it. */
export function parseSubmissionPath(path: string): SubmissionPath {
  const parts = path.split('/');
  const name = parts[parts.length - 1];
  for (const [depth, part] of parts.entries()) {
    const prefixes = PLATFORMS.flatMap((platform) => platform(part) ?? []);
    const [prefix] = prefixes.sort((a, b) => a.length - b.length);
    if (!prefix) continue;
    const { account, length } = prefix;
    const rest = part.slice(length);
    const isFile = depth === parts.length - 1;
    // Canvas gives each file its own number, so its files are grouped by the student's number
    // alone.
    const attempt = account.serial ?? part.slice(0, length);
    return {
      account,
      file: isFile ? rest.replace(/^_+/, '') : name,
      bundle: [...parts.slice(0, depth), attempt].join('/'),
      isLate: account.serial !== undefined && /_late_/i.test(part.slice(0, length)),
      isReceipt: isFile && BLACKBOARD.test(part) && rest === '.txt',
    };
  }
  return { file: name, bundle: path.slice(0, -name.length) };
}

export function submissionStem(file: string): string {
  return file.replace(/(\.hand-in)?( ?\(\d+\))?\.\w+$/i, '');
}

/**
 * The names of a file and its folders, which may hold a student's id or name, the likeliest first.
 * `inOwnFolder` says that the folders of this batch, and not its files, are named after students.
 */
export function nameCluesOf(
  path: string,
  labNames: readonly string[],
  inOwnFolder: boolean,
): string[] {
  const withoutLabs = (text: string): string =>
    labNames
      .reduce((rest, name) => rest.replace(new RegExp(`(^|[-_. ])${name}(?![a-z])`, 'i'), ''), text)
      .replace(/^[-_. ]+|[-_. ]+$/g, '');
  const [file, ...folders] = path.split('/').reverse();
  const stem = withoutLabs(submissionStem(file));
  const outer = folders.map((folder) => withoutLabs(folder.replace(/\.zip$/i, '')));
  const all = inOwnFolder || GENERIC_NAME.test(stem) ? [...outer, stem] : [stem, ...outer];
  return all.filter(Boolean);
}
