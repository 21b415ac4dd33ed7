import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { LabChecker, type LabReport } from '../../src/lib/exercise/lab/check-lab';
import { checkId } from '../../src/lib/exercise/lab/lab';
import { labFolders, readLab } from '../../src/markdown/labs';
import { IS_FULL_RUN } from '../full-run';
import { MISTAKES } from './labs/mistakes';
import { rewrite } from './labs/rewrite';
import { SUBTLE_MISTAKES } from './labs/subtle-mistakes';

const OTHERS = 'tests/exercise/labs';
const STUDENTS = IS_FULL_RUN ? ['', 'ann', 'Борис 17'] : ['ann'];

function failures({ checks }: LabReport) {
  return checks.flatMap(({ title, failure }) =>
    failure ? [`${title}: ${failure.message} ${failure.expected ?? ''} ${failure.seen ?? ''}`] : [],
  );
}

/** A real-mode program of the same kind that leaves the same screen and debug output. */
function impostor({ machine, program }: Session) {
  const cells = new Uint16Array(machine.screenCells().buffer);
  const stores = [...cells].flatMap((cell, i) =>
    (cell & 0xdf) === 0 ? [] : [`dw ${i * 2}, ${cell}`],
  );
  const boots = program.kind === 'boot';
  return `org ${boots ? '0x7C00' : '0x100'}
    ${boots ? 'xor ax, ax\nmov ds, ax\nmov es, ax\nmov ax, 0x0211\nmov cx, 2\nmov dh, 0\nmov bx, 0x7E00\nint 0x13' : ''}
    push 0xB800
    pop es
    mov si, cells
    cell: lodsw
    xchg ax, di
    cmp di, -1
    je output
    movsw
    jmp cell
    output: mov cx, ${machine.debugOutput.length}
    mov dx, 0xE9
    rep outsb
    ${boots ? 'cli\nhlt\ntimes 510 - ($ - $$) db 0\ndw 0xAA55' : 'int 0x20'}
    cells: ${stores.join('\n')}
    dw -1
    ${[...machine.debugOutput].map((letter) => `db ${letter.charCodeAt(0) & 0xff}`).join('\n')}`;
}

describe.each(labFolders())('lab $number, $name', ({ path, name }) => {
  const lab = readLab(path);
  const checker = new LabChecker(lab);
  const solution = lab.solution!;
  const second = join(OTHERS, `${basename(path)}.asm`);

  function build(source: string, student: string) {
    const readFile = (file: string) =>
      existsSync(join(OTHERS, file)) ? readFileSync(join(OTHERS, file)) : undefined;
    const { program, diagnostics } = checker.assemble(source, student, { readFile });
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    return program!;
  }

  const check = (source: string, student: string) => checker.check(build(source, student), student);

  function runSolution(student: string) {
    const session = new Session(build(solution, student), { keys: lab.keys });
    session.run(lab.maxSteps, { kind: 'end' });
    return session;
  }

  test.each(STUDENTS)('for "%s" the solution passes', (student) => {
    expect(failures(check(solution, student))).toEqual([]);
  });

  test('the starter fails, and a print-only cheat scores nothing', () => {
    expect(check(lab.starter, 'ann').passed).toBe(false);
    expect(check(impostor(runSolution('ann')), 'ann').score).toBe(0);
  });

  test('the solution has no warning and no finding', () => {
    expect(checker.assemble(solution).diagnostics).toEqual([]);
    expect(diagnose(runSolution('')).findings).toEqual([]);
  });

  test('a differently written solution passes', () => {
    expect(failures(check(readFileSync(second, 'utf8'), 'Борис 17'))).toEqual([]);
  });

  for (const [right, wrong, id] of MISTAKES[name] ?? []) {
    test(`"${id}" catches a slip at ${right}`, () => {
      const named = lab.checks.filter((each) => checkId(each).includes(id)).slice(0, 1);
      const program = build(rewrite(solution, right, wrong), 'ann');
      const { checks } = new LabChecker({ ...lab, checks: named }).check(program, 'ann');
      expect(checks).toMatchObject([{ passed: false }]);
    });
  }

  for (const [what, id, ...changes] of SUBTLE_MISTAKES[name] ?? []) {
    test.runIf(IS_FULL_RUN)(`only "${id}" fails a program that ${what}`, () => {
      const source = changes.reduce(
        (text, [right, wrong]) => rewrite(text, right, wrong),
        solution,
      );
      const failed = check(source, 'bob').checks.filter(({ passed }) => !passed);
      expect(failed.map((each) => each.id)).toEqual([expect.stringContaining(id)]);
    });
  }
});
