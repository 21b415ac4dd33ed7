import { describe, expect, test } from 'vitest';
import { frameOf } from '../../src/lib/exercise/lab/frame';
import { forStudents, type Lab } from '../../src/lib/exercise/lab/lab';
import { parseLab } from '../../src/lib/exercise/lab/parse-lab';
import { personalizeSource, variantOf } from '../../src/lib/exercise/lab/variant';
import { workLines } from '../../src/lib/exercise/lab/work-lines';
import { labFolders, readLab } from '../../src/markdown/labs';

const LABS = labFolders().map(({ path }) => readLab(path));
const named = (name: string) => LABS.find((lab) => lab.name === name)!;
const personal = (lab: Lab, text: string) => personalizeSource(text, variantOf(lab, 'ann'));

/** What the editor shows of a source, to a student who has only the class's copy of the lab. */
function opened(lab: Lab, source = personal(lab, lab.starter)) {
  const copy = forStudents(forStudents(lab));
  const { start, folds } = frameOf(
    workLines(copy),
    lab.starter,
    personal(lab, lab.starter),
    source,
  );
  const lines = source.split('\n');
  const hidden = folds.flatMap(({ first, last }) => lines.slice(first - 1, last));
  const shown = lines.filter((_, at) => !folds.some((it) => at >= it.first - 1 && at < it.last));
  return { start: lines[start - 1], shown: shown.join('\n'), hidden };
}

const STARTS: Record<string, string> = {
  'find-the-crash': 'A kernel with three mistakes',
  'check-a-pointer': 'This trusts its caller',
  'keyboard-driver': 'Install the handler',
  scheduler: 'Prepare threads',
  'virtual-8086-monitor': 'Compare AL',
};

test.each(LABS)('$name opens at the work, and folds only what was given', (lab) => {
  expect(opened(lab).start).toMatch(STARTS[lab.name] ?? /Your (work|code) goes here/);
  const given = new Set(personal(lab, lab.starter).split('\n'));
  const { hidden } = opened(lab, personal(lab, lab.solution!));
  expect(hidden.filter((line) => !given.has(line))).toEqual([]);
  if (given.size > 100) expect(opened(lab).hidden.length).toBeGreaterThan(30);
});

test('every place of work stays open, with the personal numbers', () => {
  const { shown } = opened(named('read-a-base'));
  for (const text of ['SAMPLE_BASE', 'gdt_video', 'main proc', 'Your work for DOS'])
    expect(shown).toContain(text);
  expect(shown).not.toMatch(/descriptor struc|print_text proc|lgdt/);
});

test('a lab that asks for the place of a mistake does not give it away', () => {
  expect(forStudents(named('find-the-crash')).work).toEqual([]);
});

test('saved work shows what the student changed in the frame, and opens at the same place', () => {
  const lab = named('print-hex');
  const saved = `; Ann\n; Group 2\n${personal(lab, lab.starter)}`.replace('0Fh  ', '1Eh  ');
  const { start, shown } = opened(lab, saved);
  expect(start).toContain('Your work goes here');
  expect(shown).toMatch(/; Ann[^]*1Eh/);
  expect(shown).not.toContain('lgdt');
  expect(opened(lab, 'org 100h\n'.repeat(20)).hidden).toEqual([]);
});

describe("an instructor's exercise", () => {
  const frame = (name: string) =>
    Array.from({ length: 6 }, (_, n) => `${name}${n}: nop`).join('\n');
  const program = (body: string) => `${frame('a')}\n\nscale:\n${body}\nret\n\n${frame('b')}\n`;
  const exercise = (starter: string, solution?: string, work?: number[]) =>
    parseLab({ ...named('map-a-page'), starter, solution, work });

  test.each([
    ['a comment in any language', exercise(program('; Ваш код'), program('inc ax')), '; Ваш код'],
    ['no comment', exercise(program(''), program('inc ax\ninc bx\ninc cx')), 'scale:'],
    ['no solution', exercise(program('; TODO')), '; TODO'],
    ['lines of its own', exercise(program('cli'), undefined, [9]), 'cli'],
  ])('with %s opens at the work', (_, lab, start) => {
    expect(opened(lab)).toMatchObject({
      start,
      hidden: `${frame('a')}\n${frame('b')}`.split('\n'),
    });
  });

  test('is refused if it names a line that its starter lacks', () => {
    expect(() => exercise('nop', undefined, [2])).toThrow('work[0]: The starter has no line 2.');
  });
});
