import { expect, test } from 'vitest';
import { ADDRESS_SPACE, runsIn } from '../../../src/lib/cpu/memory/mappings';
import { sessionAt } from '../../ui/figures/tour';

function runsAt(stop, from = 0, to = ADDRESS_SPACE, most = 24) {
  const { runs, end } = runsIn(sessionAt(stop).machine.cpu, from, to, most);
  return { end, runs: runs.map(({ linear, physical, size }) => [linear, physical, size]) };
}

test('pages that follow one another in both spaces make one run', () => {
  expect(runsAt('miss').runs).toEqual([
    [0, 0, 0x100000],
    [0x400000, 0x204000, 0x2000],
    [0x402000, 0xb8000, 0x1000],
    [0xc00000, 0x800000, 0x400000],
  ]);
});

test('PAE runs reach above 4 GB', () => {
  expect(runsAt('pae').runs).toEqual([
    [0, 0, 0x200000],
    [0xc0401000, 0x300205000, 0x1000],
    [0xc0600000, 0x600000, 0x200000],
  ]);
});

test('runs are cut to the range, and the look says where it stopped', () => {
  expect(runsAt('miss', 0x401800, 0xd00000, 2)).toEqual({
    runs: [
      [0x401800, 0x205800, 0x800],
      [0x402000, 0xb8000, 0x1000],
    ],
    end: 0xc00000,
  });
});

test('with A20 closed, the second megabyte is the first again', () => {
  expect(runsAt('wrap', 0, 0x200000).runs).toEqual([
    [0, 0, 0x100000],
    [0x100000, 0, 0x100000],
  ]);
});
