import {
  eventsOf,
  type CheckEvent,
  type TaskEvent,
  type TaskSwitchCause,
  type TraceEvent,
  type TssPlace,
  type TssValue,
} from '../../../cpu/trace';
import { formatAddress } from '../../../x86/address';
import { hex16 } from '../../../x86/hex';
import { HopList, UNREACHED, type Scene } from '../scene';
import { CheckQueue } from './episodes';
import { faultSentence, upper } from './phrases';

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

export function taskScene(events: readonly TraceEvent[]): Scene<TaskModel> | undefined {
  const phases = eventsOf(events, 'task');
  if (phases.length === 0) return undefined;
  const { cause, from, to } = phases[0];
  const queue = new CheckQueue(events);
  const list = new HopList();
  const at = {
    save: UNREACHED,
    link: UNREACHED,
    commit: UNREACHED,
    load: UNREACHED,
    end: UNREACHED,
  };
  const busy: TaskModel['busy'][number][] = [];
  const values = { save: [] as TssValue[], load: [] as TssValue[] };

  list.add(openingSentence(phases[0]));
  for (const event of phases) {
    if (event.phase === 'begin' || event.phase === 'end') continue;
    const hop = list.add(phaseSentence(event), queue.before(event));
    if (event.phase === 'busy') busy.push({ selector: event.selector, busy: event.busy, hop });
    else at[event.phase] = hop;
    if ('values' in event) values[event.phase] = event.values;
  }
  const { fault } = queue;
  const blame =
    at.commit === UNREACHED
      ? 'The fault belongs to the old task.'
      : 'The fault belongs to the new task.';
  at.end = list.add(
    fault
      ? [faultSentence(fault), blame]
      : `The new selectors pass their checks, CR0.TS is set, and task ${hex16(to.selector)} runs.`,
    queue.rest(),
  );
  const { save: saved, load: loaded } = values;
  const model = { layout: 'task-switch', cause, from, to, saved, loaded, busy, fault, at } as const;
  return { figure: 'task-switch', title: 'Task switch', rank: 'main', hops: list.hops, model };
}

function openingSentence({ cause, from, to }: TaskEvent): string {
  const [oldTask, newTask] = [hex16(from.selector), hex16(to.selector)];
  const tss = formatAddress(to.base);
  if (cause === 'interrupt')
    return `The interrupt asks to leave task ${oldTask} for task ${newTask}, whose TSS is at ${tss}.`;
  if (cause === 'iret')
    return `IRET, with NT set, asks to leave task ${oldTask} for task ${newTask}, whose TSS is at ${tss}.`;
  const mnemonic = upper(cause);
  return `${mnemonic} asks to leave task ${oldTask} for task ${newTask}, whose TSS is at ${tss}.`;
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
