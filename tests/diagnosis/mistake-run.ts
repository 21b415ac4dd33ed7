import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { Program } from '../../src/lib/assembler/program';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { assembleText } from '../../src/lib/assembler/assemble';

export const KERNEL = readFileSync('tests/diagnosis/kernel.asm', 'utf8');

/** Goes from DOS to 16-bit protected mode and back. */
export const VISIT = `org 0x100
        mov eax, cs
        shl eax, 4
        mov [code + 2], ax
        mov [data + 2], ax
        add [pointer + 2], eax
        mov [home + 3], cs
        cli
        lgdt [pointer]
        mov eax, cr0
        inc ax
        mov cr0, eax
        jmp 8:inside
inside: mov dx, 16
        mov ds, dx
        call work
        dec ax
        mov cr0, eax ; back
home:   jmp 0:back
back:   int 0x20
work:   push cx
        mov cx, [code]
        pop cx
        ret
gdt:    dq 0
code:   dw 0xFFFF, 0, 0x9A00, 0
data:   dw 0xFFFF, 0, 0x9200, 0
pointer: dw 23
        dd gdt`;

/** In the dialect that the text is in. */
export function programOf(text: string) {
  const { program, diagnostics } = assembleText(text);
  if (!program) throw new Error(diagnostics[0].message);
  return program;
}

export function diagnosisOf(program: Program, steps = 30_000) {
  const session = new Session(program);
  session.run(steps);
  return diagnose(session);
}

/** What is wrong; the text to replace; its replacement; the finding; words in it; the line to blame, if another. */
export type Mistake = [string, string, string, string, string, string?];

export function expectTraced(source: string, [, right, wrong, id, words, blamed]: Mistake) {
  expect(source).toContain(right);
  const text = source.replace(right, wrong);
  const line = text
    .slice(0, blamed ? text.indexOf(blamed) : source.indexOf(right))
    .split('\n').length;
  const [first] = diagnosisOf(programOf(text)).findings;
  expect(first).toMatchObject({ id, source: { line }, message: expect.stringContaining(words) });
  expect(first.related.length).toBeLessThan(6);
}
