import { describe, expect, test } from 'vitest';
import { assemble, assembleText } from '../../src/lib/assembler/assemble';

const COMMA = 'this full stop stands where a comma should be';
const problemsOf = (source: string) => assembleText(source.replaceAll(' | ', '\n')).diagnostics;

describe.each([
  ['NASM', 'org 100h | total dw 0 | bits 16 | go:', 'ret'],
  ['TASM', '.model small | .386 | .code | go: total dw 0', 'end go'],
])('in %s', (_, head, tail) => {
  const around = (lines: string) => problemsOf(`${head} | ${lines} | ${tail}`);

  test.each([
    ['MOV AX.BX', 7, COMMA, 'MOV AX,BX'],
    ['mov edx.[ebp+8] ; load', 8, COMMA, 'mov edx,[ebp+8]'],
    ['mov [total].cx', 12, COMMA, 'mov [total],cx'],
    ["db 'a.b'.13.10", 9, COMMA, "db 'a.b',13,10"],
    ['add si;2', 7, 'this semicolon stands where a comma should be', 'add si,2'],
    ['xor ax:ax', 7, 'this colon stands where a comma should be', 'xor ax,ax'],
    ["db 1, 2, 'three' 4", 18, 'a comma is missing here', "db 1, 2, 'three', 4"],
    ['mov ax,,bx', 8, 'this comma is not needed here', 'mov ax,bx'],
    ['jmp go:', 7, 'this colon is not needed here', 'jmp go'],
    ['mov,al,1', 4, 'this comma is not needed here', 'mov al,1'],
    ['mov al,[es;di]', 11, 'this semicolon stands where a colon should be', 'mov al,[es:di]'],
    ['mov al,es[di]', 10, 'a colon is missing here', 'mov al,es:[di]'],
    ['mov al,[bx,si]', 11, 'this comma stands where a plus sign should be', 'mov al,[bx+si]'],
    ['inc al // next', 8, 'this double slash stands where a semicolon should be', 'inc al ; next'],
    ['mov ah,9 :print', 10, 'this colon stands where a semicolon should be', 'mov ah,9 ;print'],
  ])('the mistake in %s is explained', (line, column, message, right) => {
    expect(around(line)).toMatchObject([
      { line: 5, column, message, fix: `The line should be: ${right}` },
    ]);
  });

  test('each line with wrong punctuation is explained, and another mistake keeps its message', () => {
    expect(around('mov ax.bx | jmp nowhere | mov cx.bx | mov ax.bx')).toMatchObject([
      { line: 5, message: COMMA },
      { line: 6, message: 'nowhere is not defined' },
      { line: 7, message: COMMA },
      { line: 8, message: COMMA },
    ]);
  });

  test.each([
    'mov al, es:[nowhere]',
    'add ax ; the sum so far',
    'dw total.nowhere',
    'dw nowhere | dw nowhere total',
  ])('punctuation is not blamed in %s, where no repair removes the error', (lines) => {
    const problems = around(lines);
    expect(problems.length).toBeGreaterThan(0);
    expect(problems.filter(({ fix }) => fix?.includes('should be'))).toEqual([]);
  });
});

const TASM = '.model small | point struc | across dw 0 | point ends | .data | p point <> | .code';

test('the dot of a field is told from the dot for a comma', () => {
  expect(problemsOf(`${TASM} | go: MOV p.across.AX | end go`)).toMatchObject([
    { column: 17, message: COMMA, fix: 'The line should be: go: MOV p.across,AX' },
  ]);
});

test('TASM never says that letter case matters', () => {
  expect(problemsOf(`${TASM} | go: inc p.AX | end go`)).toMatchObject([
    { fix: expect.stringContaining('AX is a register') },
  ]);
});

test('wrong punctuation is found in the body of a macro, and in its call', () => {
  const macro = (body: string, call: string) =>
    problemsOf(`${TASM} | set macro a, b | ${body} | endm | go: | ${call} | end go`);
  expect(macro('mov a.b', 'set ax, bx')).toMatchObject([
    { line: 12, message: COMMA, macroChain: [{ line: 9 }], fix: 'The line should be: mov a,b' },
  ]);
  expect(macro('mov a,b', 'set ax.bx')).toMatchObject([
    { line: 12, column: 7, message: COMMA, macroChain: [] },
  ]);
});

test('a repair may leave the warning that its line had, but may not bring another', () => {
  const errorWith = (x: number) =>
    problemsOf(`db x.y, 300 | x equ ${x} | y equ 1`).find(({ severity }) => severity === 'error');
  expect(errorWith(4)?.message).toBe(COMMA);
  // After the repair, the line would warn of 400 and not of 300.
  expect(errorWith(400)?.message).toBe('x.y is not defined');
});

test('wrong punctuation is found in an included file', () => {
  const files: Record<string, string> = { a: '%include "b"', b: 'nop\nin al.60h' };
  expect(assemble({ main: 'a', readFile: (name) => files[name] }).diagnostics).toMatchObject([
    { file: 'b', line: 2, message: COMMA },
  ]);
});

test.each([
  'section a follows=b | nop | section b follows=a | nop',
  'section .a follows=.b | nop | section .b follows=.a | nop',
  '[segment a vfollows=b] | nop | [segment b vfollows=a] | nop',
])('a circle of sections is not blamed on punctuation: %s', (source) => {
  expect(problemsOf(`org 100h | ${source}`)).toMatchObject([
    { message: expect.stringContaining('is in a circle of sections') },
  ]);
});
