/**
 * The operands of DB, DW and the other data directives, and the instances of structures and
 * records.
 */
import { littleEndian } from '../bytes';
import { fail, type ColumnRange } from '../diagnostics';
import { fitsField } from '../encoder/encode';
import { encodeFloat, FLOAT_FORMATS, parseDecimal } from '../floats';
import { enforceLimit } from '../limits';
import type { TasmCursor } from './cursor';
import { constantOf, readConstant, readValue, stringBytes } from './expression';
import { keywordSet, type TasmToken } from './lexer';
import { parseWideNumber, refuseReal } from './numbers';
import type { Pass } from './pass';
import {
  reservedPiece,
  filledPiece,
  joinPieces,
  overlayPieces,
  totalSize,
  type DataPiece,
} from './pieces';
import { readInitialiser, readRecordValue } from './records';
import type { DataType, StructureField } from './types';
import { hasRegisters, isRelocated, type TasmValue } from './value';

const ENDS_ITEM = keywordSet(', ) > }');
const SPACE = 0x20;
const PACKED_DECIMAL_SIGN = 0x80n << 72n;

/** The messages for fields up to this many bytes also give the largest value that fits. */
const LARGEST_EXPLAINED_SIZE = 2;

export function tooLarge(number: number | bigint, size: number): string {
  const bits = size * 8;
  return size <= LARGEST_EXPLAINED_SIZE
    ? `${number} does not fit in ${bits} bits, which hold at most ${2 ** bits - 1}`
    : `${number} does not fit in ${bits} bits`;
}

function offsetTooLarge(offset: number, size: number): string {
  const bits = size * 8;
  return size <= LARGEST_EXPLAINED_SIZE
    ? `the offset ${offset} does not fit in ${bits} bits, which hold at most ${2 ** bits - 1}`
    : `the offset ${offset} does not fit in ${bits} bits`;
}

/** An address in DD is a far pointer where the offset leaves room for the segment. */
function valuePiece(pass: Pass, value: TasmValue, size: number, place: ColumnRange): DataPiece {
  const { segment, unknown } = value;
  if (unknown) return filledPiece(littleEndian(0, size));
  if (value.register || hasRegisters(value)) {
    fail(
      'data is fixed while assembling, so it cannot hold a register',
      place,
      'Store the register with mov.',
    );
  }
  const number = pass.offsetOf(value);
  const isNarrow = (value.width ?? Math.max(segment?.bits ?? 0, pass.bits) / 8) === 2;
  if (segment && value.isAddress && (size === 6 || (size === 4 && isNarrow))) {
    const frame = pass.frameOf(segment, value.frame);
    const bytes = [...littleEndian(number, size - 2), ...littleEndian(frame.paragraph, 2)];
    return filledPiece(bytes, segment.at === undefined ? [size - 2] : []);
  }
  if (isRelocated(value)) {
    if (size === 1) fail("a segment's address needs a word", place, 'Use DW.');
    return filledPiece(littleEndian(number, size), [0]);
  }
  if (!fitsField(number, size)) {
    if (segment) {
      const message = offsetTooLarge(number, size);
      pass.warn({ id: 'offset-truncated', subject: number, message, place });
    } else {
      const fix = 'Use a wider directive, or split the value with AND and SHR.';
      pass.report({ message: tooLarge(number, size), place, fix });
    }
  }
  return filledPiece(littleEndian(number, size));
}

/**
 * Whether a token is a real such as `.5` or `2e3`. Outside data, those are a name and a bad number.
 */
function isShortReal(pass: Pass, { key }: TasmToken): boolean {
  return pass.radix === 10 && /^(\.\d+(e\d+)?|\d+e\d+)$/.test(key) && !pass.symbols.find(key);
}

function realPiece(token: TasmToken, negative: boolean, size: number): DataPiece {
  const real = parseDecimal(`0${token.text}`);
  const format = size >= 4 ? FLOAT_FORMATS[size] : undefined;
  if (!real || !format) return refuseReal(token);
  const { pattern, overflowed } = encodeFloat({ ...real, negative }, format);
  if (overflowed) fail(`${token.text} is too large for ${size * 8} bits`, token);
  return filledPiece(littleEndian(pattern, size));
}

/** DT takes plain digits as packed decimal. A final R marks a real number's bits, in hexadecimal. */
function widePiece(pass: Pass, token: TasmToken, negative: boolean, size: number): DataPiece {
  const isPacked = size === 10 && /^\d+$/.test(token.key);
  const digits = { ...token, key: isPacked ? `${token.key}h` : token.key.replace(/r$/, 'h') };
  const number = parseWideNumber(digits, pass.radix);
  if (number >> BigInt(size * 8) > 0n) fail(tooLarge(number, size), token);
  if (!negative) return filledPiece(littleEndian(number, size));
  return filledPiece(littleEndian(isPacked ? number | PACKED_DECIMAL_SIGN : -number, size));
}

class DataReader {
  private depth = 0;
  /** The count of the first item's DUP. */
  firstCount?: number;

  constructor(
    private readonly pass: Pass,
    private readonly cursor: TasmCursor,
  ) {}

  list(type: DataType): DataPiece[] {
    return this.cursor.list(() => this.item(type));
  }

  private endsAt(ahead: number): boolean {
    return this.cursor.peek(ahead) === undefined || ENDS_ITEM.has(this.cursor.key(ahead));
  }

  private item(type: DataType): DataPiece {
    enforceLimit('nesting', ++this.depth);
    const piece = this.literal(type) ?? this.computed(type);
    this.depth--;
    this.firstCount ??= this.depth === 0 ? 1 : undefined;
    return piece;
  }

  /** Reads an item that is not an expression, if one comes next. */
  private literal(type: DataType): DataPiece | undefined {
    const { pass, cursor } = this;
    const { size, bitFields } = type;
    if (this.endsAt(0)) {
      const message = 'a value is missing here, so ? is assumed';
      pass.warn({ id: 'missing-value', message, place: cursor.place });
      return reservedPiece(size);
    }
    if (cursor.accept('?')) return reservedPiece(size);
    if (cursor.key() === '<' || cursor.key() === '{') {
      if (type.structure) return this.instance(type, type.structure);
      if (bitFields)
        return filledPiece(
          littleEndian(
            readRecordValue(pass, cursor, bitFields, () => readConstant(pass, cursor)),
            size,
          ),
        );
    }
    const signs = cursor.key() === '-' || cursor.key() === '+' ? 1 : 0;
    const token = cursor.peek(signs);
    if (!token || !this.endsAt(signs + 1) || type.structure) return undefined;
    const negative = cursor.key() === '-';
    let piece: DataPiece | undefined;
    if (token.kind === 'string' && size === 1 && signs === 0)
      piece = filledPiece(stringBytes(pass, token));
    else if (token.kind === 'real' || (size >= 4 && isShortReal(pass, token)))
      piece = realPiece(token, negative, size);
    else if (token.kind === 'number' && (size > 4 || token.key.endsWith('r')))
      piece = widePiece(pass, token, negative, size);
    if (piece) cursor.index += signs + 1;
    return piece;
  }

  private computed(type: DataType): DataPiece {
    const { pass, cursor } = this;
    const start = cursor.index;
    const value = readValue(pass, cursor);
    const place = cursor.since(start);
    if (cursor.accept('dup')) return this.repeated(type, constantOf(pass, value, place), place);
    if (type.structure)
      fail(
        `the values of a ${type.name} go between < and >`,
        place,
        'Write <> for its default values.',
      );
    return valuePiece(pass, value, type.size, place);
  }

  private repeated(type: DataType, count: number, place: ColumnRange): DataPiece {
    const { pass, cursor } = this;
    if (count < 0) pass.report({ message: `DUP cannot repeat ${count} times`, place });
    if (this.depth === 1) this.firstCount ??= count;
    const inParentheses = cursor.accept('(');
    const pieces = inParentheses ? this.list(type) : [this.item(type)];
    if (inParentheses) cursor.expect(')');
    const piece = this.join(pieces);
    enforceLimit('outputBytes', piece.length * piece.count * count);
    return { ...piece, count: piece.length === 0 ? 0 : piece.count * Math.max(0, count) };
  }

  join(pieces: DataPiece[]): DataPiece {
    if (pieces.length > 1) this.pass.spendOnBytes(totalSize(pieces));
    return joinPieces(pieces);
  }

  private instance(
    { size }: DataType,
    { slots, fields, initial }: NonNullable<DataType['structure']>,
  ): DataPiece {
    const given = new Map<StructureField, DataPiece>();
    readInitialiser(
      this.cursor,
      slots,
      (field) => given.set(field, this.member(field)),
      (key) => fields.get(key),
    );
    if (given.size === 0) return initial;
    this.pass.spendOnBytes(size);
    this.pass.spend(slots.length);
    const overlaps = (a: StructureField, b: StructureField): boolean =>
      a.offset < b.offset + b.size && b.offset < a.offset + a.size;
    const unionMembers: StructureField[] = [];
    for (const field of given.keys()) if (!slots.includes(field)) unionMembers.push(field);
    const parts: [number, DataPiece][] = [];
    for (const slot of slots) {
      const isReplaced = given.has(slot) || unionMembers.some((field) => overlaps(field, slot));
      if (!isReplaced) parts.push([slot.offset, slot.initial]);
    }
    given.forEach((piece, field) => parts.push([field.offset, piece]));
    return overlayPieces(size, parts);
  }

  /** A short string is padded with spaces, and a short list with zeros. */
  private member(field: StructureField): DataPiece {
    const { cursor } = this;
    const start = cursor.index;
    const isArray = field.size > field.type.size || !(field.type.structure ?? field.type.bitFields);
    const closer = !isArray
      ? undefined
      : cursor.accept('<')
        ? '>'
        : cursor.accept('{')
          ? '}'
          : undefined;
    const pieces = closer
      ? cursor.key() === closer
        ? [field.initial]
        : this.list(field.type)
      : [this.item(field.type)];
    if (closer) cursor.expect(closer);
    const spare = field.size - totalSize(pieces);
    if (spare < 0)
      fail(
        `this is longer than the ${field.size} bytes of the field ${field.name}`,
        cursor.since(start),
      );
    if (field.isString && spare > 0) pieces.push({ ...filledPiece([SPACE]), count: spare });
    return this.join(pieces);
  }
}

/** Reads a data directive's operands. `count` is what LENGTH gives. */
export function readData(
  pass: Pass,
  cursor: TasmCursor,
  type: DataType,
): { pieces: DataPiece[]; count: number } {
  const reader = new DataReader(pass, cursor);
  const pieces = cursor.done && type.structure ? [type.structure.initial] : reader.list(type);
  return { pieces, count: reader.firstCount ?? 1 };
}
