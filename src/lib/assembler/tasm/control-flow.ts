/** MASM 6's .IF, .WHILE and .REPEAT, which stand for compares and jumps. */
import { fail, type LineOrigin } from '../diagnostics';
import { enforceLimit } from '../limits';
import { TasmCursor } from './cursor';
import { readValue } from './expression';
import { tasmText, keywordSet, type TasmToken } from './lexer';
import type { TasmDirective, Pass, TasmStatement } from './pass';
import { hasRegisters, type TasmValue } from './value';

export interface ControlBlock {
  keyword: TasmToken;
  origin: LineOrigin;
  /** Where a failed test of .IF goes, or where a loop's body starts. */
  next: string;
  /** Where .CONTINUE goes. */
  test: string;
  end: string;
  condition: TasmToken[];
}

/** The conditions under which each comparison holds, unsigned and signed. */
const COMPARISONS = new Map(
  Object.entries({
    '==': ['e', 'e'],
    '!=': ['ne', 'ne'],
    '<': ['b', 'l'],
    '<=': ['be', 'le'],
    '>': ['a', 'g'],
    '>=': ['ae', 'ge'],
  }),
);
const FLAGS = new Map(
  Object.entries({ 'zero?': 'z', 'carry?': 'c', 'sign?': 's', 'overflow?': 'o', 'parity?': 'p' }),
);
const RELATIONS = keywordSet('== != < <= > >= &');

/** The index of the first wanted token outside all parentheses, or -1. */
function findOutside(tokens: TasmToken[], wanted: (key: string) => boolean): number {
  let depth = 0;
  return tokens.findIndex(({ key }) => {
    depth += key === '(' ? 1 : key === ')' ? -1 : 0;
    return depth === 0 && wanted(key);
  });
}

function valueOf(pass: Pass, tokens: TasmToken[]): TasmValue {
  const cursor = new TasmCursor(tokens);
  const value = readValue(pass, cursor);
  cursor.expectEnd();
  return value;
}

function jump(condition: string, when: boolean, target: string): string {
  const opposite = condition.startsWith('n') ? condition.slice(1) : `n${condition}`;
  return `j${when ? condition : opposite} ${target}`;
}

function simpleTest(pass: Pass, tokens: TasmToken[], when: boolean, target: string): string[] {
  const flag = tokens.length === 1 ? FLAGS.get(tokens[0].key) : undefined;
  if (flag) return [jump(flag, when, target)];
  const at = findOutside(tokens, (key) => RELATIONS.has(key));
  const sides = at < 0 ? [tokens] : [tokens.slice(0, at), tokens.slice(at + 1)];
  const values = sides.map((side) => valueOf(pass, side));
  const [left, right = '0'] = sides.map(tasmText);
  const [first] = values;
  if (at < 0 && !first.register && !first.isAddress && !hasRegisters(first)) {
    return (first.number !== 0) === when ? [`jmp ${target}`] : [];
  }
  const conditions = COMPARISONS.get(at < 0 ? '!=' : tokens[at].key);
  if (!conditions) return [`test ${left}, ${right}`, jump('nz', when, target)];
  const signed = values.some(({ type }) => type?.signed);
  return [`cmp ${left}, ${right}`, jump(conditions[Number(signed)], when, target)];
}

/** Lines that jump to `target` if the condition comes out as `when`, and otherwise fall through. */
function branch(
  pass: Pass,
  tokens: TasmToken[],
  when: boolean,
  target: string,
  depth = 0,
): string[] {
  enforceLimit('nesting', depth);
  pass.spend(tokens.length);
  const part = (some: TasmToken[], outcome: boolean, to: string): string[] =>
    branch(pass, some, outcome, to, depth + 1);
  for (const [joint, decisive] of [
    ['||', true],
    ['&&', false],
  ] as const) {
    const at = findOutside(tokens, (key) => key === joint);
    if (at < 0) continue;
    const [left, right] = [tokens.slice(0, at), tokens.slice(at + 1)];
    if (when === decisive) return [...part(left, when, target), ...part(right, when, target)];
    const skip = pass.makeName();
    return [...part(left, decisive, skip), ...part(right, when, target), `${skip}:`];
  }
  if (tokens[0]?.key === '!') return part(tokens.slice(1), !when, target);
  const isEnclosed =
    tokens[0]?.key === '(' && findOutside(tokens, () => true) === tokens.length - 1;
  return isEnclosed
    ? part(tokens.slice(1, -1), when, target)
    : simpleTest(pass, tokens, when, target);
}

function open(pass: Pass, { keyword, line, operands }: TasmStatement): ControlBlock {
  const [next, test, end] = [pass.makeName(), pass.makeName(), pass.makeName()];
  const block = { keyword, origin: line.origin, next, test, end, condition: operands.rest() };
  enforceLimit('nesting', pass.controlBlocks.push(block));
  return block;
}

function innermost(pass: Pass, { keyword }: TasmStatement, opener: string): ControlBlock {
  const block = pass.controlBlocks.at(-1);
  if (block?.keyword.key === opener) return block;
  return fail(
    `this ${keyword.text.toUpperCase()} has no ${opener.toUpperCase()} to belong to`,
    keyword,
  );
}

function close(pass: Pass, statement: TasmStatement, opener: string): ControlBlock {
  const block = innermost(pass, statement, opener);
  pass.controlBlocks.pop();
  return block;
}

const otherwise: TasmDirective = (pass, statement) => {
  const block = innermost(pass, statement, '.if');
  pass.generate([`jmp ${block.end}`, `${block.next}:`]);
  block.next = pass.makeName();
  if (statement.keyword.key === '.elseif')
    pass.generate(branch(pass, statement.operands.rest(), false, block.next));
};

const leaveLoop: TasmDirective = (pass, { keyword, operands }) => {
  const loop = pass.controlBlocks.findLast((block) => block.keyword.key !== '.if');
  if (!loop) fail(`this ${keyword.text.toUpperCase()} is not inside .WHILE or .REPEAT`, keyword);
  const target = keyword.key === '.break' ? loop.end : loop.test;
  pass.generate(
    operands.accept('.if') ? branch(pass, operands.rest(), true, target) : [`jmp ${target}`],
  );
};

const until: TasmDirective = (pass, statement) => {
  const { next, test, end } = close(pass, statement, '.repeat');
  const condition = statement.operands.rest();
  pass.generate([`${test}:`]);
  if (statement.keyword.key === '.until') pass.generate(branch(pass, condition, false, next));
  else
    pass.generate([
      ...(condition.length > 0 ? branch(pass, condition, true, end) : []),
      `loop ${next}`,
    ]);
  pass.generate([`${end}:`]);
};

export const CONTROL_FLOW_DIRECTIVES: Record<string, TasmDirective> = {
  '.if': (pass, statement) => {
    const { condition, next } = open(pass, statement);
    pass.generate(branch(pass, condition, false, next));
  },
  '.elseif': otherwise,
  '.else': otherwise,
  '.endif': (pass, statement) => {
    const { next, end } = close(pass, statement, '.if');
    pass.generate([`${next}:`, `${end}:`]);
  },
  '.while': (pass, statement) => {
    const { next, test } = open(pass, statement);
    pass.generate([`jmp ${test}`, `${next}:`]);
  },
  '.endw': (pass, statement) => {
    const { next, test, end, condition, origin } = close(pass, statement, '.while');
    pass.generate([`${test}:`, ...branch(pass, condition, true, next), `${end}:`], origin);
  },
  '.repeat': (pass, statement) => pass.generate([`${open(pass, statement).next}:`]),
  '.until': until,
  '.untilcxz': until,
  '.break': leaveLoop,
  '.continue': leaveLoop,
};
