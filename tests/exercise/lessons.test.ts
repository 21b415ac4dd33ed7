import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { judgeVersion } from '../../src/lib/exercise/quiz/compile-fix';
import { judgeCode, type QuizMachine } from '../../src/lib/exercise/quiz/fix';
import { judgeChoice, judgeFault, judgeValue } from '../../src/lib/exercise/quiz/judge';
import type { Quiz, Verdict } from '../../src/lib/exercise/quiz/quiz';
import { writeAnswer } from '../../src/lib/exercise/quiz/read-answer';
import { lessonFiles, readLesson } from '../../src/markdown/lesson-source';
import { OTHER_FIXES } from '../course/other-fixes';

/** Enough for every lesson to finish, or to settle into the loop that it ends in. */
const STEPS = 10_000_000;

/** The verdict on the right answer, and on each wrong one with the words that it should get. */
function answer(
  quiz: Quiz,
  machine: QuizMachine,
): { right: Verdict; wrong: [Verdict, unknown?][] } {
  switch (quiz.kind) {
    case 'value': {
      const judge = (value: string) => judgeValue(quiz, writeAnswer(value, quiz.format));
      return {
        right: judge(quiz.answer),
        wrong: [
          [judge(`${BigInt(quiz.answer) + 0x135n}`)],
          ...quiz.wrong.map((it): [Verdict, unknown] => [judge(it.answer), it.because]),
        ],
      };
    }
    case 'fault': {
      const judge = ({ vector, errorCode = '0xABCD' }: typeof quiz.answer) =>
        judgeFault(quiz, vector, errorCode);
      return {
        right: judge(quiz.answer),
        wrong: quiz.wrong.map((it) => [judge(it.answer), it.because]),
      };
    }
    case 'choice':
      return {
        right: judgeChoice(
          quiz,
          quiz.options.findIndex(({ right }) => right),
        ),
        wrong: quiz.options.flatMap((it, index) =>
          it.right ? [] : [[judgeChoice(quiz, index), it.because]],
        ),
      };
    case 'fix':
      return {
        right: judgeVersion(quiz, machine, 'model'),
        wrong: [[judgeVersion(quiz, machine, 'original')]],
      };
  }
}

const nameOf = (file: string) => /\d+-([\w-]+).index\.md$/.exec(file)![1];

test('the other fixes belong to lessons that exist', () => {
  expect(lessonFiles().map(nameOf)).toEqual(expect.arrayContaining(Object.keys(OTHER_FIXES)));
});

describe.each(lessonFiles())('%s', (file) => {
  let reading: ReturnType<typeof readLesson> | undefined;
  const lesson = () => (reading ??= readLesson(file));

  test('each quiz takes its right answer and refuses every listed wrong one', async () => {
    const { quizzes } = await lesson();
    expect(quizzes.length).toBeGreaterThan(0);
    for (const { quiz, machine, line } of quizzes) {
      const where = `the quiz on line ${line}`;
      const { right, wrong } = answer(JSON.parse(JSON.stringify(quiz)), machine);
      expect(right.result, where).toBe('right');
      for (const [verdict, because] of wrong) {
        expect(verdict.result, where).toBe('wrong');
        if (because) expect(verdict.message, where).toEqual(because);
      }
    }
  });

  if (nameOf(file) in OTHER_FIXES) {
    test('its goals take other right fixes, and refuse near misses', async () => {
      const { quiz, machine } = (await lesson()).quizzes.at(-1)!;
      if (quiz.kind !== 'fix' || quiz.task.kind !== 'code') throw new Error('No code to mend');
      for (const [result, texts] of Object.entries(OTHER_FIXES[nameOf(file)])) {
        for (const text of texts) {
          expect.soft(judgeCode(quiz, quiz.task, machine, text).result, text).toBe(result);
        }
      }
    });
  }

  test('every program runs, and none that is meant to be correct has a finding', async () => {
    for (const { id, program, options, broken } of (await lesson()).machines) {
      const session = new Session(program, options);
      session.run(STEPS, { kind: 'end' });
      expect(session.position, id).toBeGreaterThan(0);
      if (broken) continue;
      expect(
        diagnose(session).findings.map(({ message }) => message),
        id,
      ).toEqual([]);
      expect(session.machine.unsupported, id).toEqual([]);
    }
  });
});
