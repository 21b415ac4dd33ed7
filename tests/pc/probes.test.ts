import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Machine } from '../../src/lib/pc/machine';
import { answersFile, probeProgram, PROBES } from './probes';

const STEP_LIMIT = 20_000_000;
const PLACES_TO_GO_BACK_TO = 40;

describe.each(PROBES)('the probe %s', (probe) => {
  const program = probeProgram(probe);

  test('gets the answers that Bochs or DOSBox gave', () => {
    const machine = new Machine(program);
    machine.run(STEP_LIMIT);
    expect(machine.debugOutput).toBe(readFileSync(answersFile(probe), 'utf8'));
  });

  test('takes the same course again from any snapshot', () => {
    const machine = new Machine(program);
    const start = machine.snapshot();
    machine.run(STEP_LIMIT);
    const slice = Math.ceil(machine.cpu.steps / PLACES_TO_GO_BACK_TO);
    machine.restore(start);
    const snapshots = [start];
    while (!machine.end) {
      machine.run(slice);
      snapshots.push(machine.snapshot());
    }
    // Backwards, so that any state which a snapshot lacks is left over from the future.
    for (let index = snapshots.length - 2; index >= 0; index--) {
      machine.restore(snapshots[index]);
      machine.run(slice);
      expect(machine.snapshot().devices).toEqual(snapshots[index + 1].devices);
    }
    machine.run(STEP_LIMIT);
    expect(machine.debugOutput).toBe(readFileSync(answersFile(probe), 'utf8'));
  });
});
