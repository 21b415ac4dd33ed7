/** The bit fields of a value as a drawing, for a saved picture. On a page they are a form. */
import { fieldWidth, readField, type Field, type Format } from '../../x86/field';
import { hex } from '../../x86/hex';
import { captionsOf, cellOf, fieldAt, fieldTone, needsRoom } from '../figures/bits/bit-grid';
import { meaningOf } from '../figures/bits/meaning';
import { rect } from '../figures/drawing/geometry';
import { SMALL_SIZE, TEXT_SIZE, type Sketch } from '../figures/drawing/sketch';
import { textWidth } from '../figures/drawing/text-metrics';
import { wrapText } from '../figures/drawing/wrap-text';

/** A longer structure, such as a TSS, is drawn as a list of its fields. */
const MOST_BITS = 64;
const BIT_HEIGHT = 26;
/** A row of bits, with the names above it and the numbers below it. */
const ROW_PITCH = 64;
const LINE_HEIGHT = 19;
const SLOT_COLUMNS = 4;
const SLOT_PITCH = 26;
const GAP = 24;

const hexOf = (field: Field, raw: bigint): string =>
  hex(readField(field, raw), Math.ceil(fieldWidth(field) / 4));

/** Returns the y below the bits. */
function drawBits(sketch: Sketch, format: Format, raw: bigint, top: number): number {
  // A flag with a long name, such as OSFXSR, needs a wider bit.
  const perRow = needsRoom(format) ? 16 : 32;
  const width = sketch.width / Math.min(perRow, format.bits);
  const yOf = (row: number): number => top + row * ROW_PITCH + 18;
  for (const { field, text, row, column, span } of captionsOf(format, perRow)) {
    const at = { x: (column + span / 2) * width, y: yOf(row) - 10 };
    const tone = fieldTone(format, field);
    sketch.label(`name-${row}-${column}`, at, text, { tone, size: SMALL_SIZE, anchor: 'middle' });
  }
  for (let bit = 0; bit < format.bits; bit++) {
    const { row, column } = cellOf(format, bit, perRow);
    const field = fieldAt(format, bit);
    const place = rect(column * width, yOf(row), width, BIT_HEIGHT);
    sketch.box(`bit-${bit}`, place, String((raw >> BigInt(bit)) & 1n), {
      radius: 0,
      ...(field ? { tone: fieldTone(format, field) } : { fill: 'plain' }),
    });
    const isEdge = [bit - 1, bit + 1].some((next) => fieldAt(format, next) !== field);
    if (!isEdge && (bit + 1) % perRow > 1) continue;
    const below = { x: place.x + width / 2, y: place.y + BIT_HEIGHT + 9 };
    sketch.label(`number-${bit}`, below, String(bit), { size: SMALL_SIZE, anchor: 'middle' });
  }
  return top + Math.ceil(format.bits / perRow) * ROW_PITCH;
}

/** Lists the fields that are more than a flag, in lines that fill the width. */
function drawValues(sketch: Sketch, format: Format, raw: bigint, top: number): void {
  let [x, y] = [0, top + LINE_HEIGHT / 2];
  for (const field of format.fields.toReversed()) {
    if (fieldWidth(field) === 1 && !field.meanings) continue;
    const meaning = field.meanings?.[readField(field, raw)];
    const value = `${field.label} = ${hexOf(field, raw)}`;
    const text = meaning ? `${value}: ${meaning}` : value;
    const width = textWidth(text, 'mono', TEXT_SIZE);
    if (x > 0 && x + width > sketch.width) [x, y] = [0, y + LINE_HEIGHT];
    sketch.label(`value-${field.id}`, { x, y }, text, {
      font: 'mono',
      tone: fieldTone(format, field),
    });
    x += width + GAP;
  }
}

function drawSlots(sketch: Sketch, { fields }: Format, raw: bigint, top: number): void {
  const rows = Math.ceil(fields.length / SLOT_COLUMNS);
  const width = sketch.width / SLOT_COLUMNS;
  fields.forEach((field, index) => {
    const [x, y] = [Math.floor(index / rows) * width, top + (index % rows) * SLOT_PITCH];
    const offset = `+${hex(field.ranges[0].low / 8, 2)}`;
    sketch.label(`offset-${field.id}`, { x, y: y + 11 }, offset, { font: 'mono' });
    sketch.label(`name-${field.id}`, { x: x + 30, y: y + 11 }, field.label, { tone: 'ink' });
    sketch.box(`value-${field.id}`, rect(x + width - 100, y, 80, 22), hexOf(field, raw), {
      tone: 'tss',
    });
  });
}

export function drawBitFields(sketch: Sketch, title: string, format: Format, raw: bigint): void {
  const hasBits = format.bits <= MOST_BITS;
  const heading = hasBits ? `${title}: ${hex(raw, format.bits / 4)}` : title;
  sketch.label('title', { x: 0, y: 9 }, heading, { font: 'bold', size: 14, tone: 'ink' });
  let y = 22;
  for (const line of wrapText(meaningOf(format, raw), sketch.width, 'sans', TEXT_SIZE)) {
    sketch.label(`meaning-${y}`, { x: 0, y: y + LINE_HEIGHT / 2 }, line);
    y += LINE_HEIGHT;
  }
  if (hasBits) drawValues(sketch, format, raw, drawBits(sketch, format, raw, y + 6));
  else drawSlots(sketch, format, raw, y + 8);
  for (const field of format.fields) sketch.say(`${field.label} is ${hexOf(field, raw)}.`);
}
