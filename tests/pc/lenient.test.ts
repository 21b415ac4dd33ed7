import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';
import { Session } from '../../src/lib/debugger/session';
import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import { parseLab } from '../../src/lib/exercise/lab/parse-lab';
import { PLACES_PER_RULE } from '../../src/lib/pc/violation-log';
import { assembleWorld } from '../cpu/in-ring';

const SOURCE = readFileSync('tests/pc/short-limits.asm', 'utf8');
const PROGRAM = assembleText(SOURCE).program!;
const lineOf = (label: string) =>
  SOURCE.split('\n').findIndex((line) => line.startsWith(`${label}:`)) + 1;
/** Seventeen instructions come before `fill`. */
const FIRST_VIOLATION = 17;

const listOf = ({ violations }: Session) =>
  violations.map(({ rule, source, step, count }) => [rule, source?.line, step, count]);

function ended() {
  const session = new Session(PROGRAM, { lenient: true });
  session.run(1000);
  return session;
}

/** Runs `code` for a number of steps in ring 0 of the tests' world. */
function inWorld(code: string, before: string, steps: number) {
  const lines = (text: string) => text.replaceAll(';', '\n');
  const { program, symbol } = assembleWorld(0, lines(code), lines(before));
  const session = new Session(program, { lenient: true });
  session.edit({ kind: 'memory', physical: 0x7c00, bytes: [...program.bytes] });
  while (session.machine.codeAddress !== symbol('case')) session.step();
  session.run(steps);
  return session;
}

describe('a program with a short segment', () => {
  const WHOLE_LIST = [
    ['access-limit', lineOf('fill'), FIRST_VIOLATION, 4],
    ['access-limit', lineOf('last'), FIRST_VIOLATION + 4 * 3, 1],
  ];

  test('crashes unless the machine is asked to be lenient', () => {
    const session = new Session(PROGRAM);
    session.run(1000);
    expect([session.end, session.exceptions[0].step]).toEqual(['shutdown', FIRST_VIOLATION]);
    expect(session.violations).toEqual([]);
  });

  test('runs to its end, with one violation for each instruction', () => {
    const session = ended();
    expect([session.end, session.machine.screen()[0].trim()]).toEqual(['exit', 'done']);
    expect(session.exceptions).toEqual([]);
    expect(listOf(session)).toEqual(WHOLE_LIST);
    expect(session.violations[0].message).toMatch(/limit 00FF\? No: #GP\(0\)$/);
  });

  test('has the violations of the steps so far, however it got there', () => {
    const session = ended();
    session.seek(FIRST_VIOLATION + 4);
    session.preview();
    expect(listOf(session)).toEqual([['access-limit', lineOf('fill'), FIRST_VIOLATION, 2]]);
    session.seek(FIRST_VIOLATION);
    const failed = session.preview().events.filter((e) => e.kind === 'check' && !e.passed);
    expect(failed).toMatchObject([{ rule: 'access-limit', fault: null }]);
    expect(listOf(session)).toEqual([]);
    while (!session.end) session.step();
    expect(listOf(session)).toEqual(WHOLE_LIST);
  });

  test('forgets the violations that an edit takes away', () => {
    const session = ended();
    session.seek(FIRST_VIOLATION);
    session.edit({ kind: 'register', register: 'ecx', value: 1 });
    session.run(1000);
    expect(listOf(session).map((entry) => entry[3])).toEqual([1, 1]);
  });

  test('gets no mark, even from a lab that asks for leniency', () => {
    const stored = JSON.parse(readFileSync('tests/exercise/lab-v1.json', 'utf8'));
    const checks = [{ title: 'It exits', script: 'run to end\nexpect shows("done")' }];
    const checker = new LabChecker({ ...parseLab({ ...stored, checks }), lenient: true } as never);
    const mended = SOURCE.replace('0x00009200000000FF', '0x000092000000FFFF');
    const passes = (source: string) => checker.check(assembleText(source).program).passed;
    expect([passes(mended), passes(SOURCE)]).toEqual([true, false]);
  });
});

test('each use of a bad gate is counted, also once the fast path has seen it', () => {
  const { violations } = inWorld(
    'mov ecx, 50; .again: int VECTOR; loop .again; jmp done; .handler: iretd',
    'mov word [idt + VECTOR * 8], case.handler; mov byte [IDT_ACCESS(VECTOR)], 0x0E',
    1000,
  );
  expect(violations).toMatchObject([{ rule: 'idt-gate-present', count: 50 }]);
});

test('a bad gate of a hardware interrupt is one violation, whatever it interrupts', () => {
  const { violations } = inWorld(
    'sti; times 3 hlt; cli; jmp done; .handler: mov al, 0x20; out 0x20, al; iretd',
    'mov word [idt + 8 * 8], case.handler; mov byte [IDT_ACCESS(8)], 0x0E; mov al, 0xFE; out 0x21, al',
    1000,
  );
  expect(violations).toMatchObject([{ vector: 8, source: undefined, count: 3 }]);
});

test('the list is bounded, and one rule does not crowd out another', () => {
  const { violations, machine } = inWorld(
    `jmp CODE:.far; .far: times ${PLACES_PER_RULE + 50} nop; mov [cs:buffer], al`,
    'mov word [LIMIT(CODE)], 0xFF',
    PLACES_PER_RULE + 52,
  );
  const rules = violations.map(({ rule }) => rule);
  expect(rules.filter((rule) => rule === 'fetch-limit')).toHaveLength(PLACES_PER_RULE);
  expect(rules).toContain('access-writable');
  expect(machine.violationLog!.truncated).toBe(true);
});
