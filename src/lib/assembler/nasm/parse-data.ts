/** Parses the items of DB, DW and the other data directives. */
import { littleEndian } from '../bytes';
import { fail } from '../diagnostics';
import { FLOAT_FORMATS } from '../floats';
import { alignUp } from '../layout';
import { enforceLimit } from '../limits';
import type { NasmCursor } from './cursor';
import { parseExpression, SIZES, type ParseContext } from './expression';
import { builtInName, parseFloatConstant, seesFloat } from './float-constants';
import { bytesOfString } from './literals';
import { fixForMissingComma } from './parse-instruction';
import type { DataItem } from './statement';

const UNIT_SIZES = Object.entries({ b: 1, w: 2, d: 4, q: 8, t: 10, o: 16, y: 32, z: 64 });
export const DECLARATIONS = new Map(UNIT_SIZES.map(([letter, size]) => [`d${letter}`, size]));
export const RESERVATIONS = new Map(UNIT_SIZES.map(([letter, size]) => [`res${letter}`, size]));

function endsItem(cursor: NasmCursor, ahead: number): boolean {
  return !cursor.peek(ahead) || cursor.sees(',', ahead) || cursor.sees(')', ahead);
}

function padded(bytes: ArrayLike<number>, size: number): DataItem {
  const whole = new Uint8Array(alignUp(bytes.length, size));
  whole.set(bytes);
  return { kind: 'bytes', bytes: whole };
}

/** Parses `__?utf16?__("text")` and the other Unicode functions. */
function parseUnicode(cursor: NasmCursor, name: string): number[] {
  const parenthesized = cursor.accept('(');
  const token = cursor.next('string');
  if (token.bytes === undefined) fail(`${name} converts a string`, token);
  if (parenthesized) cursor.expect(')');
  const text = new TextDecoder().decode(bytesOfString(token.bytes));
  if (text.includes('\ufffd')) fail(`${name} needs a string in UTF-8`, token);
  const isWide = name.startsWith('utf32');
  return (isWide ? [...text] : text.split('')).flatMap((unit) => {
    const bytes = littleEndian(BigInt(unit.codePointAt(0) ?? 0), isWide ? 4 : 2);
    return name.endsWith('be') ? bytes.reverse() : bytes;
  });
}

function parseGroup(
  cursor: NasmCursor,
  context: ParseContext,
  size: number,
  depth: number,
): DataItem[] {
  enforceLimit('nesting', depth);
  const items = parseItems(cursor, context, size, depth);
  cursor.expect(')');
  return items;
}

function parseItem(
  cursor: NasmCursor,
  context: ParseContext,
  unit: number,
  depth: number,
): DataItem[] {
  const ownSize = SIZES.get(cursor.word());
  if (ownSize) cursor.at++;
  const size = ownSize ?? unit;
  const isList = cursor.sees('%') && cursor.sees('(', 1);
  if (isList || (ownSize && cursor.sees('('))) {
    cursor.at += isList ? 2 : 1;
    return parseGroup(cursor, context, size, depth + 1);
  }
  if (cursor.accept('?')) return [{ kind: 'reserve', size }];
  const bytes = cursor.peek()?.bytes;
  if (bytes !== undefined && endsItem(cursor, 1)) {
    cursor.at++;
    return [padded(bytesOfString(bytes), size)];
  }
  const builtIn = builtInName(cursor.peek());
  if (/^utf(16|32)([lb]e)?$/.test(builtIn)) {
    cursor.at++;
    return [padded(parseUnicode(cursor, builtIn), size)];
  }
  if (seesFloat(cursor)) {
    return [
      {
        kind: 'bytes',
        bytes: littleEndian(parseFloatConstant(cursor, FLOAT_FORMATS[size], context), size),
      },
    ];
  }
  const start = cursor.at;
  const expression = parseExpression(cursor, context);
  const place = cursor.placeFrom(start);
  if (cursor.word() === 'dup') {
    cursor.at++;
    enforceLimit('nesting', depth + 1);
    const items = cursor.accept('(')
      ? parseGroup(cursor, context, size, depth + 1)
      : parseItem(cursor, context, size, depth + 1);
    return [{ kind: 'repeat', count: expression, items, place }];
  }
  if (size > 8)
    fail(
      `an integer cannot fill ${size} bytes`,
      place,
      'Write it with a decimal point, or use dq.',
    );
  return [{ kind: 'value', expression, size, place }];
}

function parseItems(
  cursor: NasmCursor,
  context: ParseContext,
  size: number,
  depth: number,
): DataItem[] {
  const items: DataItem[] = [];
  do {
    if (cursor.atEnd) break;
    for (const item of parseItem(cursor, context, size, depth)) items.push(item);
  } while (cursor.accept(','));
  return items;
}

export function parseData(cursor: NasmCursor, context: ParseContext, size: number): DataItem[] {
  if (cursor.atEnd)
    context.warn({ id: 'no-data', message: 'this declares no data', place: cursor.peek(-1) });
  const items = parseItems(cursor, context, size, 0);
  if (!cursor.atEnd) cursor.unexpected('comma', fixForMissingComma(cursor));
  return items;
}
