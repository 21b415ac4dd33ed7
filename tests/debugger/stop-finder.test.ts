import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eventsOf } from '../../src/lib/cpu/trace';
import type { Watch } from '../../src/lib/debugger/breakpoints';
import { runBackwards } from '../../src/lib/debugger/run-backwards';
import { Session } from '../../src/lib/debugger/session';
import type { StepTrace } from '../../src/lib/debugger/step-trace';
import { IS_FULL_RUN } from '../full-run';
import { bootProgram, comProgram } from '../pc/programs';
import { finderOf, lineOf, nextStop, previousStop, stopsSession } from './stopping';

const range = (start: number, length: number) => Array.from({ length }, (_, at) => start + at);

const onData = (label: string, access: 'write' | 'any', more = {}): Watch => ({
  ...{ kind: 'data', name: label, label, offset: 0, access },
  ...more,
});

function stepsOf(next: () => { step: number } | undefined, most = Infinity) {
  const steps = [];
  for (let stop; steps.length < most && (stop = next());) steps.push(stop.step);
  return steps;
}

/** The bytes that a step read and wrote, by its trace, which no breakpoint uses. */
function bytesUsed({ events, pcEvents }: StepTrace) {
  const read: number[] = [];
  const written = pcEvents.flatMap((event) =>
    event.kind === 'service' ? event.writes.flatMap((it) => range(it.physical, it.length)) : [],
  );
  for (const { pages, purpose, write, physical, bytes } of eventsOf(events, 'access')) {
    for (const entry of pages.flatMap((page) => (page.tlb === 'hit' ? [] : page.entries))) {
      read.push(...range(entry.address, 4));
      if (entry.bitsSet) written.push(entry.address);
    }
    // The program maps each page to itself, so an access is one range even across two pages.
    if (purpose !== 'fetch') (write ? written : read).push(...range(physical!, bytes.length));
  }
  return { read, written };
}

test('forwards, backwards and single stepping find the same stops', () => {
  const session = stopsSession();
  const { cpu, memory } = session.machine;
  const at = (label: string) => session.addressOf(label)!;
  const meanings: Record<string, () => unknown> = {
    '': () => true,
    'ebx & 1': () => cpu.ebx & 1,
    'ecx < 3 && cpl == 3': () => cpu.ecx < 3 && cpu.cpl === 3,
    'variable("total") > 9': () => memory.read(at('total'), 4) > 9,
    cpl: () => cpu.cpl,
    'ebx / 4': () => Math.floor(cpu.ebx / 4),
  };
  const state = () => ({
    line: cpu.repeating || session.end ? undefined : session.currentLine,
    values: Object.fromEntries(Object.entries(meanings).map(([text, read]) => [text, read()])),
  });
  const states = [{ ...state(), read: [] as number[], written: [] as number[] }];
  while (!session.end) states.push({ ...bytesUsed(session.step()), ...state() });
  expect(session.exceptions.length).toBe(12);
  expect(memory.read(at('ticks'), 2)).toBeGreaterThan(3);

  const condition = fc.constantFrom(...Object.keys(meanings).slice(0, 4));
  const lines = ['again:', 'rep  movsd', 'inner:', 'int  0x30', '[0x20FFE]', 'timer:', 'mend:'];
  const places = [
    ...['total', 'limit', 'same', 'ticks', 'buffer', 'copy', 'gdt', 'kernel_tss'].map(at),
    ...[at('gdt') + 0x20, at('idt') + 0x30 * 8, 0x10000, 0x11080, 0x20ff8, 0x7fff0, 0x8ffe0],
  ];
  const property = fc.property(
    fc.uniqueArray(fc.record({ text: fc.constantFrom(...lines), condition }), {
      maxLength: 2,
      selector: ({ text }) => text,
    }),
    fc.array(
      fc.record({
        offset: fc.tuple(fc.constantFrom(...places), fc.nat(7)).map(([a, b]) => a + b),
        length: fc.constantFrom(1, 2, 4, 9),
        access: fc.constantFrom('write' as const, 'any' as const),
        condition,
      }),
      { maxLength: 2 },
    ),
    fc.subarray(['cpl', 'ebx / 4'], { maxLength: 1 }),
    fc.constantFrom(61, 997, 25_000),
    (onLines, data, values, slice) => {
      const marked = onLines.map((it) => ({ ...lineOf(session, it.text), ...it }));
      const expected = range(1, states.length - 1).filter((step) => {
        const { line, read, written, values: now } = states[step];
        const isOn = (it: (typeof marked)[0]) => it.file === line?.file && it.line === line.line;
        const isUsed = ({ offset, length, access }: (typeof data)[0]) =>
          [...written, ...(access === 'any' ? read : [])].some(
            (byte) => byte >= offset && byte < offset + length,
          );
        return (
          [...marked.filter(isOn), ...data.filter(isUsed)].some((it) => now[it.condition]) ||
          values.some((text) => now[text] !== states[step - 1].values[text])
        );
      });
      session.reset();
      session.setBreakpoints(marked);
      const finder = finderOf(session, [
        ...data.map((it) => ({ kind: 'data' as const, name: '', ...it })),
        ...values.map((expression) => ({ kind: 'value' as const, expression, stops: true })),
      ]);
      expect(stepsOf(() => nextStop(finder, slice))).toEqual(expected);
      const most = IS_FULL_RUN ? 40 : 6;
      const earlier = expected.filter((step) => step < session.position).toReversed();
      const backwards = stepsOf(() => {
        const stop = previousStop(finder, slice * 8);
        expect(session.position).toBe(stop?.step ?? 0);
        return stop;
      }, most);
      expect(backwards).toEqual(earlier.slice(0, most));
    },
  );
  fc.assert(property, { seed: 14, numRuns: IS_FULL_RUN ? 30 : 6 });
});

test('DOS reads for the program, and neither a fetch nor an edit is an access', () => {
  const session = new Session(
    comProgram('code: mov ah, 9\nmov dx, text\nint 0x21\nint 0x20\ntext: db "Hi$"'),
  );
  session.step();
  session.edit({ kind: 'memory', physical: session.addressOf('text')!, bytes: [0x68] });
  session.seek(0);
  const finder = finderOf(session, [onData('code', 'any'), onData('text', 'any')]);
  expect(nextStop(finder)).toMatchObject({ access: { isWrite: false, length: 3 } });
  expect(session.machine.screen().join('')).toContain('hi');
  expect(nextStop(finder)).toBeUndefined();
});

test('a variable is watched where the BIOS loads it later', () => {
  const session = new Session(
    bootProgram(`mov ax, 0x0201\nmov cx, 2\nxor dh, dh\nmov bx, 0x9000\nint 0x13
      inc byte [0x7E00]\ninc byte [0x9000]\nafter: cli\nhlt
      times 510 - ($ - $$) db 0\ndw 0xAA55\nlater: db 5`),
  );
  const finder = finderOf(session, [onData('later', 'write')]);
  const stop = nextStop(finder);
  expect(session.currentLine).toEqual(lineOf(session, 'after:'));
  expect([nextStop(finder), previousStop(finder), previousStop(finder)]).toEqual([
    ...[undefined, stop, undefined],
  ]);
});

test('a step over passes a false condition, and stops at the first line of the procedure', () => {
  const session = new Session(comProgram('call work\ncall work\nint 0x20\nwork: inc bx\nret'));
  session.setBreakpoints([{ ...lineOf(session, 'work:'), condition: 'bx == 1' }]);
  const finder = finderOf(session);
  const goal = { kind: 'step-over' } as const;
  const over = (): unknown[] => {
    const reason = session.run(99, goal, undefined, finder);
    return reason === 'budget' ? over() : [reason, session.position];
  };
  expect([over(), over()]).toEqual([
    ['goal', 3],
    ['breakpoint', 4],
  ]);
});

test('a condition that looks at the next step makes no access of its own', () => {
  const session = new Session(comProgram('inc byte [it]\ninc byte [it]\nnop\nint 0x20\nit: db 0'));
  const finder = finderOf(session, [onData('it', 'write', { condition: 'next.fault == none' })]);
  expect(stepsOf(() => nextStop(finder))).toEqual([1, 2]);
});

test('a search backwards that is given up has passed no stop', () => {
  const session = new Session(
    comProgram('inc byte [it]\nmov cx, 9000\nloop $\nint 0x20\nit: db 0'),
  );
  session.seek(9000);
  const job = runBackwards(finderOf(session, [onData('it', 'write')]));
  const seen = [session.position];
  while (!job.next(500).done) seen.push(session.position);
  expect(seen).toEqual(seen.toSorted((a, b) => b - a));
  expect([seen.at(-1)! > 1, new Set(seen).size > 2, session.position]).toEqual([true, true, 1]);
});
