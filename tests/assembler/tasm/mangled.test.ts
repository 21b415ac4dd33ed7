import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../../src/lib/assembler/assemble';
import * as CASES from './cases';
import { linesOf } from './programs';

const PROGRAMS = Object.values(CASES).flatMap((cases) =>
  cases.map(([, program]) => linesOf(program)),
);
const piecesOf = (text: string) => text.match(/[\w@$?.]+|[^]/g) ?? [];
const ODDITIES = [
  '0FFFFFFFFh',
  '-1',
  '65536',
  '__proto__',
  'constructor',
  '\0',
  '\x1a',
  '’',
  'я',
  '\ud800',
];
const PIECES = [...new Set([...PROGRAMS.flatMap(piecesOf), ...ODDITIES])];
const RUNS = Number(process.env.MANGLED_RUNS ?? 1000);

const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(3),
  added: fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }),
});

function expectAnswer(content: string | Uint8Array) {
  const { program, diagnostics } = assemble({
    main: 'a.asm',
    dialect: 'tasm',
    readFile: (name) => (name === 'a.asm' ? content : undefined),
  });
  expect(program === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  for (const { line, column, message } of diagnostics) {
    expect(Math.min(line, column)).toBeGreaterThan(0);
    expect(message).not.toMatch(/undefined|NaN|\[object/);
  }
}

test(
  'mangled source gives a program or an error, and never an exception',
  { timeout: RUNS * 20 },
  () => {
    const mangled = fc
      .tuple(fc.constantFrom(...PROGRAMS), fc.array(edit, { minLength: 1, maxLength: 5 }))
      .map(([program, edits]) => {
        const pieces: string[] = piecesOf(program);
        for (const { at, removed, added } of edits)
          pieces.splice(at % (pieces.length + 1), removed, added.join(' '));
        return pieces.join('');
      });
    fc.assert(fc.property(mangled, expectAnswer), { seed: 386, numRuns: RUNS });
  },
);

test('so do any bytes at all', () => {
  fc.assert(fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), expectAnswer), {
    seed: 386,
    numRuns: 100,
  });
});
