/** What a file's path says about who sent it. */

export interface Origin {
  /** The sender as a learning platform named them, which a student cannot choose. */
  account?: { id?: string; name?: string };
  /** The name that the student gave the file. */
  file: string;
  /** The same for the files that one student sent together. */
  bundle: string;
}

/** How the zips of Moodle, Canvas and Blackboard name their files. */
const PLATFORMS = [
  /^(?<bundle>(?:.*\/)?(?<name>[^/]+?)_\d+_assignsubmission_[a-z]+)[_/]+(?<file>.+)$/,
  /^(?<bundle>(?:.*\/)?(?<name>[^/_\d]+)_(?:LATE_|late_)?(?<id>\d+)_)\d{3,}_(?<file>.+)$/,
  /^(?<bundle>.*_(?<id>[^/_]+)_attempt_\d{4}(?:-\d\d){5})_?(?<file>.+)$/,
];

export function originOf(path: string): Origin {
  const folder = (of: string): string => of.slice(0, of.lastIndexOf('/') + 1);
  const found = PLATFORMS.map((pattern) => pattern.exec(path)?.groups).find(Boolean);
  if (!found) return { file: path.slice(folder(path).length), bundle: folder(path) };
  const { id, name, file, bundle } = found;
  return { account: { id, name }, file: file.slice(folder(file).length), bundle };
}

export function stemOf(file: string): string {
  return file.replace(/(\.hand-in)?( ?\(\d+\))?\.\w+$/i, '');
}

const SHORTEST_ID_IN_A_NAME = 3;
const ANYBODYS = /^(main|program|prog|source|solution|starter|(lab|task|ex|pm)[-_ ]?\d*|)$/i;

/**
 * The parts of a path that may be a student's id or name, the likeliest first. `inOwnFolder` says
 * that the folders of this batch, and not its files, are named after students.
 */
export function cluesOf(path: string, labNames: readonly string[], inOwnFolder: boolean): string[] {
  const withoutLabs = (text: string): string =>
    labNames
      .reduce((rest, name) => rest.replace(new RegExp(`(^|[-_. ])${name}(?![a-z])`, 'i'), ''), text)
      .replace(/^[-_. ]+|[-_. ]+$/g, '');
  const [file, ...folders] = path.split('/').reverse();
  const stem = withoutLabs(stemOf(file));
  const outer = folders.map((folder) => withoutLabs(folder.replace(/\.zip$/i, '')));
  const whole = inOwnFolder || ANYBODYS.test(stem) ? [...outer, stem] : [stem, ...outer];
  const pieces = whole.flatMap((part) => part.split(/[-_ .()]+/));
  return [
    ...whole.filter(Boolean),
    ...pieces.filter(({ length }) => length >= SHORTEST_ID_IN_A_NAME),
  ];
}
