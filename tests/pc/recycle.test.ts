import { expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';
import { Machine } from '../../src/lib/pc/machine';

const filling = (segment) =>
  assembleText(`org 100h
    push ${segment}
    pop es
    mov ax, 1234h
    mov cx, 4000h
    xor di, di
    rep stosw
    ret`).program!;

const sameBytes = (a, b) => Buffer.compare(a, b) === 0;

test('a machine in recycled memory is the same as a new one', () => {
  const old = new Machine(filling('3000h'));
  old.run(9000);
  const snapshot = old.snapshot();
  old.run(20_000);
  old.memory.write(0xf00000, 4, 1);
  old.memory.watch({ start: 0x50000, length: 16, written: () => expect.unreachable() });

  const recycled = new Machine(filling('5000h'), { recycle: old });
  const fresh = new Machine(filling('5000h'));
  expect(recycled.memory.bytes === old.memory.bytes).toBe(true);
  for (const steps of [0, 30_000]) {
    for (const machine of [recycled, fresh]) machine.run(steps);
    expect(sameBytes(recycled.memory.bytes, fresh.memory.bytes)).toBe(true);
    expect(sameBytes(recycled.memory.guards, fresh.memory.guards)).toBe(true);
    expect(recycled.cpu.snapshot()).toEqual(fresh.cpu.snapshot());
  }
  expect(recycled.end).toBe('exit');
  expect(snapshot.memory.pages[0x30][0]).toBe(0x34);
});

test('memory is recycled only once, so two machines never share it', () => {
  const old = new Machine(filling('3000h'));
  const [first, second] = [1, 2].map(() => new Machine(old.image, { recycle: old }));
  first.run(30_000);
  expect([first, second].map(({ memory }) => memory.read(0x30000, 2))).toEqual([0x1234, 0]);
});
