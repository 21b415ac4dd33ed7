/** The values that an instruction reads, one to a line, and below them those that it writes. */
import { binary, hex } from '../../../../x86/hex';
import { bottom, centre, rect, right, top } from '../../drawing/geometry';
import type { Band, Rect } from '../../drawing/shapes';
import { SMALL_SIZE, TEXT_SIZE, type Sketch } from '../../drawing/sketch';
import { firstThatFits, textWidth } from '../../drawing/text-metrics';
import { drawFlagGrid, flagGridHeight } from '../../parts/flag-grid';
import { drawOwnFault, drawTitle, VALUE_TONES } from '../../parts/instruction-frame';
import { UNREACHED, type Scene } from '../../scene';
import type { InstructionModel } from '../../scenes/instruction';
import { explainOperands, type OperandsPicture } from '../../scenes/instruction/operands';
import { becomes, digitsOf, type Value } from '../../scenes/instruction/values';

export { explainOperands as explain };

const FIRST_ROW = 46;
const NAME_WIDTH = 112;
const NOTES_WIDTH = 190;
const CELLS_GAP = 18;
const WIDEST_BIT = 26;
/** The height of a line, the distance to the next, and the room for the arrow to the results. */
const ROOMY = { height: 30, pitch: 36, gap: 48, size: 14 };
const TIGHT = { height: 24, pitch: 27, gap: 30, size: TEXT_SIZE };
/** The height of the digits that a narrow sketch draws in a line of their own. */
const SECOND_LINE = 26;

/** The columns of a line, at y = 0. `cells` is for the binary digits, or for the lanes of MMX. */
interface Grid {
  readonly hex: Rect;
  readonly cells: Rect;
  readonly notes: number;
  readonly size: number;
  /** The bytes in the widest value. */
  readonly widest: number;
}

function gridOf(sketch: Sketch, picture: OperandsPicture, metrics: typeof ROOMY): Grid {
  const { wide, width } = sketch;
  const { height, size } = metrics;
  const values = [...picture.inputs, ...picture.outputs];
  const widest = Math.max(...values.map((value) => value.size));
  const longest = Math.max(...values.map((value) => textWidth(digitsOf(value), 'mono', size)));
  const hexWidth = Math.max(44, Math.ceil(longest) + 16);
  const hasCells = picture.showsBits && (widest <= 4 || picture.lanes !== undefined);
  const besideCells = NAME_WIDTH + hexWidth + CELLS_GAP + NOTES_WIDTH;
  const room = wide ? width - besideCells : width;
  const cellsWidth = hasCells ? Math.min(room, widest * 8 * WIDEST_BIT, 420) : 0;
  const indent = wide ? Math.floor((room - cellsWidth) / 2) : 0;
  const hexBox = rect(indent + NAME_WIDTH, 0, hexWidth, height);
  const cells = wide
    ? rect(right(hexBox).x + CELLS_GAP, 0, cellsWidth, height)
    : rect(Math.min(hexBox.x, width - cellsWidth), height + 3, cellsWidth, SECOND_LINE - 4);
  const notes = right(wide && hasCells ? cells : hexBox).x + 14;
  return { hex: hexBox, cells, notes, size, widest };
}

/** The x of the edge between a bit and the one below it. Bit 0 is on the right. */
const edgeOfBit = ({ cells, widest }: Grid, bit: number): number =>
  right(cells).x - (cells.width * bit) / (widest * 8);

/** The digits of a value in groups, lowest first: lanes in hex, or else bits one by one or in fours. */
function groupsOf(bits: bigint, size: number, grid: Grid, lane?: number): string[] {
  const width = lane ? Math.min(lane, size) * 8 : grid.widest > 2 ? 4 : 1;
  return Array.from({ length: (size * 8) / width }, (_, index) => {
    const group = BigInt.asUintN(width, bits >> BigInt(index * width));
    return lane ? hex(group, width / 4) : binary(group, width);
  });
}

function drawValue(
  sketch: Sketch,
  id: string,
  value: Value,
  y: number,
  grid: Grid,
  { numbers, lanes }: OperandsPicture,
  isOutput: boolean,
): void {
  const { name, bits, size, old, key } = value;
  const tone = VALUE_TONES[value.place];
  const box = { ...grid.hex, y };
  const middle = centre(box).y;
  const font = value.place === 'register' ? 'bold' : 'sans';
  sketch.label(`${id}-name`, { x: box.x - 8, y: middle }, name, {
    anchor: 'end',
    font,
    tone,
    key,
    before: name,
  });
  sketch.box(id, box, digitsOf(value), {
    tone,
    key,
    size: grid.size,
    fill: isOutput ? 'strong' : 'tint',
  });
  if (bits === undefined) return;

  const lane = lanes?.[Number(isOutput)];
  const groups = grid.cells.width > 0 ? groupsOf(bits, size, grid, lane) : [];
  const olds = old === undefined ? groups : groupsOf(old, size, grid, lane);
  groups.forEach((digits, index) => {
    const [from, to] = [index + 1, index].map((edge) =>
      edgeOfBit(grid, (edge * size * 8) / groups.length),
    );
    const cell = rect(from, y + grid.cells.y, to - from, grid.cells.height);
    const fill = digits === olds[index] ? 'tint' : 'strong';
    sketch.box(`${id}-digits-${index}`, cell, digits, { tone, key, fill, radius: 0 });
  });

  const readings = readingsOf(sketch, numbers, grid);
  for (const { reading, x } of readings) {
    const number = reading === 'signed' ? BigInt.asIntN(size * 8, bits) : bits;
    const text = String(number).replace('-', '−');
    sketch.label(`${id}-${reading}`, { x, y: middle }, text, {
      font: 'mono',
      anchor: 'end',
      tone: 'ink',
    });
  }
  const x = readings.length > 0 ? readings[readings.length - 1].x + 12 : grid.notes;
  const was =
    old !== undefined && old !== bits && numbers.length === 0 && `was ${hex(old, size * 2)}`;
  const note = firstThatFits([value.note ?? (was || ''), ''], sketch.width - x, 'sans', SMALL_SIZE);
  if (note) sketch.label(`${id}-note`, { x, y: middle }, note, { size: SMALL_SIZE });
}

/** The columns of decimal numbers that fit, each with the x of its right edge. */
function readingsOf(
  { width }: Sketch,
  numbers: OperandsPicture['numbers'],
  { notes, widest }: Grid,
): { reading: string; x: number }[] {
  // A byte adds at most 2.41 digits, and there may be a sign.
  const column = Math.max(
    56,
    textWidth('0'.repeat(Math.ceil(widest * 2.41) + 1), 'mono', TEXT_SIZE) + 6,
  );
  return numbers
    .map((reading, index) => ({ reading, x: notes + (index + 1) * column }))
    .filter(({ x }) => x <= width);
}

function drawHeadings(sketch: Sketch, { numbers, lanes }: OperandsPicture, grid: Grid): void {
  const y = FIRST_ROW - 10;
  const look = { size: SMALL_SIZE, anchor: 'middle' } as const;
  if (grid.cells.width > 0 || numbers.length > 0)
    sketch.label('hex', { x: centre(grid.hex).x, y }, 'hex', look);
  if (sketch.wide && grid.cells.width > 0)
    sketch.label('cells', { x: centre(grid.cells).x, y }, lanes ? 'lanes' : 'binary', look);
  for (const { reading, x } of readingsOf(sketch, numbers, grid))
    sketch.label(reading, { x, y }, reading, { ...look, anchor: 'end' });
}

export function draw(sketch: Sketch, { model }: Scene<InstructionModel>): void {
  const picture = explainOperands(model);
  const { inputs, outputs, flags, moves, verb } = picture;
  const { wide } = sketch;
  const room = wide ? sketch.roomHeight - FIRST_ROW - flagGridHeight(flags.length) - 10 : Infinity;
  const lines = inputs.length + Math.max(1, outputs.length);
  const metrics = wide && lines * ROOMY.pitch + ROOMY.gap <= room ? ROOMY : TIGHT;
  const grid = gridOf(sketch, picture, metrics);
  const extra = !wide && grid.cells.width > 0 ? SECOND_LINE + 4 : 0;
  const pitch = metrics.pitch + extra;
  const fitting = Math.max(2, Math.floor((room - metrics.gap) / pitch) - inputs.length);
  const shown = outputs.length > fitting ? outputs.slice(0, fitting - 1) : outputs;

  drawTitle(sketch, model);
  drawHeadings(sketch, picture, grid);
  inputs.forEach((value, index) => {
    // A read from memory may fault, so its value comes with the outcome.
    const hop = value.place !== 'memory' ? 0 : value.bits === undefined ? UNREACHED : 1;
    drawValue(
      sketch.at(hop),
      `in-${index}`,
      value,
      FIRST_ROW + index * pitch,
      grid,
      picture,
      false,
    );
  });

  const last = { ...grid.hex, y: FIRST_ROW + (inputs.length - 1) * pitch };
  const first = { ...grid.hex, y: last.y + pitch + metrics.gap };
  const start = { x: centre(last).x, y: bottom(last).y + extra };
  const beside = { x: start.x - 10, y: (start.y + first.y) / 2 };
  sketch.at(0).label('verb', beside, verb, { anchor: 'end', tone: 'ink' });
  sketch.at(UNREACHED).box('outline', first, '', { until: 0 });
  sketch
    .at(1)
    .next()
    .arrow('operation', [start, top(first)], 'ink');
  sketch.at(1, { surprise: true }).next();
  for (const { from, to, count } of wide && grid.cells.width > 0 ? moves : []) {
    const span = (y: number, bit: number): Band['top'] => ({
      y,
      left: edgeOfBit(grid, bit + count),
      right: edgeOfBit(grid, bit),
    });
    sketch.band(`move-${from}`, { top: span(start.y, from), bottom: span(first.y, to) }, 'blue');
  }
  sketch.next();
  shown.forEach((value, index) =>
    drawValue(sketch, `out-${index}`, value, first.y + index * pitch, grid, picture, true),
  );
  const end = first.y + Math.max(1, shown.length) * pitch;
  if (shown.length < outputs.length) {
    const more = `and ${outputs.length - shown.length} more, which the text form lists`;
    sketch.label('more', { x: first.x, y: end + 8 }, more, { size: SMALL_SIZE });
  }
  if (model.executed.after && outputs.length === 0)
    sketch.label('only-flags', centre(first), 'flags', {
      anchor: 'middle',
      tone: 'orange',
      font: 'bold',
    });
  drawOwnFault(sketch, model, { ...first, width: Math.max(first.width, 120) });

  for (const value of outputs) if (!value.text) sketch.say(becomes(value));
  drawFlagGrid(sketch, flags, end + (shown.length < outputs.length ? pitch : 0) + 10, 2);
}
