/** A repair as a diff. The page and the command line both draw this. */
import type { Repair } from '../../diagnosis/report';

export interface DiffRow {
  kind: 'kept' | 'removed' | 'added';
  /** The line in three pieces. The middle one is what changed, if the rest of the line stays. */
  pieces: [before: string, changed: string, after: string];
}

export const DIFF_SIGNS: Record<DiffRow['kind'], string> = { kept: ' ', removed: '-', added: '+' };

/** Names and numbers are compared whole, so that a mark never begins in the middle of one. */
const TOKEN = /[\p{L}\d_.@$?]+|\s+|./gu;

function wholeRow(kind: DiffRow['kind'], text: string): DiffRow {
  return { kind, pieces: [text, '', ''] };
}

function changedRows(oldLine: string, newLine: string): DiffRow[] {
  const [old, next] = [oldLine, newLine].map((line): string[] => line.match(TOKEN) ?? []);
  const shared = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shared && old[head] === next[head]) head++;
  while (head + tail < shared && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  const split = (tokens: string[]): DiffRow['pieces'] => [
    tokens.slice(0, head).join(''),
    tokens.slice(head, tokens.length - tail).join(''),
    tokens.slice(tokens.length - tail).join(''),
  ];
  return [
    { kind: 'removed', pieces: split(old) },
    { kind: 'added', pieces: split(next) },
  ];
}

/** The rows for replacing `oldLine` by `text`. The indentation that they all share is left out. */
export function repairDiff(oldLine: string, text: string): DiffRow[] {
  const all = [oldLine, ...(text.trim() === '' ? [] : text.split('\n'))];
  const indent = Math.min(...all.map((line) => line.search(/\S/)).filter((at) => at >= 0));
  const [old, ...lines] = all.map((line) => line.slice(indent).trimEnd());
  const kept = lines.indexOf(old);
  if (kept >= 0) return lines.map((line, at) => wholeRow(at === kept ? 'kept' : 'added', line));
  if (lines.length === 1) return changedRows(old, lines[0]);
  return [wholeRow('removed', old), ...lines.map((line) => wholeRow('added', line))];
}

/** The text of a file with the repair made in it. */
export function repairedText(fileText: string, { line, text }: Repair): string {
  return fileText
    .split('\n')
    .with(line - 1, text)
    .join('\n');
}
