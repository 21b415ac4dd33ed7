/** Preprocessor functions: `%eval(…)`, `%strlen(…)` and the rest. */
import { fail } from '../../diagnostics';
import { splitAtCommas, withoutBraces } from '../cursor';
import { tokenAt, type NasmToken } from '../lexer';
import { testNamed } from './conditions';
import type { Preprocessor } from './preprocessor';
import {
  concatenated,
  numberTokens,
  stringified,
  stringOf,
  stringToken,
  substring,
  tokensIn,
} from './strings';

interface Call {
  /** The arguments, and all of them as written, with macros expanded. */
  args: NasmToken[][];
  all: readonly NasmToken[];
  /** The value of an argument, or `absent` if it is left out. */
  number(index: number, absent?: bigint): bigint;
  at: NasmToken;
}

const MOST_DIGITS = 253;

function formatNumber({ number, at }: Call): NasmToken[] {
  const [digits, radix] = [Number(number(1, -1n)), Number(number(2, 10n))];
  if (radix < 2 || radix > 36) fail('%num takes a base from 2 to 36', at);
  const text = BigInt.asUintN(64, number(0)).toString(radix);
  const width = Math.min(digits, MOST_DIGITS);
  return [
    stringToken(
      width < 0
        ? text
        : text.padStart(width, '0').slice(text.length > width ? text.length - width : 0),
      at,
    ),
  ];
}

const FUNCTIONS: ReadonlyMap<string, (call: Call) => readonly NasmToken[]> = new Map(
  Object.entries<(call: Call) => readonly NasmToken[]>({
    abs: ({ number, at }) => numberTokens(number(0) < 0n ? -number(0) : number(0), at),
    cond: ({ number, args }) => args[number(0) ? 1 : 2] ?? [],
    count: ({ args, at }) => numberTokens(Math.max(args.length, 1), at),
    eval: ({ args, number, at }) =>
      args.flatMap((_, i) => [
        ...(i > 0 ? [tokenAt(at, 'sign', ',')] : []),
        ...numberTokens(number(i), at),
      ]),
    num: formatNumber,
    sel: ({ number, args }) => (number(0) > 0n ? (args[Number(number(0))] ?? []) : []),
    str: ({ all, at }) => [stringified(all, at)],
    strcat: ({ all, at }) => [concatenated(all, at)],
    strlen: ({ all, at }) => numberTokens(stringOf(all, at).length, at),
    substr: ({ args, number, at }) => [
      stringToken(substring(stringOf(args[0] ?? [], at), number(1), number(2, -1n)), at),
    ],
    tok: ({ all, at }) => tokensIn(all, at),
  }),
);

export function functionNamed(
  preprocessor: Preprocessor,
  at: NasmToken,
): ((tokens: NasmToken[]) => readonly NasmToken[]) | undefined {
  const name = at.text.slice(1).toLowerCase();
  if (name[0] === '!')
    fail(
      'environment variables are not supported',
      at,
      'Pass the value with -D, or write a %define.',
    );
  const test = name.startsWith('is') ? testNamed(name.slice(2)) : undefined;
  if (test) return (tokens) => numberTokens(Number(test(preprocessor, tokens, at)), at);
  const apply = FUNCTIONS.get(name);
  if (!apply) return undefined;
  return (tokens) => {
    const all = preprocessor.macros.expand(tokens);
    const args = splitAtCommas(all, true).map(withoutBraces);
    const number = (index: number, absent?: bigint): bigint =>
      !args[index]?.length && absent !== undefined
        ? absent
        : preprocessor.host.evaluate(args[index] ?? [], at);
    return apply({ args, all, number, at });
  };
}
