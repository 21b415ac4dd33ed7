/** Loops, restarts and whole-effect conditions in check scripts, and whom a failure names. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Session } from '../../src/lib/debugger/session';
import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import { parseLab } from '../../src/lib/exercise/lab/parse-lab';
import { replayEdits } from '../../src/lib/exercise/replay';
import { readLab } from '../../src/markdown/labs';
import { KERNEL } from './kernel';
import { rewrite } from './labs/rewrite';

const STORED = JSON.parse(readFileSync('tests/exercise/lab-v1.json', 'utf8'));
const IDLE = 'org 100h\njmp $';

/** The lines of the script are written with " / " between them. */
function labOf(script: string, rounds = 1) {
  return parseLab({
    ...STORED,
    checks: [{ title: 'It', rounds, script: script.replaceAll(' / ', '\n') }],
  });
}

function failureOf(source: string, script: string, rounds = 1) {
  const checker = new LabChecker(labOf(script, rounds));
  return checker.check(checker.assemble(source).program).checks[0].failure;
}

describe('a script', () => {
  test.each([
    'let sum = 0 / for a in list(1, 2) / for b in range(3, 5) / let sum = sum + a * b / end / end / expect sum == 36',
    'for a in range(1, 0) / expect false / end',
    'set bx = 7 / step 5 / let kept = bx / restart / expect steps == 0 && bx == 0 && kept == 7',
    'restart at 0x2345 / expect cs == 0x2345 / restart / expect cs == 0x800',
    'for a in list(1, 2) / stop if a == 2 / expect a == 1 / end / expect false',
    'stop on exception / set bx = 0 / set word(cs:eip) = 0xF3F7 / step / expect false',
    'fill 300 bytes at 0x50000 / expect all(range(0x50000, 0x5012B), at => byte(at) & 1) && byte(0x5012C) == 0',
    'let old = region(0x50000, 8) / set word(0x50007) = 0x101 / expect old.changes.length == 1 && old.changes[0] == 0x50007',
    'assemble at 0x400 / mov cx, {2 + 3} / again: add bx, cx / loop again / ret / end / set bx = 0 / call 0x400 / expect bx == 15',
    'execute nop / expect flags preserved',
    'set al = 0x0C / execute out 0x61, al / expect pc.port61 == 0x0C',
    'set dword(0xB8000) = 0x11420741 / expect visible(0, 0, 1) && !visible(0, 0, 2)',
  ])('passes: %s', (script) => expect(failureOf(IDLE, script)).toBeUndefined());

  test.each([
    ['for a in list(1, 2) / expect a == 1 else It is {a}. / end', 'It is 2.'],
    ['stop if false / expect false else Reached.', 'Reached.'],
    ['stop on exception / step / expect false else Reached.', 'Reached.'],
    ['execute cmc / expect flags preserved', 'EFLAGS should come back unchanged.'],
    [
      'restart at 0x2345 / expect false else No.',
      'DOS loaded the program at segment 2345h this time. No.',
    ],
    ['restart at 1 / expect true', 'The check should name a segment from 0800h to 8000h.'],
    [
      'for a in range(1, 9999) / expect true / end',
      'The check is too long: a round has at most 5,000 commands.',
    ],
    [
      'fill 1 << 40 bytes at 0 / expect true',
      'The check is too long: a round has at most 1,048,576 filled or assembled bytes.',
    ],
    ['expect region(0xFFFFFF, 2).changes.length else No.', 'No. A region has to lie in RAM.'],
  ])('fails: %s', (script, message) => expect(failureOf(IDLE, script)?.message).toBe(message));

  test.each([
    [
      'step / for a in list(1) / expect a',
      /line 2, column 1: This block needs a line that says end/,
    ],
    ['for a in list(1) / expect b / end', /line 2, column 8: Unknown name b/],
    ['for a in 5 / expect a / end', /This is a number, and a list is needed/],
    [
      'let b = 1 / for a in list(1) / expect b / let b = "x" / end',
      /makes b text, but it was a number/,
    ],
    ['for a in list(1) / step / end', /judges nothing/],
    ['assemble at 0 / mov cs / end / expect true', /does not assemble/],
  ])('is refused: %s', (script, message) => expect(() => labOf(script)).toThrow(message));

  test('runs the lines below `once` in the last round only', () => {
    const drawn = (script: string, rounds: number) =>
      failureOf(IDLE, `let a = random(0, 0xFFFFFFFF) / ${script}`, rounds)!.message;
    const first = drawn('expect false else {a}', 3);
    expect(drawn('once / expect false else {a}', 1)).toBe(first);
    expect(drawn('once / expect false else {a}', 3)).not.toBe(first);
  });

  test('excuses an exception on a way that an earlier check has already failed to go', () => {
    const lab = labOf('run to end');
    const [check] = lab.checks;
    const checks = [check, { ...check, script: 'stop on exception\nrun to end' }];
    const checker = new LabChecker({ ...lab, maxSteps: 100, checks });
    const { program } = checker.assemble(
      'org 100h\nxor ax, ax\nmov es, ax\nmov word [es:0], idle\nmov [es:2], cs\ndiv ax\nidle: jmp $',
    );
    expect(checker.check(program).checks.map(({ passed }) => passed)).toEqual([false, true]);
  });

  test('sees every page whose frame or rights changed, and no accessed bit', () => {
    const script =
      'run to load / let old = pageMap() / step / set pte(0x401000).rw = 1 / set pte(0x5000).p = 0 / expect false else {old.changes.length} {old.changes[0]} {old.changes[1]}';
    expect(failureOf(KERNEL, script)?.message).toBe('2 5000h 401000h');
  });

  test('knows the middle of an instruction from its start', () => {
    const source = 'org 100h\nmov ax, 1\ntimes 2 xor bx, bx';
    const script =
      'for at in list(0x100, 0x101, 0x103, 0x105, 0x106, 0x900) / set eip = at / expect instruction.inSource == (at == 0x100 || at == 0x103 || at == 0x105) / end';
    expect(failureOf(source, script)).toBeUndefined();
  });

  test('knows printed code from a control character that was meant', () => {
    const print = (text: string) =>
      `org 100h\ncode: mov bx, 0x0102\nmov dx, ${text}\nmov ah, 9\nint 21h\nint 20h\nmeant: db "I ", 3, " x86$"`;
    expect(failureOf(print('meant'), 'run to end / expect !showsCode()')).toBeUndefined();
    expect(failureOf(print('code'), 'run to end / expect showsCode()')).toBeUndefined();
  });
});

describe('a failed check of a lab with set-up code', () => {
  /** The failures of a changed solution, and the number of the line that is marked "; here". */
  function failures(folder: string, right: string, wrong: string) {
    const checker = new LabChecker(readLab(`content/labs/${folder}`));
    const source = rewrite(checker.lab.solution!, right, wrong);
    const program = checker.assemble(source, 'ann').program!;
    const found = checker.check(program, 'ann').checks.flatMap(({ failure }) => failure ?? []);
    const line = source.split('\n').findIndex((text) => text.includes('; here')) + 1;
    return { program, found, line };
  }

  test.each([
    [
      '17-call-gate-service',
      'xchg eax, [ss:TABLE + ebx * 4]',
      'xchg eax, [TABLE + ebx * 4] ; here',
      'halts after #GP(0) on line N.',
    ],
    [
      '18-check-a-pointer',
      'jb .no cmp ebx, eax ja .no push fs mov fs, dx mov [fs:ebx], ecx',
      'add eax, 3\nadd ebx, 3\ncmp ebx, eax\nlea ebx, [ebx - 3]\nja .no\npush fs\nmov fs, dx\nmov [fs:ebx], ecx ; here',
      'halts after #GP(0) on line N.',
    ],
    [
      '16-find-the-crash',
      'add esp, 4 iretd',
      'add esp, 2\niretd ; here',
      'outside the program, reached from line N.',
    ],
    ['19-map-a-page', 'invlpg [esi]', 'ud2 ; here', 'halts after #UD on line N.'],
    [
      '19-map-a-page',
      "'*' finish",
      '1\nmov dword [cursor], 0x800000\nprint "x" ; here',
      'in report.inc, reached from line N.',
    ],
  ])('names the exception and the line in %s', (folder, right, wrong, words) => {
    const { found, line } = failures(folder, right, wrong);
    expect(found).not.toEqual([]);
    for (const { message, source } of found) {
      expect(message).toContain(words.replace('line N', `line ${line}`));
      expect(source).toEqual({ file: 'main.asm', line });
    }
  });

  test('leads to the step that raises the exception', () => {
    const { program, found } = failures('17-call-gate-service', 'ss:TABLE', 'TABLE');
    const session = new Session(program);
    replayEdits(session, found[0].edits);
    session.seek(found[0].step);
    expect(session.preview().events).toContainEqual(
      expect.objectContaining({ kind: 'exception', vector: 13 }),
    );
  });

  test("blames the handler that gives up on the check's own instruction", () => {
    const refused = failures(
      '20-demand-paging',
      'cmp ebx, HEAP_PAGES jae kill',
      'test ebx, ebx\njz good\nfinish ; here\ngood:',
    );
    expect(refused.found[0].message).toContain(
      'halts after #PF(6) in an instruction of the check.',
    );
    expect(refused.found[0].source?.line).toBe(refused.line);
  });

  test('does not blame an exception that was handled', () => {
    const lab = readLab('content/labs/16-find-the-crash');
    const checks = [{ ...lab.checks[0], script: 'run to exception #UD' }];
    const checker = new LabChecker({ ...lab, checks });
    const { failure } = checker.check(checker.assemble(lab.solution!).program).checks[0];
    expect(failure).toMatchObject({
      message: 'The program should raise #UD, but it halts.',
      source: { file: 'main.asm', line: 16 },
    });
  });
});
