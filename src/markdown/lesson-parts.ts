import { QuizError } from '../lib/exercise/quiz/block';
import { compileQuiz } from '../lib/exercise/quiz/compile';
import type { Quiz } from '../lib/exercise/quiz/quiz';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { ContentError, type ContentLine } from './content-error';
import { readMachine } from './machines';
import type { Fence, Tag } from './scan';

export interface LessonQuiz extends ContentLine {
  /** Unique within its page. Progress is stored under it. */
  id: string;
  machine: LessonMachine;
  quiz: Quiz;
}

/** A page's machines and quizzes. Marking needs them, and none of the page's markup. */
export class LessonParts {
  readonly quizzes: LessonQuiz[] = [];
  readonly dependencies: string[] = [];
  readonly machines: { machine: LessonMachine; line: number }[] = [];

  declare(tag: Tag, root: string): void {
    if (tag.form !== 'empty') throw new ContentError(tag, 'Write <Machine … /> as one tag.');
    const machine = readMachine(tag, root, (file) => this.dependencies.push(file));
    if (this.machines.some((other) => other.machine.id === machine.id)) {
      throw new ContentError(tag, `Two machines are called "${machine.id}". Give each an id.`);
    }
    this.machines.push({ machine, line: tag.line });
  }

  /** Text is about the nearest machine above it, or else the page's first. */
  machineAt(where: ContentLine): LessonMachine {
    const found = this.machines.findLast(({ line }) => line <= where.line) ?? this.machines.at(0);
    if (found) return found.machine;
    throw new ContentError(where, 'This needs a <Machine> on the page.');
  }

  addQuiz(fence: Fence): LessonQuiz {
    const [, kind = '', id = `${this.quizzes.length + 1}`] = fence.info;
    if (this.quizzes.some((other) => other.id === id)) {
      throw new ContentError(fence, `Two quizzes are called "${id}".`);
    }
    const nearest = this.machineAt(fence);
    const machineOf = (name?: string): LessonMachine | undefined =>
      name === undefined
        ? nearest
        : this.machines.find(({ machine }) => machine.id === name)?.machine;
    try {
      const quiz = compileQuiz(
        { kind, body: fence.body },
        (name) => machineOf(name)?.program,
        (name) => machineOf(name)?.options,
      );
      const { file, line } = fence;
      this.quizzes.push({ id, quiz, machine: machineOf(quiz.machine) ?? nearest, file, line });
      return this.quizzes[this.quizzes.length - 1];
    } catch (error) {
      if (!(error instanceof QuizError)) throw error;
      throw new ContentError({ file: fence.file, line: fence.line + error.line }, error.message);
    }
  }
}
