/** A task switch made before there was a task to switch from. */
import { eventsOf } from '../../cpu/trace';
import { placesToLoad } from '../missing-load';
import type { Inquiry } from '../review';
import { capitalised, quoted } from '../wording';
import type { RootCause, Symptom } from './cause';

export function noFirstTask(
  { tracer, replay, debugInfo }: Inquiry,
  symptom: Symptom,
): RootCause | undefined {
  const jump = tracer.logbook
    .between(0, symptom.step)
    .find(({ handsOver, mnemonic }) => handsOver && /^(jmp|call)$/.test(mnemonic));
  const moment = jump && replay.moment(jump.step);
  if (!moment || eventsOf(moment.events, 'task')[0]?.from.selector !== 0) return undefined;
  const { step, source } = moment;
  const message = `${capitalised(quoted(debugInfo, source))} switches tasks before any LTR, so the running task has no TSS to be saved in, and cannot be returned to. Load TR with the selector of a TSS for it first.`;
  return {
    id: 'no-task-register',
    step,
    message,
    source,
    cited: placesToLoad(tracer, moment, 'tr'),
  };
}
