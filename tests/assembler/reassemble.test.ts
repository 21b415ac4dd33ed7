import { describe, expect, test } from 'vitest';
import { assemble, assembleText } from '../../src/lib/assembler/assemble';
import { reassemble, Reassembler } from '../../src/lib/assembler/reassemble';
import { binaryProgram } from '../../src/lib/debugger/binary-program';
import { packProgram, unpackProgram } from '../../src/lib/ui/lesson/packed-program';

const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const tasm = (body) => `.model tiny\n.code\norg 100h\nstart:\n${body}\nend start`;
const build = (files, options = {}) =>
  assemble({ main: 'main.asm', readFile: (name) => files[name], ...options }).program!;

describe('a program keeps what it was assembled with', () => {
  test.each([
    ['defines', { 'main.asm': 'nop\ndb N' }, { defines: { N: '7' } }, [7]],
    [
      'include folders',
      { 'main.asm': 'nop\n%include "a.inc"', 'lib/a.inc': 'db 7' },
      { includeDirs: ['lib'] },
      [7],
    ],
    [
      'names in another letter case',
      { 'main.asm': 'nop\n%include "ab.inc"', 'Ab.inc': 'db 7' },
      { fileNames: ['main.asm', 'Ab.inc'] },
      [7],
    ],
    ['INCBIN', { 'main.asm': 'nop\nincbin "a.bin"', 'a.bin': bytesOf('\xff\r') }, {}, [0xff, 13]],
    ['CP866', { 'main.asm': bytesOf('nop\ndb "\x84\xa0"') }, { encoding: 'cp866' }, [0x84, 0xa0]],
    ['CP1251', { 'main.asm': bytesOf('nop\ndb "\xc4\xe0"') }, { encoding: 'cp1251' }, [0xc4, 0xe0]],
    [
      'GBK with a byte that is no character',
      { 'main.asm': bytesOf('nop\ndb "\xd6\xd0\xff"') },
      { encoding: 'gbk' },
      [0xd6, 0xd0, 0xff],
    ],
    ['screen strings', { 'main.asm': 'nop\ndb "Да"' }, { strings: 'screen' }, [0x84, 0xa0]],
  ])('%s', (_, files, options, data) => {
    const program = build(files, options);
    const carried = unpackProgram(JSON.parse(JSON.stringify(packProgram(program))));
    const reassembler = new Reassembler(carried);
    expect(reassembler.isFaithful).toBe(true);
    expect(reassembler.withEdit({ file: 'main.asm', line: 1, text: 'nop' })).toEqual(program);
    const edited = reassembler.withEdit({ file: 'main.asm', line: 1, text: 'cli\nsti' })!;
    expect([...edited.bytes]).toEqual([0xfa, 0xfb, ...data]);
    expect(new Reassembler(edited).isFaithful).toBe(true);
    expect([...reassemble(program, program.files).program!.bytes]).toEqual([0x90, ...data]);
  });

  test('a plain program carries nothing more', () => {
    expect(assembleText('nop').program).not.toHaveProperty('inputs');
  });

  test('a binary has no source that gives its bytes', () => {
    const reassembler = new Reassembler(binaryProgram('a.com', Uint8Array.of(0xc3), 'com'));
    expect(reassembler.isFaithful).toBe(false);
    expect(reassembler.withEdit({ file: 'a.com', line: 1, text: 'ret' })).toBeUndefined();
  });
});

test.each([
  ['an error', 'nop', 1, 'mov ax, bl'],
  ['a line that does not exist', 'nop', 2, 'nop'],
  ['an empty file', 'nop', 1, ''],
  ['a huge TIMES', 'nop', 1, 'times 20000000 db 0'],
  ['a huge %rep', 'nop', 1, '%rep 90000\nnop\n%endrep'],
  ['a huge REPT', tasm('nop'), 5, 'rept 30000\nnop\nendm'],
])('%s is refused with little work', (_, source, line, text) => {
  const reassembler = new Reassembler(assembleText(source).program!);
  expect(reassembler.withEdit({ file: 'main.asm', line, text })).toBeUndefined();
  expect(reassembler.work).toBeLessThan(10_000);
});

describe('the lines that define a span', () => {
  function definitions(source) {
    const program = assembleText(source).program!;
    const reassembler = new Reassembler(program);
    return program.spans.map((span) => reassembler.definitionLines(span).map(({ line }) => line));
  }

  test('in NASM', () => {
    const source = `%macro inner 0
      cli
      %endmacro
      %macro outer 0
      inner
      db 1
      db 2
      %endmacro
      struc pair
      .low resb 1
      .high resb 1
      endstruc
      nop
      outer
      istruc pair
      at pair.low, db 1
      at pair.high, db 2
      iend`;
    expect(definitions(source)).toEqual([[], [5, 2], [6, 7], [10], [11]]);
  });

  test('in TASM', () => {
    const source = tasm(`inner macro
      cli
      endm
      outer macro
      inner
      sti
      endm
      pair struc
      first db 0
      second dw 0
      pair ends
      nop
      outer
      one pair <1, 2>`);
    expect(definitions(source)).toEqual([[], [9, 6], [10], [13, 14]]);
  });
});
