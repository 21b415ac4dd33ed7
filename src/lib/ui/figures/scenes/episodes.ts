import { eventsOf, type CheckEvent, type TraceEvent } from '../../../cpu/trace';

/** Cuts a step after each exception: first the instruction, then each attempt at a delivery. */
export function episodesOf(events: readonly TraceEvent[]): TraceEvent[][] {
  const episodes: TraceEvent[][] = [[]];
  for (const event of events) {
    episodes[episodes.length - 1].push(event);
    if (event.kind === 'exception') episodes.push([]);
  }
  return episodes;
}

/** The checks of an episode, less those of its memory accesses, which have scenes of their own. */
export function ownChecks(events: readonly TraceEvent[]): CheckEvent[] {
  const ofAccesses = new Set(eventsOf(events, 'access').flatMap(({ checks }) => checks));
  return eventsOf(events, 'check').filter((check) => !ofAccesses.has(check));
}

/** Hands out the checks of an episode in order, so that each falls to the hop that it led up to. */
export class CheckQueue {
  private waiting: CheckEvent[];
  /** The check that ended the episode, even if a memory access made it. */
  readonly fault: CheckEvent | undefined;

  constructor(private readonly events: readonly TraceEvent[]) {
    this.fault = eventsOf(events, 'exception').at(0)?.check;
    this.waiting = ownChecks(events).filter((check) => check !== this.fault);
  }

  /** Those not yet taken that came before `event`, or all that are left. The fault is not among them. */
  before(event: TraceEvent | undefined): CheckEvent[] {
    const end = event ? this.events.indexOf(event) : Infinity;
    const taken = this.waiting.filter((check) => this.events.indexOf(check) < end);
    this.waiting = this.waiting.slice(taken.length);
    return taken;
  }

  /** All that are left, and then the fault. */
  rest(): CheckEvent[] {
    return [...this.before(undefined), ...(this.fault ? [this.fault] : [])];
  }
}
