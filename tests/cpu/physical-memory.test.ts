import { expect, test } from 'vitest';
import { PhysicalMemory } from '../../src/lib/cpu/memory/physical-memory';

test('ROM ignores writes and shows again below 4 GB, and nothing answers in between', () => {
  const memory = new PhysicalMemory();
  memory.mapRom(new Uint8Array(0x10000).fill(0xea));
  memory.write(0xefffe, 4, 0x11223344);
  const read = (address: number) => memory.read(address, 4);
  expect([0xefffe, 0xfffffff0, 0xfffefffe, 0xfffffe].map(read)).toEqual([
    0xeaea3344, 0xeaeaeaea, 0xeaeaffff, 0xffff0000,
  ]);
});

test('snapshots share unchanged pages, and can be restored in any order', () => {
  const memory = new PhysicalMemory(0x10000);
  const snapshots = [0x1000, 0x2fff, 0x1000].map((address, n) => {
    memory.write(address, 2, 0x0101 * (n + 1));
    return memory.snapshot();
  });
  expect(snapshots[1].pages[1]).toBe(snapshots[0].pages[1]);
  const states = [1, 0, 2, 2].map((n) => {
    memory.write(0x5000, 1, 9);
    memory.restore(snapshots[n]);
    return [0x1000, 0x3000, 0x5000].map((address) => memory.read(address, 1));
  });
  expect(states).toEqual([
    [1, 2, 0],
    [1, 0, 0],
    [3, 2, 0],
    [3, 2, 0],
  ]);
});

test('ending one watch leaves its neighbour in place', () => {
  const memory = new PhysicalMemory(0x10000);
  const heard: number[] = [];
  const [end] = [0x100, 0x104].map((start) =>
    memory.watch({ start, length: 4, written: () => heard.push(start) }),
  );
  end();
  memory.write(0x102, 4, 0);
  expect(heard).toEqual([0x104]);
});

test('a block write obeys ROM, watches, snapshots and the end of memory as single writes do', () => {
  const memory = new PhysicalMemory(0x101000);
  memory.mapRom(new Uint8Array(0x1000).fill(0xea));
  const before = memory.snapshot();
  const heard: number[] = [];
  memory.watch({ start: 0xfe021, length: 2, written: (address) => heard.push(address) });

  memory.writeBytes(0xfdfff, new Uint8Array(0x4000).fill(7));
  const places = [0xfdffe, 0xfdfff, 0xfe022, 0xfefff, 0xff000, 0xfffff, 0x100000, 0x100fff];
  const read = () => places.map((address) => memory.read(address, 1));
  expect(read()).toEqual([0, 7, 7, 7, 0xea, 0xea, 7, 7]);
  expect(heard).toEqual([0xfe021, 0xfe022]);
  memory.restore(before);
  expect(read()).toEqual([0, 0, 0, 0, 0xea, 0xea, 0, 0]);
});
