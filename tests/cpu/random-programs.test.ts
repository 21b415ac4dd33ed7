import { expect, test } from 'vitest';
import { isSkipped, LENIENT_RULES } from '../../src/lib/pc/lenient-rules';
import { Random } from '../../src/lib/x86/random';
import type { BareMachine } from './bare-machine';
import { MODES, randomMachines } from './random-machine';

/** `SEEDS=5000 npx vitest run random-programs` searches further. */
const SEEDS = Number(process.env.SEEDS ?? 25);
const BURSTS = 6;
const BURST = 100;

const LENIENCY = { excuses: (rule, check) => isSkipped(LENIENT_RULES, rule, check) };

type Pace = (machine: BareMachine, steps: number) => void;

/** Runs in bursts, with an interrupt line raised between them, and describes how it ended. */
function outcome(machine: BareMachine, seed: number, pace: Pace) {
  const { cpu, memory } = machine;
  const random = new Random(seed);
  for (let burst = 0; burst < BURSTS; burst++) {
    const end = cpu.steps + BURST;
    for (let before = -1; cpu.steps > before && cpu.steps < end;) {
      before = cpu.steps;
      pace(machine, end - cpu.steps);
    }
    cpu[random.pick(['intr', 'intr', 'nmiPending', 'nmiPending', 'smiPending'] as const)] = true;
  }
  return { cpu: cpu.snapshot(), memory: Buffer.from(memory.bytes) };
}

const atOnce: Pace = ({ cpu }, steps) => cpu.run(steps);
const inSlices: Pace = (machine, steps) => {
  machine.cpu.run(Math.min(steps, 1 + (machine.cpu.steps % 7)));
  if (machine.cpu.steps % 4 !== 0) return;
  const here = machine.snapshot();
  machine.cpu.run(5);
  machine.restore(here);
};
const observed: Pace = ({ cpu }) => {
  cpu.trace = [];
  cpu.step();
  cpu.trace = null;
};

test.each(MODES)(
  'random code over random tables ends alike fast, sliced and observed: %s',
  (mode) => {
    const machineFor = randomMachines(mode);
    let steps = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const machine = machineFor(seed);
      // Every third processor is lenient, and so gets into states that a strict one cannot.
      machine.cpu.leniency = seed % 3 === 2 ? LENIENCY : null;
      const start = machine.snapshot();
      const [fast, ...others] = [atOnce, inSlices, observed].map((pace) => {
        machine.restore(start);
        return outcome(machine, seed, pace);
      });
      for (const other of others) {
        expect(other.cpu, `seed ${seed}`).toEqual(fast.cpu);
        expect(other.memory.equals(fast.memory), `memory, seed ${seed}`).toBe(true);
      }
      steps += machine.cpu.steps;
    }
    // The programs must live long enough to mean something.
    expect(steps / SEEDS).toBeGreaterThan((BURSTS * BURST) / 4);
  },
);
