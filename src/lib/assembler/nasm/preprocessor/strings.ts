/** Tokens that the preprocessor computes, and its operations on strings. */
import { fail } from '../../diagnostics';
import { enforceLimit } from '../../limits';
import { moved, textOf, tokenAt, tokenize, type Token } from '../lexer';
import { byteString, bytesOfString, quote } from '../literals';

export function numberTokens(value: bigint | number, at: Token): Token[] {
  if (value >= 0) return [tokenAt(at, 'number', `${value}`)];
  return [tokenAt(at, 'sign', '-'), moved(tokenAt(at, 'number', `${-value}`), at, false)];
}

export function stringToken(bytes: string, at: Token): Token {
  enforceLimit('lineLength', bytes.length);
  return tokenAt(at, 'string', quote(bytes), bytes);
}

/** The tokens' own text, as a string. */
export function stringified(tokens: readonly Token[], at: Token): Token {
  return stringToken(byteString(new TextEncoder().encode(textOf(tokens))), at);
}

/** The contents of an argument that must be one string. */
export function stringOf(tokens: readonly Token[], user: Token): string {
  const bytes = tokens.length === 1 ? tokens[0].bytes : undefined;
  return bytes ?? fail(`${user.text} needs a string in quotes`, tokens[0] ?? user);
}

const decoded = (bytes: string): string => new TextDecoder().decode(bytesOfString(bytes));

/** The tokens that a string's text makes. */
export function tokensIn(tokens: readonly Token[], user: Token): Token[] {
  return tokenize(decoded(stringOf(tokens, user))).map((token) => moved(token, user));
}

export function concatenated(tokens: readonly Token[], user: Token): Token {
  const parts = tokens.filter(({ text }) => text !== ',').map((token) => stringOf([token], user));
  enforceLimit(
    'lineLength',
    parts.reduce((length, part) => length + part.length, 0),
  );
  return stringToken(parts.join(''), user);
}

/** `start` counts from 1. A negative count ends that far from the end: -1 is the last character. */
export function substring(bytes: string, start: bigint, count: bigint): string {
  const from = Math.max(Number(start) - 1, 0);
  const length = count < 0n ? bytes.length + Number(count) + 1 - from : Number(count);
  return length > 0 ? bytes.slice(from, from + length) : '';
}

/** A string as text for people, or as the name of a file. */
export function readable({ text, bytes = '' }: Token): string {
  return text[0] === '`' ? decoded(bytes) : text.slice(1, -1);
}

export function fileName(token: Token): string {
  if (token.kind !== 'string') fail("a file's name goes in quotes", token);
  return readable(token);
}
