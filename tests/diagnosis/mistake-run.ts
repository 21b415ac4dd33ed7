import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { Program } from '../../src/lib/assembler/program';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { assembleText } from '../../src/lib/assembler/assemble';

export const KERNEL = readFileSync('tests/diagnosis/kernel.asm', 'utf8');

export const LAB = readFileSync('tests/diagnosis/lab.asm', 'utf8');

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

export function sessionOf(program: Program, steps = 30_000) {
  const session = new Session(program);
  session.run(steps);
  return session;
}

/** It tries no repair, which is far quicker. */
export function diagnosisOf(program: Program, steps?: number) {
  return diagnose(sessionOf(program, steps), { repairs: false });
}

/** A program with one piece of its text replaced, and the line of that piece. */
export function withMistake(source: string, right: string, wrong: string) {
  expect(source).toContain(right);
  const line = source.slice(0, source.indexOf(right)).split('\n').length;
  return { program: programOf(source.replace(right, () => wrong)), line };
}
