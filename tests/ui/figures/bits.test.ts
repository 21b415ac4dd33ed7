import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { captionsOf } from '../../../src/lib/ui/figures/bits/bit-grid';
import { meaningOf } from '../../../src/lib/ui/figures/bits/meaning';
import { readRaw } from '../../../src/lib/ui/figures/bits/read-raw';
import { sourceLines } from '../../../src/lib/ui/figures/bits/source-lines';
import { subjectFormat } from '../../../src/lib/ui/figures/bits/subject-format';
import { bytesOfRaw, fieldWidth } from '../../../src/lib/x86/field';
import { FORMATS } from '../../../src/lib/x86/formats';

const FLAT_CODE = 0x00cf9a000000ffffn;

describe('a pasted value', () => {
  test.each([
    '00CF9A000000FFFF',
    '0x00cf9a00_0000ffff',
    ' 00CF9A00 0000FFFFh ',
    '00СF9А000000FFFF',
    'FF FF 00 00 00 9A CF 00',
    'code: dq 0x00CF9A000000FFFF',
    'gdt_code DW 0FFFFh, 0 ; limit, base\r\n  db 0, 10011010b, 207, 0\r\n',
  ])('%j is a flat code segment', (text) => {
    expect(readRaw(text, 64)).toEqual({ value: FLAT_CODE });
  });

  test.each([
    ['', 'Type a number'],
    ['0FFFOh', 'letter O'],
    ['100CF9A000000FFFF', 'does not fit in 64 bits'],
    ['FF FF 00', '3 bytes, and this takes 8'],
    ['dw 0FFFFh, 0', '4 bytes, and this takes 8'],
    ['dd 1, 2, 3', 'more than the 8 bytes'],
    ['dw limit, 0, 0, 0', '“limit” is not a plain number'],
    ['db 256', 'does not fit in 8 bits'],
  ])('%j is refused with a reason', (text, reason) => {
    expect(readRaw(text, 64).problem).toContain(reason);
  });

  test('no text throws, or gives a value that is too large', () => {
    const piece = fc.constantFrom(
      'db',
      'dq',
      ' ',
      ',',
      '\n',
      ';',
      ':',
      '0x',
      'h',
      'b',
      'FF',
      '1',
      '-',
      '?',
      'é',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        expect(readRaw(pieces.join(''), 64).value ?? 0n).toBeLessThan(1n << 64n);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

test.each([
  ['descriptor', 0x9040960000000fffn, 'offsets 00001000 to FFFFFFFF, from linear address 90001000'],
  ['descriptor', 0x0000ec0201503400n, '32-bit call gate, DPL 3, to 0150:00003400'],
  ['selector', 0x4f36n, 'Entry 2534 of the LDT, with RPL 2'],
  ['error-code', 0x04b2n, 'IDT entry 150'],
  ['pte', 0x00205025n, 'page at physical address 00205000, read-only, for every ring'],
  ['cr0', 0x80000011n, 'Set: PE, ET, PG'],
])('%s %s means “%s”', (id, raw, meaning) => {
  expect(meaningOf(subjectFormat(id, raw), raw)).toContain(meaning);
});

test('the captions cover each field exactly, at every length of row', () => {
  for (const format of FORMATS.filter(({ bits }) => bits <= 64)) {
    for (const perRow of [8, 16, 32]) {
      const captions = captionsOf(format, perRow);
      for (const field of format.fields) {
        const spans = captions.filter((caption) => caption.field === field).map(({ span }) => span);
        expect(spans.reduce((sum, span) => sum + span)).toBe(fieldWidth(field));
      }
      expect(captions.filter(({ column, span }) => column < 0 || column + span > perRow)).toEqual(
        [],
      );
    }
  }
});

test('a descriptor is written in the usual six lines', () => {
  expect(
    sourceLines(subjectFormat('descriptor'), FLAT_CODE, 'tasm').map((line) =>
      line.replace(/ +/g, ' '),
    ),
  ).toEqual([
    'dw 0FFFFh ; limit 15-0',
    'dw 0000h ; base 15-0',
    'db 00h ; base 23-16',
    'db 9Ah ; P, DPL 0, S, type A',
    'db 0CFh ; G, D/B, limit 19-16',
    'db 00h ; base 31-24',
  ]);
});

const WRAPPERS = {
  nasm: (body) => `bits 16\norg 0x100\n${body}\n`,
  tasm: (body) =>
    `.586p\ncode segment use16\nassume cs:code\norg 100h\nstart:\n${body}\ncode ends\nend start\n`,
};
/** What follows `mov eax, value` (SDM vol. 2: MOV to control and debug registers, PUSH, POPFD). */
const LOADS = {
  cr0: [0x0f, 0x22, 0xc0],
  cr2: [0x0f, 0x22, 0xd0],
  cr3: [0x0f, 0x22, 0xd8],
  cr4: [0x0f, 0x22, 0xe0],
  dr6: [0x0f, 0x23, 0xf0],
  dr7: [0x0f, 0x23, 0xf8],
  eflags: [0x66, 0x50, 0x66, 0x9d],
};

describe.each(['nasm', 'tasm'])('the %s lines', (dialect) => {
  test.each(FORMATS)('of $id assemble to the value', (format) => {
    const values = fc.sample(fc.bigInt(0n, (1n << BigInt(format.bits)) - 1n), {
      seed: 2,
      numRuns: 5,
    });
    for (const raw of values) {
      const { program, diagnostics } = assembleText(
        WRAPPERS[dialect](sourceLines(format, raw, dialect).join('\n')),
        { dialect },
      );
      expect(diagnostics).toEqual([]);
      const bytes = [...bytesOfRaw(raw, format.bits / 8)];
      expect([...program.bytes]).toEqual(
        format.id in LOADS ? [0x66, 0xb8, ...bytes, ...LOADS[format.id]] : bytes,
      );
    }
  });
});
