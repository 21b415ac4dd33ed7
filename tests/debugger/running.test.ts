import { describe, expect, test } from 'vitest';
import { binaryKindOf } from '../../src/lib/debugger/binary-program';
import type { Goal } from '../../src/lib/debugger/goals';
import { Session } from '../../src/lib/debugger/session';
import { bootProgram, comProgram } from '../pc/programs';
import { lineOf } from './stopping';

function runInSlices(session: Session, goal: Goal, slice: number) {
  for (;;) {
    const reason = session.run(slice, goal);
    if (reason !== 'budget') return reason;
  }
}

const counting = comProgram(`
        mov cx, 3
        ; only a comment
again:  call deeper
        loop again
        mov cx, 9
        rep lodsb
        call skip
        db 'inline'
after:  mov ah, 0x30
        int 0x21
        int 0x20
deeper: inc bx
        test bx, 3
        jz .out
        call deeper ; itself
.out:   ret
skip:   pop si
        add si, 6
        jmp si`);

describe.each([1, 3, 1000])('in slices of %i steps', (slice) => {
  test('a breakpoint stops before each run of its line, and once for a REP', () => {
    const session = new Session(counting);
    session.setBreakpoints([lineOf(session, 'only a comment'), lineOf(session, 'rep lodsb')]);
    const counts = [];
    let reason;
    do {
      reason = session.run(slice);
      if (reason === 'breakpoint') counts.push(session.machine.cpu.ecx);
    } while (reason !== 'end');
    expect(counts).toEqual([3, 2, 1, 9]);
  });

  test('step over passes calls, REP, inline data and services', () => {
    const session = new Session(counting);
    const lines = [];
    while (runInSlices(session, { kind: 'step-over' }, slice) === 'goal')
      lines.push(session.currentLine?.line);
    expect(lines).toEqual([5, 6, 5, 6, 5, 6, 7, 8, 9, 11, 12, 13]);
  });

  test('step over a recursive call comes back at the same depth', () => {
    const session = new Session(counting);
    runInSlices(session, { kind: 'line', ...lineOf(session, 'itself') }, slice);
    const { esp } = session.machine.cpu;
    runInSlices(session, { kind: 'step-over' }, slice);
    expect([session.machine.cpu.esp, session.machine.cpu.ebx]).toEqual([esp, 4]);
  });
});

test('the goal "end" passes breakpoints, and an unknown label is refused', () => {
  const session = new Session(counting);
  session.setBreakpoints([lineOf(session, 'loop again')]);
  expect(() => session.run(10, { kind: 'label', label: 'nowhere' })).toThrow('no label nowhere');
  expect(session.run(1000, { kind: 'end' })).toBe('end');
});

test('a run stops at a given virtual time', () => {
  const session = new Session(bootProgram('jmp $'));
  expect([session.run(Infinity, undefined, 0.001), session.position]).toEqual(['budget', 10_000]);
});

test('a fault that comes back for ever stops the run', () => {
  expect(new Session(bootProgram('ud2')).run(1_000_000)).toBe('stuck');
});

describe.each([
  ['INT 13h', 'mov ax, 0x0201\nmov cx, 2\nxor dx, dx\nmov bx, 0x3000\nint 0x13'],
  [
    'the ATA port',
    'mov dx, 0x1F2\nmov ax, 0x0101\nout dx, ax\nmov dx, 0x1F6\nmov ax, 0x20E0\nout dx, ax\nmov dx, 0x1F0\nmov di, 0x3000\nmov cx, 256\nrep insw',
  ],
  [
    'a copy',
    'mov ax, 0x0201\nmov cx, 2\nxor dx, dx\nmov bx, 0x1000\nint 0x13\nmov si, bx\nmov di, 0x3000\nmov cx, 256\nrep movsw',
  ],
])('code that came through %s', (_, load) => {
  const program = bootProgram(`${load}
        jmp 0x300:0
        times 512 - ($ - $$) db 0
        mov ax, 0x1234
there:  mov bx, 0x5678
        hlt`);

  test('has its source lines and its breakpoints, on the first run and on a replay', () => {
    const session = new Session(program);
    for (const pass of ['first', 'replay']) {
      session.seek(0);
      expect(session.run(1000, { kind: 'label', label: 'there' }), pass).toBe('goal');
      expect(session.machine.codeAddress).toBe(0x3003);
      expect(session.currentLine).toEqual(lineOf(session, 'there:'));
      session.run(1000);
    }
  });
});

test('a segment register tells the step and line that loaded it', () => {
  const session = new Session(comProgram('mov ax, 5\nmov es, ax\nnop\nhlt'));
  session.run(3);
  expect(session.loadedAt('es')).toEqual({ step: 1, source: lineOf(session, 'mov es') });
  expect([session.loadedAt('ds'), session.position]).toEqual([undefined, 3]);
});

test('a binary is told from a source by its name or its signature', () => {
  const sector = new Uint8Array(512);
  sector.set([0x55, 0xaa], 510);
  const text = new TextEncoder().encode('MZ equ 1');
  expect(binaryKindOf('A.COM', text)).toBe('com');
  expect(binaryKindOf('renamed.com', Uint8Array.of(0x4d, 0x5a, 0))).toBe('exe');
  expect(binaryKindOf('boot', sector)).toBe('boot');
  expect(binaryKindOf('lab', text)).toBeUndefined();
});
