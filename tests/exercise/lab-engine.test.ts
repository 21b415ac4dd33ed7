import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Session } from '../../src/lib/debugger/session';
import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import { SCRIPT_COMMANDS } from '../../src/lib/exercise/lab/commands';
import { forStudents } from '../../src/lib/exercise/lab/lab';
import { parseLab } from '../../src/lib/exercise/lab/parse-lab';
import {
  changeVariant,
  personalizeSource,
  personalizeText,
  variantOf,
} from '../../src/lib/exercise/lab/variant';
import { replayEdits } from '../../src/lib/exercise/replay';
import { SAVED_WORK } from '../../src/lib/ui/lab/saved-work';
import { readLab } from '../../src/markdown/labs';
import { KERNEL } from './kernel';

const STORED = JSON.parse(readFileSync('tests/exercise/lab-v1.json', 'utf8'));
const labWith = (changes: object) => parseLab({ ...STORED, ...changes });

function run(source: string, ...lines: string[]) {
  const checker = new LabChecker(labWith({ checks: [{ title: 'It', script: lines.join('\n') }] }));
  const program = checker.assemble(source).program!;
  return { program, failure: checker.check(program).checks[0].failure };
}

describe('a lab stored as version 1', () => {
  const lab = parseLab(STORED);
  const checker = new LabChecker(lab);
  const check = (source: string, student: string) =>
    checker.check(checker.assemble(source, student).program, student);

  test('gives partial credit', () => {
    expect(check(lab.solution!, 'ann')).toMatchObject({ passed: true, score: 3.3, points: 3.3 });
    expect(check(lab.starter, 'ann')).toMatchObject({ passed: false, score: 0.1 });
    expect(check('not assembly at all', 'ann')).toMatchObject({ passed: false, score: 0 });
  });

  // SplitMix32 over FNV-1a of "multiply\nann\nfactor", worked out apart from this code.
  test('gives a student the same numbers in every release', () => {
    expect(variantOf(lab, ' Ann ')).toEqual(new Map([['factor', 75n]]));
    expect(variantOf(lab)).toEqual(new Map([['factor', 3n]]));
  });

  test("refuses a classmate's file", () => {
    const anns = personalizeSource(lab.solution!, variantOf(lab, 'ann'));
    expect(['ann', 'bob'].map((student) => check(anns, student).passed)).toEqual([true, false]);
  });

  test('keeps the solution and hidden checks from students, and their inputs stay the same', () => {
    const open = forStudents(lab);
    expect(JSON.stringify(open)).not.toMatch(/imul|Zero/);
    const { program } = checker.assemble(lab.starter, 'ann');
    expect(new LabChecker(open).check(program, 'ann').checks).toEqual(
      checker.check(program, 'ann').checks.slice(1),
    );
  });
});

test('personal numbers are written as the source writes them', () => {
  const variant = new Map([
    ['base', 0xa000n],
    ['row', 12n],
  ]);
  const source = 'BASE equ 1000h ; @variant\nRow = 8    ; @variant from 0\nOTHER equ 8\n';
  const personal = 'BASE equ 0A000h\nRow = 12   ; from 0\nOTHER equ 8\n';
  expect(personalizeSource(source, variant)).toBe(personal);
  expect(personalizeText('{{row}} {{base:hex8}}', variant)).toBe('12 0000A000');
  const other = new Map([
    ['base', 0x20n],
    ['row', 3n],
  ]);
  expect(changeVariant(personal, variant, other)).toBe(
    'BASE equ 0020h\nRow = 3   ; from 0\nOTHER equ 8\n',
  );
});

test('a failure says what was expected and seen, and can be replayed', () => {
  const { program, failure } = run(
    STORED.starter,
    'run to idle',
    'set ax = 21',
    'call @multiply',
    'expect ax == 63 else AX is {ax}.',
  );
  expect(failure).toMatchObject({ message: 'AX is 15h.', expected: '3Fh', seen: '15h', step: 3 });
  const session = new Session(program);
  replayEdits(session, failure!.edits);
  session.seek(2);
  expect([session.machine.cpu.eax & 0xffff, session.currentLine?.line]).toEqual([21, 6]);
});

test.each([
  [
    [
      'run to exception #PF',
      'expect eip == @store',
      'run to exception #PF',
      'step',
      'expect cpl == 0',
    ],
  ],
  [['run to handler #PF', 'expect stackDword(0) == 7']],
  [['run to map#3', 'step 3', 'expect eax == 0x3007']],
  [['run to store', 'skip', 'run to exception #GP', 'expect next.fault.errorCode == 0x10']],
  [
    [
      'run to load',
      'let at = 0x1235',
      'execute mov al, [{at}]',
      'expect al == 0x33 && eip == @load',
      'expect preserved except eax',
      'step',
      'expect eax == 0x11223344',
    ],
  ],
  [
    [
      'run to entry',
      'watch stores = instruction.mnemonic == "stos"',
      'run to user',
      'expect stores == 256',
    ],
  ],
  [['; a comment', 'run until cr0.pg', 'expect eip == @paging + 3 && "a else b" != ""']],
])('the kernel meets %j', (lines) => {
  expect(run(KERNEL, ...lines).failure).toBeUndefined();
});

test('an instruction of the check is tried again after its fault is mended', () => {
  const mended = KERNEL.replace('handler: hlt', 'handler: or byte [ss:0x12004], 2\npop eax\niretd');
  const lines = [
    'run to load',
    'execute mov dword [0x1000], 5',
    'expect dword(0x401000) == 5 && cpl == 3',
  ];
  expect(run(mended, ...lines).failure).toBeUndefined();
  expect(run(KERNEL, ...lines).failure?.message).toMatch(/should get past .* but it halts/);
});

test.each([
  [
    'org 100h\njmp $',
    'run to end',
    /should come to an end, but it is still running after 2,000,000 steps/,
  ],
  [
    'org 100h\njmp $',
    'run to interrupt 33',
    /execute INT 33 \(21h\), but it is still running after 100,000/,
  ],
  ['org 100h\nint 20h', 'run to exception #GP', /should raise #GP, but it exits to DOS/],
  ['org 100h\nint 20h', 'run until cr0.pe else Set PE.', /^Set PE. Instead, it exits to DOS.$/],
  ['', 'run to end', /does not assemble/],
  ['org 100h', 'run to end', /The program is empty/],
  ['org 100h\nint 20h', 'run to nowhere', /no label nowhere/],
  ['org 100h\nint 20h', 'expect @nowhere', /no label nowhere/],
  ['org 100h\nint 20h', 'execute inc si\nexpect preserved', /ESI should come back unchanged/],
  ['org 100h\nint 20h', 'run to end\ninterrupt 3', /still be running/],
  [KERNEL.replace('ltr ax', 'nop'), 'run to handler', /shuts down after #PF\(7\) on line 54/],
])('a program that goes astray is told what it did (%#)', (source, script, message) => {
  expect(run(source, script).failure?.message).toMatch(message);
});

test.each([
  [{ format: 'other' }, /not a Ringside lab/],
  [{ version: 2, more: 1 }, /format version 2.*Update/],
  [{ titel: 'x' }, /titel: This is not a known field/],
  [{ starter: undefined }, /starter: This (is missing|must be text)/],
  [{ maxSteps: 1e12 }, /maxSteps: .*whole number/],
  [{ keys: '€' }, /keys: .*€/],
  [{ checks: [] }, /must hold a check/],
  [{ variant: { factor: 'eax' } }, /variant.factor.*no machine/],
  [{ variant: { factor: '1', cs: '1' } }, /name of the machine's/],
  [{ statement: 'a\n{{facter}}' }, /statement, line 2: .*Did you mean factor/],
  [{ checks: [{ title: 't', script: 'let a = 1' }] }, /judges nothing/],
  [
    { checks: [{ title: 't', script: 'step\n  expekt 1' }] },
    /checks\[0\].script, line 2, column 3: .*Did you mean expect/,
  ],
  [{ checks: [{ title: 't', script: 'expect ax == b' }] }, /column 14: Unknown name b/],
  [
    { checks: [{ title: 't', script: 'expect 1 else It is {axe}.' }] },
    /column 22: Unknown name axe/,
  ],
  [{ checks: [{ title: 't', script: 'set cpl = 0' }] }, /cannot be changed/],
  [{ checks: [{ title: 't', script: 'run fast' }] }, /Write it as: run to/],
  [{ checks: [{ title: 't', script: 'execute mov cs' }] }, /does not assemble/],
])('%j is refused', (changes, message) => {
  expect(() => labWith(changes)).toThrow(message);
});

test.each([
  [
    'checks.yaml',
    'set dx = sample',
    'set dx = smaple',
    /checks.yaml:19: column 10: Unknown name smaple/,
  ],
  ['checks.yaml', 'points: 3', 'points: many', /checks.yaml:8: points: This must be a number/],
  [
    'checks.yaml',
    'INT 30 prints the size of',
    'It raises #GP for',
    /checks.yaml:7: YAML takes " #"/,
  ],
  ['index.md', '{{row}}', '{{rwo}}', /index.md:14: The variant has no rwo/],
])('a mistake in %s is reported with its line', (file, right, wrong, message) => {
  const folder = mkdtempSync(join(tmpdir(), 'lab-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const lab = join(folder, '01-mine');
  cpSync('content/labs/13-segment-size', lab, { recursive: true });
  writeFileSync(join(lab, file), readFileSync(join(lab, file), 'utf8').replace(right, wrong));
  expect(() => readLab(lab)).toThrow(message);
});

test('work saved as version 1 opens, and newer work is left alone', () => {
  const work = { source: 'nop', student: 'ann', hints: [['It', 2]] };
  expect(SAVED_WORK.unpack({ version: 1, ...work })).toEqual(work);
  expect(() => SAVED_WORK.unpack({ version: 2, text: 'nop' })).toThrow('newer Ringside');
});

test('the manual lists every command', () => {
  const manual = readFileSync('docs/writing-labs.md', 'utf8');
  expect(SCRIPT_COMMANDS.filter(({ usage }) => !manual.includes(`\`${usage}\``))).toEqual([]);
});
