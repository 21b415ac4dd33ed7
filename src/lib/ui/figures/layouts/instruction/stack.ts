/** The slots round the top of the stack, with high addresses above, and the pointer that moves over them. */
import type { Cpu } from '../../../../cpu/cpu';
import { peekLinear } from '../../../../cpu/inspect';
import { signExtend, truncate } from '../../../../cpu/state/registers';
import type { Session } from '../../../../debugger/session';
import { linearAddress } from '../../../../x86/address';
import { hex } from '../../../../x86/hex';
import { centre, left, rect, right } from '../../drawing/geometry';
import type { Rect } from '../../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../../drawing/sketch';
import { drawOwnFault, drawTitle } from '../../parts/instruction-frame';
import type { Scene } from '../../scene';
import type { InstructionModel } from '../../scenes/instruction';
import { explainStack, type StackPicture } from '../../scenes/instruction/stack';
import { digitsOf, type Value } from '../../scenes/instruction/values';

export { explainStack as explain };

const TOP = 46;
const MOST_SLOTS = 10;
/** The room for the dots that stand for slots that are left out. */
const GAP = 12;

/** The slots to draw, from the highest down, as distances from the old top of the stack. */
function distancesOf({ slot, pointer, newPointer, moves, extra }: StackPicture): number[] {
  const distanceOf = (offset: number | bigint = 0): number =>
    signExtend(Number(offset) - Number(pointer.bits), pointer.size);
  const used = moves.map(({ offset }) => distanceOf(offset));
  const needed = [
    0,
    distanceOf((newPointer ?? pointer).bits),
    ...used.slice(0, extra ? 4 : 7),
    ...used.slice(-1),
  ];
  const around = [1, -1, 2, -2, 3].map((slots) => slots * slot);
  return [...new Set([...needed, ...around])]
    .slice(0, MOST_SLOTS - (extra ? 1 : 0))
    .sort((a, b) => b - a);
}

function heldAt(cpu: Cpu, offset: number, size: number): string {
  const value = peekLinear(cpu, linearAddress(cpu.ss.base, offset), size);
  return value === null ? '?'.repeat(size * 2) : hex(value, size * 2);
}

export function draw(sketch: Sketch, { model }: Scene<InstructionModel>, session: Session): void {
  const picture = explainStack(model);
  const { pushes, slot, pointer, newPointer, moves, extra } = picture;
  const { wide, width } = sketch;
  const distances = distancesOf(picture);
  const height = distances.length > 6 ? 22 : 32;
  const column = wide
    ? rect(width / 2 - 90, TOP, 140, height)
    : rect(width / 2 - 58, TOP, 76, height);
  const partner = wide
    ? rect(column.x - 250, 0, 180, height - 4)
    : rect(0, 0, column.x - 22, height - 4);
  const [pointerHop, valueHop] = pushes ? [1, 2] : [2, 1];
  const places = new Map<number, Rect>();
  const newTop = signExtend(
    Number((newPointer ?? pointer).bits) - Number(pointer.bits),
    pointer.size,
  );

  drawTitle(sketch, model);
  sketch.heading('stack', { x: centre(column).x, y: TOP - 11 }, 'Stack', {
    tone: 'stack',
    anchor: 'middle',
  });
  sketch.label('offsets', { x: right(column).x + 6, y: TOP - 11 }, 'offset in SS', {
    size: SMALL_SIZE,
  });
  let y = TOP;
  distances.forEach((distance, row) => {
    sketch.at(0);
    if (row > 0 && distances[row - 1] - distance > slot) {
      sketch.label(`gap-${row}`, { x: centre(column).x, y: y + GAP / 2 }, '…', {
        anchor: 'middle',
        size: SMALL_SIZE,
      });
      y += GAP;
    }
    const place = { ...column, y };
    const offset = truncate(Number(pointer.bits) + distance, pointer.size);
    const id = `slot-${distance}`;
    const held = heldAt(session.machine.cpu, offset, slot);
    places.set(distance, place);
    y += height;
    sketch.box(id, place, held, {
      tone: 'stack',
      radius: 0,
      fill: distance < 0 ? 'plain' : 'tint',
    });
    const address = hex(offset, pointer.size * 2);
    const beside = { x: right(place).x + 6, y: centre(place).y };
    sketch.label(`${id}-offset`, beside, address, { font: 'mono', size: SMALL_SIZE });
    if (distance < 0 !== distance < newTop)
      sketch
        .at(pointerHop)
        .next()
        .change(id, { fill: distance < newTop ? 'plain' : 'tint' });

    const move = moves.find((each) => each.offset === offset);
    if (!move) return;
    const { names, key, digits } = move;
    const box = { ...partner, y: place.y + 2 };
    const wordings = [...names.map((name) => `${name} ${digits}`), ...names];
    sketch.at(valueHop, { surprise: true });
    const ends = pushes ? [right(box), left(place)] : [left(place), right(box)];
    if (pushes) sketch.box(`${id}-partner`, box, wordings, { tone: 'blue', key });
    sketch.arrow(`${id}-move`, ends, 'blue', { carries: digits });
    sketch.next();
    // A selector is written to the low two bytes of a slot, and the others stay.
    if (pushes) sketch.change(id, { text: held.slice(0, -digits.length) + digits, fill: 'strong' });
    else sketch.box(`${id}-partner`, box, wordings, { tone: 'blue', key, fill: 'strong' });
  });
  for (const { names, offset, digits } of moves) {
    const place = hex(offset, pointer.size * 2);
    sketch.say(`The slot at offset ${place} holds ${digits}: ${names[0]}.`);
  }

  const drawPointer = (value: Value, distance: number, fill: 'tint' | 'strong'): void => {
    const slotPlace = places.get(distance) ?? column;
    const x = right(column).x + (wide ? 104 : 84);
    const box = rect(x, slotPlace.y + 2, Math.min(130, width - x), height - 4);
    const wordings = [`${value.name} = ${digitsOf(value)}`, value.name];
    sketch.box('pointer', box, wordings, { tone: 'stack', fill, key: value.key });
    const tip = { x: right(column).x + 14 + pointer.size * 13, y: centre(box).y };
    sketch.arrow('pointer-arrow', [left(box), tip], 'stack');
  };
  sketch.at(0);
  drawPointer(pointer, 0, 'tint');
  sketch.at(pointerHop);
  if (newPointer) drawPointer(newPointer, newTop, 'strong');

  const corner = wide ? rect(partner.x, y + 2, partner.width, 24) : rect(0, y + 14, 160, 26);
  if (extra) {
    const look = { tone: 'blue', fill: 'strong', key: extra.key } as const;
    sketch.at(valueHop, { surprise: true }).next().next();
    sketch.box('extra', corner, `${extra.name} ← ${digitsOf(extra)}`, look);
  }
  drawOwnFault(sketch, model, corner);
}
