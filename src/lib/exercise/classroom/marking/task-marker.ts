import type { Assembly } from '../../../assembler/assemble';
import { formatDiagnostic } from '../../../assembler/diagnostics';
import { decodeSource } from '../../../assembler/source/decode';
import { LabChecker, type Failure } from '../../lab/check-lab';
import { makeProblem } from '../../practice/problem';
import { textOfProse } from '../../prose';
import { judgeAnswer, type Answer } from '../../quiz/answer';
import type { Verdict } from '../../quiz/quiz';
import type { Assignment } from '../assignment';
import type { TaskWork } from '../hand-in';
import { roundPoints } from '../points';
import { partsOf, shareOf, type LabTask, type ResolvedTask } from '../resolved-assignment';
import { problemSeed, variantId } from '../allocation';
import { programHashOf } from './program-hash';

export interface PartMark {
  passed: boolean;
  /** Why the part failed. */
  message?: string;
}

export interface TaskMark {
  key: string;
  score: number;
  points: number;
  /** In the order of `partsOf`. */
  parts: PartMark[];
  /** The path of the file that holds the work. Absent if the task was not handed in. */
  file?: string;
  /** The id that the variant was drawn from. */
  seed?: string;
  /** A note about the whole program. */
  remark?: string;
  /** Whether a run was given up at the step limit. */
  endless?: boolean;
  /** See `programHashOf`. It is absent if the starter is unchanged. */
  programHash?: string;
}

export interface SourceFiles {
  source: string | Uint8Array;
  includes?: [string, Uint8Array][];
}

const LONGEST_MESSAGE = 400;

function truncate(message: string): string {
  return message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
}

function failureText({ message, expected, seen }: Failure): string {
  return truncate(
    expected === undefined ? message : `${message} Expected ${expected}, saw ${seen}.`,
  );
}

function markOf(task: ResolvedTask, parts: PartMark[]): TaskMark {
  const passed = parts.map((part) => part.passed);
  const { key, points } = task;
  return { key, score: roundPoints(points * shareOf(task, passed)), points, parts };
}

export function notHandedIn(task: ResolvedTask): TaskMark {
  return markOf(
    task,
    partsOf(task).map(() => ({ passed: false, message: 'Not handed in.' })),
  );
}

export function assembleFor(checker: LabChecker, files: SourceFiles, seed: string): Assembly {
  const includes = new Map(files.includes);
  return checker.assemble(files.source, seed, {
    main: `${checker.lab.name}.asm`,
    readFile: (name) => includes.get(name),
    fileNames: [...Object.keys(checker.lab.files), ...includes.keys()],
  });
}

function judged(answer: Answer | undefined, judge: (answer: Answer) => Verdict): PartMark {
  if (!answer) return { passed: false, message: 'Not answered.' };
  const { result, message } = judge(answer);
  if (result === 'right') return { passed: true };
  return { passed: false, message: truncate(`Wrong. ${textOfProse(message)}`) };
}

/** Runs and judges a student's work again. It ignores any result that the hand-in holds. */
export class TaskMarker {
  private readonly checkers = new Map<string, { checker: LabChecker; starter: string }>();

  constructor(private readonly assignment: Assignment) {}

  /** Returns undefined if the task was not begun. */
  markWork(
    task: ResolvedTask,
    { source, answers }: TaskWork,
    student: string,
  ): TaskMark | undefined {
    if (task.kind === 'lab') {
      return source === undefined ? undefined : this.markProgram(task, { source }, student);
    }
    if (!answers) return undefined;
    if (task.kind === 'lesson') {
      const parts = task.quizzes.map(({ id, quiz, original }) =>
        judged(answers[id]?.answer, (answer) => judgeAnswer(quiz, original, answer)),
      );
      return markOf(task, parts);
    }
    const parts = partsOf(task).map((_, index) =>
      judged(answers[index + 1]?.answer, (answer) => {
        const problem = makeProblem(
          task.practice,
          problemSeed(this.assignment, student, index + 1),
        );
        return judgeAnswer(problem.quiz, problem, answer);
      }),
    );
    return markOf(task, parts);
  }

  markProgram(task: LabTask, files: SourceFiles, student: string): TaskMark {
    const { checker, starter } = this.checkerOf(task);
    const seed = variantId(this.assignment, student);
    const { program, diagnostics } = assembleFor(checker, files, seed);
    const { checks } = checker.check(program, seed);
    const parts = checks.map(({ passed, failure }) => ({
      passed,
      message: failure && failureText(failure),
    }));
    const endless = checks.some(({ failure }) => failure?.endless);
    const programHash = programHashOf(decodeSource(files.source).text, task.lab);
    const mark = { ...markOf(task, parts), seed, endless };
    if (programHash === starter) return { ...mark, remark: 'The starter is unchanged.' };
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) {
      return {
        ...mark,
        programHash,
        remark: truncate(`It does not assemble: ${formatDiagnostic(error)}`),
      };
    }
    const limit = `It does not finish, and was stopped at the step limit.`;
    return { ...mark, programHash, remark: endless ? limit : undefined };
  }

  private checkerOf({ key, lab }: LabTask): { checker: LabChecker; starter: string } {
    const known = this.checkers.get(key) ?? {
      checker: new LabChecker(lab),
      starter: programHashOf(lab.starter, lab),
    };
    this.checkers.set(key, known);
    return known;
  }
}
