/**
 * Runs the cases of a sweep warm. The harness rebuilds its world for each case, which leaves no
 * fast route to take. So each case is recorded as it starts, and is then run without the harness.
 */
import assert from 'node:assert/strict';
import type { Cpu } from '../../src/lib/cpu/cpu';
import { Random } from '../../src/lib/x86/random';
import { Comparison } from '../cpu/fast-path/comparison';
import { WarmCases } from '../cpu/fast-path/warm-cases';
import { record } from './recording';

const MEMORY_SIZE = 0x400000;
const MAX_STEPS = 100;
const DONE = 0x1f;

/**
 * Values for HEADROOM in world.inc. In the usual world nearly every frame lies across two pages,
 * where no fast route applies, so the cases also run with their stacks further up.
 */
export const LAYOUTS = { 'frames across pages': '8', 'frames within a page': '0x208' };

export interface Selection {
  layout: keyof typeof LAYOUTS;
  /** The part of the cases to run, up to 1. */
  share: number;
}

/** Throws if a fast run differs from a stepped one. Returns how many cases it ran, and of how many. */
export function runSweepWarm(program: string, { layout, share }: Selection) {
  const random = new Random(program);
  const recording = record(program, { HEADROOM: LAYOUTS[layout] }, () => random.chance(share));
  const { shared, rom, vectorAt, total } = recording;
  const comparison = new Comparison(MEMORY_SIZE, rom);
  const warm = new WarmCases(comparison, shared);
  const run = { steps: MAX_STEPS, until: (cpu: Cpu) => vectorAt(cpu) >= 0, untraced: true };
  const cases = recording.cases.map((each) => {
    return { ...each, name: `case ${each.number} of ${program} (${layout})`, run };
  });

  let passing: (typeof cases)[number] | undefined;
  for (const each of cases) {
    if (passing?.sweep !== each.sweep) {
      passing = cases.find(({ sweep, vector }) => sweep === each.sweep && vector === DONE) ?? each;
    }
    warm.run(passing, each);
    // Some cases fault only while the processor still has an accessed bit to set.
    if (vectorAt(comparison.cpu) !== each.vector) warm.runUnmarked(each);
    assert.equal(vectorAt(comparison.cpu), each.vector, `${each.name} must end as it does cold.`);
    if (each.vector === DONE) passing = each;
  }
  comparison.compareAllMemory();
  return { ran: cases.length, total };
}
