import {
  eventsOf,
  type CheckEvent,
  type DescriptorEvent,
  type GateEvent,
  type InterruptEvent,
  type StackSwitchEvent,
  type TraceEvent,
  type TransferEvent,
} from '../../../cpu/trace';
import { formatAddress } from '../../../x86/address';
import { isGate, kindOf } from '../../../x86/descriptor';
import { hex16, hex32, hex8 } from '../../../x86/hex';
import type { Topic } from '../../lesson/topics';
import { HopList, UNREACHED, type Scene, type Sentences } from '../scene';
import { CheckQueue } from './episodes';
import { entrySentence, faultSentence, interruptName, offsetText, placeText } from './phrases';

export interface GateModel {
  readonly layout: 'gate';
  readonly events: readonly TraceEvent[];
  readonly interrupt: InterruptEvent | undefined;
  /** The table entry that should be a gate, and the gate once it has passed its checks. */
  readonly entry: DescriptorEvent | undefined;
  readonly gate: GateEvent | undefined;
  /** The code segment or TSS that the gate names. */
  readonly target: DescriptorEvent | undefined;
  readonly stack: StackSwitchEvent | undefined;
  readonly transfer: TransferEvent | undefined;
  readonly fault: CheckEvent | undefined;
  readonly at: Record<'gate' | 'follow' | 'target' | 'stack' | 'end', number>;
}

export function gateScene(
  events: readonly TraceEvent[],
  untaught: readonly Topic[],
): Scene<GateModel> | undefined {
  const interrupt = eventsOf(events, 'interrupt').at(0);
  const descriptors = eventsOf(events, 'descriptor');
  const entry = descriptors.find(({ role, high }) =>
    interrupt ? role === 'gate' : role === 'target' && isGate(kindOf(high)),
  );
  if (!interrupt && !entry) return undefined;
  const gate = eventsOf(events, 'gate').at(0);
  const target = entry && descriptors.at(descriptors.indexOf(entry) + 1);
  const stack = eventsOf(events, 'stack-switch').at(0);
  const transfer = eventsOf(events, 'transfer').at(0);
  const task = eventsOf(events, 'task').at(0);
  const queue = new CheckQueue(task ? events.slice(0, events.indexOf(task)) : events);
  const { fault } = queue;
  const withLevels = !untaught.includes('privilege');

  const list = new HopList();
  const at = {
    gate: UNREACHED,
    follow: UNREACHED,
    target: UNREACHED,
    stack: UNREACHED,
    end: UNREACHED,
  };
  list.add(openingSentence(interrupt, entry));
  if (entry) at.gate = list.add(entrySentence(entry, withLevels), queue.before(gate));
  if (gate) at.follow = list.add(followSentences(gate), queue.before(target));
  if (gate && !entry) at.gate = at.follow;
  if (target) {
    const next = descriptors.at(descriptors.indexOf(target) + 1);
    at.target = list.add(entrySentence(target, withLevels), queue.before(next));
  }
  if (stack) at.stack = list.add(stackSentence(stack), queue.before(stack));
  at.end = list.add(
    fault ? faultSentence(fault) : endSentences(withLevels, gate, transfer),
    queue.rest(),
  );

  const model = {
    layout: 'gate',
    events,
    interrupt,
    entry,
    gate,
    target,
    stack,
    transfer,
    fault,
    at,
  } as const;
  return { figure: 'gate', title: titleOf(interrupt, entry), rank: 'main', hops: list.hops, model };
}

function titleOf(interrupt?: InterruptEvent, entry?: DescriptorEvent): string {
  if (!interrupt) return `Gate ${hex16(entry?.selector ?? 0)}`;
  const name = interruptName(interrupt);
  return interrupt.cause === 'software' ? name : `Deliver ${name}`;
}

function openingSentence(interrupt?: InterruptEvent, entry?: DescriptorEvent): string {
  if (!interrupt) {
    return `The far pointer holds selector ${hex16(entry?.selector ?? 0)}. What happens next depends on the descriptor that it names.`;
  }
  const vector = `${hex8(interrupt.vector)}h`;
  if (interrupt.cause === 'irq') return `A device interrupts the program with vector ${vector}.`;
  return `${interruptName(interrupt)} asks for the handler of vector ${vector}.`;
}

function followSentences({ type, selector, offset, bits, linear }: GateEvent): Sentences {
  const entry = offsetText(offset, bits === 32);
  if (type === 'task') return `A task gate names no code, but a TSS: selector ${hex16(selector)}.`;
  if (type === 'vector') {
    return `The four bytes at ${formatAddress(linear)} in the vector table hold the handler’s address, ${hex16(selector)}:${entry}.`;
  }
  return [
    `The gate, not the program, says where to go: selector ${hex16(selector)}, offset ${entry}.`,
    type === 'call' && 'The offset in the instruction is ignored.',
  ];
}

function stackSentence({ fromCpl, toCpl, to }: StackSwitchEvent): string {
  return `Going from ring ${fromCpl} to ring ${toCpl} needs that ring’s own stack. The TSS gives ${hex16(to.selector)}:${hex32(to.pointer)}.`;
}

function endSentences(withLevels: boolean, gate?: GateEvent, transfer?: TransferEvent): Sentences {
  if (gate?.type === 'task' || !transfer) return 'The processor switches to that task.';
  return [
    arrivalSentence(transfer, withLevels),
    gate?.type === 'interrupt' && 'An interrupt gate clears IF.',
    gate?.type === 'trap' && 'A trap gate leaves IF as it was.',
  ];
}

function arrivalSentence({ from, to }: TransferEvent, withLevels: boolean): string {
  const place = placeText(to);
  if (to.mode !== 'protected' || !withLevels) return `The program goes on at ${place}.`;
  return from.cpl === to.cpl
    ? `The program goes on at ${place}, still in ring ${to.cpl}.`
    : `The program goes on at ${place}, now in ring ${to.cpl}.`;
}
