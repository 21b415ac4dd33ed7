import { expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';
import { formatListing } from '../../src/lib/assembler/listing';
import { findSymbol, spanAt } from '../../src/lib/assembler/program';

const SOURCE = `org 0x7C00
%macro twice 1
%1
%1
%endmacro
start: twice inc ax
db 0xEA, 1
align 8
section high vstart=0x9000
bits 32
flat: ret
SIZE equ $ - flat
section .bss
buffer resb 4`;
const program = assembleText(SOURCE).program!;

test('every byte maps to its line, and a macro’s bytes to the call', () => {
  const rows = program.spans.map(({ offset, length, address, line, kind, bits }) => [
    offset,
    length,
    address,
    line,
    kind,
    bits,
  ]);
  expect(rows).toEqual([
    [0, 1, 0x7c00, 6, 'code', 16],
    [1, 1, 0x7c01, 6, 'code', 16],
    [2, 2, 0x7c02, 7, 'data', 16],
    [4, 4, 0x7c04, 8, 'padding', 16],
    [8, 1, 0x9000, 11, 'code', 32],
    [5124, 4, 0x9004, 14, 'padding', 32],
  ]);
  expect([3, 9].map((offset) => spanAt(program, offset)?.line)).toEqual([7, undefined]);
});

test('a label has the value that code sees, and its place in the image', () => {
  expect(findSymbol(program, 'flat')).toMatchObject({
    kind: 'label',
    value: 0x9000,
    offset: 8,
    line: 11,
  });
  expect(findSymbol(program, 'SIZE')).toMatchObject({ kind: 'constant', value: 1 });
  expect(findSymbol(program, 'size')).toBeUndefined();
});

test('the listing shows addresses and bytes beside the source, then the symbols', () => {
  const listing = formatListing(program);
  expect(listing).toMatch(
    /^ +6 00007C00 40 +start: twice inc ax\n +00007C01 40\n +7 00007C02 EA01 /m,
  );
  expect(listing).toMatch(/00009000 label +flat +\(main\.asm:11\)/);
});

test.each([
  ['org 100h\nret', 'com'],
  ['org 7C00h\nhlt', 'boot'],
  ['times 510 nop\ndw 0xAA55', 'boot'],
  ['times 0xFFF0 nop\njmp 0xF000:0\nalign 16', 'rom'],
])('%j is detected as NASM and as a %s', (source, kind) => {
  expect(assembleText(source).program).toMatchObject({ dialect: 'nasm', kind });
});

test('definitions from outside act as %define', () => {
  expect([...assembleText('db ROUNDS', { defines: { ROUNDS: '4+5' } }).program!.bytes]).toEqual([
    9,
  ]);
});
