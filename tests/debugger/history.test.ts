import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Session } from '../../src/lib/debugger/session';
import { assembled, bootProgram, comProgram } from '../pc/programs';

const kernel = assembled(readFileSync('tests/diagnosis/kernel.asm', 'utf8'), 'boot');

/** Uses the BIOS, DOS, the timer, the clock, the keyboard, the speaker and self-modifying code. */
const busy = comProgram(`
        mov al, 0x34
        out 0x43, al
        mov al, 90
        out 0x40, al
        mov al, 0
        out 0x40, al
again:  mov ah, 6
        mov dl, 0xFF
        int 0x21
        add [patch + 1], al
patch:  mov dl, 'a'
        mov ah, 2
        int 0x21
        in al, 0x40
        out 0xE9, al
        out 0x61, al
        mov di, 0x4000
        mov cx, 300
        rep stosw
        hlt
        jmp again`);

/** Everything about the machine, with memory as the pages that are not blank. */
function stateOf({ machine }: Session) {
  const { memory, ...rest } = machine.snapshot();
  const blank = memory.pages[0xf00];
  const pages = memory.pages.map((page) =>
    page === blank || !page.some(Boolean) ? '' : Buffer.from(page).toString('latin1'),
  );
  return { ...rest, a20: memory.a20, pages: pages.join('|') };
}

describe.each([
  ['a paged kernel', kernel, 7000],
  ['a DOS program', busy, 40_000],
])('in %s', (_, program, length) => {
  const step = fc.integer({ min: 0, max: length });

  test('going back n steps and forward again gives the identical machine', () => {
    const session = new Session(program);
    const input = fc.constantFrom(
      () => session.pressKey('x'),
      () => session.edit({ kind: 'memory', physical: 0x9000, bytes: [7] }),
      () => session.edit({ kind: 'register', register: 'edi', value: 5 }),
    );
    const property = fc.property(
      fc.array(fc.tuple(step, input), { maxLength: 3 }),
      step,
      step,
      (inputs, target, back) => {
        session.reset();
        for (const [at, make] of inputs) {
          session.seek(at);
          make();
        }
        session.seek(target);
        const { position } = session;
        const before = stateOf(session);
        session.seek(position - back);
        session.preview();
        for (let count = 0; count < 20 && session.position < position; count++) session.step();
        session.seek(position);
        expect(stateOf(session)).toEqual(before);
      },
    );
    fc.assert(property, { seed: 386, numRuns: 40 });
  });

  test('slices, observed steps and previews lead where one fast run does', () => {
    const whole = new Session(program, { keys: 'abc' });
    whole.run(length);
    const property = fc.property(
      fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1 }),
      (slices) => {
        const sliced = new Session(program, { keys: 'abc' });
        for (let turn = 0; sliced.position < whole.position; turn++) {
          sliced.preview();
          sliced.step();
          sliced.run(Math.min(slices[turn % slices.length] + 50, whole.position - sliced.position));
        }
        expect(stateOf(sliced)).toEqual(stateOf(whole));
        expect(sliced.timeline()).toEqual(whole.timeline());
        expect(sliced.exceptions).toEqual(whole.exceptions);
      },
    );
    fc.assert(property, { seed: 486, numRuns: 5 });
  });
});

test('a preview shows the step that follows', () => {
  const session = new Session(kernel);
  session.run(Infinity, { kind: 'exception' });
  expect(session.exceptions).toEqual([]);
  expect(session.preview()).toEqual(session.step());
  expect(session.exceptions).toMatchObject([{ vector: 14, errorCode: 6, rule: 'page-present' }]);
});

test('an edit drops the future, and undoing it brings the first outcome back', () => {
  const session = new Session(bootProgram('mov al, 1\nadd al, 1\nout 0xE9, al\nhlt'));
  session.run(100);
  session.seek(1);
  session.edit({ kind: 'register', register: 'eax', value: 0x40 });
  expect(session.furthest).toBe(1);
  session.run(100);
  expect(session.machine.debugOutput).toBe('A');
  session.undoEdit();
  expect([session.position, session.edits]).toEqual([1, []]);
  session.run(100);
  expect(session.machine.debugOutput).toBe('\x02');
});

test('checkpoints of a run that keeps rewriting memory stay within their budget', () => {
  const session = new Session(bootProgram('again: inc word [0x1000]\njmp again'));
  const { snapshots } = session.history;
  const { state } = snapshots.all[0];
  for (let count = 1; count <= 300; count++) {
    const page = new Uint8Array(0);
    const pages = state.memory.pages.map((old, index) => (index < 1000 ? page : old));
    snapshots.add({ step: snapshots.due, state: { ...state, memory: { ...state.memory, pages } } });
  }
  const steps = snapshots.all.map(({ step }) => step);
  expect(steps.length * 1000 * 4096).toBeLessThan(150e6);
  expect(steps[1] - steps[0]).toBeGreaterThan(steps.at(-2)! - steps.at(-3)!);
});

describe('the timeline', () => {
  test('shows the return to real mode that a reset makes', () => {
    const session = new Session(
      assembled(
        `org 7C00h
         cli
         mov dword [cs:467h], back      ; where the BIOS resumes, with shutdown code 0Ah
         mov al, 0Fh
         out 70h, al
         mov al, 0Ah
         out 71h, al
         mov eax, cr0
         or al, 1
         mov cr0, eax
         mov al, 0FEh
         out 64h, al
         jmp $
   back: cli
         hlt`,
        'boot',
      ),
    );
    session.run(10_000);
    expect(session.timeline().spans).toMatchObject([
      { mode: 'real', to: 9 },
      { mode: 'protected', from: 9, to: 11 },
      { mode: 'real', from: 11 },
    ]);
  });

  test('has a span for each mode, ring and task, and marks', () => {
    const session = new Session(kernel);
    session.run(Infinity);
    const { spans, marks } = session.timeline();
    expect(spans.slice(0, 5).map(({ mode, cpl, task }) => `${mode} ${cpl} ${task}`)).toEqual([
      'real 0 0',
      'protected 0 0',
      'protected 0 40',
      'protected 3 40',
      'protected 0 40',
    ]);
    // Eleven instructions, and two in the BIOS.
    expect([spans[1].from, spans.at(-1)?.to]).toEqual([13, session.position]);
    expect(marks.map(({ vector }) => vector)).toEqual([0x13, 14, 0x40, 0x40, 0x40]);
  });

  test('stays small and keeps its long spans when the mode changes all the time', () => {
    const session = new Session(
      bootProgram(`
        mov al, 0
        mov ecx, 50000
again:  xor al, 1
        movzx ebx, al
        mov cr0, ebx
        loop again, ecx
        jmp $`),
    );
    session.run(400_000);
    const { spans } = session.timeline();
    expect(spans.length).toBeLessThan(5000);
    expect(spans.at(-1)).toMatchObject({ mode: 'real', to: 400_000 });
    expect(spans.at(-1)?.from).toBeLessThanOrEqual(200_001);
  });
});
