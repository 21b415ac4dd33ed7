import { describe, expect, test } from 'vitest';
import { assembleTasm, inSegment } from './programs';
import { RUNAWAYS, SLOW_RUNAWAYS } from './runaways';

const problemsOf = (source: string, severity = 'error') =>
  assembleTasm(inSegment(source)).diagnostics.filter(
    (problem) => problem.severity === severity && !problem.message.startsWith('END names'),
  );
const wordsOf = ({ message, fix }: { message: string; fix?: string }) => `${message}. ${fix}`;

// prettier-ignore
test.each([
  ['mov cs, ax', 4, 5, 'far jump'],
  ['mov ax, 0FFFOH', 4, 9, 'letter O'],
  ['n equ 0FFFOH | mov ax, n', 4, 7, 'letter O'],
  ['mov ah, O2H', 4, 9, 'letter O'],
  ['mov еах, 1', 4, 5, 'Cyrillic'],
  ['mоv ax, 1', 4, 1, 'Cyrillic'],
  ['mov al, FFh', 4, 9, 'write 0FFh'],
  ['mov al, 0x1F', 4, 9, 'write 01Fh'],
  ['mvo ax, bx', 4, 1, 'Did you mean mov?'],
  ['again inc ax | jmp again', 4, 1, 'needs a colon'],
  ['count dv 5 | inc count', 4, 7, 'dv is not a directive'],
  ['data segement', 4, 6, 'Did you mean segment?'],
  ['count dw 5 | inc cuont | dec cuont', 5, 5, 'Did you mean count?'],
  ['v dw 5 | mov al, v', 5, 9, 'BYTE PTR'],
  ['v dw 5 | mov v, v', 5, 8, 'two memory operands'],
  ['mov al, 256', 4, 9, '256 does not fit in 8 bits'],
  ['v dw 70000 | mov ax, v', 4, 6, '70000 does not fit in 16 bits'],
  ["db 'abc", 4, 4, 'no closing quote'],
  ['db 1 2', 4, 6, 'comma'],
  ['mov ax, bx+2', 4, 11, 'square brackets'],
  ['mov ax, [bx-si]', 4, 12, 'not subtract'],
  ['mov [5], ax', 4, 5, 'ds:[100h]'],
  ['db 1 << 2', 4, 6, 'Write SHL'],
  ['db 1/0', 4, 5, 'divides by zero'],
  ['dd c*16', 4, 5, 'once DOS has loaded'],
  ['a: nop | A: nop', 5, 1, 'already defined, on line 4'],
  ['m macro | l: nop | endm | m | m', 8, 1, 'LOCAL l'],
  ['v db 0 | assume ds:nothing, cs:nothing | inc v | dec v', 6, 5, 'ASSUME ds:c'],
  ['l: db 200 dup (0) | loop l', 5, 6, 'JUMPS'],
  ['d segment use16 | l: nop | d ends | jmp l', 7, 5, 'far ptr'],
  ['s struc | f db ? | ends | s <1, 2>', 7, 7, 'more values'],
  ['if 0 | nop', 4, 1, 'no ENDIF'],
  ['endif', 4, 1, 'no IF'],
  ['m macro | nop', 4, 3, 'no ENDM'],
  ['include pm.inc | setup ax | mov ax, selector', 4, 9, 'no file named pm.inc'],
  ['extrn print:near | call print', 5, 6, 'not supported'],
  ['fastimul ax, bx, 5', 4, 1, 'not supported'],
  ['.errnz 1', 4, 1, 'asks for an error'],
  ['ax dw 1', 4, 1, 'is a register'],
  ['t equ <t> | db t', 5, 4, 'in terms of itself'],
])('%s gives one error, at %i:%i, that says "%s"', (source, line, column, words) => {
  const errors = problemsOf(source);
  expect(errors).toMatchObject([{ line, column }]);
  expect(wordsOf(errors[0])).toContain(words);
});

test.each([
  ['inc [bx]', 'WORD is assumed'],
  ['mov ax, [5]', 'the number itself'],
  ['mov al, byte [bx]', 'BYTE PTR'],
  ['db 1, | nop', '? is assumed'],
  ['size db 1', 'reserved word'],
  ['locals | p proc uses ax | ret | p endp', 'USES has no effect'],
  ['p proc | ret', 'no ENDP'],
])('%s is assembled with a warning', (source, words) => {
  expect(problemsOf(source)).toEqual([]);
  expect(problemsOf(source, 'warning').map(wordsOf)).toEqual([expect.stringContaining(words)]);
});

test('a start in a segment that .386 made 32-bit is pointed out', () => {
  const { diagnostics } = assembleTasm('.386p | c segment | s: nop | c ends | end s');
  expect(diagnostics.map(wordsOf)).toEqual([expect.stringContaining('Add USE16')]);
});

test('several errors come at once, in order, with their macro chain', () => {
  const errors = problemsOf(
    'inner macro r | mov r, 1 | endm | outer macro | inner ds | endm | pop 5 |   outer | jmp nowhere',
  );
  expect(errors).toMatchObject([
    { line: 10 },
    {
      line: 11,
      column: 3,
      macroChain: [
        { macro: 'outer', line: 8 },
        { macro: 'inner', line: 5 },
      ],
    },
    { line: 12 },
  ]);
});

describe('limits', () => {
  test.each([...RUNAWAYS, [SLOW_RUNAWAYS[0], 'steps over all passes']])(
    '%#: it is refused by name',
    (source, words) => {
      expect(problemsOf(source).map(wordsOf)).toContainEqual(expect.stringContaining(words));
    },
  );
});
