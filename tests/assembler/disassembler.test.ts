import { expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';
import { disassemble } from '../../src/lib/assembler/disassembler';
import { formLines } from './nasm/cases';

test.each([
  [16, '0f22c0', 'mov cr0, eax'],
  [16, '66ea785634120800', 'jmp dword 0x0008:0x12345678'],
  [16, '2e0f01163412', 'lgdt [cs:0x1234]'],
  [16, '26c647fe07', 'mov byte [es:bx-2], 7'],
  [16, 'ebfe', 'jmp 0x0100'],
  [16, 'cf', 'iret'],
  [32, 'cf', 'iretd'],
  [32, '66cf', 'iretw'],
  [32, '8b448810', 'mov eax, [eax+ecx*4+0x10]'],
  [32, 'f366ab', 'rep stosw'],
  [32, 'ff1b', 'call far [ebx]'],
  [32, '0fff', 'db 0x0F'],
  [32, 'b801', 'db 0xB8'],
] as const)('in %i bits, %s is %s', (bits, bytes, text) => {
  const length = text.startsWith('db') ? 1 : bytes.length / 2;
  expect(disassemble(Buffer.from(bytes, 'hex'), 0x100, bits)).toEqual({ text, length });
});

test.each([16, 32] as const)(
  'in %i bits, the text of every form assembles to its bytes',
  (bits) => {
    const assembled = (lines: string[]) =>
      assembleText([`bits ${bits}`, ...lines].join('\n'), { dialect: 'nasm' });
    const lines = [...formLines().values()].flat();
    const { bytes, spans } = assembled(lines).program!;
    const wrong = spans.flatMap(({ offset, length, line }) => {
      const own = bytes.subarray(offset, offset + length);
      const shown = disassemble(own, offset, bits);
      // Left out: a wait before an x87 instruction, what only other processors have, and ST0 with
      // itself, which has two encodings.
      if (/^fwait|^db |st0, st0/.test(shown.text)) return [];
      const again = assembled([
        `org ${offset}`,
        shown.text.replace(/^(j\w+) (?=0x\w+$)/, length === 2 ? '$1 short ' : '$1 '),
      ]);
      const isSame =
        again.program && shown.length === length && Buffer.from(own).equals(again.program.bytes);
      return isSame ? [] : [`${lines[line - 2]} shows as ${shown.text}`];
    });
    expect(wrong).toEqual([]);
  },
  60_000,
);
