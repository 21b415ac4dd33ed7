/** The two sides of a string instruction, one above the other, with the pointers that walk along them. */
import type { Cpu } from '../../../../cpu/cpu';
import { peekLinear } from '../../../../cpu/inspect';
import { truncate } from '../../../../cpu/state/registers';
import type { Session } from '../../../../debugger/session';
import { linearAddress } from '../../../../x86/address';
import { hex } from '../../../../x86/hex';
import { bottom, centre, rect, top } from '../../drawing/geometry';
import type { Rect } from '../../drawing/shapes';
import { CELL_HEIGHT, type Sketch } from '../../drawing/sketch';
import { drawFlagGrid } from '../../parts/flag-grid';
import { drawOwnFault, drawTitle } from '../../parts/instruction-frame';
import { UNREACHED, type Scene } from '../../scene';
import type { InstructionModel } from '../../scenes/instruction';
import { explainString, type StringPicture } from '../../scenes/instruction/string';
import { digitsOf, type Value } from '../../scenes/instruction/values';
import { upper } from '../../scenes/phrases';

export { explainString as explain };

/** The y of the elements of each side. */
const ROWS = [70, 140];
const POINTER_WIDTH = 130;
const POINTER_HEIGHT = 24;
/** The width on the right of a wide sketch for the direction and the count. */
const STATE_WIDTH = 180;

/** Draws one side, and returns the place of its current element. */
function drawSide(sketch: Sketch, picture: StringPicture, index: number, cpu: Cpu): Rect {
  const { size, goesDown, elements } = picture;
  const side = picture.sides[index];
  const room = sketch.wide ? sketch.width - STATE_WIDTH - 30 : sketch.width;
  const width = size * 14 + (sketch.wide ? 34 : 22);
  const current = rect((room - width) / 2, ROWS[index], width, CELL_HEIGHT);
  const id = `side-${index}`;
  sketch.at(0);
  if (side.kind !== 'memory') {
    const box = rect(centre(current).x - 65, current.y, 130, CELL_HEIGHT);
    if (side.kind === 'port') return sketch.box(id, box, `port ${side.number}`, { tone: 'purple' });
    const { name, key } = side.value;
    sketch.box(id, box, `${name} = ${digitsOf(side.value)}`, { tone: 'blue', key });
    if (index === 1 && elements.length > 0)
      sketch
        .at(1)
        .next()
        .change(id, { text: `${name} = ${elements[0]}`, fill: 'strong' });
    return box;
  }

  const { segment, pointer } = side;
  const reach = Math.min(4, Math.floor((room / width - 1) / 2));
  for (let step = -reach; step <= reach; step++) {
    const offset = truncate(Number(pointer.before.bits) + step * size, pointer.before.size);
    const held = peekLinear(cpu, linearAddress(cpu[segment].base, offset), size);
    const cell = { ...current, x: current.x + step * width };
    const look = { tone: 'physical', radius: 0, fill: step === 0 ? 'tint' : 'plain' } as const;
    sketch.box(`${id}-${step}`, cell, held === null ? '?' : hex(held, size * 2), look);
  }
  if (elements.length > 0) {
    const text = elements[picture.compares ? index : 0];
    sketch.at(1).next().change(`${id}-0`, { text, fill: 'strong' });
  }
  const drawPointer = (value: Value, step: number, fill: 'tint' | 'strong'): void => {
    const cell = { ...current, x: current.x + step * width };
    const y = index === 0 ? cell.y - POINTER_HEIGHT - 14 : bottom(cell).y + 14;
    const box = rect(centre(cell).x - POINTER_WIDTH / 2, y, POINTER_WIDTH, POINTER_HEIGHT);
    const text = `${upper(segment)}:${value.name} ${digitsOf(value)}`;
    sketch.box(`${id}-pointer`, box, text, { tone: 'blue', fill, key: value.key });
    sketch.arrow(
      `${id}-arrow`,
      index === 0 ? [bottom(box), top(cell)] : [top(box), bottom(cell)],
      'blue',
    );
  };
  sketch.at(0);
  drawPointer(pointer.before, 0, 'tint');
  sketch.at(2);
  if (pointer.after && elements.length > 0) drawPointer(pointer.after, goesDown ? -1 : 1, 'strong');
  return current;
}

export function draw(sketch: Sketch, { model }: Scene<InstructionModel>, session: Session): void {
  const picture = explainString(model);
  const { compares, goesDown, count, elements, flags } = picture;
  const { wide, width } = sketch;
  drawTitle(sketch, model);
  const [from, to] = [0, 1].map((index) => drawSide(sketch, picture, index, session.machine.cpu));

  const between = { x: centre(from).x - 10, y: (bottom(from).y + to.y) / 2 };
  sketch
    .at(0)
    .label('verb', between, compares ? 'compare' : 'copy', { anchor: 'end', tone: 'ink' });
  const look = { carries: elements.at(0), headless: compares };
  sketch
    .at(elements.length > 0 ? 1 : UNREACHED)
    .arrow('move', [bottom(from), top(to)], 'ink', look);
  drawOwnFault(sketch, model, rect(between.x + 22, between.y - CELL_HEIGHT / 2, 120, CELL_HEIGHT));

  const stateAt = (row: number): Rect =>
    wide
      ? rect(width - STATE_WIDTH, ROWS[row], STATE_WIDTH, CELL_HEIGHT)
      : rect((width - STATE_WIDTH) / 2, 218 + row * 34, STATE_WIDTH, CELL_HEIGHT);
  const direction = goesDown ? '← DF = 1: down' : 'DF = 0: up →';
  sketch.at(0).box('direction', stateAt(0), direction, { tone: 'orange', key: 'reg:eflags' });
  if (count) {
    const textOf = (value: Value): string => `count ${value.name} = ${digitsOf(value)}`;
    sketch.box('count', stateAt(1), textOf(count.before), { tone: 'blue', key: count.before.key });
    if (count.after && elements.length > 0)
      sketch
        .at(2)
        .next()
        .change('count', { text: textOf(count.after), fill: 'strong' });
  }
  drawFlagGrid(sketch, flags, wide ? 224 : 294, 1);
}
