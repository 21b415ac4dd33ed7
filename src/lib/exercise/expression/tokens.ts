import { ExpressionError } from './error';

const MAX_EXPRESSION_LENGTH = 1000;

export interface ExpressionToken {
  kind: 'number' | 'text' | 'name' | 'label' | 'exception' | 'symbol' | 'end';
  text: string;
  column: number;
}

const PATTERNS: [ExpressionToken['kind'], RegExp][] = [
  ['number', /\d\w*/y],
  ['name', /[A-Za-z_]\w*/y],
  ['label', /@[\w.@$?]+/y],
  ['exception', /#[A-Za-z]+/y],
  ['text', /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y],
  ['symbol', /=>|<<|>>|<=|>=|==|!=|&&|\|\||[-+*/%&|^~!<>()[\].,:]/y],
];

function unreadable(character: string): string {
  if (character === '=') return 'Compare with ==, not =.';
  if (character === '"' || character === "'") return 'This text has no closing quote.';
  if (/\p{Script=Cyrillic}/u.test(character)) return `"${character}" is a Cyrillic letter.`;
  return `"${character}" has no meaning in an expression.`;
}

function tokenAt(source: string, index: number): ExpressionToken {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = index;
    const match = pattern.exec(source);
    if (match) return { kind, text: match[0], column: index + 1 };
  }
  throw new ExpressionError(unreadable(source[index]), index + 1);
}

export function tokenizeExpression(source: string): ExpressionToken[] {
  if (source.length > MAX_EXPRESSION_LENGTH) {
    throw new ExpressionError(`An expression has at most ${MAX_EXPRESSION_LENGTH} characters.`, 1);
  }
  const tokens: ExpressionToken[] = [];
  for (let index = 0; index < source.length;) {
    if (/\s/.test(source[index])) {
      index++;
      continue;
    }
    const token = tokenAt(source, index);
    tokens.push(token);
    index += token.text.length;
  }
  return [...tokens, { kind: 'end', text: '', column: source.length + 1 }];
}

/** Decimal, or hex and binary as either assembler writes them: 0x1F, 1Fh, 0b101, 101b. */
export function numberValue({ text, column }: ExpressionToken): bigint {
  const digits = text.replaceAll('_', '').toLowerCase();
  if (/^[\da-f]+h$/.test(digits)) return BigInt(`0x${digits.slice(0, -1)}`);
  if (/^(\d+|0x[\da-f]+|0b[01]+)$/.test(digits)) return BigInt(digits);
  if (/^[01]+b$/.test(digits)) return BigInt(`0b${digits.slice(0, -1)}`);
  const message = /^[\da-f]+$/.test(digits)
    ? `${text} is not a number. Write hex as 0x${text} or ${text}h.`
    : `${text} is not a number.`;
  throw new ExpressionError(message, column);
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export function textValue({ text }: ExpressionToken): string {
  return text.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
