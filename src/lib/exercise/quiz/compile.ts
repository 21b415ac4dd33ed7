import type { Program } from '../../assembler/program';
import { formatList } from '../../base/lists';
import type { Session, SessionOptions } from '../../debugger/session';
import { exceptionText, hasErrorCode } from '../../x86/exceptions';
import { writeField, type Format } from '../../x86/field';
import { errorCodeFormatOf } from '../expression/vocabulary/faults';
import { QuizBlockReader, optionalProse, proseOf, serialize } from './block-reader';
import { QuizError, readBlock, type QuizEntry, type QuizGrammar } from './block';
import { compileFix } from './compile-fix';
import { matchesOutcome } from './judge';
import type { BitGroup, ChoiceQuiz, FaultQuiz, FaultOutcome, Quiz, ValueQuiz } from './quiz';

export { QuizError } from './block';

function oneOf<Word extends string>(entry: QuizEntry | undefined, words: readonly Word[]): Word {
  if (!entry) return words[0];
  const word = words.find((candidate) => candidate === entry.text);
  if (word) return word;
  throw new QuizError(`${entry.key}: takes ${formatList(words, 'or')}.`, entry.line);
}

function bitGroups(format: Format | undefined): BitGroup[] {
  return (format?.fields ?? []).map((field) => {
    const [{ low, width }] = field.ranges;
    const name = width === 1 ? `${field.label} (bit ${low})` : field.label;
    return { name, mask: serialize(writeField(field, 0n, -1)) };
  });
}

/**
 * The step that the student is shown. With `after:` and at the end, it is the step before the
 * point.
 */
function watchedStep(entry: QuizEntry, session: Session): number {
  return entry.key === 'after' || entry.text === 'end'
    ? Math.max(0, session.position - 1)
    : session.position;
}

function compileValue(reader: QuizBlockReader): ValueQuiz {
  const { block } = reader;
  const point = reader.pointEntry();
  const session = reader.sessionAt(point);
  const entry = block.required('answer');
  const answer = serialize(reader.number(entry, session));
  if (/^\d\w*$/.test(entry.text)) {
    throw new QuizError(
      'Let the machine give the answer: write an expression, not a constant.',
      entry.line,
    );
  }
  const earlier = new Map<string, string>();
  const wrong = block.all('wrong').map((group) => {
    const { text, line } = group.head;
    const value = serialize(reader.number(group.head, session));
    if (value === answer) throw new QuizError(`${text} is ${value}, like the right answer.`, line);
    const other = earlier.get(value);
    if (other !== undefined)
      throw new QuizError(`${text} is ${value}, like the wrong answer ${other}.`, line);
    earlier.set(value, text);
    return { answer: value, because: proseOf(group.required('because')) };
  });
  const layout = reader.evaluate(entry, (it) => it.type.formatOf?.(it.value(session)));
  return {
    kind: 'value',
    ...reader.base(watchedStep(point, session)),
    format: oneOf(block.optional('format'), ['hex', 'decimal', 'binary']),
    answer,
    groups: bitGroups(layout),
    wrong,
  };
}

function outcomeOf(
  reader: QuizBlockReader,
  entry: QuizEntry,
  session: Session,
  asksCode: boolean,
): FaultOutcome {
  if (entry.text === 'none') return {};
  const parts = /^(#\w+)(?:\((.+)\))?$/.exec(entry.text);
  if (!parts) throw new QuizError('Write wrong: none, #GP or #GP(error code).', entry.line);
  const vector = Number(reader.number({ ...entry, text: parts[1] }, session));
  if (!parts[2]) return { vector };
  if (!asksCode || !hasErrorCode(vector)) {
    throw new QuizError(`This quiz asks for no error code with ${parts[1]}.`, entry.line);
  }
  return { vector, errorCode: serialize(reader.number({ ...entry, text: parts[2] }, session)) };
}

function compileFault(reader: QuizBlockReader): FaultQuiz {
  const { block } = reader;
  const session = reader.sessionAt(block.required('at'));
  const step = session.position;
  const hasCodes = session.machine.cpu.mode !== 'real';
  const asksCode = oneOf(block.optional('code'), ['yes', 'no']) === 'yes' && hasCodes;
  const listed = block.all('wrong').map((group) => ({
    group,
    outcome: outcomeOf(reader, group.head, session, asksCode),
  }));
  const before = session.exceptions.at(-1)?.step ?? -1;
  session.step();
  const fault = session.exceptions.find((exception) => exception.step > before);
  const code = asksCode ? fault?.errorCode : undefined;
  const answer = {
    vector: fault?.vector,
    errorCode: code === undefined ? code : serialize(BigInt(code)),
  };
  const wrong = listed.map(({ group, outcome }) => {
    if (matchesOutcome(outcome, answer)) {
      const { text, line } = group.head;
      const exception = fault && exceptionText(fault.vector, fault.errorCode);
      throw new QuizError(
        exception
          ? `${text} is not wrong: the instruction raises ${exception}.`
          : `${text} is not wrong: the instruction does not fault.`,
        line,
      );
    }
    return { answer: outcome, because: proseOf(group.required('because')) };
  });
  const groups = bitGroups(fault && errorCodeFormatOf(fault.vector));
  return {
    kind: 'fault',
    ...reader.base(step),
    asksCode,
    answer,
    reason: fault?.message,
    groups,
    wrong,
  };
}

function compileChoice(reader: QuizBlockReader): ChoiceQuiz {
  const point = reader.pointEntry();
  const session = reader.sessionAt(point);
  const options = reader.block.all('option').map((option) => {
    const when = option.optional('when');
    return {
      text: proseOf(option.head),
      right: when !== undefined && reader.evaluate(when, (it) => it.holds(session)),
      because: optionalProse(option, 'because'),
    };
  });
  if (options.length < 2) throw new QuizError('A choice needs two options or more.', 0);
  const right = options.filter((option) => option.right).length;
  if (right !== 1) {
    throw new QuizError(
      `Exactly one option's when: must hold at ${point.text}, and ${right} do.`,
      point.line,
    );
  }
  return { kind: 'choice', ...reader.base(watchedStep(point, session)), options };
}

const KEYS = ['ask', 'at', 'hint', 'explain', 'machine'];
const WRONG = { wrong: ['because'] };

const KINDS = new Map<string, [QuizGrammar, (reader: QuizBlockReader) => Quiz]>([
  ['value', [{ keys: [...KEYS, 'after', 'answer', 'format'], groups: WRONG }, compileValue]],
  ['fault', [{ keys: [...KEYS, 'code'], groups: WRONG }, compileFault]],
  [
    'choice',
    [{ keys: [...KEYS, 'after'], groups: { option: ['when', 'because'] } }, compileChoice],
  ],
  [
    'fix',
    [
      {
        keys: [...KEYS, 'after', 'edit', 'from'],
        groups: { goal: ['when', 'because'], replace: ['with'], field: ['place', 'fix'] },
      },
      compileFix,
    ],
  ],
]);

/**
 * Turns a quiz block of a lesson (docs/quizzes.md) into data, running its program for the answers.
 * Throws a `QuizError` for anything that would make the quiz wrong or impossible.
 */
export function compileQuiz(
  { kind, body }: { kind: string; body: string },
  programOf: (machine: string | undefined) => Program | undefined,
  optionsOf?: (machine: string | undefined) => SessionOptions | undefined,
): Quiz {
  const known = KINDS.get(kind);
  if (!known) throw new QuizError(`Follow "quiz" with ${[...KINDS.keys()].join(', ')}.`, 0);
  const [grammar, compile] = known;
  const block = readBlock(body, grammar);
  const machine = block.optional('machine');
  const program = programOf(machine?.text);
  if (!program)
    throw machine
      ? new QuizError(`The page has no machine ${machine.text}.`, machine.line)
      : new QuizError('The page has no machine to ask.', 0);
  return compile(new QuizBlockReader(block, { program, options: optionsOf?.(machine?.text) }));
}
