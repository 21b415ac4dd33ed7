import { strToU8, zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import {
  exerciseTask,
  forClass,
  type Assignment,
} from '../../../src/lib/exercise/classroom/assignment';
import { gradescopeResults } from '../../../src/lib/exercise/classroom/lms/gradescope';
import { marksCsv } from '../../../src/lib/exercise/classroom/marking/exports';
import type { StartWorker } from '../../../src/lib/exercise/classroom/marking/pool';
import {
  findIdenticalPrograms,
  tallyFailures,
} from '../../../src/lib/exercise/classroom/marking/statistics';
import { problemSeed } from '../../../src/lib/exercise/classroom/allocation';
import { makeProblem } from '../../../src/lib/exercise/practice/problem';
import type { Answer } from '../../../src/lib/exercise/quiz/answer';
import type { Quiz } from '../../../src/lib/exercise/quiz/quiz';
import { writeAnswer } from '../../../src/lib/exercise/quiz/read-answer';
import { contentLibrary } from '../../../src/markdown/content-library';
import { ASSIGNMENT, handIn, inThisThread, mark, program, SCALE, solutionFor } from './class';

const zip = (files: Record<string, string | Uint8Array>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, it]) => [path, typeof it === 'string' ? strToU8(it) : it]),
    ),
  );
const CLOBBERS_BX = 'mov bx, FACTOR\nimul ax, bx';
const OPEN: Assignment = { ...ASSIGNMENT, roster: [] };

describe('a hand-in', () => {
  test('is run again with the hidden checks, and scaled to the points of its task', async () => {
    const { rows } = await mark({
      'a.json': handIn(' ALee '),
      'b.json': handIn('bkim', solutionFor('bkim', CLOBBERS_BX)),
    });
    expect(rows.map(({ id, status, score, points }) => [id, status, score, points])).toEqual([
      ['alee', 'marked', 8, 8],
      ['bkim', 'marked', 6, 8],
      ['00417', 'missing', undefined, 8],
    ]);
  });

  test('gains nothing from a forged score', async () => {
    const work = { 'exercise:scale': { source: program(1, 'int 0x20'), share: 1, score: 99 } };
    const { brief } = await mark({ 'a.json': handIn('alee', '', { work, score: 99 } as object) });
    expect(brief).toEqual([['alee', 'marked', 0]]);
  });

  test("with a classmate's numbers fails, unless variants are off", async () => {
    const copied = { 'b.json': handIn('bkim', solutionFor('alee')) };
    expect((await mark(copied)).brief).toEqual([['bkim', 'marked', 2]]);
    const plain = { 'b.json': handIn('bkim', program(2)) };
    expect((await mark(plain, { ...ASSIGNMENT, personal: false })).sent[0].score).toBe(8);
  });

  test('that is late, or has a mistyped id, is marked with a note', async () => {
    const late = { name: 'LEE, ann', savedAt: '2031-01-02T00:00:00.000Z' };
    const due = '2031-01-01T00:00:00.000Z';
    const { sent } = await mark(
      { 'a.json': handIn('alle', undefined, late) },
      { ...ASSIGNMENT, due },
    );
    expect(sent).toMatchObject([{ id: 'alee', score: 8 }]);
    expect(sent[0].notes.join()).toMatch(/alle, which is not on the roster.*after the due date/);
  });
});

test('every file that cannot count gets a row that says why', async () => {
  const { sent } = await mark({
    'old.json': handIn('alee', undefined, { savedAt: '2031-01-01T00:00:00.000Z' }),
    'new.json': handIn('alee', solutionFor('alee', CLOBBERS_BX), {
      savedAt: '2031-01-02T00:00:00.000Z',
    }),
    'loop.json': handIn('bkim', program(1, 'jmp $')),
    'who.json': handIn('zed'),
    'cut.json': handIn('alee').slice(0, 90),
    'future.json': handIn('alee', '', { version: 2 } as object),
    'other.json': handIn('00417', '', { assignment: 'x', title: 'Week 9', work: {} }),
    'report.pdf': '%PDF',
    'empty.asm': '',
    'huge.asm': new Uint8Array(6e6),
    'broken.zip': zip({ 'x.asm': 'nop' }).slice(0, 40),
  });
  const said = sent.map((row) => `${row.files} ${row.status} ${row.score}: ${row.notes.join(' ')}`);
  expect(said.sort()).toEqual([
    'broken.zip unreadable undefined: This zip file is damaged or cut short.',
    'cut.json unreadable undefined: This hand-in is damaged or cut short.',
    'empty.asm unreadable undefined: This file is empty.',
    expect.stringMatching(/^future.json unreadable.*format version 2.*Update Ringside/),
    'huge.asm unreadable undefined: huge.asm is larger than 5 MB.',
    'loop.json looping 0: It does not finish, and was stopped at the step limit.',
    'new.json marked 6: ',
    expect.stringMatching(/^old.json duplicate 8: Not counted: new.json/),
    'other.json unreadable undefined: It was made for another assignment, "Week 9".',
    expect.stringMatching(/^report.pdf unreadable.*neither a hand-in/),
    'who.json unmatched 8: Nobody on the roster has this id or name.',
  ]);
});

test('a worker that dies or hangs costs only the file that it had', async () => {
  const start: StartWorker = (onmark, onerror) => {
    const { post } = inThisThread(onmark, onerror);
    return {
      stop() {},
      post(message) {
        const path = 'path' in message ? message.path : '';
        if (path === 'alee.asm') onerror(new Error('out of memory'));
        else if (path !== 'bkim.asm') post(message);
      },
    };
  };
  vi.useFakeTimers();
  const files = { 'alee.asm': 'nop', 'bkim.asm': 'nop', '00417.asm': solutionFor('00417') };
  const marking = mark(files, ASSIGNMENT, start);
  await vi.advanceTimersByTimeAsync(121_000);
  vi.useRealTimers();
  expect((await marking).sent.map(({ notes, score }) => notes[0] ?? score)).toEqual([
    'It could not be marked: out of memory',
    'It was given up after 120 seconds.',
    8,
  ]);
});

describe('a plain source is matched to its student', () => {
  test.each([
    ['alee.asm', 'alee'],
    ['lab3_ALEE.ASM', 'alee'],
    ['scale-bkim.asm', 'bkim'],
    ['417.asm', '00417'],
    ['Иванов Петр/main.asm', '00417'],
    ['Ann Lee_8812_assignsubmission_file_/bkim.asm', 'alee'],
    ['Bo Kim_8813_assignsubmission_file_my lab.asm', 'bkim'],
    ['kimbo_LATE_77_123456_lab.asm', 'bkim'],
    ['leeannie_501_123457_lab-1.asm', 'alee'],
    ['Week 3_bkim_attempt_2031-01-02-10-11-12_lab.asm', 'bkim'],
  ])('in a zip, as %s', async (path, id) => {
    const { brief } = await mark({ 'all.zip': zip({ [path]: solutionFor(id) }) });
    expect(brief).toEqual([[id, 'marked', 8]]);
  });

  test('and to the lab whose title it was saved under', async () => {
    const tasks = [SCALE, { ...SCALE, name: 'again', title: 'Зсув' }].map(exerciseTask);
    const { sent } = await mark({ 'зсув-ann.asm': solutionFor('ann') }, { ...OPEN, tasks });
    expect(sent.map(({ id, tasks }) => [id, tasks.find(({ file }) => file)?.key])).toEqual([
      ['ann', 'exercise:again'],
    ]);
  });

  test('inside their own zip, with its include file', async () => {
    const own = zip({ 'lab.asm': '%include "body.inc"', 'BODY.INC': solutionFor('bkim') });
    const { brief } = await mark({
      'all.zip': zip({ 'Bo Kim_1_assignsubmission_file/lab.zip': own }),
    });
    expect(brief).toEqual([['bkim', 'marked', 8]]);
  });

  test.each([
    ['in/ann.asm', 'in/bo.asm'],
    ['in/ann/mine.asm', 'in/bo/work.asm'],
    ['in/ann-scale.asm', 'in/scale_bo.asm'],
  ])('with no roster, from %s and %s', async (ann, bo) => {
    const { brief } = await mark({ [ann]: solutionFor('ann'), [bo]: solutionFor('bo') }, OPEN);
    expect(brief).toEqual([
      ['ann', 'marked', 8],
      ['bo', 'marked', 8],
    ]);
  });
});

test("a classmate's hand-in, sent from one's own account, neither passes nor displaces theirs", async () => {
  const { brief } = await mark({
    'Ann Lee_1_assignsubmission_file/a.json': handIn('alee'),
    'Bo Kim_2_assignsubmission_file/a.json': handIn('alee', undefined, {
      savedAt: '2099-01-01T00:00:00Z',
    }),
  });
  expect(brief).toEqual([
    ['alee', 'marked', 8],
    ['bkim', 'marked', 2],
  ]);
});

test('tasks go by roster number, whatever number a hand-in claims', async () => {
  const second = { ...SCALE, name: 'again', title: 'Again' };
  const tasks = [SCALE, second].map((lab) => ({ ...exerciseTask(lab), byNumber: true }));
  const files = Object.fromEntries(
    ['alee', 'bkim', '00417'].map((id) => [`${id}.json`, handIn(id, undefined, { number: 1 })]),
  );
  for (const assignment of [{ ...ASSIGNMENT, tasks }, forClass({ ...ASSIGNMENT, tasks })]) {
    const { sent } = await mark(files, assignment);
    const found = sent.map(
      (row) => `${row.id} ${row.tasks.map(({ key }) => key)} ${row.score! > 0}`,
    );
    expect(found.sort()).toEqual([
      '00417 exercise:scale true',
      'alee exercise:scale true',
      'bkim exercise:again false',
    ]);
  }
});

function rightAnswer(quiz: Quiz): Answer {
  if (quiz.kind === 'value') return { kind: 'value', typed: writeAnswer(quiz.answer, quiz.format) };
  if (quiz.kind === 'choice')
    return { kind: 'choice', chosen: quiz.options.findIndex((it) => it.right) };
  if (quiz.kind === 'fault') {
    return { kind: 'fault', vector: quiz.answer.vector, code: quiz.answer.errorCode ?? '' };
  }
  const { task } = quiz;
  const typed = task.kind === 'code' ? [task.model] : task.fields.map(({ model }) => model);
  return { kind: 'fix', typed, edits: [] };
}

test('answers to quizzes and practice are judged again, with problems seeded by the id', async () => {
  const lesson = 'paging/the-two-level-walk';
  const { quizzes } = (await contentLibrary().lesson(lesson))!;
  const assignment: Assignment = {
    ...OPEN,
    tasks: [
      { kind: 'lesson', lesson, points: quizzes.length, byNumber: false },
      { kind: 'practice', practice: 'translate', count: 4, points: 20, byNumber: false },
    ],
  };
  const given = (answer: Answer) => ({ answer, right: true });
  const problem = (at: number) => makeProblem('translate', problemSeed(assignment, 'ann', at)).quiz;
  const answers = Object.fromEntries(quizzes.map(({ id, quiz }) => [id, given(rightAnswer(quiz))]));
  const work = {
    [`lesson:${lesson}`]: {
      answers: { ...answers, [quizzes[0].id]: given({ kind: 'value', typed: '7777' }) },
    },
    'practice:translate': {
      answers: {
        1: given(rightAnswer(problem(1))),
        2: given({ kind: 'value', typed: 'not a number' }),
        3: given(rightAnswer(problem(3))),
      },
    },
  };
  const files = { 'ann.json': handIn('ann', '', { work }), 'bo.json': handIn('bo', '', { work }) };
  const { sent } = await mark(files, assignment);
  expect(sent.map(({ tasks }) => tasks.map(({ score }) => score))).toEqual([
    [quizzes.length - 1, 10],
    [quizzes.length - 1, 0],
  ]);
});

describe('the class as a whole', async () => {
  const disguised = solutionFor('bo').replace('call scale', '  CALL   scale ; mine');
  const { resolved, rows } = await mark(
    {
      '1.json': handIn('ann', `${solutionFor('ann')}spare: db 0`, { name: '=1+1' }),
      '2.json': handIn('bo', `${disguised}renamed: db 0`, { name: 'Kim, "Bo"\n=2' }),
      '3.json': handIn('cy', solutionFor('cy', CLOBBERS_BX)),
      '4.json': handIn('di', solutionFor('di', 'nop')),
      '5.json': handIn('ed', solutionFor('ed', 'nop')),
    },
    OPEN,
  );

  test('has twins despite names, comments and variants, but not for the starter', () => {
    expect(findIdenticalPrograms(resolved, rows).map(({ students }) => students)).toEqual([
      ['ann', 'bo'],
    ]);
  });

  test('has a count of failures for each check', () => {
    expect(tallyFailures(resolved, rows)).toMatchObject([
      { students: 5, parts: [{ failed: 2 }, { failed: 1 }] },
    ]);
  });

  test('is CSV in which a name stays text', () => {
    expect(marksCsv(resolved, rows).split('\r\n').slice(0, 4)).toEqual([
      'Student,Name,Status,Score,Out of,Notes,Identical to,Files,Scale AX,Scale AX: AX is scaled,Scale AX: Secret',
      "ann,'=1+1,marked,8,8,,bo,1.json,8,6,2",
      'bo,"Kim, ""Bo""\n=2",marked,8,8,,ann,2.json,8,6,2',
      'cy,,marked,6,8,,,3.json,6,6,0',
    ]);
  });

  test('keeps a hidden check from a student in Gradescope', () => {
    expect(gradescopeResults(resolved, [rows[2]])).toMatchObject({
      score: 6,
      tests: [
        {
          name: 'Scale AX: AX is scaled',
          score: 6,
          max_score: 6,
          status: 'passed',
          visibility: 'visible',
        },
        { score: 0, max_score: 2, status: 'failed', visibility: 'after_published' },
      ],
    });
  });
});
