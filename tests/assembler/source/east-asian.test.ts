import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/lib/assembler/assemble';
import { decodeSource } from '../../../src/lib/assembler/source/decode';
import { decodeAs, encodeAs, encodingNamed } from '../../../src/lib/assembler/source/encodings';

// All bytes in this file are those of Python's codecs.
const bytes = (hex: string) => Buffer.from(hex, 'hex');

test.each([
  [
    'big5',
    '序號,學號,姓名\n1,s001,測試甲\n2,s002,測試乙',
    'a7c7b8b92cbec7b8b92ca96da6570a312c733030312cb4fab8d5a5d20a322c733030322cb4fab8d5a441',
  ],
  ['big5', '許志豪\n陳怡君', 'b35ca7d3bba80ab3afa9c9a767'],
  ['gbk', '张伟\n欧阳娜', 'd5c5ceb00ac5b7d1f4c4c8'],
  ['shift_jis', '髙橋 健太\n佐々木 舞', 'eee08bb4208c9291be0a8db2815896d8209591'],
  ['euc-jp', '山田 太郎\n鈴木 さくら', 'bbb3c5c420c2c0cfba0aceebccda20a4b5a4afa4e9'],
  ['euc-kr', '김민준\n박서연', 'b1e8b9cec1d80ab9dabcadbfac'],
  ['cp1251', 'Їжак Євген\nҐудзь Ілля', 'afe6e0ea20aae2e3e5ed0aa5f3e4e7fc20b2ebebff'],
  ['cp1251', 'Ким Юлия\nОрлов Пётр', 'cae8ec20deebe8ff0acef0ebeee220cfb8f2f0'],
  ['cp866', 'Ким Юлия\nОрлов Пётр', '8aa8ac209eaba8ef0a8ee0abaea2208ff1e2e0'],
  ['cp1252', 'Sánchez\nNicolás', '53e16e6368657a0a4e69636f6ce173'],
  ['cp1252', 'Weiß, Jürgen\nLefèvre, Zoë', '576569df2c204afc7267656e0a4c6566e87672652c205a6feb'],
])('a short list in %s is recognised: %j', (encoding, text, hex) => {
  expect(decodeSource(bytes(hex))).toMatchObject({ encoding, text });
});

test.each([
  ['euc-kr', '갂', '8141'],
  ['euc-kr', '똠', '8c63'],
  ['euc-kr', '힣', 'c652'],
  ['big5', '十', 'a451'],
  ['shift_jis', '∵', '81e6'],
  ['shift_jis', 'ｱ', 'b1'],
  ['gbk', '镕', 'e946'],
])('%s writes %s as %s', (encoding, character, hex) => {
  expect(decodeAs(bytes(hex), encodingNamed(encoding)!)).toBe(character);
  expect(encodeAs(character, encodingNamed(encoding)!)).toEqual([...bytes(hex)]);
});

test('Ctrl-Z ends a Shift JIS file too', () => {
  expect(decodeSource(bytes('3b955c8ea60a1a78'), 'shift_jis').text).toBe(';表示\n');
});

test('the encodings go by their Windows names too', () => {
  const names = ['Shift-JIS', 'SJIS', 'Windows-31J', 'ms932', 'CP949', 'euckr', '950'];
  const meant = [...Array(4).fill('shift_jis'), 'euc-kr', 'euc-kr', 'big5'];
  expect(names.map(encodingNamed)).toEqual(meant);
});

describe.each([
  ['shift_jis', 'second bytes of 5Ch, 60h and 7Ch', '955c6e835c8360837c945c'],
  ['big5', 'second bytes of 5Ch', 'b35c6ea55cbb5c'],
  ['gbk', 'a second byte of 5Ch', 'd55c6ed55c'],
  ['shift_jis', 'both codes of one character', 'fbfceee081e08790'],
  ['big5', 'both codes of one character', 'a2a4f9f9a451a2cc'],
  ['euc-kr', 'bytes that make no character', 'b0a1ff20c9'],
  ['euc-jp', 'a character of three bytes', '8fb0a1a4a2'],
])('a string in %s with %s keeps its bytes', (encoding, _, hex) => {
  const text = bytes(hex).toString('latin1');
  test.each([
    ['NASM', `db '${text}' ; ${text}\ndb 1`],
    ['NASM backquotes', `db \`${text}\` ; ${text}\ndb 1`],
    ['TASM', `.model tiny\n.code\norg 100h\ngo: db '${text}' ; ${text}\ndb 1\nend go`],
  ])('in %s', (_, source) => {
    const readFile = () => Buffer.from(source, 'latin1');
    const { program } = assemble({ main: 'a.asm', readFile, encoding });
    expect(Buffer.from(program!.bytes).toString('hex')).toBe(`${hex}01`);
  });
});
