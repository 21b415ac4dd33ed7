import type { Coroutine } from '../coroutine';
import { ExpressionError } from '../expression/error';
import { Expression, type ExpressionSubject } from '../expression/expression';
import { showValue, type Type } from '../expression/types';
import type { CheckHarness, CheckFailed } from './harness';
import { checkVariableName } from './variant';

/** Text with `{expressions}` in it. */
export type Template = (subject: ExpressionSubject) => string;

/** A failure, with the message that the student reads. */
export type ScriptFailure = Pick<CheckFailed, 'message' | 'detail'>;

/** With `stop`, the round ends and passes. */
export type ScriptOutcome = 'done' | 'stop' | ScriptFailure;

export interface ScriptAction {
  /** Throws a `CheckFailed` if the program does not do as it should. */
  run(harness: CheckHarness): Coroutine<ScriptOutcome | void> | ScriptOutcome | void;
  /** Whether it can fail because of what the program does. */
  judges?: boolean;
}

export interface ScriptCommand extends ScriptAction {
  source: string;
  /** The author's message for a failure, which follows `else`. */
  otherwise?: Template;
}

/** The lines of a check, or of a loop in it, ready to run. */
export type Script = ScriptCommand[];

/** The lines between a command and its `end`. Reading them takes them out of the script. */
export interface ScriptBlock {
  commands(): Script;
  lines(): Clause[];
}

/** One way to write a command. */
export interface CommandForm {
  usage: string;
  doc: string;
  /** A regular expression in which a space stands for any white space. */
  pattern: string;
  compile(...groups: Clause[]): ScriptAction | ((block: ScriptBlock) => ScriptAction);
}

/** A part of a script's line, with its column and the variables declared so far. */
export class Clause {
  constructor(
    readonly text: string,
    private readonly start: number,
    private readonly variables: Map<string, Type>,
  ) {}

  slice(from: number, to?: number): Clause {
    return new Clause(this.text.slice(from, to), this.start + from, this.variables);
  }

  /** The pattern's groups, if it matches the whole clause. A group that took no part is empty. */
  match(pattern: string): Clause[] | undefined {
    const whole = new RegExp(`^\\s*${pattern.replaceAll(' ', '\\s+')}$`, 'd');
    return whole
      .exec(this.text.trimEnd())
      ?.indices?.slice(1)
      .map((span) => this.slice(...(span ?? [0, 0])));
  }

  error(message: string): ExpressionError {
    return new ExpressionError(message, this.start + 1);
  }

  expression(use?: 'number' | 'condition' | 'place'): Expression {
    return this.placed(() => {
      const expression = new Expression(this.text, { variables: this.variables, random: true });
      return use ? expression.require(use) : expression;
    });
  }

  /** The variables that this line may use. */
  get known(): ReadonlyMap<string, Type> {
    return this.variables;
  }

  /** Makes this clause the name of a variable for the lines that follow. */
  declare(type: Type): string {
    this.placed(() => checkVariableName(this.text));
    this.variables.set(this.text, type);
    return this.text;
  }

  /**
   * Compiles text with `{expressions}`. With `forAssembler`, numbers are written so that the
   * assembler can read them.
   */
  template(forAssembler = false): Template {
    const parts = [...this.text.trimEnd().matchAll(/\{([^{}]*)\}|[^{]+|\{/g)].map((match) =>
      match[1] === undefined
        ? match[0]
        : this.slice(match.index + 1, match.index + match[0].length - 1).expression(
            forAssembler ? 'number' : undefined,
          ),
    );
    const write = (part: Expression, subject: ExpressionSubject): string => {
      if (forAssembler) return `${part.number(subject)}`;
      const value = part.value(subject);
      return typeof value === 'string' ? value : showValue(value, part.type);
    };
    return (subject) =>
      parts.map((part) => (typeof part === 'string' ? part : write(part, subject))).join('');
  }

  private placed<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof ExpressionError) error.column = this.start + (error.column || 1);
      throw error;
    }
  }
}
