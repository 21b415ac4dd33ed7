/** The names, sizes and bytes expected here are those in the listings of TASM 4.1. */
import { expect, test } from 'vitest';
import { findSymbol } from '../../../src/lib/assembler/program';
import { assembleTasm, imageOf, programOf } from './programs';

const wordsOf = (source: string) =>
  assembleTasm(source).diagnostics.map(({ message, fix }) => `${message}. ${fix}`);

test.each([
  ['tiny', 'lab.asm', '_TEXT'],
  ['small', 'lab.asm', '_TEXT'],
  ['compact', 'lab.asm', '_TEXT'],
  ['medium', 'lab.asm', 'LAB_TEXT'],
  ['large', 'work/v1.0/Lab2.ASM', 'lab2_text'],
  ['large other, pascal', 'lab.asm', 'LAB_TEXT'],
  ['huge', 'C:\\WORK\\LAB', 'LAB_TEXT'],
])('under the model %s, the code of %s is in %s', (model, main, name) => {
  const source = `.model ${model} | .code | s: db 1 | .data | ${name} segment | db 2 | ends | end s`;
  expect(imageOf(source, { main })).toBe('0102');
});

test.each(['1.asm', 'моя лаба-2.asm', '.asm'])('%s may hold a far model too', (main) => {
  expect(imageOf('.model large | .code | s: ret | end s', { main })).toBe('c3');
});

test('the code segment of a file that was renamed is pointed out', () => {
  expect(wordsOf('.model large | .code | s: mov ax, OLD_TEXT | end s')).toEqual([
    expect.stringContaining('named MAIN_TEXT, after the file'),
  ]);
});

test('@code follows a named code segment', () => {
  const source = '.model medium | .code | s: db 32 dup (0) | .code more | dw @code | end s';
  expect(imageOf(source).slice(64)).toBe('0200');
});

test('the predefined names describe the file and the open segment', () => {
  const source = '.model small | .code | s: db ??filename, @WordSize | @CurSeg ends | end s';
  expect(imageOf(source, { main: 'p45.asm' })).toBe('703435202020202002');
  expect(wordsOf(source)).toEqual([]);
});

test.each([
  ['ideal | p386 | model small | codeseg', 16],
  ['p386 | ideal | model small | codeseg', 16],
  ['ideal | model small | p386 | codeseg', 16],
  ['ideal | p386 | segment d', 16],
  ['ideal | p386 | segment d use32', 32],
  ['ideal | p486 | model use32 small | codeseg', 32],
  ['ideal | p486 | model use32 small | segment d', 16],
  ['ideal | p386 | masm | .model small | .code', 32],
  ['p386 | model small | codeseg', 32],
  ['.386 | .model small | .code', 32],
  ['.386 | .model use16 small | .code', 16],
  ['.386 | .8086 | .model small | .code', 16],
  ['.model small | .386 | .code', 16],
  // This one is MASM 6.11's.
  ['.386 | option segment:use16 | .model small | .code', 16],
])('after %s, code has %i bits', (head, bits) => {
  expect(imageOf(`${head} | s: mov ax, bx | end s`)).toBe(bits === 16 ? '8bc3' : '668bc3');
});

test('a start in a model that .386 made 32-bit is pointed out', () => {
  expect(wordsOf('.386 | .model small | .code | s: nop | end s')).toEqual([
    expect.stringContaining('Put .MODEL above .386'),
  ]);
});

test.each([
  '.stack 20h | top label byte | .code',
  '.stack 20h | top: | .code',
  '.stack 20h | top equ $ | .code',
  'top label word | .code',
  'top proc | .code | top endp',
  '.code | .stack 20h',
  '.code | s:',
  '.code | ?debug S "a.c"',
])('%s changes nothing in the code', (lines) => {
  const source = `.model small | ${lines} | s: nop | end s`;
  expect([imageOf(source), wordsOf(source)]).toEqual(['90', []]);
});

test('a label outside any segment cannot be used', () => {
  expect(wordsOf('.model small | .stack | top label word | .code | s: dw top | end s')).toEqual([
    expect.stringContaining('top has no address, because line 3 of main.asm is outside'),
  ]);
});

test('$ outside any segment does not end the program silently', () => {
  const source = 'd segment | a db 1 | d ends | n equ $ - a | c segment | s: db 2 | c ends | end s';
  expect(imageOf(source)).toBe(`01${'00'.repeat(15)}02`);
});

test('in IDEAL mode the stack segment stays open, so a label after STACK is its top', () => {
  const program = programOf('ideal | model small | stack 20h | label top word | codeseg | end');
  expect(findSymbol(program, 'top')?.value).toBe(0x20);
});

test.each(['.stack 10h | .stack 20h', '.stack 20h | .stack 10h'])('%s gives 20h bytes', (lines) => {
  const { bytes } = programOf(`.model small | ${lines} | .code | s: nop | end s`);
  expect(Buffer.from(bytes).readUInt16LE(16)).toBe(0x20);
});

test('constants lie with the data, before what has no value', () => {
  const source = '.model small | .data? | dw ? | .const | db 2 | .data | dw 1 | end';
  expect(imageOf(source)).toBe('010002');
});

test('with no ASSUME for CS, a variable in the open segment is reached through CS as in MASM 6', () => {
  expect(imageOf('c segment | v db 0 | s: inc v | c ends | end s')).toBe('002efe060000');
});

test('the models for Borland compilers are refused by name', () => {
  expect(wordsOf('.model tpascal | .code | s: ret | end s')).toEqual([
    expect.stringContaining('TPASCAL model is not supported'),
  ]);
});
