import { fieldWidth, type Field, type Format } from '../../../x86/field';
import { firstThatFits, textWidth } from '../drawing/text-metrics';
import type { FigureTone } from '../drawing/tones';

/** A part of one row of the grid that belongs to one field. Rows and columns count from 0. */
export interface Caption {
  readonly field: Field;
  readonly text: string;
  readonly row: number;
  readonly column: number;
  readonly span: number;
}

const CAPTION_SIZE = 11;
/** The narrowest that a bit is ever drawn, when its captions are short. */
const BIT_WIDTH = 21;
/** Widths of text are estimated a little too large, so a caption may seem this much wider than its bits. */
const CAPTION_SLACK = 1.5;

const FIELD_TONES: Partial<Record<string, FigureTone>> = {
  base: 'teal',
  limit: 'orange',
  type: 'blue',
  dpl: 'purple',
  rpl: 'pink',
  index: 'purple',
  selector: 'pink',
  offset: 'teal',
  frame: 'teal',
  directory: 'pde',
  table: 'pte',
  pointer: 'pdpte',
};
const OTHER_TONES: readonly FigureTone[] = ['physical', 'pink', 'ring0'];

/** A field keeps its colour in every format, and neighbours differ. */
export function fieldTone(format: Format, field: Field): FigureTone {
  return FIELD_TONES[field.id] ?? OTHER_TONES[format.fields.indexOf(field) % OTHER_TONES.length];
}

export function fieldAt(format: Format, bit: number): Field | undefined {
  return format.fields.find(({ ranges }) =>
    ranges.some(({ low, width }) => bit >= low && bit < low + width),
  );
}

/** Whether the flags have names so long that each bit needs more than the usual room. */
export function needsRoom({ fields }: Format): boolean {
  return fields.some(
    (field) =>
      textWidth(field.label, 'sans', CAPTION_SIZE) > fieldWidth(field) * BIT_WIDTH + CAPTION_SLACK,
  );
}

/** The row and column of a bit. The top bit comes first, and bit 0 ends the last row. */
export function cellOf(
  format: Format,
  bit: number,
  perRow: number,
): { row: number; column: number } {
  const columns = Math.min(perRow, format.bits);
  return {
    row: Math.ceil(format.bits / columns) - 1 - Math.floor(bit / columns),
    column: columns - 1 - (bit % columns),
  };
}

/** The names above the bits. A field that is cut in pieces says which of its own bits each piece holds. */
export function captionsOf(format: Format, perRow: number): Caption[] {
  const captions: Caption[] = [];
  for (const field of format.fields) {
    let done = 0;
    for (const { low, width } of field.ranges) {
      for (let bit = low; bit < low + width;) {
        const span = Math.min(low + width - bit, perRow - (bit % perRow));
        const part = `${field.label} ${done + span - 1}–${done}`;
        const wordings = span < fieldWidth(field) ? [part, field.label] : [field.label];
        const text = firstThatFits(wordings, span * BIT_WIDTH, 'sans', CAPTION_SIZE);
        captions.push({ field, text, span, ...cellOf(format, bit + span - 1, perRow) });
        bit += span;
        done += span;
      }
    }
  }
  return captions;
}
