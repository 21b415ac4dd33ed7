import { Session } from '../../debugger/session';
import { runToPoint } from '../point';
import { textOfProse } from '../prose';
import {
  MAX_QUIZ_STEPS,
  optionalProse,
  proseOf,
  serialize,
  type QuizBlockReader,
} from './block-reader';
import { QuizError, type QuizEntry, type QuizSection } from './block';
import { judgeCode, judgeState, type FixVerdict, type QuizMachine } from './fix';
import { replayEdits } from '../replay';
import type { CodeTask, FixQuiz, StateTask } from './quiz';

/**
 * The page runs a student's fix without pausing, so it may take only this many steps more than the
 * model fix.
 */
const SPARE_STEPS = 500_000;

function applyReplacement(text: string, replacement: QuizSection): string {
  const { text: old, line } = replacement.head;
  const words = old.split(/\s+/).map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const pattern = new RegExp(words.join('\\s+'), 'g');
  const count = text.match(pattern)?.length ?? 0;
  if (count === 1) return text.replace(pattern, () => replacement.required('with').text);
  throw new QuizError(`"${old}" must occur once in the lines to edit, not ${count} times.`, line);
}

function codeTask(reader: QuizBlockReader, { text, line }: QuizEntry): CodeTask {
  const range = /^(\S+?)(?:\s*\.\.\s*(\S+)|\s*\+\s*(\d+))?$/.exec(text);
  if (!range) throw new QuizError('Write edit: label, label..label or label+3.', line);
  const first = reader.label(range[1], line);
  const last = range[2] ? reader.label(range[2], line) : first;
  const to = last.line + Number(range[3] ?? 0);
  if (last.file !== first.file || to < first.line) {
    throw new QuizError('The second label must follow the first, in the same file.', line);
  }
  const lines = reader.debugInfo.sourceText(first.file)?.split('\n') ?? [];
  const original = lines.slice(first.line - 1, to).join('\n');
  const replacements = reader.block.all('replace');
  if (!replacements.length) throw new QuizError('Give a model fix with replace: and with:.', line);
  const model = replacements.reduce(applyReplacement, original);
  return { kind: 'code', file: first.file, from: first.line, to, original, model };
}

function stateTask(reader: QuizBlockReader, session: Session): StateTask {
  const fields = reader.block.all('field').map((field) => {
    const place = field.required('place');
    const value = reader.evaluate(place, (target) => target.require('place').number(session));
    const fix = field.optional('fix');
    return {
      caption: proseOf(field.head),
      place: place.text,
      original: serialize(value),
      model: serialize(fix ? reader.number(fix, session) : value),
    };
  });
  if (fields.length) return { kind: 'state', fields };
  throw new QuizError('Give what the student may change with field:, place: and fix:.', 0);
}

/** Judges the quiz as the student finds it, or with its model fix. */
export function judgeVersion(
  quiz: FixQuiz,
  machine: QuizMachine,
  version: 'original' | 'model',
): FixVerdict {
  const { task } = quiz;
  if (task.kind === 'code') return judgeCode(quiz, task, machine, task[version]);
  return judgeState(
    quiz,
    task,
    machine,
    task.fields.map((field) => field[version]),
  );
}

/** Proves that the model fix works, and returns the step at which it meets the goals. */
function stepsOfModel(quiz: FixQuiz, machine: QuizMachine): number {
  const { result, message, met, editedRun } = judgeVersion(quiz, machine, 'model');
  if (result !== 'right' || !editedRun) {
    const goal = textOfProse(quiz.goals[met.indexOf(false)].text);
    throw new QuizError(`The model fix misses the goal "${goal}". ${textOfProse(message)}`, 0);
  }
  const session = new Session(editedRun.program, machine.options);
  replayEdits(session, editedRun.edits);
  session.seek(0);
  runToPoint(session, quiz.point, quiz.limit);
  return session.position;
}

export function compileFix(reader: QuizBlockReader): FixQuiz {
  const { block, original } = reader;
  const goals = block.all('goal').map((goal) => ({
    text: proseOf(goal.head),
    when: reader.evaluate(goal.required('when'), (when) => when.require('condition').source),
    because: optionalProse(goal, 'because'),
  }));
  if (!goals.length) throw new QuizError('A fix quiz needs a goal: and its when:.', 0);
  const [edit, from] = [block.optional('edit'), block.optional('from')];
  const start = from && reader.sessionAt(from);
  const stray = block.all(edit ? 'field' : 'replace').length > 0 || (edit && from);
  const task = edit ? codeTask(reader, edit) : start && stateTask(reader, start);
  if (!task || stray)
    throw new QuizError('Give either edit: with replace:, or from: with field:.', 0);
  const point = reader.pointOf(reader.pointEntry());
  const base = reader.base(start?.position ?? 0);
  const quiz: FixQuiz = { kind: 'fix', ...base, task, point, limit: MAX_QUIZ_STEPS, goals };
  quiz.limit = stepsOfModel(quiz, original) + SPARE_STEPS;
  if (judgeVersion(quiz, original, 'original').result === 'right') {
    throw new QuizError('Every goal is met before the student changes anything.', 0);
  }
  return quiz;
}
