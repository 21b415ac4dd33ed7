import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { binaryProgram } from '../../src/lib/debugger/binary-program';
import { diagnose, diagnoseInSlices } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { Random } from '../../src/lib/x86/random';
import { assembled, bootProgram, comProgram } from '../pc/programs';
import { diagnosisOf, expectTraced, KERNEL, type Mistake, VISIT } from './mistake-run';

describe('the first finding names the line of a mistake', () => {
  const FAULT = 'unhandled-fault';
  // prettier-ignore
  test.each<Mistake>([
    ['a short GDT', 'dw $ - gdt - 1', 'dw 39', FAULT, 'GDT limit 0027'],
    ['a GDTR with its base misplaced', 'dw $ - gdt - 1', 'dd $ - gdt - 1', FAULT, 'write it with DW'],
    ['read-only data', '0x00CF92', '0x00CF90', FAULT, 'read-only'],
    ['a descriptor of 16 bytes', 'dq 0x00CFFA000000FFFF', 'dq 0x00CFFA000000FFFF, 0', FAULT, '16 bytes instead of 8'],
    ['a call gate for ring 0 only', '0xEC01', '0x8C01', FAULT, 'DPL 0'],
    ['a kernel selector for the user stack', 'push byte USTACK', 'push byte FLAT', FAULT, '#GP(0010)'],
    ['a selector past the GDT', 'mov cx, TSS', 'mov cx, 0x1230', FAULT, 'GDT limit 0037'],
    ['the running code unmapped', 'mov cr3, esi\n        cmp', 'mov dword [PAGES], 0\nmov cr3, esi\n        cmp', FAULT, 'all zeros'],
    ['too few pages mapped', 'cmp ebx, 0x30', 'cmp ebx, 5', FAULT, 'count of the loop'],
    ['DS not loaded', 'mov ds, dx', '', FAULT, 'still holds its real-mode segment', 'mov [PAGES + 0x1000'],
    ['pages for the kernel only', 'or al, 7', 'or al, 3', 'earlier-fault', 'U/S'],
    ['a bad SS0', 'dd FLAT   ', 'dd KERNEL ', 'undelivered-fault', '#TS'],
    ['no LTR', 'ltr cx', '', 'undelivered-fault', 'no LTR has run', "push byte 'A'"],
    ['a handler that maps nothing', '0x500007', '0x500006', 'handler-changes-nothing', 'cause is still there'],
    ['a near jump', 'jmp KERNEL:setup', 'jmp setup', 'no-far-jump', 'near jump'],
    ['PE not set', 'mov eax, 1', 'mov eax, 0', 'runs-no-code', 'Set bit 0 of CR0'],
    ['a 16-bit code segment', '0x00CF9A', '0x008F9A', 'wrong-code-size', 'D = 0'],
    ['data left on the disk', 'mov al, 3', 'mov al, 2', 'never-loaded', 'only 2 of the 3 sectors'],
    ['code read to another place', 'mov bx, second_sector', 'mov bx, 0x1000', 'never-loaded', 'read to 00001000', 'mov bx, 0x1000'],
    ['A20 closed', 'mov al, 0xDF', 'mov al, 0xDD', 'a20-aliasing', '00300000'],
    ['no flush', '        mov cr3, esi\n        cmp', '        cmp', 'stale-tlb', 'INVLPG', 'mov dword [PAGES + 0x1FFC], 0x301003'],
    ['PG not set', '0x80000001', '0x00000001', 'paging-never-on', 'bit 31'],
    ['the timer on vector 8', 'mov al, 0x40', 'mov al, 0x08', 'irq-on-exception-vector', '#DF'],
    ['no end of interrupt', 'mov al, 0x60', 'mov al, 0x40', 'missing-eoi', 'port 20h', 'iretd                   ; from the timer'],
    ['the timer masked', 'mov al, 0xFE', 'mov al, 0xFF', 'endless-wait', 'mask'],
    ['ring 3 entered with IF clear', 'push dword 0x0202', 'push dword 0x0002', 'endless-wait', 'IF = 0'],
    ['the error code left', 'lea esp, [esp + 4]', '', 'unbalanced-stack', 'error code of #PF', 'iretd                   ; from the page'],
    ['a push with no pop', '        pop eax\n', '', 'unbalanced-stack', '4 bytes more', 'iretd                   ; from the timer'],
    ['a 16-bit IRET', 'iretd                   ; from the timer', 'iretw', 'return-size', 'IRETD'],
    ['RET from an interrupt', 'iretd                   ; from the timer', 'ret', 'return-kind', 'IRETD'],
    ['RETF counting parameters', 'retf 4', 'retf 1', 'parameter-count', 'retf 4'],
  ])('in a kernel: %s', (...mistake) => expectTraced(KERNEL, mistake));

  // prettier-ignore
  test.each<Mistake>([
    ['an offset for the base of the GDT', 'add [pointer + 2], eax', '', FAULT, 'add its segment × 16', 'dd gdt'],
    ['a wrong shift', 'shl eax, 4', 'shl eax, 3', 'wrong-base', 'leaves 00004000 in EAX'],
    ['no base for the code', 'mov [code + 2], ax', '', 'wrong-base', 'needs 00008000', 'code:   dw'],
    ['a call of DOS', 'call work', 'int 0x21', 'real-mode-call', 'calls DOS'],
    ['a short limit', 'data:   dw 0xFFFF', 'data:   dw 0x0FFF', 'short-real-mode-limit', 'DS has limit 0FFF', 'mov cr0, eax ; back'],
    ['a changed descriptor', 'push cx', 'push cx\ninc byte [data + 4]', 'stale-descriptor', 'Load DS again', 'inc byte'],
    ['a push with no pop', 'pop cx', '', 'runs-no-code', 'no return address', '  ret\n'],
    ['an IDT left loaded', 'back:   int 0x20', 'back: lidt [idt]\nint 0x20\nidt: dw 0x107, 0x8000 + idt + 8, 0, 0\ntimes 33 dw 0, 8, 0x8E00, 0', 'idt-in-real-mode', 'Vector 20h', 'int 0x20'],
    ['no exit', 'int 0x20\nwork:', 'nop\ndw 0\nwork:', 'runs-no-code', 'exit is missing'],
  ])('in a DOS program: %s', (...mistake) => expectTraced(VISIT, mistake));

  test('a division by zero, which DOS ends the program for', () => {
    const { findings } = diagnosisOf(comProgram('mov bl, 0\nmov ax, 1\ndiv bl\nret'));
    expect(findings).toMatchObject([{ source: { line: 2 }, related: [{ line: 4 }] }]);
  });

  test('an undefined opcode, which the BIOS returns to for ever', () => {
    const { findings } = diagnosisOf(bootProgram('mov sp, 0x7000\nud2'));
    expect(findings).toMatchObject([{ id: 'repeating-fault', source: { line: 3 }, related: [] }]);
  });

  test('a reset through port 92h', () => {
    const { findings } = diagnosisOf(bootProgram('mov al, 3\nout 0x92, al'));
    expect(findings).toMatchObject([{ id: 'reset', source: { line: 2 } }]);
  });
});

test('the chain goes from the first fault to shutdown, with its causes', () => {
  const { chain } = diagnosisOf(assembled(KERNEL.replace('dw $ - gdt - 1', 'dw 39')));
  // Entries 13 and 8 of the IDT are empty: vector × 8, with the IDT and EXT bits.
  expect(chain.map(({ title }) => title)).toEqual([
    '#GP(0028)',
    '#GP(006B)',
    '#DF(0)',
    '#GP(0043)',
    'Shutdown',
  ]);
  expect(chain[0]).toMatchObject({ rule: 'selector-in-table', errorCodeMeaning: 'GDT entry 5' });
  expect(chain[0].causes[0].writers.map(({ by }) => by)).toEqual(['instruction', 'data']);
});

describe('a correct program has no finding', () => {
  test.each([
    ['a kernel that faults on purpose', assembled(KERNEL)],
    ['a visit to protected mode', assembled(VISIT)],
    [
      'one that tours the devices and resets',
      assembled(readFileSync('tests/pc/probes/board.asm', 'utf8')),
    ],
    ['an idle loop at the end', bootProgram('jmp $')],
    [
      'a test of A20',
      comProgram('push -1\npop es\nmov al, [es:0x510]\nmov al, 2\nout 0x92, al\nret'),
    ],
    [
      'a handler that ends its interrupt just before the PICs are set up again',
      bootProgram(`mov dword [8 * 4], tick
        sti
        hlt
        cli
        times 17 nop
        mov al, 0x13
        out 0x20, al
        mov al, 8
        out 0x21, al
        hlt
tick:   times 20 nop
        mov al, 0x20
        out 0x20, al
        iret`),
    ],
    [
      'a handler that has a fault tried 100 times and then ends',
      bootProgram(
        'mov dword [6 * 4], retry\nud2\nretry: inc bx\ncmp bx, 100\nje stop\niret\nstop: hlt',
      ),
    ],
    [
      'one that does a long job between tries',
      bootProgram('mov dword [6 * 4], job\nud2\njob: mov cx, 5000\nloop $\niret'),
    ],
    ['a return to a pushed address', comProgram('push done\nret\ndone: int 0x20')],
    [
      'unreal mode, with no far jump',
      bootProgram(`lgdt [gdt]
        mov eax, 1
        mov cr0, eax
        jmp $ + 2
        push 8
        pop ds
        dec ax
        mov cr0, eax
        mov [dword 0x100000], al
        hlt
gdt:    dw 15, gdt, 0, 0
        dq 0x00CF92000000FFFF`),
    ],
  ])('%s', (_, program) => {
    expect(diagnosisOf(program, 2_000_000)).toEqual({ chain: [], findings: [] });
  });

  test('wherever it is paused, and the session is left as it was', () => {
    const session = new Session(assembled(KERNEL));
    session.run(Infinity);
    const { furthest } = session;
    for (const step of [0, 13, 14, 300, 335, 345, 360, 2040, 2500, 4046, furthest]) {
      session.seek(step);
      const before = session.machine.snapshot();
      expect(diagnose(session).findings).toEqual([]);
      expect(session.machine.snapshot().cpu).toEqual(before.cpu);
    }
    expect(session.furthest).toBe(furthest);
  });
});

test('a diagnosis in slices equals one in a piece, and leaves the session as it was between them', () => {
  const session = new Session(assembled(KERNEL.replace('push byte USTACK', 'push byte FLAT')));
  session.run(Infinity);
  const before = session.machine.snapshot().cpu;
  let asked = 0;
  const slices = diagnoseInSlices(session, () => ++asked % 9 === 0);
  let slice = slices.next();
  for (; !slice.done; slice = slices.next()) expect(session.machine.snapshot().cpu).toEqual(before);
  expect(asked).toBeGreaterThan(100);
  expect(slice.value).toEqual(diagnose(session));
});

test('any damaged program can be diagnosed, with or without its source', () => {
  const random = new Random('damage');
  const { bytes, ...rest } = assembled(KERNEL);
  let crashes = 0;
  for (let round = 0; round < 40; round++) {
    const damaged = bytes.slice();
    for (let count = 0; count < 3; count++) {
      damaged[random.chance(0.3) ? random.between(0, 100) : random.between(512, 760)] =
        random.between(0, 255);
    }
    const program =
      round % 4 ? { ...rest, bytes: damaged } : binaryProgram('damaged', damaged, 'boot');
    const { chain, findings } = diagnosisOf(program, 8000);
    if (chain.length > 0) crashes++;
    expect(findings.length).toBeGreaterThanOrEqual(chain.length > 0 ? 1 : 0);
    for (const { message } of findings) expect(message).not.toMatch(/undefined(?! opcode)|NaN/);
  }
  expect(crashes).toBeGreaterThan(10);
});
