/** The preprocessor's directives, except the conditional ones. */
import { fail } from '../../diagnostics';
import { enforceLimit } from '../../limits';
import { fixForName } from '../../spelling';
import { NasmCursor, splitAtCommas, withoutBraces } from '../cursor';
import { SIZES } from '../expression';
import { nasmText, tokenizeNasm, type NasmToken } from '../lexer';
import { takeBlock } from './input';
import { parseArity } from './multi-line';
import { PACKAGES } from './predefined';
import type { Preprocessor } from './preprocessor';
import { parseParameters } from './single-line';
import {
  concatenated,
  fileName,
  numberTokens,
  readable,
  stringified,
  stringOf,
  stringToken,
  substring,
  tokensIn,
} from './strings';

/** `at` is the directive's own token, and the cursor is just after it. */
type Directive = (preprocessor: Preprocessor, cursor: NasmCursor, at: NasmToken) => void;
type Definition = (
  preprocessor: Preprocessor,
  tokens: readonly NasmToken[],
  at: NasmToken,
) => readonly NasmToken[];

const MACRO_START = /^(i?r?|ri)macro$/;
const MACRO_END = /^endm(acro)?$/;

const expandedWith =
  (make: (tokens: readonly NasmToken[], at: NasmToken) => readonly NasmToken[]): Definition =>
  ({ macros }, tokens, at) =>
    make(macros.expand(tokens), at);

/** Directives that define a single-line macro, each with the body that it makes. */
const DEFINITIONS: Record<string, Definition> = {
  define: (_, tokens) => tokens,
  xdefine: expandedWith((tokens) => tokens),
  assign: (preprocessor, tokens, at) => numberTokens(preprocessor.evaluate(tokens, at), at),
  defstr: expandedWith((tokens, at) => [stringified(tokens, at)]),
  deftok: expandedWith(tokensIn),
  strlen: expandedWith((tokens, at) => numberTokens(stringOf(tokens, at).length, at)),
  strcat: expandedWith((tokens, at) => [concatenated(tokens, at)]),
  pathsearch: expandedWith((tokens, at) => [stringToken(stringOf(tokens, at), at)]),
  substr: ({ macros, host }, tokens, at) => {
    const [string, ...rest] = macros.expand(tokens);
    const [start = [], count] = splitAtCommas(rest[0]?.text === ',' ? rest.slice(1) : rest);
    const bytes = stringOf(string ? [string] : [], at);
    return [
      stringToken(
        substring(bytes, host.evaluate(start, at), count ? host.evaluate(count, at) : 1n),
        at,
      ),
    ];
  },
};

function defining(definition: Definition, anyCase: boolean): Directive {
  return (preprocessor, cursor, at) => {
    const name = preprocessor.macroName(cursor);
    const takesParameters =
      /define$/i.test(at.text) && cursor.peek()?.spaced === false && cursor.accept('(');
    const parameters = takesParameters ? parseParameters(cursor) : undefined;
    const isParameter = ({ text }: NasmToken): boolean =>
      parameters?.some((each) => each.name === text) ?? false;
    const tokens = cursor
      .rest()
      .map((token) => (isParameter(token) ? { ...token, inert: true } : token));
    let body: readonly NasmToken[] = numberTokens(0, at);
    try {
      body = definition(preprocessor, tokens, at);
    } finally {
      // Even after an error the name is defined, so that its uses are not errors too.
      preprocessor.macros.define({ name, anyCase, parameters, body });
    }
  };
}

function aliasing(anyCase: boolean): Directive {
  return (preprocessor, cursor) => {
    const [name, aliasOf] = [preprocessor.macroName(cursor), preprocessor.macroName(cursor)];
    preprocessor.macros.define({ name, anyCase, aliasOf, body: [] });
  };
}

const macro: Directive = (preprocessor, cursor, at) => {
  const lines = takeBlock(preprocessor.frame, MACRO_START, MACRO_END);
  if (!lines)
    return preprocessor.host.stop({ message: `this ${at.text} has no %endmacro`, place: at });
  preprocessor.countTokens(lines.length);
  const name = preprocessor.macroName(cursor);
  const letters = at.text.toLowerCase().slice(1, -'macro'.length);
  const takesLabel = lines.some(({ tokens }) => tokens.some(({ text }) => text === '%00'));
  const head = {
    name,
    anyCase: letters.includes('i'),
    recursive: letters.includes('r'),
    takesLabel,
    calls: 0,
  };
  const rest = new NasmCursor([cursor.tokens[1], ...preprocessor.macros.expand(cursor.rest())], 1);
  try {
    const arity = parseArity(rest);
    preprocessor.multiLine.define({
      ...head,
      ...arity,
      lines,
      defaults: splitAtCommas(rest.rest()).map(withoutBraces),
    });
  } catch (error) {
    // Calls of a macro with a faulty first line do nothing, rather than each being an error.
    preprocessor.multiLine.define({
      ...head,
      least: 0,
      most: Infinity,
      greedy: false,
      lines: [],
      defaults: [],
    });
    throw error;
  }
};

const unmacro: Directive = ({ multiLine }, cursor) =>
  multiLine.remove(cursor.next('macro-name').text, parseArity(cursor));

const rep: Directive = (preprocessor, cursor, at) => {
  const lines = takeBlock(preprocessor.frame, /^rep$/, /^endrep$/);
  if (!lines) return preprocessor.host.stop({ message: 'this %rep has no %endrep', place: at });
  preprocessor.countTokens(lines.length);
  if (cursor.word() === '.nolist') cursor.at++;
  const count = Number(preprocessor.evaluate(cursor.rest(), at));
  if (!lines.some(({ tokens }) => /^%exitrep$/i.test(tokens[0].text)))
    enforceLimit('repeatCount', count);
  if (count < 0)
    preprocessor.host.report({
      id: 'negative-repeat-count',
      subject: count,
      severity: 'warning',
      message: `%rep has the negative count ${count}`,
      place: at,
    });
  if (count > 0 && lines.length > 0)
    preprocessor.enter({ ...preprocessor.frame, kind: 'repeat', lines, repeats: count - 1 });
};

const rotate: Directive = (preprocessor, cursor, at) => {
  const invocation =
    preprocessor.frame.invocation ?? fail('%rotate has a meaning only inside a macro', at);
  const count = BigInt(Math.max(invocation.args.length, 1));
  const rotation = BigInt(invocation.rotation) + preprocessor.evaluate(cursor.rest(), at);
  invocation.rotation = Number(((rotation % count) + count) % count);
};

function including(once: boolean): Directive {
  return (preprocessor, cursor, at) => {
    const [token = at] = preprocessor.macros.expand(cursor.rest());
    preprocessor.include(fileName(token), token, once);
  };
}

const use: Directive = (preprocessor, cursor) => {
  const token = cursor.next('package-name');
  const name = (token.bytes ?? token.text).toLowerCase();
  const lines = PACKAGES.get(name);
  if (!lines) {
    const fix =
      name === 'masm'
        ? 'Assemble MASM syntax with the TASM dialect.'
        : `The packages are ${[...PACKAGES.keys()].join(', ')}.`;
    return preprocessor.host.stop({
      message: `the package ${name} is not supported`,
      place: token,
      fix,
    });
  }
  if (preprocessor.packages.has(name)) return;
  preprocessor.packages.add(name);
  const flags = [`__?USE_${name.toUpperCase()}?__`, `__USE_${name.toUpperCase()}__`].map(
    (flag) => `%define ${flag}`,
  );
  for (const line of [...flags, ...lines]) runDirective(preprocessor, tokenizeNasm(line));
};

const pop: Directive = ({ contexts }, cursor, at) => {
  const top = contexts.pop() ?? fail('this %pop has no %push before it', at);
  if (!cursor.atEnd && cursor.word() !== top.name.toLowerCase()) {
    const message = top.name
      ? `the context on top is ${top.name}`
      : 'the context on top is unnamed';
    fail(message, cursor.peek());
  }
};

function messaging(severity: 'error' | 'warning' | 'fatal'): Directive {
  return ({ macros, host }, cursor, place) => {
    const tokens = macros.expand(cursor.rest());
    const text =
      (tokens.length === 1 && tokens[0].kind === 'string'
        ? readable(tokens[0])
        : nasmText(tokens)) || place.text;
    if (severity === 'fatal') host.stop({ message: text, place });
    else host.report({ id: 'user-message', subject: text, severity, message: text, place });
  };
}

const STACK_FRAMES = new Map([
  ['flat', { slot: 4, pointer: 'ebp', argumentOffset: 8 }],
  ['large', { slot: 2, pointer: 'bp', argumentOffset: 4 }],
  ['small', { slot: 2, pointer: 'bp', argumentOffset: 6 }],
]);

const stacksize: Directive = (preprocessor, cursor) => {
  const frame = STACK_FRAMES.get(cursor.word()) ?? cursor.unexpected('stack-size');
  preprocessor.stackFrame = { ...frame, localOffset: 0 };
};

/** `%arg` and `%local` name places in a stack frame: `name:word, other:dword`. */
function stackNames(isLocal: boolean): Directive {
  return (preprocessor, cursor) => {
    const frame = preprocessor.stackFrame;
    const localsBefore = frame.localOffset;
    do {
      const name = preprocessor.macroName(cursor);
      cursor.expect(':');
      const size = Math.max(SIZES.get(cursor.word()) ?? cursor.unexpected('size'), frame.slot);
      cursor.at++;
      const offset = isLocal
        ? `-${(frame.localOffset += size)}`
        : `+${(frame.argumentOffset += size) - size}`;
      preprocessor.macros.defineText(name, `(${frame.pointer}${offset})`);
    } while (cursor.accept(','));
    if (isLocal)
      runDirective(
        preprocessor,
        tokenizeNasm(`%assign %$localsize %$localsize+${frame.localOffset - localsBefore}`),
      );
  };
}

const unopened =
  (opener: string): Directive =>
  (_preprocessor, _cursor, at) =>
    fail(`this ${at.text} has no ${opener} before it`, at);
const ignored: Directive = () => undefined;

const DIRECTIVES: ReadonlyMap<string, Directive> = new Map([
  ...Object.entries(DEFINITIONS).flatMap(([name, definition]) => [
    [name, defining(definition, false)] as const,
    [`i${name}`, defining(definition, true)] as const,
  ]),
  ...['macro', 'imacro', 'rmacro', 'irmacro'].map((name) => [name, macro] as const),
  ...['line', 'pragma', 'depend', 'note'].map((name) => [name, ignored] as const),
  ...Object.entries<Directive>({
    defalias: aliasing(false),
    idefalias: aliasing(true),
    undef: (preprocessor, cursor) => {
      const { macros } = preprocessor;
      macros.remove(macros.target(preprocessor.macroName(cursor)));
    },
    undefalias: ({ macros }, cursor) => macros.remove(cursor.next('alias').text),
    aliases: ({ macros }, cursor) =>
      void (macros.followsAliases = !/^(off|no|false|0)$/i.test(nasmText(cursor.rest()))),
    unmacro,
    unimacro: unmacro,
    endmacro: unopened('%macro'),
    endm: unopened('%macro'),
    exitmacro: (preprocessor, _, at) => preprocessor.exit('macro', at),
    rotate,
    rep,
    endrep: unopened('%rep'),
    exitrep: (preprocessor, _, at) => preprocessor.exit('repeat', at),
    include: including(false),
    require: including(true),
    use,
    push: (preprocessor, cursor) =>
      void preprocessor.contexts.push({
        name: cursor.peek()?.text ?? '',
        id: preprocessor.newId(),
      }),
    pop,
    repl: ({ contexts }, cursor, at) => {
      (contexts.at(-1) ?? fail('this %repl has no %push before it', at)).name =
        cursor.peek()?.text ?? '';
    },
    error: messaging('error'),
    warning: messaging('warning'),
    fatal: messaging('fatal'),
    stacksize,
    arg: stackNames(false),
    local: stackNames(true),
    clear: ({ macros, multiLine }) => {
      macros.clear();
      multiLine.clear();
    },
  }),
]);

/** Runs a line that starts with a directive. Returns false if it starts with a function instead. */
export function runDirective(preprocessor: Preprocessor, tokens: readonly NasmToken[]): boolean {
  const [at] = tokens;
  const directive = DIRECTIVES.get(at.text.slice(1).toLowerCase());
  const isFunction = tokens[1]?.text === '(' && preprocessor.functionNamed(at) !== undefined;
  if (isFunction) return false;
  if (!directive) {
    const names = [...DIRECTIVES.keys(), 'if', 'ifdef', 'ifndef', 'elif', 'else', 'endif'].map(
      (name) => `%${name}`,
    );
    fail(
      `${at.text} is not a preprocessor directive`,
      at,
      fixForName(at.text.toLowerCase(), names),
    );
  }
  directive(preprocessor, new NasmCursor(tokens, 1), at);
  return true;
}
