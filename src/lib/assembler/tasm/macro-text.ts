/** The text operations of the macro language: splitting arguments, and putting them into a body. */
import { fail } from '../diagnostics';
import { enforceLimit } from '../limits';
import { TasmCursor } from './cursor';
import { readConstant } from './expression';
import { tokenizeTasm, NAME_CHARACTER, type TasmToken } from './lexer';
import type { Pass } from './pass';

const MOST_TEXT_LEVELS = 50;

/** Replaces text macros by their text. Errors in that text are reported at the macro's name. */
export function expandTokens(pass: Pass, tokens: TasmToken[], depth = 0): TasmToken[] {
  const isMacro = ({ kind, key }: TasmToken): boolean =>
    kind === 'name' && pass.symbols.findText(key) !== undefined;
  if (!tokens.some(isMacro)) return tokens;
  return tokens.flatMap((token) => {
    if (!isMacro(token)) return token;
    const { column, length, text } = token;
    if (depth > MOST_TEXT_LEVELS) fail(`${text} is defined in terms of itself`, token);
    const inner = tokenizeTasm(pass.symbols.findText(token.key) ?? '').map((each) => ({
      ...each,
      column,
      length,
    }));
    pass.spend(inner.length * 16 + 16);
    return expandTokens(pass, inner, depth + 1);
  });
}

/** What `%expression` stands for: a text macro's text, or a number in the current radix. */
export function evaluatedText(pass: Pass, text: string): string {
  const tokens = tokenizeTasm(text).map((token) => ({ ...token, column: 1, length: 0 }));
  const own = tokens.length === 1 ? pass.symbols.findText(tokens[0].key) : undefined;
  if (own !== undefined) return own;
  const cursor = new TasmCursor(expandTokens(pass, tokens));
  const digits = readConstant(pass, cursor).toString(pass.radix).toUpperCase();
  cursor.expectEnd();
  return /^[A-Z]/.test(digits) ? `0${digits}` : digits;
}

/** The index after the quote that closes the one at `start`, or after that one if none does. */
function afterString(text: string, start: number): number {
  return text.indexOf(text[start], start + 1) + 1 || start + 1;
}

/** Reads `<text>` from `start`, where `!` takes the next character as it is. */
export function readBracketed(text: string, start: number): [content: string, end: number] {
  let content = '';
  for (let at = start + 1, depth = 1; at < text.length; at++) {
    const character = text[at];
    if (character === '"' || character === "'") {
      const end = afterString(text, at);
      const isString = text.includes('>', end);
      content += isString ? text.slice(at, end) : character;
      if (isString) at = end - 1;
    } else if (character === '!') content += text[++at] ?? '';
    else {
      depth += character === '<' ? 1 : character === '>' ? -1 : 0;
      if (depth === 0) return [content, at + 1];
      content += character;
    }
  }
  return fail('this < has no > to close it');
}

const JOINING_WORDS = 'ptr|dup|mod|shl|shr|and|or|xor|eq|ne|lt|le|gt|ge';
const WANTS_MORE = new RegExp(
  `([-+*/:.(\\[]|(^|\\W)(${JOINING_WORDS}|offset|seg|not|size|sizeof|length|type|high|low|addr|short))$`,
  'i',
);
const CARRIES_ON = new RegExp(
  `([*/:.()\\[\\]]|[-+]\\s|(${JOINING_WORDS})(?!${NAME_CHARACTER}))`,
  'iy',
);
const LONGEST_WORD = 8;

/** TASM also ends an argument at a space. MASM 6 does not, so `offset table + 2` stays whole. */
function endsAtSpace(argument: string, text: string, next: number): boolean {
  CARRIES_ON.lastIndex = next;
  return !WANTS_MORE.test(argument.slice(-LONGEST_WORD)) && !CARRIES_ON.test(text);
}

/**
 * The arguments of a macro call, or the items of an IRP. Spaces split them only where
 * `spacesSplit`.
 */
export function splitArguments(pass: Pass, text: string, spacesSplit: boolean): string[] {
  const list: string[] = [];
  let argument = '';
  let started = false;
  const finish = (): void => {
    list.push(argument);
    [argument, started] = ['', false];
  };
  for (let at = 0; at < text.length && text[at] !== ';';) {
    const character = text[at];
    let end = at + 1;
    if (character === ',') finish();
    else if (character <= ' ') {
      while (text[end] <= ' ') end++;
      const isBetweenWords = started && end < text.length && text[end] !== ',' && text[end] !== ';';
      if (isBetweenWords && spacesSplit && endsAtSpace(argument, text, end)) finish();
      else if (isBetweenWords) argument += text.slice(at, end);
    } else {
      let part = character;
      if (character === '<') [part, end] = readBracketed(text, at);
      else if (character === '!') part = text[end++] ?? '';
      else if (character === '"' || character === "'")
        part = text.slice(at, (end = afterString(text, at)));
      else if (character === '%' && !started) {
        while (end < text.length && text[end] !== ',' && text[end] !== ';') end++;
        part = evaluatedText(pass, text.slice(at + 1, end));
      }
      argument += part;
      started = true;
    }
    at = end;
  }
  if (started || list.length > 0) finish();
  return list;
}

const WORDS = new RegExp(`(${NAME_CHARACTER}+)`);

/**
 * Puts values in place of names, and drops the comment. `&` joins a name to its neighbour and goes
 * away. Inside a string, a name is replaced only if it has an `&`.
 */
export function substituteNames(
  text: string,
  valueOf: (key: string) => string | undefined,
): string {
  // Words are at the odd indices, and what lies between them at the even ones.
  const parts = text.split(WORDS);
  let result = '';
  let quote = '';
  let brackets = 0;
  let replacedLast = false;
  for (let index = 0; index < parts.length; index += 2) {
    const between = parts[index];
    const start = replacedLast && between[0] === '&' ? 1 : 0;
    for (let at = start; at < between.length; at++) {
      const character = between[at];
      if (quote) quote = character === quote ? '' : quote;
      else if (character === '"' || character === "'") quote = character;
      else if (character === '<' || character === '>') brackets += character === '<' ? 1 : -1;
      else if (character === ';' && brackets <= 0) return result + between.slice(start, at);
    }
    const word = parts[index + 1] ?? '';
    const isJoined = between.endsWith('&') || parts[index + 2]?.[0] === '&';
    const value = word === '' || (quote && !isJoined) ? undefined : valueOf(word.toLowerCase());
    replacedLast = value !== undefined;
    result += between.slice(start, replacedLast && between.endsWith('&') ? -1 : undefined);
    result += value ?? word;
    enforceLimit('lineLength', result.length);
  }
  return result;
}

/** A line that starts with `%` has its text macros replaced before anything else looks at it. */
export function substituteTextMacros(pass: Pass, text: string): string {
  return substituteNames(text, (key) => pass.symbols.findText(key));
}

/**
 * The operands of CATSTR, SUBSTR or the like: `<text>`, `%expression` or a text macro, or else
 * plain text.
 */
export function readTextItems(pass: Pass, text: string): string[] {
  const items: string[] = [];
  const next = /\s*(?:(<)|((?:"[^"]*"|'[^']*'|[^,;])*))/y;
  for (let more = true; more; next.lastIndex++) {
    const [, bracket, plain = ''] = next.exec(text) ?? [];
    if (bracket) {
      const [content, end] = readBracketed(text, next.lastIndex - 1);
      items.push(content);
      next.lastIndex = end;
      while (text[next.lastIndex] <= ' ') next.lastIndex++;
    } else if (plain.startsWith('%')) items.push(evaluatedText(pass, plain.slice(1)));
    else items.push(pass.symbols.findText(plain.trim().toLowerCase()) ?? plain.trim());
    more = text[next.lastIndex] === ',';
  }
  return items;
}
