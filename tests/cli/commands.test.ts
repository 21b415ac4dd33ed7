import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ASSIGNMENT, handIn, solutionFor } from '../exercise/classroom/class';
import { rowsXml, workbook } from '../exercise/classroom/table-files';

const BIN = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.ringside);
const KERNEL = readFileSync('tests/diagnosis/kernel.asm', 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'ringside-cli-'));

const FILES = {
  'hello.asm':
    '%include "TEXT.INC"\norg 0x100\nmov ah, 9\nmov dx, text\nint 0x21\nmov ax, 0x4C00 + CODE\nint 0x21\ntext: db GREETING',
  'lib/text.inc': '%define GREETING "hi$"',
  'wrong.asm': 'nop\n  mov ax, bl',
  'kernel.asm': KERNEL,
  'short.asm': readFileSync('tests/pc/short-limits.asm', 'utf8'),
  'crash.asm': KERNEL.replace('dw $ - gdt - 1', 'dw 39'),
  'retry.asm':
    'org 0x100\npush 0\npop ds\nmov word [0], handler\nmov [2], cs\nmov bl, 0\ndiv bl\nret\nhandler: iret',
  'echo.com': Uint8Array.of(0xb4, 0x01, 0xcd, 0x21, 0xeb, 0xfa),
  'spin.com': Uint8Array.of(0xeb, 0xfe),
  'bios.asm': 'times 0xFFF0 db 0\nmov al, 7\nout 0x80, al\nhlt\nalign 16',
  'disk.asm':
    'org 0x7C00\nmov ax, 0x0201\nmov bx, 0x500\nmov cx, 1\nmov dx, 0x80\nint 0x13\nmov al, [bx]\nout 0xE9, al\nout 0x33, al\nhlt',
  'disk.img': 'Z',
  'week.json': JSON.stringify(ASSIGNMENT),
  'ann.json': handIn('alee'),
  'bkim.asm': solutionFor('bkim', 'jmp $'),
  'late.csv': 'No.;ID\n1;aaa\n2;alee\n',
  'groups.xlsx': workbook({ A: rowsXml([['ID'], ['alee']]), B: rowsXml([['ID'], ['bkim']]) }),
  'polish.csv': 'Oceny\nIndeks,Lab,Skala\nalee,,20\n',
  'sent/submission/a.json': handIn('alee'),
  'sent/submission_metadata.json': JSON.stringify({
    users: [{ id: 7, email: 'bkim@example.edu' }],
  }),
  'book.csv': 'Student;ID;SIS Login ID;Lab\nLee, Ann;501;alee;\n',
};

beforeAll(() => {
  execFileSync('npm', ['run', '--silent', 'build:cli']);
  for (const path of ['lib', 'sent/submission']) mkdirSync(join(folder, path), { recursive: true });
  for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(folder, name), contents);
});
afterAll(() => rmSync(folder, { recursive: true }));

function ringside(line: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...line.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

function runJson(line: string) {
  const { status, stdout } = ringside(`run ${line} --json`);
  return { status, ...JSON.parse(stdout) };
}

describe('asm', () => {
  test('writes a binary and a listing, and the binary runs', () => {
    expect(ringside('asm hello.asm -o HELLO.COM --listing hello.lst -I lib -D CODE=3').status).toBe(
      0,
    );
    expect(readFileSync(join(folder, 'HELLO.COM')).toString('hex')).toBe(
      'b409ba0c01cd21b8034ccd21686924',
    );
    expect(readFileSync(join(folder, 'hello.lst'), 'utf8')).toMatch(/B4 ?09.*mov ah, 9/);
    expect(runJson('HELLO.COM')).toMatchObject({ status: 0, end: 'exit', exitCode: 3 });
  });

  test('prints errors by file, line and column, and writes nothing', () => {
    const { status, stderr } = ringside('asm wrong.asm -o wrong.com');
    expect([status, existsSync(join(folder, 'wrong.com'))]).toEqual([1, false]);
    expect(stderr).toMatch(/^wrong\.asm:2:\d+: \w/);
  });
});

describe('run', () => {
  test('shows the screen, and says the rest on standard error', () => {
    const { status, stdout, stderr } = ringside('run hello.asm -I lib -D CODE=0');
    expect([status, stdout]).toEqual([0, 'hi\n']);
    expect(stderr).toContain('exited with code 0');
  });

  test('--json has every field', () => {
    const result = runJson('kernel.asm');
    expect(result).toMatchObject({
      status: 0,
      end: 'halt',
      debugOutput: 'AB',
      screen: Array(25).fill(' '.repeat(80)),
      registers: { cs: 8, cr0: 0x80000011, cr3: 0x20000 },
      exceptions: [
        { vector: 14, errorCode: 6, rule: 'page-present', message: expect.stringContaining('#PF') },
      ],
      findings: [],
    });
    expect(KERNEL.split('\n')[result.exceptions[0].line - 1]).toContain("push byte 'A'");
  });

  test('--lenient goes past a short limit, and the commands that mark do not take it', () => {
    const strict = ringside('run short.asm --no-repairs');
    expect([strict.status, strict.stderr]).toEqual([1, expect.stringContaining('With --lenient')]);
    const { status, stdout, stderr } = ringside('run short.asm --lenient --no-repairs');
    expect([status, stdout]).toEqual([0, 'done\n']);
    expect(stderr).toMatch(/short\.asm:21: .*limit 00FF.* 4 times, first at step 17\./);
    expect(runJson('short.asm --lenient --no-repairs').violations).toMatchObject([
      { rule: 'access-limit', file: 'short.asm', line: 21, step: 17, count: 4, interrupt: null },
      { rule: 'access-limit', line: 24, count: 1 },
    ]);
    for (const command of ['check 13 short.asm', 'grade week.json ann.json']) {
      expect(ringside(`${command} --lenient`).stderr).toContain("unknown option '--lenient'");
    }
  });

  test('a crash is traced, in both forms', () => {
    const line = FILES['crash.asm'].split('\n').findIndex((text) => text.includes('dw 39')) + 1;
    const result = runJson('crash.asm');
    expect(result).toMatchObject({ status: 1, end: 'shutdown' });
    expect(result.findings[0]).toMatchObject({
      id: 'unhandled-fault',
      line,
      relatedLines: expect.any(Array),
      confidence: 'confirmed',
      repair: { file: 'crash.asm', line, text: expect.stringMatching(/dw 55$/) },
      rule: 'selector-in-table',
      lesson: '/course/segments/selectors-and-the-gdt/',
    });
    const { stderr } = ringside('run crash.asm');
    expect(stderr).toMatch(new RegExp(`Line to change +${line} \\| dw 39`));
    expect(stderr).toMatch(/What happened .*Why .*Lesson .*Repair +- dw 39.*\n +\+ dw /s);
    expect(runJson('crash.asm --no-repairs').findings[0]).toMatchObject({
      confidence: 'possible',
      repair: null,
    });
  });

  test('a higher step limit is offered only if the program is not stuck', () => {
    const { status, stderr } = ringside('run retry.asm --no-repairs');
    expect([status, stderr]).toEqual([1, expect.stringContaining('The program is stuck.')]);
    expect(stderr).not.toContain('--max-steps');
    expect(ringside('run kernel.asm --max-steps 20').stderr).toContain('--max-steps sets');
  });

  test('--keys, --max-steps, --rom and --disk', () => {
    const typed = runJson('echo.com --keys Ok');
    expect([typed.status, typed.end, typed.screen[0].trim()]).toEqual([0, 'waiting-for-key', 'Ok']);
    expect(runJson('spin.com --max-steps 1e3')).toMatchObject({
      status: 1,
      end: 'step-limit',
      steps: 1000,
    });
    expect(runJson('bios.asm --rom')).toMatchObject({ end: 'halt', steps: 3, postCode: 7 });
    expect(runJson('disk.asm --disk disk.img')).toMatchObject({
      debugOutput: 'Z',
      unsupported: [{ name: 'port 33h' }],
    });
  });
});

test.each([
  ['run missing.asm', 'cannot read missing.asm: there is no such file'],
  ['run lib', 'it is a folder'],
  ['run spin.com --max-steps many', 'whole number'],
  ['run spin.com --rom', 'A ROM has 65536 or 131072 bytes'],
  ['run spin.com --keys é', 'no key for "é"'],
  ['run hello.asm --encoding klingon', 'Known encodings'],
  ['asm hello.asm', '--output'],
  ['asm kernel.asm -o kernel.asm', 'would be overwritten'],
  ['fly', 'unknown command'],
])('"%s" is wrong usage', (line, message) => {
  const { status, stderr } = ringside(line);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

describe("the course's includes", () => {
  const PROGRAM = '%include "flat.inc"\nmain: print "flat"\nfinish\ngdt: flat_segments\ngdt_end:';
  const BOOT = readFileSync('content/include/boot.inc', 'utf8');

  function write(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(join(folder, name, '..'), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
  }

  test('are found by run and asm', () => {
    write({ 'course/flat.asm': PROGRAM });
    expect(ringside('run course/flat.asm')).toMatchObject({ status: 0, stdout: 'flat\n' });
    expect(ringside('asm course/flat.asm -o flat.img')).toMatchObject({ status: 0, stderr: '' });
  });

  test.each([
    ['beside/flat.asm', 'beside/BOOT.INC', ''],
    ['far/flat.asm', 'mine/boot.inc', ' -I mine'],
  ])("give way to the user's file, even where one includes another: %s", (source, own, flags) => {
    // This copy puts the screen one cell further on.
    write({ [source]: PROGRAM, [own]: BOOT.replace('0xB8000', '0xB8002') });
    expect(ringside(`run ${source}${flags}`).stdout).toBe(' flat\n');
  });
});

describe('check', () => {
  const lab = resolve('content/labs/13-segment-size');

  test.each([lab, 'segment-size', '13-segment-size', '13'])('finds the lab %s', (name) => {
    const { status, stdout } = ringside(`check ${name} ${lab}/solution.asm --student ann`);
    expect([status, stdout]).toEqual([0, expect.stringContaining('10 of 10 points')]);
  });

  test('reads an exercise file, and gives partial credit with what was expected and seen', () => {
    const file = resolve('tests/exercise/lab-v1.json');
    writeFileSync(join(folder, 'lazy.asm'), JSON.parse(readFileSync(file, 'utf8')).starter);
    const { status, stdout } = ringside(`check ${file} lazy.asm --json`);
    const { passed, score, checks } = JSON.parse(stdout);
    expect([status, passed, score]).toEqual([1, false, 0.1]);
    expect(checks[0].failure).toMatchObject({ expected: '3', seen: '1', source: { line: 4 } });
  });

  test("names the exception and the student's line, not the set-up code that halts", () => {
    const solution = readFileSync('content/labs/17-call-gate-service/solution.asm', 'utf8');
    writeFileSync(join(folder, 'gate.asm'), solution.replace('ss:TABLE', 'TABLE'));
    const { stdout } = ringside('check 17 gate.asm');
    expect(stdout).toMatch(/halts after #GP\(0\) on line 21\..*\n +at step \d+, gate.asm:21\n/);
  });

  test('--find-cause names the line, and keeps the repair to itself', () => {
    const solution = readFileSync('content/labs/16-find-the-crash/solution.asm', 'utf8');
    writeFileSync(join(folder, 'ring.asm'), solution.replace('add  esp, 4', 'add  esp, 2'));
    const { stdout } = ringside('check 16 ring.asm --find-cause --json');
    const [finding] = JSON.parse(stdout).cause.findings;
    expect(finding).toMatchObject({ line: 28, confidence: 'confirmed', repair: null });
    expect(stdout).not.toMatch(/esp, +4/);
  });

  test('a source with errors scores nothing, and an unknown lab is wrong usage', () => {
    expect(ringside('check 13 wrong.asm')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('0 of 10 points'),
      stderr: expect.stringMatching(/^wrong.asm:2:/),
    });
    expect(ringside('check segment-sise wrong.asm')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean segment-size'),
    });
  });
});

describe('ringside grade', () => {
  test('marks a batch in workers, with a row for everyone', () => {
    const { status, stdout } = ringside('grade week.json ann.json bkim.asm spin.com --json');
    const rows: { student: string; status: string; score: number }[] = JSON.parse(stdout).rows;
    expect(rows.map((row) => `${row.student} ${row.status} ${row.score}`)).toEqual([
      'alee marked 8',
      'bkim looping 0',
      '00417 missing null',
      'spin unreadable null',
    ]);
    expect(status).toBe(0);
  });

  test("writes Gradescope's results for one student", () => {
    const { stdout } = ringside('grade week.json ann.json --format gradescope');
    expect(JSON.parse(stdout)).toMatchObject({
      score: 8,
      tests: [{ max_score: 6 }, { max_score: 2 }],
    });
  });

  test("marks the submitter that Gradescope's metadata names, or the owner that it is given", () => {
    const { stdout } = ringside('grade week.json sent/submission --format gradescope');
    expect(JSON.parse(stdout)).toMatchObject({
      score: 2,
      output: expect.stringContaining('Bo Kim (bkim)'),
    });
    expect(ringside('grade week.json ann.json --owner ann.json=bkim').stdout).toContain(
      'bkim,Bo Kim,marked,2,',
    );
    expect(ringside('grade week.json ann.json --owner bo.json=bkim').status).toBe(2);
  });

  test('keeps the numbers for a new roster, says how it was read, and asks about its sheets', () => {
    const numbers = (flags: string) => {
      const { stdout, stderr } = ringside(`grade week.json ann.json --json --roster ${flags}`);
      const rows: { student: string; number: number }[] = JSON.parse(stdout).rows;
      return { stderr, rows: rows.map(({ student, number }) => `${student} ${number}`) };
    };
    expect(numbers('late.csv')).toEqual({
      rows: ['aaa 4', 'alee 1'],
      stderr: expect.stringContaining('header in row 1. Id: "ID"'),
    });
    expect(numbers('late.csv --renumber')).toEqual({
      rows: ['aaa 1', 'alee 2'],
      stderr: expect.stringContaining('alee: Number 1 becomes number 2'),
    });
    expect(ringside('grade week.json ann.json --roster groups.xlsx')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/"A", "B".*--sheet/),
    });
    expect(numbers('groups.xlsx --sheet all').rows).toEqual(['alee 1', 'bkim 2']);
  });

  test('fills a gradebook in any language once flags name its columns', () => {
    const line = 'grade week.json ann.json --gradebook polish.csv --column 2';
    expect(ringside(line).stderr).toContain('--gradebook-id-column');
    expect(
      ringside(`${line} --header-row 2 --gradebook-id-column 1 --max-column skala`).stdout,
    ).toBe('Oceny\nIndeks,Lab,Skala\nalee,20,20\n');
  });

  test('asks about a column that is in doubt, and then fills it', () => {
    const line = 'grade week.json ann.json --gradebook book.csv';
    expect(ringside(line)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"Lab" with --column'),
    });
    expect(ringside(`${line} --column lab`).stdout).toBe(
      'Student;ID;SIS Login ID;Lab\nLee, Ann;501;alee;8\n',
    );
  });
});
