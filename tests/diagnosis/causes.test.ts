import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diagnosisOf, expectTraced, KERNEL, type Mistake, programOf } from './mistake-run';

const LAB = readFileSync('tests/diagnosis/lab.asm', 'utf8');
const FAULT = 'unhandled-fault';

/** The lines that the first three findings cite, as text. */
function citedIn(source: string, right: string, wrong: string) {
  expect(source).toContain(right);
  const text = source.replace(right, wrong);
  const { findings } = diagnosisOf(programOf(text));
  return findings
    .slice(0, 3)
    .flatMap(({ source, related }) => [source, ...related])
    .map((line) => text.split('\n')[(line?.line ?? 0) - 1].trim());
}

test('the lab program is correct as it stands', () => {
  expect(diagnosisOf(programOf(LAB))).toEqual({ chain: [], findings: [] });
});

describe('the first finding names the cause behind a crash', () => {
  // prettier-ignore
  test.each<Mistake>([
    ['a structure of ten bytes', 'limit   dw 0', 'limit   dd 0', 'entry-size', '10 bytes long'],
    ['a segment not multiplied by 16', 'shl     ebp, 4', 'shl     ebp, 3', 'wrong-base', 'goes astray'],
    ['a calculation in another register', 'shl     ebp, 4', 'shl     ebx, 4', 'wrong-register', 'EBX that nothing uses'],
    ['a selector put in another register', 'mov     bx, 24', 'mov     si, 24', 'wrong-register', 'takes BX'],
    ['a selector from a register never set', 'mov     bx, 24', '', 'wrong-register', 'has not set', 'mov     es, bx'],
    ['a wrong DS on the way back', 'mov     cx, cs', 'mov     cx, 0', 'wrong-segment', 'misses `ivt_at`'],
    ['a wrong ORG', 'org     100h', 'org     0', 'wrong-segment', 'ORG 100h'],
    ['no jump over the data', 'jmp     set_up', '', 'runs-no-code', 'jump over the data', 'table   entry'],
    ['ES left as real mode had it', 'mov     es, dx', '', FAULT, 'which is no selector', 'pop     es'],
    ['PE left set', 'mov     cr0, eax        ; back', '', FAULT, 'PE is still set', 'and     al, 0FEh'],
    ['a data selector in a spelled-out jump', 'dw      8\n', 'dw      16\n', FAULT, 'Selector 0008'],
    ['the two tables swapped', 'lidt    fword ptr idt_at', 'lidt    fword ptr gdt_at', FAULT, 'gives it the GDT'],
    ['a vector in decimal', 'int     30h', 'int     30', FAULT, 'Write both numbers the same way'],
    ['a handler entered by CALL', 'int     30h', 'call    show', 'return-kind', 'pushed only an offset', 'iret'],
    ['a procedure entered by JMP', 'call    work', 'jmp     work', 'runs-no-code', 'make it a CALL', 'ret\nwork endp'],
    ['a pop with no push', 'push    es', '', 'unbalanced-stack', 'takes the return address', 'pop     es'],
    ['a push with no pop', 'pop     es', '', 'runs-no-code', '`push es` has no pop', 'ret\nwork endp'],
  ])('in a DOS program: %s', (...mistake) => expectTraced(LAB, mistake));

  // prettier-ignore
  test.each<Mistake>([
    ['no null descriptor', 'dq 0\n', '\n', FAULT, 'entry 0 is never used', 'dq 0x00CF9A'],
    ['a kernel selector in ring 3', 'push byte USTACK', 'push byte FLAT | 3', FAULT, 'Selector 0023'],
    ['a gate for ring 0 only', '0xEC01', '0x8C01', FAULT, '8Ch would have to be ECh'],
    ['frames that lie 100h apart', 'shl eax, 12', 'shl eax, 8', 'page-table-fill', '100h more'],
    ['entries of two bytes', 'ebx * 4], eax', 'ebx * 2], ax', 'page-table-fill', 'writes 2 of the 4 bytes'],
    ['the table in CR3', 'mov esi, PAGES', 'mov esi, PAGES + 0x1000', 'page-table-fill', 'CR3 holds 00021000'],
    ['a table that no directory entry names', 'mov dword [PAGES], PAGES + 0x1007', '', 'page-table-fill', 'nothing enters it', 'mov [PAGES + 0x1000'],
    ['the disk read over the running code', 'mov bx, second_sector', 'mov bx, 0x7C00', 'runs-no-code', 'over the code that is running'],
    ['VM set in the flags of a frame', 'push dword 0x0202', 'push dword 0x20202', 'runs-no-code', 'bit 17'],
    ['a frame for ring 3 with no IRET', 'first\n        iretd', 'first\n        jmp first.wait', 'endless-wait', 'no IRET follows', 'jmp first.wait'],
    ['CR3 not loaded', 'mov cr3, esi', 'mov cr2, esi', FAULT, 'no MOV CR3 has run', 'mov byte [VIEW], 1'],
    ['a privileged instruction in ring 3', "push byte 'B'", 'hlt', FAULT, 'Leave it to ring 0'],
    ['code that runs on into a handler', 'cli\n        hlt', 'cli', 'runs-on', 'handler of vector 0Eh', 'stop:   cli'],
  ])('in a kernel: %s', (...mistake) => expectTraced(KERNEL, mistake));

  test('a handler with no IRET, which runs on into its caller for ever', () => {
    const text = LAB.replace('iret', '').replace('mov     es, bx', 'mov es, bx\npop ax');
    const [first] = diagnosisOf(programOf(text), 110_000).findings;
    expect(first).toMatchObject({ id: 'runs-on', message: expect.stringContaining('popa') });
  });

  test('a task switch before any LTR', () => {
    const text = KERNEL.replace('mov cx, TSS\n        ltr cx', 'jmp TSS:0\nnop').replace(
      'times 92 db 0',
      'times 20 db 0\ndd .run, 2, 0, 0, 0, 0, 0x5000, 0, 0, 0, FLAT, KERNEL, FLAT, FLAT, 0, 0, 0, 0\n.run: ud2',
    );
    expect(diagnosisOf(programOf(text)).findings[0].id).toBe('no-task-register');
  });
});

describe('a line that is no step of the run, or not the one that faulted, is cited', () => {
  // prettier-ignore
  test.each([
    ['a constant', 'WRITABLE equ 92h', 'WRITABLE equ 90h'],
    ['the second half of a line', '92h>', '98h>'],
    ['a line in a macro', 'add     eax, offset what', 'sub     eax, offset what'],
    ['the count of a loop that overruns', 'mov     cx, 20', 'mov     cx, 21'],
    ['the pointer that LGDT names', 'lgdt    fword ptr gdt_at', 'lgdt    fword ptr ivt_at'],
    ['the end of a loop that never moves on', 'next:   lodsb', 'next:   mov al, [si]'],
    ['a store to another descriptor', 'mov     own.base, bp', 'mov     table.base, bp'],
  ])('%s', (_, right, wrong) => expect(citedIn(LAB, right, wrong)).toContain(wrong));
});
