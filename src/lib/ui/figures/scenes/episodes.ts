import { eventsOf, type CheckEvent, type TraceEvent } from '../../../cpu/trace';

/**
 * Splits the events of a step after each exception. The first episode is the instruction, and each
 * later one is an attempt to deliver an exception.
 */
export function episodesOf(events: readonly TraceEvent[]): TraceEvent[][] {
  const episodes: TraceEvent[][] = [[]];
  for (const event of events) {
    episodes[episodes.length - 1].push(event);
    if (event.kind === 'exception') episodes.push([]);
  }
  return episodes;
}

/** The checks of an episode, without those of its memory accesses, which have scenes of their own. */
export function ownChecks(events: readonly TraceEvent[]): CheckEvent[] {
  const ofAccesses = new Set<CheckEvent>();
  for (const { checks } of eventsOf(events, 'access'))
    for (const check of checks) ofAccesses.add(check);
  return eventsOf(events, 'check').filter((check) => !ofAccesses.has(check));
}

/** Hands out the checks of an episode in order, so that each goes to the hop of the event after it. */
export class CheckQueue {
  private waiting: CheckEvent[];
  /** The check that ended the episode, even if a memory access made it. */
  readonly fault: CheckEvent | undefined;

  constructor(private readonly events: readonly TraceEvent[]) {
    this.fault = eventsOf(events, 'exception').at(0)?.check;
    this.waiting = ownChecks(events).filter((check) => check !== this.fault);
  }

  /** Takes the checks that came before `event`, or all that are left. The fault is not among them. */
  before(event: TraceEvent | undefined): CheckEvent[] {
    const end = event ? this.events.indexOf(event) : Infinity;
    const taken = this.waiting.filter((check) => this.events.indexOf(check) < end);
    this.waiting = this.waiting.slice(taken.length);
    return taken;
  }

  /** Takes all the checks that are left, and then the fault. */
  rest(): CheckEvent[] {
    return [...this.before(undefined), ...(this.fault ? [this.fault] : [])];
  }
}
