/** Tokens that the preprocessor computes, and its operations on strings. */
import { fail } from '../../diagnostics';
import { enforceLimit } from '../../limits';
import { movedToken, nasmText, tokenAt, tokenizeNasm, type NasmToken } from '../lexer';
import { byteString, bytesOfString, quote } from '../literals';

export function numberTokens(value: bigint | number, at: NasmToken): NasmToken[] {
  if (value >= 0) return [tokenAt(at, 'number', `${value}`)];
  return [tokenAt(at, 'sign', '-'), movedToken(tokenAt(at, 'number', `${-value}`), at, false)];
}

export function stringToken(bytes: string, at: NasmToken): NasmToken {
  enforceLimit('lineLength', bytes.length);
  return tokenAt(at, 'string', quote(bytes), bytes);
}

/** The tokens' own text, as a string. */
export function stringified(tokens: readonly NasmToken[], at: NasmToken): NasmToken {
  return stringToken(byteString(new TextEncoder().encode(nasmText(tokens))), at);
}

/** The contents of an argument that must be one string. */
export function stringOf(tokens: readonly NasmToken[], neededBy: NasmToken): string {
  const bytes = tokens.length === 1 ? tokens[0].bytes : undefined;
  return bytes ?? fail(`${neededBy.text} needs a string in quotes`, tokens[0] ?? neededBy);
}

const decoded = (bytes: string): string => new TextDecoder().decode(bytesOfString(bytes));

/** The tokens that a string's text makes. */
export function tokensIn(tokens: readonly NasmToken[], neededBy: NasmToken): NasmToken[] {
  return tokenizeNasm(decoded(stringOf(tokens, neededBy))).map((token) =>
    movedToken(token, neededBy),
  );
}

export function concatenated(tokens: readonly NasmToken[], neededBy: NasmToken): NasmToken {
  const parts = tokens
    .filter(({ text }) => text !== ',')
    .map((token) => stringOf([token], neededBy));
  enforceLimit(
    'lineLength',
    parts.reduce((length, part) => length + part.length, 0),
  );
  return stringToken(parts.join(''), neededBy);
}

/** `start` counts from 1. A negative count ends that far from the end: -1 is the last character. */
export function substring(bytes: string, start: bigint, count: bigint): string {
  const from = Math.max(Number(start) - 1, 0);
  const length = count < 0n ? bytes.length + Number(count) + 1 - from : Number(count);
  return length > 0 ? bytes.slice(from, from + length) : '';
}

/** A string as text for people, or as the name of a file. */
export function readable({ text, bytes = '' }: NasmToken): string {
  return text[0] === '`' ? decoded(bytes) : text.slice(1, -1);
}

export function fileName(token: NasmToken): string {
  if (token.kind !== 'string') fail("a file's name goes in quotes", token);
  return readable(token);
}
