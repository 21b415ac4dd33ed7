/** MACRO, and the repeated blocks REPT, WHILE, IRP and IRPC. */
import { fail, type LineOrigin } from '../diagnostics';
import { enforceLimit } from '../limits';
import { TasmCursor } from './cursor';
import { readConstant } from './expression';
import { tasmText, type TasmToken } from './lexer';
import { makeLine, textAfter, type TasmLine } from './lines';
import { expandTokens, readTextItems, splitArguments, substituteNames } from './macro-text';
import type { TasmDirective, Pass, TasmStatement } from './pass';
import { requireName } from './structures';
import type { Macro, TasmMacroParameter } from './symbols';

function readParameter(operands: TasmCursor): TasmMacroParameter {
  const parameter: TasmMacroParameter = { name: operands.name('parameter-name').key };
  if (!operands.accept(':')) return parameter;
  if (operands.accept('req')) return { ...parameter, required: true };
  if (operands.accept('vararg') || operands.accept('rest')) return { ...parameter, rest: true };
  operands.expect('=');
  const start = operands.index;
  const closer = operands.key() === '<' ? '>' : ',';
  while (!operands.done && operands.key() !== closer) operands.index++;
  const fallback = tasmText(
    operands.tokens.slice(closer === '>' ? start + 1 : start, operands.index),
  );
  if (closer === '>') operands.expect('>');
  return { ...parameter, fallback };
}

/**
 * Assembles a body once, and says whether EXITM ended it. A repeated block has no `call`: its lines
 * are where they were written.
 */
function expand(
  pass: Pass,
  body: TasmLine[],
  values: Map<string, string>,
  call?: LineOrigin['expansion'],
): boolean {
  let start = 0;
  for (; body[start]?.tokens[0]?.key === 'local' && body[start].tokens[2]?.key !== ':'; start++) {
    for (const { kind, key } of body[start].tokens.slice(1))
      if (kind === 'name') values.set(key, pass.makeName());
  }
  enforceLimit('expandedLines', (pass.expandedLines += body.length + 1));
  enforceLimit('macroDepth', ++pass.macroDepth);
  const lines = body.slice(start).map((line): TasmLine => {
    const origin = call
      ? { file: line.origin.file, line: line.origin.line, expansion: call }
      : line.origin;
    const isTouched =
      values.size > 0 &&
      line.tokens.some(
        ({ kind, key }) =>
          kind !== 'sign' && (kind !== 'name' || key[0] === '.' || values.has(key)),
      );
    pass.spend(isTouched ? 10 + line.text.length / 4 : line.tokens.length);
    if (!isTouched) return { ...line, origin };
    const expanded = makeLine(
      substituteNames(line.text, (key) => values.get(key)),
      origin,
    );
    pass.spend(expanded.text.length / 2);
    return expanded;
  });
  pass.unit.run(pass, lines);
  pass.macroDepth--;
  const exited = pass.exiting;
  pass.exiting = false;
  return exited || pass.ended;
}

export function callMacro(
  pass: Pass,
  { name, parameters, body }: Macro,
  keyword: TasmToken,
  line: TasmLine,
): void {
  const text = textAfter(line, keyword);
  let given = splitArguments(pass, text, false);
  if (given.length < parameters.length && !parameters.at(-1)?.rest) {
    const spaced = splitArguments(pass, text, true);
    if (spaced.length <= parameters.length || given.length === 1) given = spaced;
  }
  const values = new Map<string, string>();
  parameters.forEach(({ name: key, required, rest, fallback = '' }, index) => {
    const value = rest ? given.slice(index).join(',') : given[index];
    if (required && !value) fail(`the macro ${name} needs its argument ${key}`, keyword);
    values.set(key, value || fallback);
  });
  pass.spend(parameters.length);
  if (given.length > parameters.length && !parameters.at(-1)?.rest) {
    pass.warn({
      id: 'wrong-argument-count',
      subject: name,
      message: `the macro ${name} takes ${parameters.length} arguments, so the others are ignored`,
      place: keyword,
    });
  }
  expand(pass, body, values, { macro: name, caller: line.origin, column: keyword.column });
}

const macro: TasmDirective = (pass, statement) => {
  const { operands, reader, keyword } = statement;
  const body = reader.block(keyword);
  const name = requireName(statement);
  const parameters: TasmMacroParameter[] = [];
  while (operands.accept(',') || !operands.done)
    if (!operands.done) parameters.push(readParameter(operands));
  pass.define(
    name,
    { kind: 'macro', macro: { name: name.text, parameters, body } },
    { redefinable: true },
  );
};

function evaluate(pass: Pass, tokens: TasmToken[]): number {
  const cursor = new TasmCursor(expandTokens(pass, tokens));
  const number = readConstant(pass, cursor);
  cursor.expectEnd();
  return number;
}

const repeat: TasmDirective = (pass, { operands, reader, keyword }) => {
  const body = reader.block(keyword);
  const count = evaluate(pass, operands.rest());
  enforceLimit('repeatCount', count);
  for (let done = 0; done < count; done++) if (expand(pass, body, new Map())) break;
};

const repeatWhile: TasmDirective = (pass, { operands, reader, keyword }) => {
  const body = reader.block(keyword);
  const condition = operands.rest();
  for (let done = 1; evaluate(pass, condition) !== 0; done++) {
    enforceLimit('repeatCount', done);
    pass.spend(condition.length * 3);
    if (expand(pass, body, new Map())) break;
  }
};

function repeatOver(itemsOf: (pass: Pass, text: string) => string[]): TasmDirective {
  return (pass, { operands, reader, keyword, line }: TasmStatement) => {
    const body = reader.block(keyword);
    const { name, fallback = '' } = readParameter(operands);
    const comma = operands.key() === ',' ? operands.next('comma') : operands.missing('comma');
    operands.rest();
    for (const item of itemsOf(pass, textAfter(line, comma))) {
      if (expand(pass, body, new Map([[name, item || fallback]]))) break;
    }
  };
}

const eachItem = repeatOver((pass, text) =>
  splitArguments(pass, readTextItems(pass, text).join(','), false),
);
const eachCharacter = repeatOver((pass, text) => [
  ...(/^\s*</.test(text) ? readTextItems(pass, text)[0] : (/^\s*([^\s;]*)/.exec(text)?.[1] ?? '')),
]);

/** These read their operands as they were written, with no text macro replaced. */
export const MACRO_DIRECTIVES: Record<string, TasmDirective> = {
  macro,
  rept: repeat,
  repeat,
  while: repeatWhile,
  irp: eachItem,
  for: eachItem,
  irpc: eachCharacter,
  forc: eachCharacter,
  endm: (_, { keyword }) => fail('this ENDM has no macro or repeated block to close', keyword),
  exitm: (pass, { keyword, operands }) => {
    if (pass.macroDepth === 0) fail('EXITM belongs inside a macro or repeated block', keyword);
    pass.exiting = true;
    if (!operands.done)
      fail(
        "MASM 6's macro functions, which return text with EXITM, are not supported",
        operands.place,
      );
  },
  goto: (pass, { keyword, operands, reader }) => {
    const tag = operands.name('macro-tag');
    pass.spend(reader.lines.length);
    const target = reader.lines.findIndex(
      ({ tokens }) => tokens[0]?.key === ':' && tokens[1]?.key === tag.key,
    );
    if (target < 0 || pass.macroDepth === 0)
      fail(`this macro has no line :${tag.text} to go to`, keyword);
    enforceLimit('expandedLines', (pass.expandedLines += Math.abs(reader.index - target)));
    reader.index = target;
    reader.conditions.length = 0;
  },
  purge: (pass, { operands }) => {
    for (const { key } of operands.list(() => operands.name('macro-name'))) {
      if (pass.symbols.findAbove(key)?.meaning.kind === 'macro')
        pass.symbols.definitions.delete(key);
    }
  },
};
