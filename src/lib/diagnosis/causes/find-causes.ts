/** Looks behind a crash for the slip that led to it. */
import type { Inquiry } from '../review';
import { miscalculatedBase, wrongSegment } from './addresses';
import type { RootCause, CauseFinder, Symptom } from './cause';
import { missingReturn, strayPop, strayReturn } from './control';
import { misshapenEntries } from './layout';
import { overrun } from './loops';
import { misfilledPageTable } from './page-tables';
import { wrongRegister } from './registers';
import { noFirstTask } from './tasks';

/** In order of priority: each can explain what the later ones find, so the first result wins. */
const FINDERS: CauseFinder[] = [
  misshapenEntries,
  missingReturn,
  noFirstTask,
  wrongSegment,
  strayReturn,
  strayPop,
  miscalculatedBase,
  misfilledPageTable,
  overrun,
];

/** The likeliest first. */
export function* findCauses(inquiry: Inquiry, symptom: Symptom): Generator<void, RootCause[]> {
  let cause: RootCause | undefined;
  for (const find of FINDERS) {
    yield;
    if ((cause = find(inquiry, symptom))) break;
  }
  // A wrong register may lie behind that cause in turn.
  const own = cause?.leads ?? [];
  const narrowed = cause !== undefined && !cause.doubtful;
  const leads = narrowed ? own : [...symptom.leads, ...own];
  const register =
    narrowed && own.length === 0
      ? undefined
      : wrongRegister(inquiry, { step: symptom.step, leads }, narrowed);
  return (register?.doubtful ? [cause, register] : [register, cause]).filter((found) => !!found);
}
