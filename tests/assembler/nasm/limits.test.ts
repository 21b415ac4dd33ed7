import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { ASSEMBLY_LIMITS } from '../../../src/lib/assembler/limits';
import { FILES, nasmCases } from './cases';
import { RUNAWAYS } from './runaways';

const TIMEOUT = 120_000;

test.each(RUNAWAYS)(
  '%s is refused, and the limit is named',
  (_, source, limits) => {
    const { program, diagnostics } = assembleText(source, { dialect: 'nasm' });
    expect(program).toBeUndefined();
    expect(diagnostics[0].message).toMatch(
      new RegExp(limits.map((name) => ASSEMBLY_LIMITS[name].message).join('|')),
    );
  },
  TIMEOUT,
);

test(
  'mangled source gives a program or an error, and never a host exception',
  () => {
    const sources = [...nasmCases()]
      .filter(([name]) => !/^form | \d+$/.test(name))
      .map(([, source]) => source.match(/\w+|[^]/g)!);
    const pieces = [
      ...new Set(sources.flat()),
      '-1',
      '1<<63',
      '4000000000',
      'constructor',
      '__proto__',
      '\0',
      'я',
      '\ud800',
    ];
    const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...pieces));
    const property = fc.property(
      fc.constantFrom(...sources),
      fc.array(edit, { minLength: 1, maxLength: 6 }),
      (source, edits) => {
        const parts = [...source];
        for (const [at, removed, inserted] of edits)
          parts.splice(at % (parts.length || 1), removed, inserted);
        const readFile = (name: string) => (Object.hasOwn(FILES, name) ? FILES[name] : undefined);
        const { program, diagnostics } = assembleText(parts.join(''), {
          dialect: 'nasm',
          readFile,
        });
        expect(program === undefined).toBe(
          diagnostics.some(({ severity }) => severity === 'error'),
        );
        for (const { line, column } of diagnostics)
          expect(Math.min(line, column)).toBeGreaterThan(0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  },
  TIMEOUT,
);
