import { counted } from '../../../base/plural';
import { readAnswer, type NumberFormat } from '../../../exercise/quiz/read-answer';
import { rawOfBytes } from '../../../x86/field';

export type RawReading = { value: bigint } | { problem: string };

const UNIT_BITS: Readonly<Record<string, number>> = { db: 8, dw: 16, dd: 32, dq: 64 };
const DATA_LINE = /^(?:\S+\s+|\S+:)??(d[bwdq])\s+(.+)$/i;
const BYTE_DUMP = /^[\da-f]{2}([\s,]+[\da-f]{2})+$/i;
const DIGITS_AT_ONCE = 16;

export function readFieldValue(text: string, radix: NumberFormat, bits: number): RawReading {
  const reading = readAnswer(text, radix);
  if ('problem' in reading) return reading;
  if (reading.value >> BigInt(bits) === 0n) return { value: reading.value };
  return { problem: `${text.trim()} does not fit in ${counted(bits, 'bit', 'bits')}.` };
}

/**
 * Reads a structure in a form that students can copy: one hex number, the bytes of a memory dump
 * (lowest address first), or the data lines of a program.
 */
export function readRaw(text: string, bits: number): RawReading {
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.replace(/;.*/, '').trim())
    .filter(Boolean);
  if (lines.length > 0 && lines.every((line) => DATA_LINE.test(line)))
    return readDataLines(lines, bits);
  const whole = lines.join(' ');
  if (BYTE_DUMP.test(whole)) {
    const bytes = whole.split(/[\s,]+/).map((byte) => parseInt(byte, 16));
    return checkSize(rawOfBytes(bytes), bytes.length * 8, bits);
  }
  const digits = whole.replace(/\s/g, '');
  const isLong =
    digits.length > DIGITS_AT_ONCE && digits.length <= bits / 4 && /^[\da-f]+$/i.test(digits);
  return isLong ? { value: BigInt(`0x${digits}`) } : readFieldValue(whole, 'hex', bits);
}

function checkSize(value: bigint, given: number, bits: number): RawReading {
  return given === bits
    ? { value }
    : { problem: `That is ${given / 8} bytes, and this takes ${bits / 8}.` };
}

function readDataLines(lines: readonly string[], bits: number): RawReading {
  let value = 0n;
  let given = 0;
  for (const line of lines) {
    const [, directive = '', items = ''] = DATA_LINE.exec(line) ?? [];
    const unit = UNIT_BITS[directive.toLowerCase()];
    for (const item of items.split(',').map((each) => each.trim())) {
      if (!/^\d\w*$/.test(item))
        return { problem: `“${item}” is not a plain number. Put its value in its place.` };
      const reading = readFieldValue(item, 'decimal', unit);
      if ('problem' in reading) return reading;
      value |= reading.value << BigInt(given);
      given += unit;
      if (given > bits)
        return { problem: `That is more than the ${bits / 8} bytes that this takes.` };
    }
  }
  return checkSize(value, given, bits);
}
