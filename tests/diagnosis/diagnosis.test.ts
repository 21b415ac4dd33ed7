import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { binaryProgram } from '../../src/lib/debugger/binary-program';
import { diagnose, diagnoseInSlices } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { Random } from '../../src/lib/x86/random';
import { IS_FULL_RUN } from '../full-run';
import { assembled, bootProgram, comProgram } from '../pc/programs';
import { diagnosisOf, KERNEL, LAB, programOf, VISIT } from './mistake-run';
import { HELD_OUT, programAt, sourcesIn, TUNING } from './scoring/cases';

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
    ['a lab in TASM', programOf(LAB)],
    ...[...(IS_FULL_RUN ? sourcesIn(TUNING) : []), ...sourcesIn(HELD_OUT)].map(
      (file) => [file, programAt(file)] as const,
    ),
    ['a long delay', bootProgram('mov ecx, 5000000\nagain: dec ecx\njnz again\nhlt')],
    [
      'one that serves the timer on vector 8 in protected mode',
      assembled(
        KERNEL.replace('mov al, 0x40', 'mov al, 0x08').replace(
          'idt:    times 14 dq 0',
          'idt: times 8 dq 0\ndw tick, KERNEL, 0x8E00, 0\ntimes 5 dq 0',
        ),
      ),
    ],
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
  const slices = diagnoseInSlices(session, () => ++asked % 9 === 0, { repairs: false });
  let slice = slices.next();
  for (; !slice.done; slice = slices.next()) expect(session.machine.snapshot().cpu).toEqual(before);
  expect(asked).toBeGreaterThan(100);
  expect(slice.value).toEqual(diagnose(session, { repairs: false }));
});

test('any damaged program can be diagnosed, with or without its source', () => {
  const random = new Random('damage');
  const { bytes, ...rest } = assembled(KERNEL);
  let crashes = 0;
  for (let round = 0; round < 24; round++) {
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
  expect(crashes).toBeGreaterThan(6);
});
