/** Every rule's case, warm: its passing program runs first, and is then changed into the one that trips. */
import assert from 'node:assert/strict';
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { eventsOf } from '../../../src/lib/cpu/trace';
import { PAGE_SIZE } from '../../../src/lib/x86/page-entry';
import { prepare } from '../in-ring';
import { programOf, RULE_CASES } from '../rule-cases';
import type { RuleCase } from '../rule-cases/case';
import { Comparison } from './comparison';
import { MemoryDifference } from './difference';
import { WarmCases, type Case } from './warm-cases';

const MEMORY_SIZE = 0x400000;
/** The world of world.inc lies below this. */
const WORLD_SIZE = 0x60000;
const WORLD_PAGES = Array.from({ length: WORLD_SIZE / PAGE_SIZE }, (_, page) => page);
const MAX_STEPS = 100;

function prepared(id: string, ruleCase: RuleCase, variant: 'passes' | 'trips') {
  const { cpu, symbol } = prepare(...programOf(ruleCase, ruleCase[variant]));
  const ends = [symbol('done'), symbol('caught')];
  const until = ({ cs, eip }: Cpu, exceptions: number[]) =>
    ends.includes(cs.base + eip) || (ruleCase.ring === 'real' && exceptions.length > 0);
  const warmCase: Case = {
    name: `${id} ${variant}`,
    cpu: cpu.snapshot(),
    memory: new Map(),
    run: { steps: MAX_STEPS, until },
  };
  return { warmCase, bytes: cpu.memory.bytes.slice(0, WORLD_SIZE) };
}

export function runRuleCasesWarm() {
  const comparison = new Comparison(MEMORY_SIZE);
  for (const [id, ruleCase] of RULE_CASES) {
    const passing = prepared(id, ruleCase, 'passes');
    const tripping = prepared(id, ruleCase, 'trips');
    const view = new DataView(tripping.bytes.buffer);
    for (const at of new MemoryDifference(passing.bytes, tripping.bytes).inPages(WORLD_PAGES)) {
      tripping.warmCase.memory.set(at, view.getInt32(at, true));
    }

    const cases = new WarmCases(comparison, passing.bytes);
    const trips = (changed: Case) =>
      cases
        .run(passing.warmCase, changed)
        .map(({ events }) =>
          eventsOf(events, 'check').some(({ rule, passed }) => rule === id && !passed),
        );
    assert.deepEqual(trips(passing.warmCase), [false, false], `${id} must pass when warm.`);
    assert.deepEqual(trips(tripping.warmCase), [true, true], `${id} must trip when warm.`);
  }
  comparison.compareAllMemory();
}
