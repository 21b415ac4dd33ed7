import { describe, expect, test } from 'vitest';
import { decodeSource } from '../../../src/lib/assembler/source/decode';
import { encodingNamed } from '../../../src/lib/assembler/source/encodings';
import { includePaths, matchName } from '../../../src/lib/assembler/source/include-names';
import { savedBytes, screenBytes } from '../../../src/lib/assembler/source/string-bytes';
import { tidySource } from '../../../src/lib/assembler/source/tidy';

const inString = (hex: string) =>
  Buffer.concat([Buffer.from("db '"), Buffer.from(hex, 'hex'), Buffer.from("'\r\n")]);

describe('decoding', () => {
  // The bytes are those of Python's codecs.
  test.each([
    ['cp866', 'Защищённый режим', '87a0e9a8e9f1adadeba920e0a5a6a8ac'],
    ['cp866', 'ОШИБКА', '8e9888818a80'],
    ['cp866', '╔════╗', 'c9cdcdcdcdbb'],
    ['cp1251', 'Защищённый режим', 'c7e0f9e8f9b8ededfbe920f0e5e6e8ec'],
    ['cp1251', 'ОШИБКА ЗАЩИТЫ', 'ced8c8c1cac020c7c0d9c8d2db'],
    ['cp1251', 'Привет', 'cff0e8e2e5f2'],
    ['koi8-r', 'Защищённый режим', 'fac1ddc9dda3ceced9ca20d2c5d6c9cd'],
    ['koi8-r', 'Привет, мир', 'f0d2c9d7c5d42c20cdc9d2'],
    ['gbk', '进入保护模式', 'bdf8c8ebb1a3bba4c4a3cabd'],
    ['gbk', '你好，世界', 'c4e3bac3a3accac0bde7'],
    ['big5', '進入保護模式', 'b669a44aab4fc540bcd2a6a1'],
    ['big5', '成功，請按任意鍵', 'a6a8a55ca141bdd0abf6a5f4b74ec1e4'],
    ['shift_jis', '保護モードに入る', '95db8cec8382815b836882c993fc82e9'],
    ['shift_jis', '画面表示', '89e696ca955c8ea6'],
    ['euc-jp', '保護モードに入る', 'caddb8eea5e2a1bca5c9a4cbc6fea4eb'],
    ['euc-kr', '보호 모드로 전환', 'bab8c8a320b8f0b5e5b7ce20c0fcc8af'],
    ['euc-kr', '똠방각하 안녕하세요', '8c63b9e6b0a2c7cf20bec8b3e7c7cfbcbcbfe4'],
    ['cp866', '░░░░░░░░', 'b0b0b0b0b0b0b0b0'],
    ['cp437', 'Größe für später', '477294e1652066817220737084746572'],
    ['cp1252', 'Größe für später', '4772f6df652066fc72207370e4746572'],
  ])('%s is recognised from the one string %s', (encoding, text, hex) => {
    expect(decodeSource(inString(hex))).toMatchObject({ encoding, text: `db '${text}'\n` });
    expect(Buffer.from(savedBytes(text, encodingNamed(encoding)!)).toString('hex')).toBe(hex);
  });

  const clean = "msg db 'Привет'\n\tnop\n";
  test.each([
    ['UTF-8 with a mark', Buffer.from('\ufeff' + clean)],
    ['UTF-16LE with a mark', Buffer.from('\ufeff' + clean, 'utf16le')],
    ['UTF-16BE with a mark', Buffer.from('\ufeff' + clean, 'utf16le').swap16()],
    ['UTF-16LE without one', Buffer.from(clean, 'utf16le')],
    ['UTF-16BE without one', Buffer.from(clean, 'utf16le').swap16()],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['Ctrl-Z and what follows it', Buffer.from(clean + '\x1arubbish')],
  ])('%s gives the clean text', (_, bytes) => {
    expect(decodeSource(bytes)).toMatchObject({ text: clean, candidates: [] });
  });

  test('Ctrl-Z inside a string is a character', () => {
    expect(decodeSource("db '\x1a'\nnop ; end\x1a").text).toBe("db '\x1a'\nnop ; end");
  });

  test('a string too short to judge leaves doubt, with a preview of each reading', () => {
    const { doubt, candidates } = decodeSource(inString('e0e2'));
    expect(doubt?.line).toBe(1);
    expect(candidates).toContainEqual({ encoding: 'cp866', preview: "db 'рт'" });
    expect(candidates).toContainEqual({ encoding: 'cp1251', preview: "db 'ав'" });
  });

  test('there is no doubt when only comments differ, or once the encoding is chosen', () => {
    expect(decodeSource(Buffer.from('nop ;\xe0\xe2', 'latin1')).doubt).toBeUndefined();
    const chosen = decodeSource(inString('e0e2'), 'koi8-r');
    expect([chosen.text, chosen.doubt]).toEqual(["db 'ЮБ'\n", undefined]);
  });

  test('no-break spaces and curly quotes saved by Windows are not taken for letters', () => {
    const { text, encoding } = decodeSource(Buffer.from('\xa0\xa0mov\xa0al,\x91a\x92', 'latin1'));
    expect(tidySource(text, encoding)).toBe("  mov al,'a'");
  });

  test('encodings go by their usual names', () => {
    const names = ['Windows-1251', '866', 'UTF8', 'GB2312', 'ibm437', 'ebcdic'];
    expect(names.map(encodingNamed)).toEqual([
      'cp1251',
      'cp866',
      'utf-8',
      'gbk',
      'cp437',
      undefined,
    ]);
  });
});

test.each([
  ['mov\u00a0ax,\u00a0–1', 'mov ax, -1'],
  ['db ‘a;b’, “c\u00a0d” ; ‘as is’', `db 'a;b', "c d" ; ‘as is’`],
  ['db ’$’', "db '$'"],
  ['db ‘don’t’', "db 'don’t'"],
  ["db 'a “b” – c'", "db 'a “b” – c'"],
  ['mov ax，1；注释', 'mov ax,1;注释'],
])('pasted %s is read as %s', (pasted, clean) => {
  expect(tidySource(pasted)).toBe(clean);
});

test('strings for the screen are in a DOS code page, whatever the file is in', () => {
  for (const encoding of ['utf-8', 'utf-16le', 'cp866', 'cp1251', 'koi8-r', 'gbk'] as const) {
    expect(screenBytes('Ёж 1', encoding)).toEqual([0xf0, 0xa6, 0x20, 0x31]);
  }
  expect(screenBytes('é╔►', 'utf-8')).toEqual([0x82, 0xc9, 0x10]);
  expect(screenBytes('«я»—', 'utf-8')).toEqual([0x22, 0xef, 0x22, 0x2d]);
  expect(screenBytes('中', 'utf-8')).toEqual([0xe4, 0xb8, 0xad]);
  expect(screenBytes('中', 'gbk')).toEqual([0xd6, 0xd0]);
});

test('include names are found in any case and with backslashes', () => {
  expect(includePaths('..\\inc\\PM.INC', 'lab/src/main.asm', ['lib'])[0]).toBe('lab/inc/PM.INC');
  expect(includePaths('C:\\TASM\\PM.INC', 'lab/main.asm')).toContain('lab/PM.INC');
  expect(matchName('INC\\Pm.inc', ['main.asm', 'inc/pm.INC'])).toBe('inc/pm.INC');
  expect(matchName('a.inc', ['A.INC', 'a.inc'])).toBe('a.inc');
  expect(matchName('b.inc', ['a.inc'])).toBeUndefined();
});
