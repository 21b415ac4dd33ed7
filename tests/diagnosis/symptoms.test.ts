import { describe, expect, test } from 'vitest';
import { reassemble } from '../../src/lib/assembler/reassemble';
import { binaryProgram } from '../../src/lib/debugger/binary-program';
import { bootProgram, comProgram } from '../pc/programs';
import { diagnosisOf, KERNEL, LAB, programOf, VISIT, withMistake } from './mistake-run';
import { programAt } from './scoring/cases';

/** What is wrong; the text to replace; its replacement; the finding; words in it. */
type Mistake = [string, string, string, string, string];

function expectSymptom(source: string, [, right, wrong, id, words]: Mistake) {
  const { findings } = diagnosisOf(withMistake(source, right, wrong).program);
  expect(findings).toContainEqual(
    expect.objectContaining({ id, message: expect.stringContaining(words) }),
  );
  expect(findings.map(({ confidence }) => confidence)).not.toContain('confirmed');
}

const FAULT = 'unhandled-fault';

describe('a mistake shows as a symptom', () => {
  // prettier-ignore
  test.each<Mistake>([
    ['a short GDT', 'dw $ - gdt - 1', 'dw 39', FAULT, 'GDT limit 0027'],
    ['a GDTR with its base misplaced', 'dw $ - gdt - 1', 'dd $ - gdt - 1', 'wrong-base', 'The table `gdt` is at'],
    ['read-only data', '0x00CF92', '0x00CF90', FAULT, 'read-only'],
    ['too few pages mapped', 'cmp ebx, 0x30', 'cmp ebx, 5', 'page-table-fill', 'running code is not mapped'],
    ['pages for the kernel only', 'or al, 7', 'or al, 3', 'earlier-fault', 'U/S'],
    ['a bad SS0', 'dd FLAT   ', 'dd KERNEL ', 'undelivered-fault', '#TS'],
    ['no LTR', 'ltr cx', '', 'undelivered-fault', 'no LTR has run'],
    ['a handler that maps nothing', '0x500007', '0x500006', 'handler-changes-nothing', 'faults again'],
    ['a near jump', 'jmp KERNEL:setup', 'jmp setup', 'no-far-jump', 'no far jump follows'],
    ['PE not set', 'mov eax, 1', 'mov eax, 0', 'runs-no-code', 'Bit 0 of CR0'],
    ['a 16-bit code segment', '0x00CF9A', '0x008F9A', 'wrong-code-size', 'runs as 16-bit code'],
    ['data left on the disk', 'mov al, 3', 'mov al, 2', 'never-loaded', 'sector 4 of the image'],
    ['code read to another place', 'mov bx, second_sector', 'mov bx, 0x1000', 'never-loaded', 'read to 00001000'],
    ['the disk read over the running code', 'mov bx, second_sector', 'mov bx, 0x7C00', 'runs-no-code', 'over the code that is running'],
    ['A20 closed', 'mov al, 0xDF', 'mov al, 0xDD', 'a20-aliasing', '00300000'],
    ['no flush', '        mov cr3, esi\n        cmp', '        cmp', 'stale-tlb', 'INVLPG'],
    ['PG not set', '0x80000001', '0x00000001', 'paging-never-on', 'bit 31'],
    ['the timer on vector 8', 'mov al, 0x40', 'mov al, 0x08', 'irq-on-exception-vector', 'vector 08h'],
    ['no end of interrupt', 'mov al, 0x60', 'mov al, 0x40', 'missing-eoi', 'port 20h'],
    ['the timer masked', 'mov al, 0xFE', 'mov al, 0xFF', 'endless-wait', 'mask'],
    ['ring 3 entered with IF clear', 'push dword 0x0202', 'push dword 0x0002', 'endless-wait', 'IF = 0'],
    ['VM set in the flags of a frame', 'push dword 0x0202', 'push dword 0x20202', 'runs-no-code', 'Bit 17'],
    ['the error code left', 'lea esp, [esp + 4]', '', 'unbalanced-stack', 'takes the error code'],
    ['a push with no pop', '        pop eax\n', '', 'unbalanced-stack', '4 bytes too many'],
    ['a 16-bit IRET', 'iretd                   ; from the timer', 'iretw', 'return-size', 'pops 16-bit values'],
    ['RET from an interrupt', 'iretd                   ; from the timer', 'ret', 'return-kind', 'wrong kind of return'],
    ['RETF counting parameters', 'retf 4', 'retf 1', 'parameter-count', 'copied 4 bytes'],
    ['a stack on top of the GDT', 'mov esp, 0x6000', 'mov esp, gdt + 0x30\npush eax\npush eax', 'stack-overrun', 'pushes over an entry'],
  ])('in a kernel: %s', (...mistake) => expectSymptom(KERNEL, mistake));

  // prettier-ignore
  test.each<Mistake>([
    ['a wrong shift', 'shl eax, 4', 'shl eax, 3', 'wrong-base', 'segment × 16 + offset'],
    ['a call of DOS', 'call work', 'int 0x21', 'real-mode-call', 'INT 21h goes through the IDT'],
    ['a short limit', 'data:   dw 0xFFFF', 'data:   dw 0x0FFF', 'short-real-mode-limit', 'below FFFFh in DS'],
    ['no base for the data', 'mov [data + 2], ax', '', 'data-base-zero', 'needs the base 00008000'],
    ['a changed descriptor', 'push cx', 'push cx\ninc byte [data + 4]', 'stale-descriptor', 'old copy of descriptor 0010'],
    ['a push with no pop', 'pop cx', '', 'runs-no-code', 'Every push needs a pop'],
    ['an IDT left loaded', 'back:   int 0x20', 'back: lidt [idt]\nint 0x20\nidt: dw 0x107, 0x8000 + idt + 8, 0, 0\ntimes 33 dw 0, 8, 0x8E00, 0', 'idt-in-real-mode', 'Vector 20h'],
  ])('in a DOS program: %s', (...mistake) => expectSymptom(VISIT, mistake));

  // prettier-ignore
  test.each<Mistake>([
    ['a selector put in another register', 'mov     bx, 24', 'mov     si, 24', 'wrong-register', 'uses BX, whose value comes from no line'],
    ['a wrong DS on the way back', 'mov     cx, cs', 'mov     cx, 0', 'wrong-segment', 'names `ivt_at`'],
    ['no jump over the data', 'jmp     set_up', '', 'runs-no-code', 'jump over the data'],
    ['a handler entered by CALL', 'int     30h', 'call    show', 'return-kind', 'IRET to an interrupt'],
  ])('in a lab: %s', (...mistake) => expectSymptom(LAB, mistake));

  test('a task switch before any LTR', () => {
    const text = KERNEL.replace('mov cx, TSS\n        ltr cx', 'jmp TSS:0\nnop').replace(
      'times 92 db 0',
      'times 20 db 0\ndd .run, 2, 0, 0, 0, 0, 0x5000, 0, 0, 0, FLAT, KERNEL, FLAT, FLAT, 0, 0, 0, 0\n.run: ud2',
    );
    expect(diagnosisOf(programOf(text)).findings.map(({ id }) => id)).toContain('no-task-register');
  });

  test.each([
    [
      'a division by zero, which DOS ends the program for',
      comProgram('mov bl, 0\nmov ax, 1\ndiv bl\nret'),
      FAULT,
    ],
    [
      'an undefined opcode, which the BIOS returns to for ever',
      bootProgram('mov sp, 0x7000\nud2'),
      'repeating-fault',
    ],
    ['a reset through port 92h', bootProgram('mov al, 3\nout 0x92, al'), 'reset'],
    [
      'a loop whose count never reaches its end',
      bootProgram('mov si, 1\nnext: add si, 2\njnz next\nhlt'),
      'endless-wait',
    ],
  ])('%s', (_, program, id) => expect(diagnosisOf(program, 200_000).findings[0].id).toBe(id));
});

describe('a fault that ends in a handler', () => {
  const tour = programAt('content/home/tour.asm');
  const findingsWith = (right: string, wrong: string) => {
    expect(tour.files[tour.mainFile]).toContain(right);
    const changed = { [tour.mainFile]: tour.files[tour.mainFile].replace(right, wrong) };
    return diagnosisOf(reassemble(tour, changed).program!).findings;
  };

  test.each([
    ['caught', 'catch done', 'catch done'],
    ['UD2', 'catch done', 'ud2'],
    [
      'one that the program chose that handler for',
      'main:',
      'main: set_gate 0, halt, INTERRUPT_GATE\ndiv ebx\n',
    ],
  ])('is meant if it is %s', (_, right, wrong) => expect(findingsWith(right, wrong)).toEqual([]));

  test('is a crash if an included handler halts for it', () => {
    expect(findingsWith('catch done', '')[0].happened).toContain('Its handler never returned');
  });

  test.each(['cli\nhlt', 'jmp $'])(
    "is a crash if the program's own handler prints it and ends with `%s`",
    (end) => {
      const source = KERNEL.replace('mov cx, TSS', 'mov cx, 0x1230').replace(
        'idt:    times 14 dq 0',
        `panic: pop eax\nout 0xE9, al\n${end}\nidt: times 14 dw panic, KERNEL, 0x8E00, 0`,
      );
      const { chain, findings } = diagnosisOf(programOf(source));
      expect(chain.map(({ title }) => title)).toEqual(['#GP(1230)']);
      expect(findings[0].rule).toBe('selector-in-table');
    },
  );
});

test('code with no source is named by its address and its disassembly', () => {
  const { bytes } = withMistake(KERNEL, 'mov cx, TSS', 'mov cx, 0x1230').program;
  const [first] = diagnosisOf(binaryProgram('kernel', bytes, 'boot')).findings;
  // LTR follows MOV DX (4 bytes), three segment loads (6), MOV ESP (5), LIDT (7) and MOV CX (4).
  expect(first).toMatchObject({ source: undefined, address: 0x7e00 + 26, confidence: 'possible' });
  expect(first.happened).toContain('`ltr cx` (at 0008:00007E1A) raised #GP(1230).');
});
