/**
 * Virtual time counts steps, and HLT skips ahead. The rate is low enough for a slow laptop to keep
 * up with, so that a program which spins on the timer can run at real speed.
 */
export const STEPS_PER_SECOND = 10_000_000;

/** The time of an event that is not going to happen. */
export const NEVER = Infinity;

/** How many periods of a `hertz` oscillator have ended by `time`. */
export function ticksAt(time: number, hertz: number): number {
  const seconds = Math.floor(time / STEPS_PER_SECOND);
  const rest = time - seconds * STEPS_PER_SECOND;
  return seconds * hertz + Math.floor((rest * hertz) / STEPS_PER_SECOND);
}

/** The first time at which `ticksAt` gives `tick`. */
export function timeOfTick(tick: number, hertz: number): number {
  if (tick === NEVER) return NEVER;
  const seconds = Math.floor(tick / hertz);
  const rest = tick - seconds * hertz;
  return seconds * STEPS_PER_SECOND + Math.ceil((rest * STEPS_PER_SECOND) / hertz);
}
