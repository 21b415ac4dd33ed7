import { describe, expect, test } from 'vitest';
import { parseProse, textOfProse } from '../../src/lib/exercise/prose';
import { compileQuiz, QuizError } from '../../src/lib/exercise/quiz/compile';
import { judgeCode, judgeState } from '../../src/lib/exercise/quiz/fix';
import { judgeChoice, judgeFault, judgeValue } from '../../src/lib/exercise/quiz/judge';
import type { CodeTask, Quiz, StateTask, Verdict } from '../../src/lib/exercise/quiz/quiz';
import { readAnswer } from '../../src/lib/exercise/quiz/read-answer';
import { describeCommonMistake } from '../../src/lib/exercise/quiz/common-mistakes';
import { GP, NP, PF } from '../../src/lib/x86/exceptions';
import { kernel } from './kernel';

function quiz<Kind extends Quiz['kind']>(kind: Kind, ...lines: string[]) {
  const body = ['ask: Well?', ...lines].join('\n');
  return compileQuiz({ kind, body }, (id) => (id ? undefined : kernel)) as Extract<
    Quiz,
    { kind: Kind }
  >;
}

const said = ({ result, message }: Verdict) => `${result}: ${textOfProse(message)}`;

describe('reading an answer', () => {
  test.each([
    '1F',
    '0x1F',
    '1Fh',
    '0000001f',
    ' 0X1f ',
    '01FH',
    '$1f',
    '0000 001F',
    '0000_001f',
    '１Ｆ',
    '0х1F',
    '1F.',
  ])('%s is hex 1F', (typed) => expect(readAnswer(typed, 'hex')).toMatchObject({ value: 0x1fn }));

  test.each([
    ['АВСЕ', 'hex', 0xabcen],
    ['авсе', 'hex', 0xabcen],
    ['0B10', 'hex', 0xb10n],
    ['10b', 'hex', 0x10bn],
    ['00CF9A000000FFFF', 'hex', 0x00cf9a000000ffffn],
    ['4,096', 'decimal', 4096n],
    ['0x10', 'decimal', 16n],
    ['1001 1010', 'binary', 0x9an],
  ] as const)('%s is read where %s is asked', (typed, format, value) => {
    expect(readAnswer(typed, format)).toMatchObject({ value });
  });

  test.each([
    ['', 'hex', /Type a number/],
    ['0x', 'hex', /Type a number/],
    ['1O', 'hex', /letter O/],
    ['1G', 'hex', /“G” is not a hex digit/],
    ['8:10', 'hex', /one number/],
    ['1F', 'decimal', /start with 0x/],
    ['102', 'binary', /binary digit/],
  ] as const)('"%s" is explained', (typed, format, problem) => {
    expect(readAnswer(typed, format)).toEqual({ problem: expect.stringMatching(problem) });
  });
});

test.each([
  ['31', 0x1f, /right number in decimal/],
  ['10000', 0xffff, /off by one/],
  ['44332211', 0x11223344, /order of memory/],
  ['5', 0x28, /factor of 8/],
  ['205', 0x205000, /factor of 4096/],
  ['5234', 0x205234, /low 16 bits/],
  ['206234', 0x205234, /last three hex digits are right/],
  ['9A', 0x92, /bit 3/],
])('%s for %i is a slip with a name', (digits, right, message) => {
  const editedRun = { digits, value: BigInt(`0x${digits}`), right: BigInt(right), groups: [] };
  expect(describeCommonMistake({ ...editedRun, format: 'hex' })).toMatch(message);
});

test('a value comes from the machine, and each wrong answer gets its own words', () => {
  const it = quiz(
    'value',
    'at: store',
    'answer: physical(ds:0x1234)',
    'wrong: linear(ds:0x1234)',
    'because: That is *linear*:',
    '  a #PF may follow.',
    'hint: Walk.',
    'explain: Yes.',
  );
  expect(said(judgeValue(it, '205234h'))).toBe('right: Yes.');
  expect(said(judgeValue(it, '401234'))).toBe('wrong: That is linear: a #PF may follow.');
  expect(said(judgeValue(it, '77'))).toBe('wrong: Walk.');
  expect(judgeValue(it, 'dunno').result).toBe('unreadable');
});

test('a point may be a later visit, or lie after its instruction', () => {
  expect(quiz('value', 'at: map#3', 'answer: eax').answer).toBe('0x2007');
  expect(quiz('value', 'after: load', 'answer: ax').answer).toBe('0x3344');
});

test('a fault quiz names the bit of the error code that differs', () => {
  const it = quiz(
    'fault',
    'at: store',
    'wrong: #GP',
    'because: Pages.',
    'wrong: #PF(6)',
    'because: Present.',
  );
  expect(judgeFault(it, PF, '7').result).toBe('right');
  expect(said(judgeFault(it, PF, '5'))).toMatch(/^wrong: The exception is right.*W\/R \(bit 1\)/);
  expect(said(judgeFault(it, PF, '6'))).toBe('wrong: Present.');
  expect(said(judgeFault(it, GP, '0'))).toBe('wrong: Pages.');
  expect(said(judgeFault(it, NP, '0'))).toMatch(/not with #NP.*P = 0/);
  expect(judgeFault(it, undefined, '').result).toBe('wrong');
  expect(judgeFault(it, PF, '').result).toBe('unreadable');
  expect(judgeFault(quiz('fault', 'at: store', 'code: no'), PF, '').result).toBe('right');
  expect(judgeFault(quiz('fault', 'at: load'), undefined, '').result).toBe('right');
});

test('the machine picks the right option', () => {
  const it = quiz(
    'choice',
    'at: handler',
    'option: 3',
    'when: cpl == 3',
    'because: No.',
    'option: 0',
    'when: cpl == 0',
  );
  expect([0, 1, undefined].map((index) => judgeChoice(it, index).result)).toEqual([
    'wrong',
    'right',
    'unreadable',
  ]);
});

describe('make it work', () => {
  const GOALS = [
    'after: store',
    'goal: Stored',
    'when: dword(0x401234) == ebx',
    'goal: In ring 3',
    'when: cpl == 3',
  ];
  const machine = { program: kernel };

  test('by code, in any way that meets the goals', () => {
    const it = quiz('fix', 'edit: entry', 'replace: 0x205005', 'with: 0x205007', ...GOALS);
    const judge = (text: string) => judgeCode(it, it.task as CodeTask, machine, text);
    expect(judge('mov eax, 0x300007\nmov [0x12004], eax').result).toBe('right');
    expect(judge('mov dword [0x12004], 0x205003')).toMatchObject({
      result: 'wrong',
      met: [false, false],
    });
    expect(said(judge('jmp $'))).toMatch(/^wrong: .*reach store.*still running/);
    expect(said(judge('lidt [0x600]\nud2'))).toMatch(/^wrong: .*shuts down after #UD on line 30/);
    expect(said(judge('move eax, 1'))).toMatch(/^unreadable: Line 29 /);
  });

  test('by state, typed or edited in the machine', () => {
    const it = quiz(
      'fix',
      'from: store',
      'field: R/W',
      'place: pte(0x401234).rw',
      'fix: 1',
      ...GOALS,
    );
    const judge = (typed: string, edits = []) =>
      judgeState(it, it.task as StateTask, machine, [typed], edits);
    expect(['1', '0', '2', 'x'].map((typed) => judge(typed).result)).toEqual([
      'right',
      'wrong',
      'unreadable',
      'unreadable',
    ]);
    const byHand = { step: it.step, edit: { kind: 'memory', physical: 0x12004, bytes: [7] } };
    expect(judge('0', [byHand] as never).result).toBe('right');
  });
});

test.each([
  ['guess', [], 0, /value, fault, choice, fix/],
  ['value', ['at: store'], 0, /answer/],
  ['value', ['at: store', 'anwser: eax'], 3, /Did you mean answer/],
  ['value', ['at: stoer', 'answer: eax'], 2, /Did you mean store/],
  ['value', ['at: grab', 'answer: eax'], 2, /reach grab, but it halts/],
  ['value', ['at: store', '', 'answer: ds.bse'], 4, /column 4.*Did you mean base/],
  ['value', ['at: store', 'answer: 0x1234'], 3, /not a constant/],
  [
    'value',
    ['at: store', 'answer: cpl', 'wrong: ds.rpl', 'because: x'],
    4,
    /like the right answer/,
  ],
  ['value', ['at: store', 'answer: cpl', 'because: x'], 4, /belongs after wrong/],
  ['value', ['at: store', 'answer: cpl', 'machine: other'], 4, /no machine other/],
  ['value', ['at: store', 'answer: 1 + gdt'], 3, /For the label, write @gdt/],
  ['fault', ['at: store', 'wrong: #PF', 'because: x'], 3, /raises #PF\(7\)/],
  ['choice', ['at: store', 'option: a', 'option: b'], 2, /Exactly one/],
  [
    'fix',
    ['edit: entry', 'replace: 0x205005', 'with: 0', 'at: end', 'goal: g', 'when: cpl == 0'],
    0,
    /met before/,
  ],
  [
    'fix',
    ['edit: entry', 'replace: 0x205005', 'with: 0', 'at: end', 'goal: g', 'when: cpl == 3'],
    0,
    /model fix misses/,
  ],
  [
    'fix',
    ['edit: entry', 'replace: nop', 'with: 0', 'at: end', 'goal: g', 'when: cpl'],
    3,
    /not 0 times/,
  ],
  [
    'fix',
    ['from: load', 'field: f', 'place: cpl', 'at: end', 'goal: g', 'when: cpl'],
    4,
    /cannot be changed/,
  ],
])('a bad %s quiz is refused with its line: %j', (kind, lines, line, message) => {
  expect(() => quiz(kind as never, ...lines)).toThrow(QuizError);
  expect(() => quiz(kind as never, ...lines)).toThrow(
    expect.objectContaining({ line, message: expect.stringMatching(message) }),
  );
});

test('HTML, images and script links in an exercise stay text', () => {
  const markdown =
    '<img src=x onerror=alert(1)> [a](javascript:alert(1)) ![b](//c) [d](//e) 1 < 2 & `<b>`';
  const prose = parseProse(`Read ${markdown} [ok](/labs/)`);
  expect(textOfProse(prose)).toBe(`Read ${markdown.replaceAll('`', '')} ok`);
  expect(JSON.stringify(prose).match(/"href":"[^"]*"/g)).toEqual(['"href":"/labs/"']);
  expect(textOfProse(parseProse(`${'>'.repeat(20_000)} deep`))).toContain('deep');
});
