import { expect, test } from 'vitest';
import { suggest } from '../../../src/lib/ui/workbench/editing/completions';
import { valueOfWord } from '../../../src/lib/ui/workbench/editing/hover-value';
import {
  createFile,
  editText,
  removeFile,
  renameFile,
} from '../../../src/lib/ui/workbench/project/changes';
import { finish, projectWith, sessionOf } from './projects';

test.each([
  ['a line above', 'x\na\nb\nc', [3]],
  ['a line below', 'a\nb\nx\nc', [2]],
  ['a change to the line', 'a\nbb\nc', [2]],
  ['changes on both sides', 'x\ny\nb\nz', [3]],
  ['the removal of the line', 'a\nc', []],
])('a breakpoint follows %s', (_, text, lines) => {
  const project = projectWith({ f: 'a\nb\nc' }, { breakpoints: [{ file: 'f', line: 2 }] });
  expect(editText(project, 'f', text).breakpoints.map(({ line }) => line)).toEqual(lines);
});

test('a renamed file keeps its roles, and names stay distinct', () => {
  const project = projectWith(
    { a: '', b: '' },
    { disk: 'b', breakpoints: [{ file: 'a', line: 1 }] },
  );
  expect(renameFile(renameFile(project, 'a', ' lib\\c '), 'b', 'B')).toMatchObject({
    main: 'lib/c',
    disk: 'B',
    breakpoints: [{ file: 'lib/c' }],
  });
  expect(removeFile(project, 'b').disk).toBeUndefined();
  expect(() => removeFile(project, 'a')).toThrow('main');
  expect(() => renameFile(project, 'a', 'B')).toThrow('already');
  for (const name of ['', '../x', 'a/', 'c:x'])
    expect(() => createFile(project, name)).toThrow('name');
});

test('hovering gives the values of registers, names and numbers', () => {
  const source = `org 0x100
SIZE equ 300
first: mov eax, 0x12345678
.next: inc byte [count]
second: ret
.next:
count: dw 0x0102`;
  const session = sessionOf(projectWith({ 'a.asm': source }));
  session.seek(2);
  const value = (word: string, line = 3) =>
    valueOfWord(word, { file: 'a.asm', line }, session.program, session);
  expect(value('AH')).toEqual(['AH = 56h = 86']);
  expect(value('al')).toEqual(['AL = 78h = 120']);
  expect(value('ax')).toEqual(['AX = 5678h = 22136']);
  expect(value('sp')).toEqual(['SP = FFFEh = 65534']);
  expect(value('ds')!.slice(0, 2)).toEqual(['DS = 0800h', 'base 00008000, limit 0000FFFF, DPL 0']);
  expect(value('SIZE')).toEqual(['SIZE = 012Ch = 300 = 0000_0001_0010_1100b', 'line 2']);
  expect(value('count')).toEqual([
    'count: offset 010Bh',
    'at physical 0000810B',
    'holds 03 01',
    'line 7',
  ]);
  expect(value('.next', 3)![0]).toBe('first.next: offset 0106h');
  expect(value('.next', 5)![0]).toBe('second.next: offset 010Bh');
  for (const number of ['9Ah', '0x9a', '1001_1010b', '154', '232q'])
    expect(value(number)).toEqual(['9Ah = 154 = 1001_1010b']);
  expect(value('0Bh')).toEqual(['0Bh = 11 = 0000_1011b']);
  expect(value('mov')).toBeUndefined();
  expect(finish(session).end).toBe('exit');
});

test('a number is not explained where RADIX may have changed it', () => {
  const { program } = sessionOf(
    projectWith({ 'a.asm': '.model tiny\n.radix 16\n.code\norg 100\ns: int 20\nend s' }),
  );
  expect(valueOfWord('20', { file: 'a.asm', line: 5 }, program, undefined)).toBeUndefined();
});

test('completion suits the place in the line, in text that does not assemble', () => {
  const texts = ['gdt_ptr dw ?\nfill macro\nagain: oops ('];
  const labels = (before: string, typed = 'g') =>
    suggest(before, typed, 'tasm', texts).map(({ label }) => label);
  expect(labels('again: ')).toEqual(expect.arrayContaining(['lgdt', 'fill', 'assume']));
  expect(labels('again: ')).not.toContain('eax');
  expect(labels('  lgdt ')).toEqual(expect.arrayContaining(['gdt_ptr', 'again', 'fword', 'eax']));
  expect(labels('  lgdt ')).not.toContain('lgdt');
  expect(labels('  lgdt ', 'FW')).toContain('FWORD');
  expect(labels('name ')).toContain('segment');
  expect([labels('nop ; '), labels("db '"), labels('db ', '0A')]).toEqual([[], [], []]);
});
