import { relative } from 'node:path';

/** A line of a file that an author wrote. */
export interface ContentLine {
  file: string;
  line: number;
}

/** A mistake in a lesson. It stops the build, and reads `file:line: message`. */
export class ContentError extends Error {
  constructor({ file, line }: ContentLine, problem: string) {
    super(`${relative('.', file)}:${line}: ${problem}`);
    this.name = 'ContentError';
  }
}

/** What to say of a name that is not known, for each kind of name. */
const UNKNOWN_NAME = {
  block: (name: string) => `"${name}" is not a kind of block.`,
  codePage: (name: string) => `"${name}" is not a code page.`,
  component: (name: string) => `"${name}" is not a component.`,
  figure: (name: string) => `"${name}" is not a figure.`,
  format: (name: string) => `"${name}" is not a format.`,
  link: (name: string) => `"${name}" is not a kind of link.`,
  panel: (name: string) => `"${name}" is not a panel.`,
  register: (name: string) => `"${name}" is not a register.`,
  stage: (name: string) => `"${name}" is not a stage.`,
  topic: (name: string) => `"${name}" is not a topic.`,
};

export type NameKind = keyof typeof UNKNOWN_NAME;

/** Returns `name` if it is one of `known`, and otherwise says what the choices are. */
export function oneOf<Name extends string>(
  name: string,
  known: readonly Name[],
  kind: NameKind,
  where: ContentLine,
): Name {
  const found = known.find((candidate) => candidate === name);
  if (found !== undefined) return found;
  throw new ContentError(where, `${UNKNOWN_NAME[kind](name)} Use one of: ${known.join(', ')}.`);
}
