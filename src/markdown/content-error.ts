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

/** Returns `name` if it is one of `known`, and otherwise says what the choices are. */
export function oneOf<Name extends string>(
  name: string,
  known: readonly Name[],
  what: string,
  where: ContentLine,
): Name {
  const found = known.find((candidate) => candidate === name);
  if (found !== undefined) return found;
  throw new ContentError(where, `"${name}" is not ${what}. Use one of: ${known.join(', ')}.`);
}
