import { expect, test } from 'vitest';
import { parseCase, runCase } from './cases';

const ZEROS = Object.fromEntries(
  'ax bx cx dx cs ss ds es sp bp si di'.split(' ').map((name) => [name, 0]),
);

/** ADD [0200], AL with FF + 01, then HLT: zero, with CF, PF, AF and ZF. */
function addition(flags: number, flagsMask: number, sum: number) {
  const code = [0x00, 0x06, 0x00, 0x02, 0xf4].map((byte, n) => [0x100 + n, byte]);
  return parseCase(
    JSON.stringify({
      name: 'add',
      flagsMask,
      before: {
        registers: { ...ZEROS, ax: 1, ip: 0x100, flags: 2 },
        ram: [...code, [0x200, 0xff]],
      },
      after: { registers: { ...ZEROS, ax: 1, ip: 0x105, flags }, ram: [[0x200, sum]] },
    }),
  );
}

test('a case passes when registers, memory and the flags under the mask agree', () => {
  expect(runCase(addition(0x57, 0xfff, 0))).toEqual([]);
  expect(runCase(addition(0x47, 0xfef, 0))).toEqual([]);
});

test('a failing case says what differs', () => {
  expect(runCase(addition(0x47, 0xfff, 1))).toEqual([
    'flags is 0057, not 0047',
    '[200] is 00, not 01',
  ]);
});

test('a malformed case names its field', () => {
  expect(() => parseCase('{"name":"add","flagsMask":"all"}')).toThrow(/^flagsMask: /);
});
