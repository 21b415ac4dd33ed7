import { expect, test } from 'vitest';
import { assemble } from '../../../src/lib/assembler/assemble';
import { findSymbol } from '../../../src/lib/assembler/program';
import { Session } from '../../../src/lib/debugger/session';
import { assembleTasm, imageOf, inSegment, programOf } from './programs';

const HELLO = `.model small | .stack 80h | .data | text db 'Привет$' | .data? | room db 40 dup (?) | .code
  start: mov ax, @data | mov ds, ax | mov dx, offset text | mov ah, 9 | int 21h | .exit 0 | end start`;

test('an .EXE has the header that DOS needs', () => {
  const file = Buffer.from(programOf(HELLO).bytes);
  const words = Array.from({ length: 16 }, (_, index) => file.readUInt16LE(index * 2));
  // 17 bytes of code, 7 of data at 32, 128 of stack at 48, and 40 reserved at 176.
  expect(file.length).toBe(512 + 39);
  expect(words).toEqual([0x5a4d, 39, 2, 1, 32, 12, 0xffff, 3, 128, 0, 0, 0, 28, 0, 1, 0]);
});

test('an .EXE runs, and its Cyrillic shows on the screen', () => {
  const session = new Session(programOf(HELLO), { codePage: 'cp866' });
  session.run(1000);
  expect(session.end).toBe('exit');
  expect(session.machine.screen()[0].trim()).toBe('Привет');
});

test('every kind of segment address is relocated', () => {
  const source = `a segment | dw b | dd p | s: call p | mov word ptr [bx], seg p | a ends
    b segment | p proc far | ret | p endp | b ends | end s`;
  const file = Buffer.from(programOf(source).bytes);
  const offsets = Array.from({ length: file.readUInt16LE(6) }, (_, index) =>
    file.readUInt16LE(28 + index * 4),
  );
  expect(offsets).toEqual([0, 4, 9, 13]);
  expect(imageOf(source)).toBe('0100 00000100 9a00000100 c7070100 00 cb'.replaceAll(' ', ''));
});

test.each([
  [
    'com',
    '.model tiny | .code | org 100h | s: mov dx, offset v | .data | v db 1 | end s',
    'ba04010001',
  ],
  ['com', 'c segment | org 100h | s: jmp far ptr s | c ends | end s', 'ebfe'],
  ['com', '.model tiny | .code | .startup | ret | end', 'c3'],
  ['boot', 'c segment | org 7C00h | s: dw s | c ends | end s', '007c'],
  [
    'boot',
    'c segment | s: nop | org 510 | dw 0AA55h | c ends | end s',
    `90${'00'.repeat(509)}55aa`,
  ],
  ['exe', 'c segment | s: nop | c ends | end s', '90'],
])('it is a %s: %s', (kind, source, image) => {
  expect([programOf(source).kind, imageOf(source)]).toEqual([kind, image]);
});

test('a .COM cannot be relocated', () => {
  const { diagnostics } = assembleTasm('c segment | org 100h | s: mov ax, c | c ends | end s', {
    kind: 'com',
  });
  expect(diagnostics).toMatchObject([{ severity: 'error', line: 3 }]);
});

test("bytes map to their line, or to the macro's caller, and labels to their bytes", () => {
  const program = programOf(
    'm macro | cli | db 1 | endm | c segment | org 100h | s: nop | m | Last dw 2 | n = 7 | c ends | end s',
  );
  expect(program.spans).toMatchObject([
    { line: 7, offset: 0, address: 0x100, kind: 'code', bits: 16 },
    { line: 8, offset: 1, kind: 'code' },
    { line: 8, offset: 2, kind: 'data' },
    { line: 9, offset: 3, length: 2, kind: 'data' },
  ]);
  expect(findSymbol(program, 'last')).toMatchObject({
    kind: 'label',
    value: 0x103,
    offset: 3,
    line: 9,
  });
  expect(findSymbol(program, 'n')).toMatchObject({ kind: 'constant', value: 7 });
});

test('names can be defined from outside', () => {
  expect(
    imageOf(inSegment('ifdef FAST | db n*2 | endif'), { defines: { FAST: '', N: '1+2' } }),
  ).toBe('06');
});

test('included files are found in any case, and each has its own encoding', () => {
  const files: Record<string, Uint8Array | string> = {
    'lab/main.asm': inSegment('include ..\\INC\\text.INC ; the message'),
    'Inc/Text.inc': Buffer.from("db '\xcf\xf0\xe8\xe2\xe5\xf2'\r\n\x1a", 'latin1'),
  };
  const { program, encodings } = assemble({
    main: 'lab/main.asm',
    readFile: (name) => files[name],
    fileNames: Object.keys(files),
  });
  expect(encodings).toEqual({ 'lab/main.asm': 'utf-8', 'Inc/Text.inc': 'cp1251' });
  expect(Buffer.from(program!.bytes).subarray(512).toString('hex')).toBe('8fe0a8a2a5e2');
});

test('an included file may be named like a directive', () => {
  const readFile = (name: string) => ({ 'macro.inc': 'db 1', 'struc.asm': 'db 2' })[name];
  expect(imageOf(inSegment('include macro.inc | include STRUC'), { readFile })).toBe('0102');
});

test('a doubtful encoding is named, and can be chosen', () => {
  const readFile = () => Buffer.from(inSegment("s db '\xe0\xe2'") + ' s', 'latin1');
  expect(assemble({ main: 'a', readFile }).diagnostics).toMatchObject([
    { line: 4, severity: 'warning', message: expect.stringContaining('was read as') },
  ]);
  const { program, diagnostics } = assemble({ main: 'a', readFile, encoding: { a: 'cp1251' } });
  expect([[...program!.bytes.subarray(512)], diagnostics]).toEqual([[0xa0, 0xa2], []]);
});

test("NASM keeps a string's bytes unless asked for the screen's", () => {
  const bytesOf = (strings?: 'screen') => [
    ...assemble({ main: 'a', readFile: () => 'db\u00a0‘я’', dialect: 'nasm', strings }).program!
      .bytes,
  ];
  expect([bytesOf(), bytesOf('screen')]).toEqual([[0xd1, 0x8f], [0xef]]);
});
