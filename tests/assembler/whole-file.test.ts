import { describe, expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';

const green = (text: string) => `\x1b[1;32m${text}\x1b[0m`;

describe.each([
  ['nasm', 'org 100h', ''],
  ['tasm', '.model tiny\n.code\norg 100h', 'end s'],
] as const)('%s', (dialect, head, tail) => {
  const assembly = (source: string) => assembleText(source, { dialect });
  const around = (lines: string) => assembly(`${head}\ns: nop\n${lines}\n${tail}`);

  test.each([
    ['', 'this file is empty'],
    [' \r\n\t\x1a', 'this file is empty'],
    ['; to do\n', 'this file has only comments'],
  ])('%j is no program', (source, message) => {
    expect(assembly(source)).toMatchObject({
      program: undefined,
      diagnostics: [{ severity: 'error', line: 1, message }],
    });
  });

  test('a source that makes no byte is warned of', () => {
    expect(assembly('five equ 5\nend').diagnostics.map(({ message }) => message)).toContain(
      'this program has no code and no data',
    );
  });

  test('colour codes get one error that names them', () => {
    expect(around(`mov ${green('ax')}, 1\n${green('ret')}`).diagnostics).toMatchObject([
      { line: head.split('\n').length + 2, column: 5, message: expect.stringContaining('colour') },
    ]);
  });

  test("an escape in a string is the program's own", () => {
    expect([...around("db '\x1b[m'").program!.bytes]).toEqual([0x90, 0x1b, 0x5b, 0x6d]);
    expect(around("db '\x1b[m', missing").diagnostics[0].message).toContain('missing');
  });
});
