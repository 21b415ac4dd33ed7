import {
  eventsOf,
  type CheckEvent,
  type TaskEvent,
  type TaskSwitchCause,
  type TraceEvent,
  type TssPlace,
  type TssValue,
} from '../../../cpu/trace';
import { hex16, hex32 } from '../../../x86/hex';
import { NEVER, Story, type Scene } from '../scene';
import { CheckQueue } from './episodes';
import { faultSentence } from './phrases';

export interface TaskModel {
  readonly layout: 'task-switch';
  readonly cause: TaskSwitchCause;
  readonly from: TssPlace;
  readonly to: TssPlace;
  readonly saved: readonly TssValue[];
  readonly loaded: readonly TssValue[];
  /** The busy bits that change. */
  readonly busy: readonly { selector: number; busy: boolean; hop: number }[];
  readonly fault: CheckEvent | undefined;
  readonly at: Record<'save' | 'link' | 'commit' | 'load' | 'end', number>;
}

const CAUSES: Readonly<Record<TaskSwitchCause, string>> = {
  jmp: 'JMP',
  call: 'CALL',
  iret: 'IRET, with NT set,',
  interrupt: 'The interrupt',
};

export function taskScene(events: readonly TraceEvent[]): Scene<TaskModel> | undefined {
  const phases = eventsOf(events, 'task');
  if (phases.length === 0) return undefined;
  const { cause, from, to } = phases[0];
  const queue = new CheckQueue(events);
  const story = new Story();
  const at = { save: NEVER, link: NEVER, commit: NEVER, load: NEVER, end: NEVER };
  const busy: TaskModel['busy'][number][] = [];
  const values = { save: [] as TssValue[], load: [] as TssValue[] };

  story.tell(
    `${CAUSES[cause]} asks to leave task ${hex16(from.selector)} for task ${hex16(to.selector)}, whose TSS is at ${hex32(to.base)}.`,
  );
  for (const event of phases) {
    if (event.phase === 'begin' || event.phase === 'end') continue;
    const hop = story.tell(phaseSentence(event), queue.before(event));
    if (event.phase === 'busy') busy.push({ selector: event.selector, busy: event.busy, hop });
    else at[event.phase] = hop;
    if ('values' in event) values[event.phase] = event.values;
  }
  const { fault } = queue;
  const owner = at.commit === NEVER ? 'old' : 'new';
  at.end = story.tell(
    fault
      ? `${faultSentence(fault)} The fault belongs to the ${owner} task.`
      : `The new selectors pass their checks, CR0.TS is set, and task ${hex16(to.selector)} runs.`,
    queue.rest(),
  );
  const { save: saved, load: loaded } = values;
  const model = { layout: 'task-switch', cause, from, to, saved, loaded, busy, fault, at } as const;
  return { figure: 'task-switch', title: 'Task switch', rank: 'main', hops: story.hops, model };
}

function phaseSentence(event: TaskEvent): string {
  switch (event.phase) {
    case 'save':
      return 'The registers are saved in the old TSS. CR3 and LDTR are not: a switch only loads those.';
    case 'load':
      return 'The registers are loaded from the new TSS.';
    case 'link':
      return `The new TSS gets ${hex16(event.from.selector)} as its back link and the new task gets NT = 1, so that IRET will return.`;
    case 'busy':
      return event.busy
        ? `Task ${hex16(event.selector)} is marked busy, so that nothing can enter it twice.`
        : `Task ${hex16(event.selector)} is not waiting for a return, so it is no longer busy.`;
    default:
      return `The commit point: TR is now ${hex16(event.to.selector)}. Any fault from here on belongs to the new task.`;
  }
}
