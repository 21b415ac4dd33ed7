/** IF, IFDEF and the other conditionals, and the .ERR directives that share their tests. */
import { fail } from '../diagnostics';
import { TasmCursor } from './cursor';
import { readConstant } from './expression';
import type { TasmToken } from './lexer';
import { textAfter, type TasmLine, type LineReader } from './lines';
import { expandTokens, readTextItems } from './macro-text';
import type { TasmDirective, Pass } from './pass';

type Test = (pass: Pass, line: TasmLine, keyword: TasmToken) => boolean;

const operandsOf = ({ tokens }: TasmLine, keyword: TasmToken): TasmToken[] =>
  tokens.slice(tokens.indexOf(keyword) + 1);
const not =
  (test: Test): Test =>
  (pass, line, keyword) =>
    !test(pass, line, keyword);

const isTrue: Test = (pass, line, keyword) => {
  const cursor = new TasmCursor(expandTokens(pass, operandsOf(line, keyword)));
  const number = readConstant(pass, cursor);
  if (cursor.key() === '=' || cursor.key() === '==')
    fail('IF has no = operator', cursor.place, 'Compare with EQ, NE, LT, LE, GT or GE.');
  if (cursor.key() !== ',' && cursor.peek()?.kind !== 'string') cursor.expectEnd();
  return number !== 0;
};

const isDefined: Test = (pass, line, keyword) => {
  const [name] = operandsOf(line, keyword) as (TasmToken | undefined)[];
  if (!name) return false;
  return (
    (pass.symbols.findAbove(name.key) ??
      pass.symbols.fields.get(name.key) ??
      pass.register(name.key)) !== undefined
  );
};

const isBlank: Test = (pass, line, keyword) =>
  readTextItems(pass, textAfter(line, keyword))[0].trim() === '';

function areSame(fold: (text: string) => string): Test {
  return (pass, line, keyword) => {
    const [a, b] = readTextItems(pass, textAfter(line, keyword)) as [string, string?];
    if (b === undefined)
      fail(`${keyword.text.toUpperCase()} compares two texts`, keyword, 'Write <one>, <other>.');
    return fold(a) === fold(b);
  };
}

const identical = areSame((text) => text);
const alike = areSame((text) => text.toLowerCase());

/** The keys are the letters after IF. Every pass starts afresh, so IF1 is always true. */
const TESTS = new Map<string, Test>(
  Object.entries({
    '': isTrue,
    e: not(isTrue),
    def: isDefined,
    ndef: not(isDefined),
    b: isBlank,
    nb: not(isBlank),
    idn: identical,
    dif: not(identical),
    idni: alike,
    difi: not(alike),
    1: () => true,
    2: () => false,
  }),
);

const testAfter = (start: string, key: string): Test | undefined =>
  key.startsWith(start) ? TESTS.get(key.slice(start.length)) : undefined;

/** Follows a conditional directive, and says whether the line was one. */
export function followConditional(pass: Pass, line: TasmLine, reader: LineReader): boolean {
  const [keyword, second] = line.tokens as (TasmToken | undefined)[];
  if (!keyword || second?.key === ':') return false;
  const { conditions } = reader;
  const { key } = keyword;
  let test = testAfter('if', key);
  if (test) conditions.push({ line, state: reader.isSkipping ? 'done' : 'seeking' });
  else {
    test = key === 'else' ? () => true : testAfter('elseif', key);
    if (!test && key !== 'endif') return false;
  }
  const condition =
    conditions.at(-1) ?? fail(`this ${key.toUpperCase()} has no IF to belong to`, keyword);
  if (!test) conditions.pop();
  else if (condition.state !== 'seeking') condition.state = 'done';
  else if (test(pass, line, keyword)) condition.state = 'taken';
  return true;
}

function errorIf(test: Test): TasmDirective {
  return (pass, { line, keyword, operands }) => {
    const last = operands.rest().at(-1);
    if (!test(pass, line, keyword)) return;
    const why =
      last?.kind === 'string' ? last.text : `${keyword.text}${textAfter(line, keyword)}`.trim();
    fail(`the program asks for an error here: ${why}`, keyword);
  };
}

export const ERROR_DIRECTIVES: Record<string, TasmDirective> = {
  ...Object.fromEntries(
    [...TESTS].flatMap(([ending, test]) => [
      [`.err${ending || 'nz'}`, errorIf(test)],
      [`errif${ending}`, errorIf(test)],
    ]),
  ),
  '.err': errorIf(() => true),
  err: errorIf(() => true),
};
