import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diagnose, diagnoseInSlices } from '../../src/lib/diagnosis/diagnose';
import { writeLike } from '../../src/lib/diagnosis/repairs/numbers';
import { oddEntries } from '../../src/lib/diagnosis/symptoms/tables';
import { IS_FULL_RUN } from '../full-run';
import { diagnosisOf, KERNEL, LAB, programOf, sessionOf, VISIT, withMistake } from './mistake-run';
import { outputOf, outputWith, programAt, TUNING } from './scoring/cases';

describe('a confirmed repair is on the line of the mistake, and restores the output', () => {
  // prettier-ignore
  test.each([
    ['a number', VISIT, 'mov dx, 16', 'mov dx, 24'],
    ['a register', LAB, 'shl     ebp, 4', 'shl     ebx, 4'],
    ['a field of a structure', LAB, 'limit   dw 0', 'limit   dd 0'],
    ['a line in a macro', LAB, 'mov     eax, ebp', 'mov     esi, ebp'],
    ['a missing load', KERNEL, '        ltr cx\n', ''],
    ['a missing pop', VISIT, '        pop cx\n', ''],
  ])('%s', (_, source, right, wrong) => {
    const { program, line } = withMistake(source, right, wrong);
    const session = sessionOf(program);
    const [first] = diagnose(session).findings;
    const lines = wrong === '' ? [line - 1, line] : [line];
    expect(first).toMatchObject({ confidence: 'confirmed', repair: first.source });
    expect(lines).toContain(first.source?.line);
    expect(outputWith(session, first.repair!)).toBe(outputOf(sessionOf(programOf(source))));
    if (wrong) expect(first.message).not.toContain(first.repair?.text.trim());
  });
});

describe.runIf(IS_FULL_RUN)('a mistake in a tuning program is named first', () => {
  // prettier-ignore
  test.each([
    ['a missing limit for LGDT', 'two-processes', /.*dw \$ - gdt - 1.*\n/, ''],
    ['a missing LGDT of a label that names itself', 'irq-dispatch', /.*lgdt \[toc\].*\n/, ''],
    ['a missing step of a pointer', 'privilege-rings', /.*ADD\s+SI,SIZE DESC.*\n/, ''],
    ['a missing call that fills in a base', 'reset-return', /(?<=gdt_cs\n).*call\s+store_base.*\n/, ''],
    ['a missing STI', 'timer-tasks', /(?<=ltr\s+ax\n).*sti.*\n/, ''],
    ['a store to a TSS through the wrong register', 'timer-tasks', /\[si\+76\]/, '[bx+76]'],
    ['a short IDT on the way to the double fault', 'double-fault-task', /\$-idt-1/, '$-idt-2'],
  ])('%s', (_, name, right, wrong) => {
    const source = readFileSync(`${TUNING}/${name}.asm`, 'utf8');
    const line = source.slice(0, right.exec(source)!.index).split('\n').length;
    const session = sessionOf(programOf(source.replace(right, () => wrong)), 600_000);
    const [first] = diagnose(session).findings;
    expect(wrong ? [line] : [line - 1, line]).toContain(first.source?.line);
    const output = outputOf(sessionOf(programOf(source), 600_000));
    if (first.repair) expect(outputWith(session, first.repair)).toBe(output);
  }, 60_000);
});

const PROTECTED = `org 0x7C00
        cli
        lgdt [gdtr]
        mov eax, cr0
        or al, 1
        mov cr0, eax
        jmp 8:main
main:   FAULT
        mov al, 'k'
        out 0xE9, al
        hlt
gdt:    dq 0, 0x00009A000000FFFF
gdtr:   dw 15
        dd gdt`;

test('a repair that would only leave out the faulting work is not confirmed', () => {
  const [first] = diagnose(sessionOf(programOf(PROTECTED.replace('FAULT', 'int 0x10')))).findings;
  expect(first).toMatchObject({ id: 'real-mode-call', confidence: 'possible', repair: undefined });
  expect(first.advice).toContain('No repair was found that proves it.');
});

test('a repair that would only leave paging off is not confirmed', () => {
  const paging = 'mov eax, 0x9000\nmov cr3, eax\nmov eax, cr0\nor eax, 0x80000000\nmov cr0, eax';
  const [first] = diagnose(sessionOf(programOf(PROTECTED.replace('FAULT', paging)))).findings;
  expect(first).toMatchObject({ rule: 'page-directory-present', confidence: 'possible' });
});

const FIELDS = 'dq 0\ndw 0xFFFF\ndw 0\ndb 0\ndb 0x9A\ndb 0x0F\ndb 0\ngdtr: dw $ - gdt - 1';
const BY_FIELDS = PROTECTED.replace('FAULT', '').replace(/dq 0, .*\n.*/, () => FIELDS);

test.each(['$ - gdt - 1', '$ - gdt', '12'])(
  'whole entries are not odd with the limit %s',
  (limit) => {
    const { machine, sourceMap } = sessionOf(programOf(BY_FIELDS.replace('$ - gdt - 1', limit)), 3);
    expect(machine.cpu.gdtr.limit).toBeLessThan(17);
    expect(oddEntries(machine.cpu, sourceMap)).toEqual([]);
  },
);

test('a descriptor that lacks a byte gets it back', () => {
  const { program, line } = withMistake(BY_FIELDS, 'db 0x9A\n', '');
  const session = sessionOf(program);
  const [first] = diagnose(session).findings;
  expect(first.id).toBe('entry-size');
  expect([line - 1, line]).toContain(first.source?.line);
});

test('a missing base for LGDT is put back', () => {
  const { program } = withMistake(
    PROTECTED.replace('FAULT', ''),
    '        dd gdt',
    'times 8 db 255',
  );
  const [first] = diagnose(sessionOf(program)).findings;
  expect(first.repair?.text).toContain('dd gdt');
});

test('a boot sector that has moved itself is not said to miss its variables', () => {
  const source = `org 0x600
mov si, 0x7C00
mov di, 0x600
mov cx, 256
rep movsw
jmp 0:moved
moved: mov byte [flag], 1
lidt [flag + 1]
mov eax, cr0
or al, 1
mov cr0, eax
jmp 8:0
flag: db 0, 0, 0, 0, 0, 0, 0
times 510 - ($ - $$) db 0
dw 0xAA55`;
  const ids = diagnosisOf(programOf(source)).findings.map(({ id }) => id);
  expect(ids).toContain('unhandled-fault');
  expect(ids).not.toContain('wrong-segment');
});

test('a repair never writes the address at which DOS happened to load the program', () => {
  const { program, line } = withMistake(VISIT, '        mov [code + 2], ax\n', '');
  const [first] = diagnose(sessionOf(program)).findings;
  expect([line - 1, line, line + 1]).toContain(first.source?.line);
});

test.runIf(IS_FULL_RUN)('a program that has an ORG is not given another', () => {
  const program = programAt('content/course/02-segments/03-entering-protected-mode/hasty.asm');
  expect(diagnose(sessionOf(program)).findings[0].source?.line).toBe(17);
});

test.runIf(IS_FULL_RUN)('a stop in front of the line that failed is no repair', () => {
  const program = programAt('content/course/06-tasks/02-task-gates-and-nesting/rescue.asm');
  const [first] = diagnose(sessionOf(program)).findings;
  expect(first).toMatchObject({ confidence: 'possible', repair: undefined });
});

test('a segment from real mode that is pushed and popped again asks for its load', () => {
  const source = VISIT.replace('call work', 'push ds\npop ds');
  const { program } = withMistake(source, '        mov ds, dx\n', '');
  const [first] = diagnose(sessionOf(program)).findings;
  expect(first.repair?.text).toContain('mov ds, dx');
});

test('data that runs as code is not said to name a variable', () => {
  const source = `.386p
code segment use16
first:
saved dw 0
mov cx, 900
idle: loop idle
mov eax, cr0
or al, 1
mov cr0, eax
mov ds, ax
code ends
end first`;
  const { findings } = diagnosisOf(programOf(source));
  expect(findings.map(({ id }) => id)).not.toContain('wrong-segment');
  expect(findings[0].happened).toContain('`mov ds, ax` (line 10) raised #GP');
});

test('a RET that takes a saved register is found, though it lands on an instruction', () => {
  const source = VISIT.replace('call work', 'mov cx, home\ncall work');
  const { program, line } = withMistake(source, '        pop cx\n', '');
  const [first] = diagnose(sessionOf(program)).findings;
  expect(first).toMatchObject({ id: 'unbalanced-stack', source: { line } });
  expect(first.happened).toContain('for its return address');
});

test('a failed test decides which repair is confirmed, and progress comes before the result', () => {
  const session = sessionOf(programOf('org 100h\nmov al, 6\nout 0xE9, al\nret'));
  const before = session.machine.snapshot().cpu;
  const shares: number[] = [];
  const slices = diagnoseInSlices(session, () => true, {
    failedTest: {
      message: 'It should send 7.',
      *passes(program) {
        yield;
        return sessionOf(program, 100).machine.debugOutput === '\x07';
      },
    },
    onProgress({ findings, done }) {
      expect(findings).toMatchObject([{ id: 'failed-check', confidence: 'possible' }]);
      shares.push(done);
    },
  });
  let slice = slices.next();
  while (!slice.done) slice = slices.next();
  expect(slice.value.findings).toMatchObject([{ repair: { line: 2, text: 'mov al, 7' } }]);
  expect(shares.length).toBeGreaterThan(1);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(session.machine.snapshot().cpu).toEqual(before);
});

test('a run that was edited by hand is not repaired', () => {
  const session = sessionOf(withMistake(KERNEL, '0xEC01', '0x8C01').program, 5);
  session.edit({ kind: 'register', register: 'ebp', value: 1 });
  session.run(30_000);
  expect(diagnose(session).findings[0]).toMatchObject({
    confidence: 'possible',
    repair: undefined,
  });
});

test.each([
  ['0x8e', 0xeen, '0xee'],
  ['92h', 0xf2n, '0F2h'],
  ['0FFFFh', 0x67n, '0067h'],
  ['10011010b', 0x92n, '10010010b'],
  ['39', 47n, '47'],
])('a number in place of %s keeps its notation', (model, value, written) => {
  expect(writeLike(model, value)).toBe(written);
});
