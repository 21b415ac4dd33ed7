import { plural } from '../../../base/plural';
import { eventsOf, type BitmapEvent, type CheckEvent, type TraceEvent } from '../../../cpu/trace';
import { formatAddress } from '../../../x86/address';
import { hex } from '../../../x86/hex';
import { HopList, type Scene } from '../scene';
import { CheckQueue } from './episodes';
import { faultSentence } from './phrases';

export interface BitmapModel {
  readonly layout: 'bitmap';
  readonly event: BitmapEvent;
  readonly fault: CheckEvent | undefined;
  readonly at: Record<'map' | 'byte' | 'verdict', number>;
}

export function bitmapScene(events: readonly TraceEvent[]): Scene<BitmapModel> | undefined {
  const event = eventsOf(events, 'bitmap').at(0);
  if (!event) return undefined;
  const io = event.bitmap === 'io';
  const next = events.findIndex(({ kind }) => kind === 'gate' || kind === 'descriptor');
  const queue = new CheckQueue(io || next < 0 ? events : events.slice(0, next));
  const { first, count, start, linear, clear } = event;
  const fault = clear ? undefined : queue.fault;
  const number = `${hex(first, 2)}h`;
  const checks = queue.before(event);

  const list = new HopList();
  list.add(
    io
      ? `IOPL does not open port ${number} to this code, so the bitmap in the TSS decides.`
      : `With VME on, a bitmap in the TSS says who handles INT ${number}.`,
    checks.slice(0, 1),
  );
  const map = list.add(
    io
      ? `The I/O map base says that the bitmap starts at offset ${hex(start)}h of the TSS.`
      : `The redirection bitmap fills the 32 bytes below the I/O bitmap, from offset ${hex(start)}h of the TSS.`,
  );
  const byte = list.add(
    [
      io ? 'Each port has one bit.' : 'Each vector has one bit.',
      `That of ${number} is bit ${first & 7} of byte ${hex(first >> 3, 2)}h, at ${formatAddress(linear)}.`,
      count > 1 && `This access covers ${count} ports, so ${count} bits count.`,
    ],
    checks.slice(1),
  );
  const verdict = list.add(
    fault ? faultSentence(fault) : verdictSentence(event),
    fault ? queue.rest() : queue.before(undefined),
  );
  const model = { layout: 'bitmap', event, fault, at: { map, byte, verdict } } as const;
  const title = io ? `Port ${number}` : 'Redirection';
  return { figure: 'bitmap', title, rank: 'main', hops: list.hops, model };
}

function verdictSentence({ bitmap, clear, count }: BitmapEvent): string {
  if (bitmap === 'io')
    return plural(count, {
      one: 'The bit is 0, so the access is allowed.',
      other: 'Every bit is 0, so the access is allowed.',
    });
  return clear
    ? 'The bit is 0, so the interrupt goes through the 8086 program’s own vector table.'
    : 'The bit is 1, so the interrupt is not redirected: it is left to protected mode.';
}
