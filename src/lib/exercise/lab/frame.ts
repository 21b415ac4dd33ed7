/** Divides a student's program into their work and the frame that was given to them. */
import { diffLines } from '../../base/line-diff';
import { hasMarkedLines } from './variant';
import { isComment, splitLines } from './work-lines';

/** A paragraph that is longer than this on either side of the work is shown only in part. */
const MOST_CONTEXT = 12;
/** Folding fewer lines would save no room. */
const SHORTEST_FOLD = 5;

/** Lines count from 1, and both ends are included. */
export interface LineSpan {
  first: number;
  last: number;
}

export interface Frame {
  /** The line at which the editor opens. */
  start: number;
  /** The parts that are given, and that the student has not changed. */
  folds: LineSpan[];
}

/** The lines of the paragraphs around some lines. A comment by itself belongs to the next one. */
function paragraphsOf(text: readonly string[], lines: readonly number[]): number[] {
  const hasText = (line: number): boolean => Boolean(text[line - 1]?.trim());
  return lines.flatMap((line) => {
    let [first, last] = [line, line];
    while (hasText(first - 1) && line - first < MOST_CONTEXT) first--;
    const isHeading = (): boolean => text.slice(first - 1, last).every(isBlankOrComment);
    while ((hasText(last + 1) || isHeading()) && last - line < MOST_CONTEXT) last++;
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

function isBlankOrComment(line: string): boolean {
  return !line.trim() || isComment(line);
}

function foldsBetween(text: readonly string[], open: ReadonlySet<number>): LineSpan[] {
  const folds: LineSpan[] = [];
  let fold: LineSpan | undefined;
  for (let line = 1; line <= text.length; line++) {
    if (!text[line - 1].trim()) continue;
    if (open.has(line)) fold = undefined;
    else if (fold) fold.last = line;
    else folds.push((fold = { first: line, last: line }));
  }
  return folds.filter(({ first, last }) => last - first + 1 >= SHORTEST_FOLD);
}

/**
 * `work` is the result of `workLines`. `marked` is the lab's starter, and `starter` is the student's
 * own copy of it. The source is compared with that, so it needs no marks of its own.
 */
export function frameOf(
  work: readonly number[],
  marked: string,
  starter: string,
  source: string,
): Frame {
  if (work.length === 0) return { start: 1, folds: [] };
  const [given, text] = [splitLines(starter), splitLines(source)];
  const { shared, hunks } = diffLines(given, text);
  const personal = splitLines(marked).flatMap((line, index) =>
    hasMarkedLines(line) ? [index + 1] : [],
  );
  const changed = hunks.flatMap(({ added, after }) => (added.length > 0 ? added : [after.new]));
  const open = new Set([
    ...paragraphsOf(given, [...work, ...personal]).flatMap((line) => shared.get(line) ?? []),
    ...paragraphsOf(text, changed),
  ]);
  let above = Math.min(work[0], given.length);
  while (above > 0 && !shared.has(above)) above--;
  const start = (shared.get(above) ?? 0) + (above === work[0] ? 0 : 1);
  return { start: Math.min(start, text.length), folds: foldsBetween(text, open.add(start)) };
}
