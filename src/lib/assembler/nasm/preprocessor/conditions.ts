/** The tests of %if, %ifdef and the like, and the stack of open conditionals. */
import { fail, type LineOrigin } from '../../diagnostics';
import { NasmCursor, splitAtCommas } from '../cursor';
import type { NasmToken } from '../lexer';
import { DIRECTIVES } from '../parse-directive';
import { parseArity } from './multi-line';
import { PACKAGES } from './predefined';
import type { Preprocessor } from './preprocessor';

type Test = (
  preprocessor: Preprocessor,
  tokens: readonly NasmToken[],
  neededBy: NasmToken,
) => boolean;

function identical(anyCase: boolean): Test {
  return (preprocessor, tokens, neededBy) => {
    const sides = splitAtCommas(preprocessor.macros.expand(tokens), false, 2);
    if (sides.length !== 2)
      fail(`${neededBy.text} compares two things, with a comma between them`, neededBy);
    const [left, right] = sides.map((side) =>
      side.map(({ bytes, text }) => (bytes === undefined ? text : `"${bytes}`)).join('\n'),
    );
    return anyCase ? left.toLowerCase() === right.toLowerCase() : left === right;
  };
}

const expanded =
  (test: (tokens: readonly NasmToken[]) => boolean): Test =>
  (preprocessor, tokens) =>
    test(preprocessor.macros.expand(tokens));

const packageName = (tokens: readonly NasmToken[]): string =>
  (tokens[0]?.bytes ?? tokens[0]?.text ?? '').toLowerCase();

const TESTS: ReadonlyMap<string, Test> = new Map(
  Object.entries<Test>({
    '': (preprocessor, tokens, neededBy) => preprocessor.evaluate(tokens, neededBy) !== 0n,
    def: (preprocessor, tokens, neededBy) => {
      const { macros } = preprocessor;
      const cursor = new NasmCursor([neededBy, ...tokens], 1);
      do {
        if (macros.named(macros.target(preprocessor.macroName(cursor)))) return true;
      } while (!cursor.atEnd);
      return false;
    },
    defalias: ({ macros }, tokens) => tokens.some(({ text }) => macros.named(text)?.[0].aliasOf),
    macro: (preprocessor, tokens, neededBy) => {
      const cursor = new NasmCursor([neededBy, ...tokens], 1);
      // NASM supplies these directives as macros.
      if (DIRECTIVES.has(cursor.word())) return true;
      const macros = preprocessor.multiLine.named(preprocessor.macroName(cursor)) ?? [];
      const wanted = cursor.atEnd
        ? { least: 0, most: Infinity, greedy: false }
        : parseArity(cursor);
      return macros.some(
        ({ least, most, greedy }) =>
          (wanted.greedy || least <= wanted.most) && (greedy || wanted.least <= most),
      );
    },
    ctx: ({ contexts }, tokens) =>
      tokens.some(({ text }) => text.toLowerCase() === contexts.at(-1)?.name.toLowerCase()),
    idn: identical(false),
    idni: identical(true),
    id: expanded(([first]) => first?.kind === 'name'),
    num: expanded(
      (tokens) => tokens.find(({ text }) => text !== '-' && text !== '+')?.kind === 'number',
    ),
    str: expanded(([first]) => first?.kind === 'string'),
    token: expanded((tokens) => tokens.length === 1),
    empty: expanded((tokens) => tokens.length === 0),
    env: () => false,
    usable: (_, tokens) => PACKAGES.has(packageName(tokens)),
    using: ({ packages }, tokens) => packages.has(packageName(tokens)),
  }),
);

/** The test that follows `%if`, `%elif` or `%is` in a name, with `n` before it for the opposite. */
export function testNamed(suffix: string): Test | undefined {
  const opposite = suffix[0] === 'n' ? TESTS.get(suffix.slice(1)) : undefined;
  return TESTS.get(suffix) ?? (opposite && ((...args) => !opposite(...args)));
}

export interface Conditional {
  /** `waiting` means that no branch was taken yet. `done` means that the rest is skipped. */
  state: 'taking' | 'waiting' | 'done';
  hadElse: boolean;
  origin: LineOrigin;
  token: NasmToken;
}

export const CONDITIONAL_DIRECTIVE = /^(if|elif|else$|endif$)/;

/** Runs a conditional directive. After an error in a test, no branch is taken. */
export function runConditional(
  preprocessor: Preprocessor,
  directive: string,
  tokens: readonly NasmToken[],
): void {
  const { conditionals, origin } = preprocessor;
  const [token] = tokens;
  if (directive.startsWith('if')) {
    conditionals.push({
      state: preprocessor.isSkipping ? 'done' : 'waiting',
      hadElse: false,
      origin,
      token,
    });
  }
  const open = conditionals.at(-1);
  if (!open) fail(`this ${token.text} has no %if before it`, token);
  if (directive === 'endif') {
    conditionals.pop();
    return;
  }
  const wasWaiting = open.state === 'waiting';
  open.state = 'done';
  if (open.hadElse) {
    preprocessor.host.report({
      id: 'branch-after-else',
      subject: token.text,
      severity: 'warning',
      message: `${token.text} comes after %else, so its lines are never used`,
      place: token,
    });
  }
  open.hadElse ||= directive === 'else';
  if (!wasWaiting) return;
  const test =
    directive === 'else'
      ? () => true
      : (testNamed(directive.replace(/^(el)?if/, '')) ??
        fail(`${token.text} is not a preprocessor directive`, token));
  open.state = test(preprocessor, preprocessor.substituted(tokens.slice(1)), token)
    ? 'taking'
    : 'waiting';
}
