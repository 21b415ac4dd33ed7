/** The stack of the x87 before and after an instruction. An arrow follows each number that stays. */
import { hex } from '../../../../x86/hex';
import { centre, left, rect, right, shifted } from '../../drawing/geometry';
import type { Rect } from '../../drawing/shapes';
import { CELL_HEIGHT, ROW_HEIGHT, SMALL_SIZE, type Sketch } from '../../drawing/sketch';
import { drawFlagGrid } from '../../parts/flag-grid';
import { drawOwnFault, drawTitle, VALUE_TONES } from '../../parts/instruction-frame';
import { UNREACHED, type Scene } from '../../scene';
import type { InstructionModel } from '../../scenes/instruction';
import { digitsOf } from '../../scenes/instruction/values';
import { explainX87 } from '../../scenes/instruction/x87';

export { explainX87 as explain };

const TOP = 50;
const NAME_WIDTH = 32;
/** The width of both stacks and the values beside them. */
const WIDE_WIDTH = 712;

export function draw(sketch: Sketch, { model }: Scene<InstructionModel>): void {
  const { before, after, others, flags } = explainX87(model);
  const { wide, width } = sketch;
  const gap = wide ? 70 : 26;
  const column = wide ? 180 : (width - NAME_WIDTH - gap) / 2;
  const indent = wide ? (width - WIDE_WIDTH) / 2 : 0;
  const rowAt = (side: number, place: number): Rect =>
    rect(indent + NAME_WIDTH + side * (column + gap), TOP + place * ROW_HEIGHT, column, ROW_HEIGHT);
  const end = rowAt(0, before.length).y;

  drawTitle(sketch, model);
  sketch.heading('before', shifted(rowAt(0, 0), 0, -11), 'Before', { tone: 'blue' });
  sketch.heading('after', shifted(rowAt(1, 0), 0, -11), 'After', { tone: 'blue' });
  before.forEach(({ wordings }, place) => {
    const look = { tone: 'blue', radius: 0 } as const;
    const name = { x: indent + NAME_WIDTH - 5, y: centre(rowAt(0, place)).y };
    sketch.at(0).label(`name-${place}`, name, `ST${place}`, { size: SMALL_SIZE, anchor: 'end' });
    sketch.box(`before-${place}`, rowAt(0, place), wordings ?? 'empty', {
      ...look,
      fill: wordings ? 'tint' : 'plain',
    });

    const now = after?.[place];
    const was = now?.was;
    sketch.at(1, { surprise: true });
    if (was !== undefined)
      sketch.arrow(`kept-${place}`, [right(rowAt(0, was)), left(rowAt(1, place))], 'blue');
    const fill = !now?.wordings ? 'plain' : was === undefined ? 'strong' : 'tint';
    sketch.at(now ? 1 : UNREACHED).next();
    sketch.box(`after-${place}`, rowAt(1, place), now?.wordings ?? 'empty', { ...look, fill });
    const [old, value] = [wordings, now?.wordings].map((each) => each?.[0]);
    if (old) sketch.say(`Before the instruction, ST${place} holds ${old}.`);
    if (value) sketch.say(`After the instruction, ST${place} holds ${value}.`);
  });
  drawOwnFault(sketch, model, rowAt(1, 0));

  const x = wide ? right(rowAt(1, 0)).x + 40 : NAME_WIDTH;
  const start = wide ? TOP : end + 30;
  sketch.at(1, { surprise: true }).next();
  others.forEach((value, index) => {
    const { name, note, old, size, key } = value;
    const place = rect(x, start + index * 48, Math.min(width - x, 210), CELL_HEIGHT);
    const tone = VALUE_TONES[value.place];
    const text = old === undefined ? digitsOf(value) : `${hex(old, size * 2)} → ${digitsOf(value)}`;
    const caption = note ? `${name}, ${note}` : name;
    sketch.label(`other-${index}-name`, shifted(place, 0, -10), caption, {
      size: SMALL_SIZE,
      tone,
    });
    sketch.box(`other-${index}`, place, text, { tone, key });
    sketch.say(`${caption}: ${text}.`);
  });
  drawFlagGrid(sketch, flags, wide ? end + 16 : start + others.length * 48 - 10, 2);
}
