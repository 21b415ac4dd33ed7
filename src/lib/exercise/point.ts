import type { Goal } from '../debugger/goals';
import type { Session } from '../debugger/session';
import { offsetOfLabel } from '../debugger/targets';

/**
 * A point in a run: arrival number `visit` at a label, or the program's end if there is no label.
 */
export interface ProgramPoint {
  label?: string;
  visit: number;
  /** If set, the point is after the labelled instruction has run, and not just before it. */
  after?: boolean;
}

/** Reads `end`, `label` or `label#2`. A label that is itself called end is written `@end`. */
export function parsePoint(text: string): ProgramPoint | undefined {
  if (text === 'end') return { visit: 1 };
  const match = /^@?([A-Za-z_.@$?][\w.@$?]*)(?:\s*#([1-9]\d{0,5}))?$/.exec(text);
  return match ? { label: match[1], visit: Number(match[2] ?? 1) } : undefined;
}

/**
 * Whether the program starts at the label. A run never stops before its first step, so this visit
 * is counted separately.
 */
export function startsAt(session: Session, label: string): boolean {
  const { codeAddress, memory } = session.machine;
  if (session.position > 0 || codeAddress === undefined) return false;
  // A ROM starts in its mirror at the top of the address space.
  return memory.locate(codeAddress) === session.addressOf(label);
}

/** Runs on from where the session is, but not past step `limit`. Returns whether it got there. */
export function runToPoint(session: Session, point: ProgramPoint, limit: number): boolean {
  const { label } = point;
  const left = (): number => Math.max(0, limit - session.position);
  if (label === undefined) {
    if (!session.end) session.run(left(), { kind: 'end' });
    return session.end !== undefined;
  }
  if (offsetOfLabel(session.debugInfo, label) === undefined) return false;
  const goal: Goal = { kind: 'label', label };
  for (let visits = startsAt(session, label) ? 1 : 0; visits < point.visit; visits++) {
    if (session.run(left(), goal) !== 'goal') return false;
  }
  if (point.after) session.step();
  return true;
}
