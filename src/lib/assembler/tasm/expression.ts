/** Parses an expression and evaluates it at the same time. One grammar serves MASM and IDEAL modes. */
import { fail, type ColumnRange } from '../diagnostics';
import { enforceLimit } from '../limits';
import { REGISTERS_BY_NAME } from '../registers';
import type { TasmCursor } from './cursor';
import { unquoted, keywordSet, type TasmToken } from './lexer';
import { parseTasmNumber, refuseReal } from './numbers';
import { addValues, applyOperator, applyOverride, operandOf } from './operators';
import type { Pass } from './pass';
import { attributes, PRECEDENCE, PREFIX_OPERATORS, typeValue } from './prefix-operators';
import { readRecordValue } from './records';
import type { SymbolDefinition } from './symbols';
import { typeNamed } from './type-names';
import { NEAR, typeOfSize, type DataType, type StructureField } from './types';
import { amended, isNumericValue, type TasmValue } from './value';

const INFIX = new Map<string, number>(
  Object.entries({
    'or xor': PRECEDENCE.or,
    and: PRECEDENCE.and,
    'eq ne lt le gt ge': PRECEDENCE.compare,
    '+ -': PRECEDENCE.add,
    '* / mod shl shr': PRECEDENCE.multiply,
  }).flatMap(([keys, precedence]) => keys.split(' ').map((key) => [key, precedence] as const)),
);
const C_OPERATORS = new Map(
  Object.entries({ '|': 'OR', '&': 'AND', '^': 'XOR', '~': 'NOT', '%': 'MOD' }),
);
const ASKS_ATTRIBUTES = keywordSet('.type symtype opattr');
const UNKNOWN: TasmValue = { number: 0, unknown: true };

export function stringBytes(pass: Pass, token: TasmToken): Uint8Array {
  const { sources, main } = pass.unit.job;
  return (sources.opened.get(pass.line.origin.file) ?? main).bytesOf(unquoted(token));
}

function fieldValue({ offset, type, count, size }: StructureField): TasmValue {
  return { number: offset, type, extent: { count, size } };
}

class ExpressionReader {
  private brackets = 0;
  private depth = 0;
  /** While this is set, an undefined name gives an unknown value and no error. */
  quiet = false;

  constructor(
    private readonly pass: Pass,
    private readonly cursor: TasmCursor,
  ) {}

  /** Reads on for as long as the operators have a higher precedence than `precedence`. */
  expression(precedence: number): TasmValue {
    enforceLimit('nesting', ++this.depth);
    let value = this.operand();
    for (let next = this.extended(value, precedence); next; next = this.extended(value, precedence))
      value = next;
    this.depth--;
    return value;
  }

  private extended(left: TasmValue, precedence: number): TasmValue | undefined {
    const { cursor, pass } = this;
    const token = cursor.peek();
    if (!token || token.key === ',') return undefined;
    const { key } = token;
    const infix = INFIX.get(key);
    if (infix !== undefined) {
      if (infix <= precedence) return undefined;
      if (key === '/' && cursor.key(1) === '/') return undefined;
      cursor.index++;
      return applyOperator(pass, left, this.expression(infix), token);
    }
    if (precedence >= PRECEDENCE.field) return undefined;
    if (key === '[' && this.indexesWholeSum(left, precedence)) return undefined;
    if (key === '[' || (key === '(' && !left.register))
      return addValues(pass, left, this.expression(PRECEDENCE.field), token);
    if (key[0] === '.') return this.member(left);
    // TASM takes `[bx]table` for `table[bx]`.
    const followsBracket =
      cursor.key(-1) === ']' &&
      (token.kind === 'number' || (token.kind === 'name' && pass.symbols.find(key)));
    if (followsBracket) return addValues(pass, left, this.expression(PRECEDENCE.field), token);
    if (key === ':' && precedence < PRECEDENCE.colon) {
      cursor.index++;
      return applyOverride(pass, left, this.expression(PRECEDENCE.cast), token);
    }
    if (key === 'ptr' && precedence < PRECEDENCE.colon) {
      return left.unknown
        ? { ...this.cast(NEAR), unknown: true }
        : this.cast(
            left.isType && left.type ? left.type : typeOfSize(operandOf(pass, left, token)),
          );
    }
    this.refuseCOperator(token);
    return undefined;
  }

  /** In `-1[di]` and `2*4[bx]` the register is added last, since no arithmetic can work on it. */
  private indexesWholeSum(left: TasmValue, precedence: number): boolean {
    const isInArithmetic =
      (precedence > PRECEDENCE.whole && precedence <= PRECEDENCE.multiply) ||
      precedence === PRECEDENCE.sign;
    if (!isInArithmetic || left.segment || !isNumericValue(left)) return false;
    const { cursor, pass } = this;
    for (let ahead = 1; cursor.peek(ahead) && cursor.key(ahead) !== ']'; ahead++) {
      if (pass.register(cursor.key(ahead))) return true;
    }
    return false;
  }

  private refuseCOperator(token: TasmToken): void {
    const isShift = token.key === '<' && this.cursor.key(1) === '<';
    const word = isShift ? 'SHL' : C_OPERATORS.get(token.key);
    const written = isShift ? '<<' : token.text;
    if (word) fail(`TASM has no ${written} operator`, token, `Write ${word}.`);
  }

  /** `left.name`, where the name is a field, or anything else that can be added. */
  private member(left: TasmValue): TasmValue {
    const { cursor, pass } = this;
    const dot = cursor.next('dot');
    if (dot.key === '.' && cursor.peek()?.kind !== 'name')
      return addValues(pass, left, this.operand(), dot);
    const name =
      dot.key === '.' ? cursor.name() : { ...dot, text: dot.text.slice(1), key: dot.key.slice(1) };
    const owner = left.type ?? (left.base && pass.pointsTo.get(left.base));
    const field = owner?.structure?.fields.get(name.key) ?? this.anyField(name, left.unknown);
    const right = field ? fieldValue(field) : this.named(name);
    const start = left.isType ? { number: 0 } : left;
    const sum = addValues(pass, start, right.isType ? { number: 0 } : right, dot);
    return !right.type
      ? sum
      : amended(sum, { type: right.type, cast: false, extent: right.extent });
  }

  private anyField(name: TasmToken, quiet = false): StructureField | undefined {
    const fields = this.pass.symbols.findFields(name.key);
    const [field] = fields ?? [];
    if (
      !quiet &&
      fields?.some(({ offset, type }) => offset !== field.offset || type.size !== field.type.size)
    ) {
      fail(
        `more than one structure has a field named ${name.text}`,
        name,
        `Say which: (structure PTR [bx]).${name.text}.`,
      );
    }
    return field;
  }

  private operand(): TasmValue {
    const { cursor, pass } = this;
    const token = cursor.peek();
    if (token?.kind === 'number')
      return { number: parseTasmNumber(cursor.next('number'), pass.radix) };
    if (token?.kind === 'string') return this.characters(cursor.next('string'));
    if (token?.kind === 'name') return this.word(cursor.name());
    if (token?.kind === 'real') refuseReal(token);
    if (token?.key === '+' || token?.key === '-') return this.prefixed(cursor.next('sign'));
    if (cursor.accept('(')) return this.enclosed(')');
    if (!cursor.accept('[')) {
      if (token) this.refuseCOperator(token);
      return cursor.missing('operand');
    }
    this.brackets++;
    const inner = this.enclosed(']');
    this.brackets--;
    return amended(inner, {
      bracketed: true,
      inMemory: pass.ideal,
      isType: false,
      type: inner.isType ? undefined : inner.type,
    });
  }

  private enclosed(closer: string): TasmValue {
    const value = this.expression(PRECEDENCE.whole);
    this.cursor.expect(closer);
    return value;
  }

  /** In `'AB'` the first character is the high byte. */
  private characters(token: TasmToken): TasmValue {
    const bytes = stringBytes(this.pass, token);
    if (bytes.length > 4) {
      fail(
        'a string used as a number can have at most four characters',
        token,
        'Put the text in a DB, and use its OFFSET.',
      );
    }
    return { number: bytes.reduce((sum, byte) => sum * 256 + byte, 0) };
  }

  private startsOperand(): boolean {
    const token = this.cursor.peek();
    if (!token || INFIX.has(token.key) || token.key === 'dup') return false;
    return token.kind !== 'sign' || token.key === '(' || token.key === '[';
  }

  private word(token: TasmToken): TasmValue {
    const { cursor, pass } = this;
    const { key } = token;
    const register =
      key === 'st' && !pass.symbols.find(key) ? this.stackRegister() : pass.register(key);
    if (register) {
      const inAddress =
        this.brackets > 0
          ? cursor.key() !== ':'
          : cursor.key() === '[' && register.class === 'general';
      return inAddress ? { number: 0, base: register } : { number: 0, register };
    }
    if (key === '$') return this.here(token);
    const type = typeNamed(pass, key);
    if (type) return this.typed(type);
    // A program may use an operator's word as a name. It is the operator only before another name.
    const isOwn =
      pass.symbols.find(key) ?? (this.startsOperand() ? undefined : pass.symbols.findFields(key));
    if (isOwn && (cursor.peek()?.kind !== 'name' || !this.startsOperand()))
      return this.named(token);
    if (PREFIX_OPERATORS.has(key)) return this.prefixed(token);
    if (key === 'this') return this.here(token, this.expression(PRECEDENCE.cast).type);
    if (key === 'mask' || key === 'width') return this.bitFieldMeasure(key);
    if (!ASKS_ATTRIBUTES.has(key)) return this.named(token);
    const wasQuiet = this.quiet;
    this.quiet = true;
    const number =
      cursor.key() === '(' && cursor.key(1) === ')'
        ? 0
        : attributes(this.expression(PRECEDENCE.cast));
    this.quiet = wasQuiet;
    return { number };
  }

  private here(token: TasmToken, type?: DataType): TasmValue {
    const { open, structures } = this.pass;
    if (open.length + structures.length > 0) return this.pass.here(type);
    const fix = 'Move this line into the segment, above its ENDS.';
    return fail(`${token.text} has no value outside any segment`, token, fix);
  }

  private stackRegister(): TasmValue['register'] {
    const place = this.cursor.place;
    const index = this.cursor.accept('(') ? this.enclosed(')').number : 0;
    return REGISTERS_BY_NAME.get(`st${index}`) ?? fail('the x87 has only ST(0) to ST(7)', place);
  }

  private prefixed(token: TasmToken): TasmValue {
    const [precedence, apply] = PREFIX_OPERATORS.get(token.key) ?? this.cursor.missing('operator');
    return apply(this.pass, this.expression(precedence), token);
  }

  /** PTR may be left out, as in IDEAL mode's `[word bx]`. */
  private typed(type: DataType): TasmValue {
    const { cursor, pass } = this;
    if (type.bitFields && (cursor.key() === '<' || cursor.key() === '{')) {
      return {
        number: readRecordValue(
          pass,
          cursor,
          type.bitFields,
          () => this.expression(PRECEDENCE.whole).number,
        ),
      };
    }
    if (cursor.key() === '[' && !pass.ideal && !type.distance && !type.structure) {
      const name = type.name.toUpperCase();
      pass.warn({
        id: 'type-without-ptr',
        subject: name,
        message: `without PTR, ${name} is just the number ${type.size}, and is added to the address`,
        place: cursor.peek(-1),
        fix: `Write ${name} PTR.`,
      });
      return { number: type.size };
    }
    return cursor.key() === 'ptr' || this.startsOperand() ? this.cast(type) : typeValue(type);
  }

  private cast(type: DataType): TasmValue {
    const start = this.cursor.index - 1;
    const half = this.cursor.accept('ptr') || !this.pass.ideal ? '' : this.cursor.key();
    if (half === 'high' || half === 'low') this.cursor.index++;
    const value = this.expression(PRECEDENCE.cast);
    // IDEAL mode's `[byte high count]` is the upper part of a variable.
    const skipped = half === 'high' ? (value.type?.size ?? type.size) - type.size : 0;
    const { register } = value;
    if (register && register.size !== type.size && !type.distance) {
      const message = `${register.name.toUpperCase()} has ${register.size * 8} bits, and PTR cannot change that`;
      fail(
        message,
        this.cursor.since(start),
        `For the memory that it points to, write [${register.name}].`,
      );
    }
    // PTR makes an offset a variable again, as in `byte ptr [offset flag]`.
    const isAddress =
      value.isAddress || (value.segment && (value.bracketed || this.pass.needsTasm));
    return amended(value, {
      number: value.number + skipped,
      isAddress,
      type,
      cast: true,
      isType: false,
      extent: undefined,
    });
  }

  private bitFieldMeasure(operator: 'mask' | 'width'): TasmValue {
    const { cursor, pass } = this;
    const inParentheses = cursor.accept('(');
    const name = cursor.name('record-or-field');
    if (inParentheses) cursor.expect(')');
    const meaning = pass.symbols.find(name.key)?.meaning;
    if (!meaning) return this.named(name);
    const fields =
      meaning.kind === 'type'
        ? meaning.type.bitFields
        : meaning.kind === 'value' && meaning.bitField
          ? [meaning.bitField]
          : undefined;
    if (!fields) return fail(`${name.text} is not a RECORD or a field of one`, name);
    const parts = fields.map(({ width, shift }) =>
      operator === 'width' ? width : (2 ** width - 1) * 2 ** shift,
    );
    return { number: parts.reduce((sum, part) => sum + part, 0) };
  }

  private named(token: TasmToken): TasmValue {
    const { pass } = this;
    const { key } = token;
    const isAnonymous = (key === '@f' || key === '@b') && !pass.symbols.find(key);
    const definition = pass.symbols.find(
      isAnonymous ? `??@${pass.anonymousLabels + (key === '@f' ? 1 : 0)}` : key,
    );
    if (definition) return this.valueOf(definition, token);
    const field = this.anyField(token);
    if (field) return fieldValue(field);
    if (!this.quiet && (pass.unit.job.diagnostics.isTrial || !pass.reportedNames.has(key))) {
      pass.reportedNames.add(key);
      pass.report({ message: `${token.text} is not defined`, place: token }, token);
    }
    return UNKNOWN;
  }

  private valueOf({ meaning, ambiguous, pass }: SymbolDefinition, token: TasmToken): TasmValue {
    if (ambiguous)
      fail(
        `more than one procedure has a label named ${token.text}, and this line is in none of them`,
        token,
      );
    switch (meaning.kind) {
      case 'value':
        return pass === this.pass.number
          ? meaning.value
          : amended(meaning.value, { forward: true });
      case 'frame':
        return { number: meaning.frame.paragraph, paragraphOf: meaning.frame };
      case 'type':
        return typeValue(meaning.type);
      default:
        return fail(`${token.text} is a macro, and has no value`, token);
    }
  }
}

export function readValue(pass: Pass, cursor: TasmCursor, quiet = false): TasmValue {
  const parser = new ExpressionReader(pass, cursor);
  parser.quiet = quiet;
  return parser.expression(PRECEDENCE.whole);
}

export function constantOf(pass: Pass, value: TasmValue, place: ColumnRange): number {
  if (value.unknown || isNumericValue(value)) return pass.offsetOf(value);
  return fail('this must be a number that is known while assembling', place);
}

/** An expression that must be a plain number. One that is not known yet counts as 0. */
export function readConstant(pass: Pass, cursor: TasmCursor): number {
  const start = cursor.index;
  return constantOf(pass, readValue(pass, cursor), cursor.since(start));
}
