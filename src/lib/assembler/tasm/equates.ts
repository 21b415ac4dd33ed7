/** Names for numbers, addresses and text: `=`, EQU, TEXTEQU and the string directives. */
import { fail, SourceError } from '../diagnostics';
import { enforceLimit } from '../limits';
import { TasmCursor } from './cursor';
import { readValue } from './expression';
import type { TasmToken } from './lexer';
import { textAfter } from './lines';
import { evaluatedText, expandTokens, readBracketed, readTextItems } from './macro-text';
import type { TasmDirective, Pass, TasmStatement } from './pass';
import { requireName } from './structures';
import { amended, hasRegisters, type TasmValue } from './value';

function defineText(pass: Pass, name: TasmToken, text: string): void {
  enforceLimit('lineLength', text.length);
  pass.spend(text.length / 16);
  pass.define(name, { kind: 'text', text }, { redefinable: true });
}

function defineNumber(pass: Pass, name: TasmToken, value: TasmValue, redefinable: boolean): void {
  const scope = name.key.startsWith('@@') ? pass.symbols.scopeOf(name.key) : undefined;
  pass.define(
    name,
    { kind: 'value', value: amended(value, { forward: undefined }) },
    { redefinable, scope },
  );
}

/** The value of an EQU, unless its operand can only be kept as text. */
function equatedValue(pass: Pass, tokens: TasmToken[]): TasmValue | undefined {
  if (tokens.length === 1 && tokens[0].kind === 'string') return undefined;
  try {
    const cursor = new TasmCursor(expandTokens(pass, tokens));
    const value = readValue(pass, cursor, true);
    const isText =
      value.unknown ||
      value.register ||
      hasRegisters(value) ||
      value.override ||
      value.bracketed ||
      value.isType ||
      value.selector !== undefined;
    return cursor.done && !isText ? value : undefined;
  } catch (error) {
    // A mistyped number is better reported here than at each use.
    if (error instanceof SourceError && error.problem.id !== 'not-a-number') return undefined;
    throw error;
  }
}

const equ: TasmDirective = (pass, statement) => {
  const { operands, line } = statement;
  const name = requireName(statement);
  const tokens = operands.rest();
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!last) return defineText(pass, name, '');
  if (first.key === '<')
    return defineText(pass, name, readBracketed(line.text, first.column - 1)[0]);
  const wasText = pass.symbols.findAbove(name.key)?.meaning.kind === 'text';
  // In IDEAL mode an expression is kept as text, and worked out wherever it is used.
  const isText = wasText || (pass.ideal && tokens.length > 1);
  const value = isText ? undefined : equatedValue(pass, tokens);
  if (value) defineNumber(pass, name, value, pass.ideal);
  else defineText(pass, name, line.text.slice(first.column - 1, last.column - 1 + last.length));
};

const assign: TasmDirective = (pass, statement) => {
  const name = requireName(statement);
  const cursor = new TasmCursor(expandTokens(pass, statement.operands.rest()));
  const value = readValue(pass, cursor);
  if (value.register)
    fail('= gives a name to a number or an address, not to a register', name, 'Use EQU.');
  defineNumber(pass, name, value, true);
  cursor.expectEnd();
};

function textOperands(pass: Pass, { line, keyword, operands }: TasmStatement): string[] {
  operands.rest();
  return readTextItems(pass, textAfter(line, keyword));
}

const numberIn = (pass: Pass, text: string): number =>
  parseInt(evaluatedText(pass, text), pass.radix);

const concatenate: TasmDirective = (pass, statement) => {
  const items = textOperands(pass, statement);
  enforceLimit(
    'lineLength',
    items.reduce((sum, { length }) => sum + length, 0),
  );
  defineText(pass, requireName(statement), items.join(''));
};

/**
 * These directives read their operands with no text macro replaced. Positions in text count from 1.
 */
export const EQUATE_DIRECTIVES: Record<string, TasmDirective> = {
  equ,
  '=': assign,
  textequ: concatenate,
  catstr: concatenate,
  substr: (pass, statement) => {
    const [text, position = '1', length] = textOperands(pass, statement);
    const start = numberIn(pass, position) - 1;
    defineText(
      pass,
      requireName(statement),
      text.slice(start, length ? start + numberIn(pass, length) : undefined),
    );
  },
  sizestr: (pass, statement) =>
    defineNumber(
      pass,
      requireName(statement),
      { number: textOperands(pass, statement)[0].length },
      true,
    ),
  instr: (pass, statement) => {
    const items = textOperands(pass, statement);
    const [position, text, wanted = ''] = items.length > 2 ? items : ['1', ...items];
    defineNumber(
      pass,
      requireName(statement),
      { number: text.indexOf(wanted, numberIn(pass, position) - 1) + 1 },
      true,
    );
  },
};
