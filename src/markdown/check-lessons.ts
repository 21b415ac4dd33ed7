/** For authors: checks lessons without building the site, and prints what their machines do. */
import { join } from 'node:path';
import { diagnose } from '../lib/diagnosis/diagnose';
import { Session } from '../lib/debugger/session';
import { textOfProse } from '../lib/exercise/prose';
import type { Quiz } from '../lib/exercise/quiz/quiz';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { exceptionText } from '../lib/x86/exceptions';
import { ContentError } from './content-error';
import { lessonFiles, readLesson } from './lesson-source';
import { MOST_STEPS } from './machines';

const EXCEPTIONS_SHOWN = 6;

function describeRun({ id, program, options }: LessonMachine): string[] {
  const session = new Session(program, options);
  session.run(MOST_STEPS, { kind: 'end' });
  const rows = session.machine.screen().filter((row) => row.trim());
  return [
    session.end
      ? `machine ${id}: ${session.end} after ${session.position} steps`
      : `machine ${id}: still running after ${session.position} steps`,
    ...session.exceptions
      .slice(0, EXCEPTIONS_SHOWN)
      .map(({ source, message }) => `  ${source?.file}:${source?.line}: ${message}`),
    ...diagnose(session).findings.map(({ id, message }) => `  finding ${id}: ${message}`),
    ...rows.map((row) => `  | ${row.trimEnd()}`),
  ];
}

function answerOf(quiz: Quiz): string {
  if (quiz.kind === 'value') return quiz.answer;
  if (quiz.kind === 'fix') return 'the model fix works';
  if (quiz.kind === 'choice')
    return textOfProse(quiz.options.find(({ right }) => right)?.text ?? []);
  const { vector, errorCode } = quiz.answer;
  return vector === undefined
    ? 'no fault'
    : exceptionText(vector, errorCode ? Number(errorCode) : null);
}

const named = process.argv.slice(2).filter((path) => !path.endsWith('.yaml'));
const pages = named.map((path) => (path.endsWith('.md') ? path : join(path, 'index.md')));
for (const file of pages.length > 0 ? pages : lessonFiles()) {
  try {
    const { machines, quizzes } = await readLesson(file);
    const answers = quizzes.map(({ id, quiz }) => `quiz ${id}: ${answerOf(quiz)}`);
    console.log([file, ...machines.flatMap(describeRun), ...answers].join('\n  '));
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
