import { expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';
import { packProgram, unpackProgram } from '../../src/lib/ui/lesson/packed-program';

test('a program comes through a page whole, with negative and 64-bit constants', () => {
  const { program } = assembleText(`
    BELOW equ -5
    FLAT  equ 0x00CF9A000000FFFF
    ODD   equ 3
    org 0x100
    start: mov ax, ODD
    data:  db 0xFF, 0x80
           times 3 nop`);
  expect(unpackProgram(JSON.parse(JSON.stringify(packProgram(program!))))).toEqual(program);
});
