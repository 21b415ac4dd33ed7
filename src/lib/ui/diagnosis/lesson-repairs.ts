import { progress } from '../course/progress.svelte';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import type { LessonMachine, LessonModule } from '../lesson/lesson-module';
import type { RepairPolicy } from './program-editor';

/**
 * A repair could be the answer to a quiz that asks for a fix, so it waits until that quiz is solved.
 * It does not wait if the program was sound, and the student's own edit has broken it.
 */
export function lessonRepairs(
  { quizzes }: Pick<LessonModule, 'quizzes'>,
  { id, broken }: Pick<LessonMachine, 'id' | 'broken'>,
  { edits }: DebuggerView,
): RepairPolicy {
  const isAsked = quizzes.some(
    (each) => each.machine === id && each.quiz.kind === 'fix' && !progress.isSolved(each.id),
  );
  return isAsked && (broken || !edits.isLoaded) ? 'quiz' : edits;
}
