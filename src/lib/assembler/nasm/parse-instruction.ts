/** Parses an instruction's prefixes and operands. */
import { fail } from '../diagnostics';
import { CANDIDATES } from '../encoder/candidates';
import type { Prefixes } from '../instruction';
import { REGISTERS_BY_NAME } from '../registers';
import type { NasmCursor } from './cursor';
import { parseExpression, SIZES, type NasmExpression, type ParseContext } from './expression';
import type { InstructionBody, OperandSyntax } from './statement';

const SEGMENT_OVERRIDES = ['es', 'cs', 'ss', 'ds', 'fs', 'gs'].map(
  (name) => [name, { segment: REGISTERS_BY_NAME.get(name) }] as const,
);

export const PREFIXES: ReadonlyMap<string, Prefixes> = new Map<string, Prefixes>([
  ...SEGMENT_OVERRIDES,
  ['wait', { wait: true }],
  ['lock', { lock: true }],
  ['rep', { repeat: 'rep' }],
  ['repe', { repeat: 'rep' }],
  ['repz', { repeat: 'rep' }],
  ['repne', { repeat: 'repne' }],
  ['repnz', { repeat: 'repne' }],
  ['o16', { operandSize: 16 }],
  ['o32', { operandSize: 32 }],
  ['a16', { addressSize: 16 }],
  ['a32', { addressSize: 32 }],
]);

/** The encoder knows these mnemonics only for TASM. In NASM they are ordinary names. */
export const STRING_STEMS = new Set(['movs', 'cmps', 'stos', 'lods', 'scas', 'ins', 'outs']);

export function isNasmInstruction(word: string): boolean {
  return CANDIDATES.has(word) && !STRING_STEMS.has(word);
}

function parseQualifiers(cursor: NasmCursor, operand: Partial<OperandSyntax>): void {
  for (; ; cursor.at++) {
    const word = cursor.word();
    const size = word === 'long' ? 4 : SIZES.get(word);
    if (size) operand.size ??= size;
    else if (word === 'short' || word === 'near' || word === 'far') operand.distance = word;
    else if (word === 'strict') operand.strict = true;
    else if (
      word === 'ptr' &&
      (operand.size || operand.distance) &&
      !cursor.sees(',', 1) &&
      cursor.peek(1)
    ) {
      fail(
        'NASM has no ptr',
        cursor.peek(),
        'Leave it out, and put the address in square brackets: word [bx].',
      );
    } else return;
  }
}

function parseAddressQualifiers(
  cursor: NasmCursor,
  operand: Partial<OperandSyntax>,
  prefixes: Prefixes,
): void {
  for (; ; cursor.at++) {
    const word = cursor.word();
    const size = word === 'long' ? 4 : SIZES.get(word);
    if (size) operand.displacementSize = size;
    else if (word === 'nosplit') operand.noSplit = true;
    else if (word === 'a16' || word === 'a32') Object.assign(prefixes, PREFIXES.get(word));
    else if (word !== 'abs' && word !== 'rel') return;
  }
}

function parseSegment(cursor: NasmCursor, operand: Partial<OperandSyntax>): void {
  if (!cursor.sees(':', 1)) return;
  const register = REGISTERS_BY_NAME.get(cursor.word());
  if (register?.class !== 'segment') return;
  if (operand.segment) fail('this address has two segment overrides', cursor.peek());
  operand.segment = register;
  cursor.at += 2;
}

function parseBrackets(
  cursor: NasmCursor,
  context: ParseContext,
  operand: Partial<OperandSyntax>,
  prefixes: Prefixes,
): NasmExpression {
  parseAddressQualifiers(cursor, operand, prefixes);
  parseSegment(cursor, operand);
  parseAddressQualifiers(cursor, operand, prefixes);
  const expression = parseExpression(cursor, context);
  if (cursor.sees(':')) {
    const fix = 'Load the segment into ES, and write [es:offset].';
    fail('only a segment register can come before the colon in an address', cursor.peek(), fix);
  }
  cursor.expect(']');
  if (cursor.sees('[') || cursor.sees('+')) {
    cursor.unexpected('comma', 'Put the whole address in one pair of brackets, as in [bx+si+2].');
  }
  return expression;
}

function parseOperand(
  cursor: NasmCursor,
  context: ParseContext,
  prefixes: Prefixes,
): OperandSyntax {
  const start = cursor.at;
  const operand: Partial<OperandSyntax> = {};
  parseQualifiers(cursor, operand);
  parseSegment(cursor, operand);
  let isMemory = cursor.accept('[');
  let expression = isMemory
    ? parseBrackets(cursor, context, operand, prefixes)
    : parseExpression(cursor, context);
  const place = cursor.peek();
  if (!isMemory && place && cursor.accept('[')) {
    isMemory = true;
    const right = parseBrackets(cursor, context, operand, prefixes);
    expression = { kind: 'binary', operator: '+', left: expression, right, place };
  } else if (!isMemory && cursor.accept(':')) {
    operand.selector = expression;
    parseQualifiers(cursor, operand);
    expression = parseExpression(cursor, context);
  }
  return {
    place: cursor.placeFrom(start),
    expression,
    isMemory: isMemory || operand.segment !== undefined,
    selector: operand.selector,
    segment: operand.segment,
    size: operand.size,
    distance: operand.distance,
    strict: operand.strict,
    displacementSize: operand.displacementSize,
    noSplit: operand.noSplit,
  };
}

const MOST_OPERANDS = 5;

function parseOperands(
  cursor: NasmCursor,
  context: ParseContext,
  prefixes: Prefixes,
): OperandSyntax[] {
  const operands: OperandSyntax[] = [];
  while (!cursor.atEnd) {
    if (operands.length === MOST_OPERANDS) cursor.expectEnd();
    operands.push(parseOperand(cursor, context, prefixes));
    if (!cursor.atEnd && !cursor.accept(','))
      cursor.unexpected('comma', fixForMissingComma(cursor));
  }
  return operands;
}

const WORD_OPERATORS = new Map(
  Object.entries({ shl: '<<', shr: '>>', and: '&', or: '|', xor: '^', mod: '%' }),
);

export function fixForMissingComma(cursor: NasmCursor): string {
  const sign = WORD_OPERATORS.get(cursor.word());
  return sign
    ? `NASM writes this operator as ${sign}.`
    : 'Put a comma between operands, and a semicolon before a comment.';
}

function registerOperand(name: string, like: OperandSyntax): OperandSyntax[] {
  const register = REGISTERS_BY_NAME.get(name);
  return register
    ? [{ place: like.place, expression: { kind: 'register', register }, isMemory: false }]
    : [];
}

/** Parses what follows the mnemonic. */
export function parseInstruction(
  cursor: NasmCursor,
  context: ParseContext & { before386: boolean },
  mnemonic: string,
  prefixes: Prefixes,
): InstructionBody {
  const isTo = mnemonic[0] === 'f' && cursor.word() === 'to';
  if (isTo) cursor.at++;
  const operands = parseOperands(cursor, context, prefixes);
  const [first, second] = operands;
  if (isTo && first) operands.push(...registerOperand('st0', first));
  if (mnemonic === 'lea' && second?.expression.kind !== 'register' && second)
    second.isMemory = true;
  if (mnemonic.startsWith('loop') && second?.expression.kind === 'register') {
    const { name } = second.expression.register;
    if (name !== 'cx' && name !== 'ecx') fail('a loop counts in CX or ECX', second.place);
    prefixes.addressSize = name === 'cx' ? 16 : 32;
    operands.pop();
  }
  const isPlainJump =
    mnemonic[0] === 'j' &&
    !mnemonic.endsWith('cxz') &&
    operands.length === 1 &&
    !(first.isMemory || first.selector || first.size || first.distance || first.strict) &&
    Object.keys(prefixes).length === 0;
  const jumpTarget =
    isPlainJump && first.expression.kind === 'symbol' ? first.expression.symbol : undefined;
  const { before386 } = context;
  return {
    kind: 'instruction',
    mnemonic,
    operands,
    prefixes,
    before386,
    jumpTarget,
    nearLength: undefined,
    encoded: undefined,
  };
}
