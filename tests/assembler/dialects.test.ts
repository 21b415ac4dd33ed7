import { describe, expect, test } from 'vitest';
import { assembleText, type AssembleOptions } from '../../src/lib/assembler/assemble';

const assembly = (source: string, options: Partial<AssembleOptions> = {}) =>
  assembleText(source.replaceAll(' | ', '\n'), options);
const errorsOf = (source: string) =>
  assembly(source).diagnostics.filter(({ severity }) => severity === 'error');

describe('choosing the dialect', () => {
  // The bytes are those of NASM 2.16.
  test.each([
    ['use16 | gdt: dw 0 | .code equ $ - gdt | push gdt.code', '00006a02'],
    ['org 100h | gdt: dw 0 | .data | dw gdt.data | .code | db 1', '0000020101'],
    ['frame: | .stack dw 1 | .model db 2', '010002'],
    ['assume db 1 | model db 2', '0102'],
    ['org 100h | jmp end | end | ret', 'eb00c3'],
    ['%define ptr | %define offset | m: mov word ptr [bx], offset m', 'c7070000'],
    ['%macro assume 1 | %endmacro | %macro endp 0 | ret | %endmacro | assume cs | endp', 'c3'],
  ])('%s is NASM, although it has words of TASM', (source, hex) => {
    const { program } = assembly(source);
    expect([program?.dialect, Buffer.from(program!.bytes).toString('hex')]).toEqual(['nasm', hex]);
  });

  test('a TASM program is not lost to what its comment block says', () => {
    const notes = 'comment ! | %define x | section one | times two | resb three | !';
    const { program } = assembly(`${notes} | .model tiny | .code | org 100h | s: ret | end s`);
    expect([program?.dialect, ...program!.bytes]).toEqual(['tasm', 0xc3]);
  });

  test('a main file may leave all its directives to an included one', () => {
    const readFile = () => '.model tiny\n.code\norg 100h\ns: ret\nend s';
    expect(assembly('include all.inc', { readFile }).program?.dialect).toBe('tasm');
  });

  test('a program with a mistake gets the errors of the dialect that it follows further', () => {
    expect(errorsOf('org 100h | gdt: dw 0 | .code | jmp nowhere')).toMatchObject([
      { line: 4, message: 'nowhere is not defined' },
    ]);
  });

  test('a faulty TASM program does not pass as NASM with .CODE and END for labels', () => {
    expect(errorsOf('.code | mov ax, 1 | end')).toMatchObject([
      { line: 1, message: '.code needs a memory model' },
    ]);
  });

  test('a dialect that is asked for is kept', () => {
    expect(assembly('assume db 1', { dialect: 'tasm' })).toMatchObject({
      dialect: 'tasm',
      program: undefined,
    });
  });
});

test.each([
  ['org 100h | t: lidt fword [t]', 2, 'FASM', 'leave out fword'],
  ['org 100h | t: jmp pword 8:t', 2, 'FASM', 'pword'],
  ['org 100h | ret | line rb 80', 3, 'FASM', 'resb'],
  ['org 100h | t: dp 8:t', 2, 'FASM', 'far pointer'],
  ['format MZ | entry c:s | segment c | s: ret', 1, 'FASM', 'leave out format'],
  ['macro put c { int 29h } | @@: put 1 | jmp @b', 1, 'FASM', '%macro.*local label'],
  ['org 100h | movw $1, %ax', 2, 'GNU', 'destination first'],
  ['.intel_syntax noprefix | mov ax, 1 | .word 5', 1, 'GNU', 'leave out .intel_syntax.*db, dw'],
  ["org 100h | include 'emu8086.inc'", 2, 'emu8086', 'INT 21h'],
  ['#make_exe# | .model small | .code | s: ret | end s', 1, 'emu8086', '# signs'],
])('%s gets one error, on line %i, that names %s', (source, line, name, advice) => {
  expect(errorsOf(source)).toMatchObject([
    { line, message: expect.stringContaining(name), fix: expect.stringMatching(advice) },
  ]);
});

test.each([
  ['%include "gone.inc"', 'missing-file'],
  ['incbin "gone.bin"', 'missing-file'],
  ['.model tiny | include gone.inc', 'missing-file'],
  ['.model tiny | include emu8086.inc', undefined],
  ['jmp gone', undefined],
])('the error for %s has the id %s', (source, id) => {
  expect(errorsOf(source).map((error) => error.id)).toEqual([id]);
});

test('advice is only about what the file has', () => {
  expect(errorsOf('format binary | nop')[0].fix).not.toMatch(/macro|resb|include/);
});
