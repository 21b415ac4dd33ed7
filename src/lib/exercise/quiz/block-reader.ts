import type { ProgramSymbol } from '../../assembler/program';
import { assemblerDebugInfo } from '../../debugger/assembler-debug-info';
import type { DebugInfo } from '../../debugger/debug-info';
import { Session } from '../../debugger/session';
import { ExpressionError, suggestion } from '../expression/error';
import { Expression } from '../expression/expression';
import { lookUp } from '../expression/types';
import { NAMES } from '../expression/vocabulary/vocabulary';
import { describeStop, missedLabelSentences, stopOf } from '../describe-stop';
import { parsePoint, runToPoint, type ProgramPoint } from '../point';
import { parseInlineProse, type ProseTree } from '../prose';
import { QuizError, type QuizEntry, type QuizSection } from './block';
import type { QuizMachine } from './fix';
import type { QuizBase } from './quiz';

/** How far the build runs a program in search of a quiz's point. */
export const MAX_QUIZ_STEPS = 50_000_000;

export function proseOf({ text }: QuizEntry): ProseTree {
  return parseInlineProse(text.replaceAll('\n', ' '));
}

export function optionalProse(section: QuizSection, key: string): ProseTree | undefined {
  const entry = section.optional(key);
  return entry && proseOf(entry);
}

export function serialize(value: bigint): string {
  return `0x${value.toString(16)}`;
}

/** Evaluates the entries of a quiz block on its machine. Its errors carry the line of the entry. */
export class QuizBlockReader {
  readonly debugInfo: DebugInfo;

  constructor(
    readonly block: QuizSection,
    readonly original: QuizMachine,
  ) {
    this.debugInfo = original.options?.debugInfo ?? assemblerDebugInfo(original.program);
  }

  base(step: number): QuizBase {
    return {
      machine: this.block.optional('machine')?.text,
      ask: proseOf(this.block.required('ask')),
      hint: optionalProse(this.block, 'hint'),
      explain: optionalProse(this.block, 'explain'),
      step,
    };
  }

  evaluate<T>({ key, text, line }: QuizEntry, use: (expression: Expression) => T): T {
    try {
      return use(new Expression(text, { program: this.original.program }));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const [word = ''] = /^\w+/.exec(text.slice(error.column - 1)) ?? [];
      const isHidden = lookUp(NAMES, word) && this.debugInfo.findSymbol(word);
      const message = `${key}: ${text}: column ${error.column}: ${error.message}`;
      throw new QuizError(isHidden ? `${message} For the label, write @${word}.` : message, line);
    }
  }

  /** Evaluates an answer. It must not be negative, because students cannot type a sign. */
  number(entry: QuizEntry, session: Session): bigint {
    const value = this.evaluate(entry, (expression) => expression.number(session));
    if (value >= 0n) return value;
    throw new QuizError(`${entry.text} is ${value}. Mask it, as in & 0xFFFFFFFF.`, entry.line);
  }

  label(name: string, line: number): ProgramSymbol {
    const symbol = this.debugInfo.findSymbol(name);
    if (symbol) return symbol;
    const advice = suggestion(
      name,
      this.debugInfo.symbols.map((other) => other.name),
    );
    throw new QuizError(`The program has no label ${name}.${advice}`, line);
  }

  pointOf({ key, text, line }: QuizEntry): ProgramPoint {
    const point = parsePoint(text);
    if (!point || (key !== 'at' && !point.label)) {
      throw new QuizError(`${key}: takes a label, or label#2 for the second visit.`, line);
    }
    if (point.label) this.label(point.label, line);
    return { ...point, after: key === 'after' };
  }

  pointEntry(): QuizEntry {
    const after = this.block.optional('after');
    if (after && this.block.optional('at'))
      throw new QuizError('Give at: or after:, not both.', after.line);
    return after ?? this.block.required('at');
  }

  /** A new session, run to the point that an entry names. */
  sessionAt(entry: QuizEntry): Session {
    const session = new Session(this.original.program, this.original.options);
    if (runToPoint(session, this.pointOf(entry), MAX_QUIZ_STEPS)) return session;
    const stop = stopOf(session);
    throw new QuizError(describeStop(stop, missedLabelSentences(entry.text, stop)), entry.line);
  }
}
