import type { Dialect } from '$lib/assembler/program';
import type { LineSpan } from '$lib/exercise/lab/frame';
import { splitLines } from '$lib/exercise/lab/work-lines';
import type { Fold } from '../editor/folds';
import { syntaxTokens } from '../editor/syntax';

const MOST_NAMES = 12;
/** The blocks of TASM that have names of their own inside. */
const OPENS_BLOCK = /\b(?:struct?|macro|proc)\b/i;
const ENDS_BLOCK = /\b(?:ends|endm|endp)\b/i;

/** The names that some lines define, without the fields and labels inside their blocks. */
function namesIn(lines: readonly string[], dialect: Dialect): string[] {
  const names: string[] = [];
  let isInBlock = false;
  for (const line of lines) {
    const [code] = line.split(';');
    const name = syntaxTokens(code, dialect).find(({ kind }) => kind === 'label')?.text;
    const ends = ENDS_BLOCK.test(code);
    if (name && !isInBlock && !ends && !/^[.@]/.test(name)) names.push(name);
    if (names.length === MOST_NAMES) break;
    if (dialect === 'tasm') isInBlock = !ends && (isInBlock || OPENS_BLOCK.test(code));
  }
  return names;
}

/** Gives each part of a frame the names in it, so that the student can tell which one to open. */
export function foldsOf(spans: readonly LineSpan[], source: string, dialect: Dialect): Fold[] {
  const lines = splitLines(source);
  return spans.map((span) => ({
    ...span,
    summary: namesIn(lines.slice(span.first - 1, span.last), dialect).join('  '),
  }));
}
