/** A check that failed, what it was looking at, and the weights of the leads that start from it. */
import { type AccessEvent, type CheckEvent, eventsOf, type ValueSource } from '../cpu/trace';
import { ALL_FLAGS, eflagsFormat } from '../x86/eflags';
import { findField } from '../x86/field';
import type { LoadedRegister } from '../debugger/session';
import type { LeadSubject } from './lead-subjects';
import { type Lead, leadOf } from './leads';
import type { Tracer } from './origins';
import type { ObservedStep } from './replay';
import { isSegmentName, loadedSpot, type Spot } from './spots';
import { type EntryExtent, entryOf, isBlank } from './table-leads';

/** A register that points at nothing is likelier than any value that was read through it. */
export const POINTS_NOWHERE = 1.5;
/** A value that is out of the ordinary in itself. */
export const ODD = 1.15;
export const COMPARED = 1;
/** Where two values disagree, the table is more often wrong than the instruction that uses it. */
export const COMPARED_OPERAND = 0.8;
export const NEARBY = 0.55;
export const OWN_RING = 0.45;
export const CONTEXT = 0.3;
/** The way to a table that is there, and holds what it should. */
export const SOUND = 0.12;

function flagMask(field = ''): number {
  const [range] = findField(eflagsFormat, field)?.ranges ?? [];
  return range ? ((1 << range.width) - 1) << range.low : ALL_FLAGS;
}

export function spotOf(source: ValueSource): Spot | undefined {
  if (source.from === 'memory') return { kind: 'memory', bytes: source.bytes };
  if (source.from === 'cache') return loadedSpot(source.register, source.field);
  if (source.from !== 'register') return undefined;
  const { register, field } = source;
  if (register === 'eflags') return { kind: 'flags', mask: flagMask(field) };
  if (isSegmentName(register)) return loadedSpot(register);
  return /^(cr[0234]|[gi]dtr)$/.test(register)
    ? loadedSpot(register as LoadedRegister, field)
    : undefined;
}

export class FailedCheck {
  /** Whether the check looked at a table entry that the program never filled. */
  readonly readBlankEntry: boolean;
  readonly access: AccessEvent | undefined;
  readonly entry: EntryExtent | undefined;

  constructor(
    readonly tracer: Tracer,
    readonly moment: ObservedStep,
    readonly check: CheckEvent,
  ) {
    this.access = eventsOf(moment.events, 'access').findLast(({ checks }) =>
      checks.includes(check),
    );
    const entry = (this.entry = entryOf(moment, check));
    this.readBlankEntry =
      entry !== undefined && isBlank(tracer.replay, moment.step, entry.physical, entry.size);
  }

  /** After a task switch, the registers that a check read are those that this very step loaded. */
  lead(what: LeadSubject, spot: Spot, weight: number): Lead {
    const { events, step } = this.moment;
    const earlier = events.slice(0, events.indexOf(this.check));
    const switched = eventsOf(earlier, 'task').some(({ phase }) => phase === 'commit');
    return leadOf(
      this.tracer,
      what,
      [spot],
      switched && spot.kind !== 'memory' ? step + 1 : step,
      weight,
    );
  }
}
