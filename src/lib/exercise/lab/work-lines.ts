/** Finds the lines of a starter at which the student has to write. See docs/writing-labs.md. */
import { diffLines, type Hunk } from '../../base/line-diff';

/** A solution that adds fewer lines than this in one place may be the repair of a hidden mistake. */
const LEAST_NEW_CODE = 3;
/** A starter that changes in more lines than this has no frame to speak of. */
export const MOST_WORK_LINES = 2000;

const INVITATION = /\btodo\b|\byour (?:code|work|solution|answer)\b.*\bhere\b/i;

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);
export const isComment = (line: string): boolean => line.trimStart().startsWith(';');

function invites(line: string): boolean {
  return line.includes(';') && INVITATION.test(line.slice(line.indexOf(';')));
}

/** The lines at which the solution differs, with the best place to begin first. */
function changedLines(starter: string[], solution: string[], isInvited: boolean): number[] {
  const { hunks } = diffLines(starter, solution);
  const code = (lines: number[], text: string[]): number =>
    lines.filter((line) => !isComment(text[line - 1])).length;
  const growth = ({ added, removed }: Hunk): number =>
    code(added, solution) - code(removed, starter);
  const linesOf = ({ removed, added, after }: Hunk): number[] => {
    if (removed.length > 0) return removed;
    // New lines belong to the line above, and to the line below unless a blank line comes first.
    const below = starter.findIndex((line, index) => index >= after.old && line.trim()) + 1;
    return [Math.max(after.old, 1), ...(below && solution[added.at(-1)!]?.trim() ? [below] : [])];
  };
  // A comment that gives way to code asks for that code, in whatever language it is written.
  const placeholder = hunks
    .filter((hunk) => growth(hunk) > 0)
    .flatMap(({ removed }) => removed)
    .find((line) => isComment(starter[line - 1]));
  const largest = hunks.toSorted((a, b) => growth(b) - growth(a)).at(0);
  if (!largest) return [];
  if (!isInvited && !placeholder && growth(largest) < LEAST_NEW_CODE) return [];
  return [placeholder ?? linesOf(largest)[0], ...hunks.flatMap(linesOf)];
}

/**
 * The lines count from 1, and the editor opens at the first. There are none if the task is to find
 * the place, or if nothing tells where it is.
 */
export function workLines(lab: { starter: string; solution?: string; work?: number[] }): number[] {
  if (lab.work) return lab.work;
  const starter = splitLines(lab.starter);
  const invited = starter.flatMap((line, index) => (invites(line) ? [index + 1] : []));
  const changed =
    lab.solution === undefined
      ? []
      : changedLines(starter, splitLines(lab.solution), invited.length > 0);
  const lines = [...new Set([...invited, ...changed])];
  return lines.length > MOST_WORK_LINES ? [] : lines;
}
