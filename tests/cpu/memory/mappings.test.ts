import { expect, test } from 'vitest';
import { listMappings } from '../../../src/lib/cpu/memory/mappings';
import { walkPages } from '../../../src/lib/cpu/memory/page-walk';
import { ADDRESS_SPACE } from '../../../src/lib/x86/address';
import { sessionAt } from '../../ui/figures/tour';

function runsAt(stop, from = 0, to = ADDRESS_SPACE, most = 24) {
  const { mappings, end } = listMappings(sessionAt(stop).machine.cpu, from, to, most);
  return { end, runs: mappings.map(({ linear, physical, size }) => [linear, physical, size]) };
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

test('runs are cut to the range, and the list says where it stopped', () => {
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

/** The mappings of one directory entry's addresses, after some doublewords of its table are changed. */
function afterWrites(stop, linear, doublewords) {
  const { cpu } = sessionAt(stop).machine;
  const { table } = walkPages(cpu, linear).entries.at(-1);
  doublewords.forEach((value, index) => cpu.memory.write(table + 4 * index, 4, value));
  const { mappings } = listMappings(cpu, linear, linear + 0x200000, 24);
  return mappings.map(({ linear, physical, size }) => [linear, physical, size]);
}

test('flags do not end a run, and the last frame below 4 GB is not followed by frame 0', () => {
  expect(afterWrites('miss', 0x400000, [0xffffe001, 0xfffff067, 0x00000001, 0x00001000])).toEqual([
    [0x400000, 0xffffe000, 0x2000],
    [0x402000, 0, 0x1000],
  ]);
});

test('an entry with a reserved bit maps nothing (SDM vol. 3, 4.4.2)', () => {
  expect(afterWrites('pae', 0xc0400000, [0x5001, 2, 0x6001, 0x12, 0x7001, 2])).toEqual([
    [0xc0400000, 0x200005000, 0x1000],
    [0xc0402000, 0x200007000, 0x1000],
  ]);
});
