import type { Lab } from '../../exercise/lab/lab';

/** A built-in lab, as the list of labs knows it. */
export interface LabEntry {
  name: string;
  number: number;
  title: string;
  summary: string;
  load(): Promise<Lab>;
}

/** Labs up to this number are the tasks of the classic handout, given out by roster number. */
export const HANDOUT_TASKS = 15;

/** The page under which the course's progress knows a lab. */
export function progressId(name: string): string {
  return `labs/${name}`;
}
