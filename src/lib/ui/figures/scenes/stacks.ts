import { counted } from '../../../base/plural';
import {
  eventsOf,
  type SlotLabel,
  type StackSlotEvent,
  type StackSwitchEvent,
  type TraceEvent,
} from '../../../cpu/trace';
import { hex16, hex32 } from '../../../x86/hex';
import { HopList, UNREACHED, type Scene } from '../scene';
import { faultSentence } from './phrases';

/** A slot of the frame, and the hop at which it is pushed or popped. */
export interface MovedSlot {
  readonly slot: StackSlotEvent;
  readonly hop: number;
}

export interface StacksModel {
  readonly layout: 'stacks';
  /** The slots of the frame in the order in which they move, each with its hop. */
  readonly slots: readonly MovedSlot[];
  /** What RETF n releases on the outer stack, after the switch. */
  readonly skipped: MovedSlot | undefined;
  readonly pushing: boolean;
  readonly change: StackSwitchEvent | undefined;
  readonly changeAt: number;
}

type Group = 'data-segments' | 'stack' | 'parameters' | 'flags' | 'return' | 'error-code';

const GROUPS: Readonly<Record<SlotLabel, Group>> = {
  gs: 'data-segments',
  fs: 'data-segments',
  ds: 'data-segments',
  es: 'data-segments',
  ss: 'stack',
  esp: 'stack',
  parameter: 'parameters',
  eflags: 'flags',
  cs: 'return',
  eip: 'return',
  'error-code': 'error-code',
};

/** What each group is for, when pushed and when popped. */
const SENTENCES: Readonly<Record<Exclude<Group, 'parameters'>, readonly [string, string]>> = {
  'data-segments': [
    'Leaving virtual-8086 mode saves the four data segment registers first, since their values are no selectors.',
    'Entering virtual-8086 mode takes the four data segment registers from the frame too.',
  ],
  stack: [
    'The old stack’s address goes on the new stack, so that the return can find it again.',
    'The frame also holds the address of the outer stack.',
  ],
  flags: ['The flags are saved, for IRET to put back.', 'The saved flags are popped.'],
  return: [
    'The return address is pushed: the segment, then the offset.',
    'The return address is popped: the offset, then the segment.',
  ],
  'error-code': ['The error code comes last. The handler must take it off before IRET.', ''],
};

export function stacksScene(events: readonly TraceEvent[]): Scene<StacksModel> | undefined {
  const moved = eventsOf(events, 'stack-slot');
  if (moved.length === 0) return undefined;
  const change = eventsOf(events, 'stack-switch').at(0);
  const last = moved[moved.length - 1];
  const skip = change && last.action === 'release' ? last : undefined;
  const frame = moved.filter((slot) => slot !== skip);
  const pushing = frame[0].action === 'push';
  const list = new HopList();
  list.add(
    pushing
      ? 'The processor must leave a way back before it goes. A stack grows towards lower addresses.'
      : 'The way back lies on the stack, from the stack pointer upwards.',
  );
  let changeAt = change && pushing ? list.add(changeSentence(change)) : UNREACHED;
  let hop = 0;
  const slots = frame.map((slot, index) => {
    const group = GROUPS[slot.label];
    if (index === 0 || GROUPS[frame[index - 1].label] !== group) {
      hop = list.add(
        group === 'parameters' ? parameterSentence(slot, frame) : SENTENCES[group][pushing ? 0 : 1],
      );
    }
    return { slot, hop };
  });
  if (change && !pushing) changeAt = list.add(changeSentence(change));
  const skipped = skip && {
    slot: skip,
    hop: list.add([
      parameterSentence(skip, frame),
      'These are the caller’s own copies, on the outer stack.',
    ]),
  };
  const fault = eventsOf(events, 'exception').at(0)?.check;
  if (fault) list.add(faultSentence(fault), [fault]);
  const model = { layout: 'stacks', slots, pushing, change, changeAt, skipped } as const;
  return {
    figure: 'stacks',
    title: change ? 'Stacks' : 'Stack',
    rank: 'main',
    hops: list.hops,
    model,
  };
}

function changeSentence({ fromCpl, toCpl, to }: StackSwitchEvent): string {
  const place = `${hex16(to.selector)}:${hex32(to.pointer)}`;
  return toCpl < fromCpl
    ? `Ring ${toCpl} cannot trust the stack of ring ${fromCpl}. SS:ESP becomes ${place}, from the TSS.`
    : `SS:ESP becomes ${place}, the stack of ring ${toCpl}.`;
}

function parameterSentence(slot: StackSlotEvent, frame: readonly StackSlotEvent[]): string {
  if (slot.action === 'release')
    return `RETF skips ${counted(slot.size, 'byte', 'bytes')} of parameters.`;
  const count = frame.filter(({ action }) => action === 'copy').length;
  const amount =
    slot.size === 4 ? counted(count, 'doubleword', 'doublewords') : counted(count, 'word', 'words');
  return `The gate’s count is ${count}, so the processor copies ${amount} of parameters, keeping their order.`;
}
