import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { PAGING_MODES, pagingMode } from '../../../x86/paging-modes';
import { bottom, centre, elbowPath, left, rect, right, top, viaY } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { drawFault } from '../parts/fault';
import { drawMemoryBytes } from '../parts/memory-bytes';
import { drawPageWalk } from '../parts/page-walk';
import { drawSegmentRow } from '../parts/segment-register';
import { drawSegmentation } from '../parts/segmentation';
import { UNREACHED, type Scene } from '../scene';
import type { ParagraphModel, TranslationModel } from '../scenes/translation';

const ADDRESS_WIDTH = 120;
/** From the top of the physical address to the top of its bytes. */
const TO_BYTES = 62;

/** Draws the stages of an access: segment and offset, linear address, page walk, physical address, bytes. */
export function drawTranslation(
  sketch: Sketch,
  scene: Scene<TranslationModel>,
  session: Session,
): void {
  const { model } = scene;
  const { access, origin, paging, page, fault, at } = model;
  const { segment } = access;
  const { cpu } = session.machine;
  const box =
    segment && origin
      ? drawSegmentation(sketch, scene, segment, origin, session)
      : drawWithoutSegment(sketch);
  const number = segment ? 3 : 1;
  const linear = page?.linear ?? access.linear;

  sketch.at(at.linear).next().next();
  sketch.heading('linear', { x: box.x, y: box.y - 10 }, `${number} Linear`, { tone: 'linear' });
  sketch.box('linear', box, formatAddress(linear ?? 0), { tone: 'linear' });
  if (fault && linear === null) drawFault(sketch.at(at.fault), box, fault);
  if (!paging) return drawUnpaged(sketch, model, session, box, number + 1);

  const mode = page ? PAGING_MODES[page.mode] : pagingMode(cpu.cr4);
  const physical = drawPageWalk(sketch, scene, cpu, { linear: box, number: number + 1, mode });
  const byte = drawMemoryBytes(sketch, model, cpu, { ...physical, y: physical.y + TO_BYTES });
  drawArrowToByte(sketch, model, physical, byte);
}

function drawWithoutSegment(sketch: Sketch): Rect {
  const { wide, width } = sketch;
  const box = rect(wide ? width - ADDRESS_WIDTH : 34, 18, wide ? ADDRESS_WIDTH : 104, CELL_HEIGHT);
  const note = 'The processor’s own tables are not in a segment.';
  const at = { x: box.x - 12, y: centre(box).y };
  if (wide) sketch.label('no-segment', at, note, { size: SMALL_SIZE, anchor: 'end' });
  return box;
}

function drawArrowToByte(
  sketch: Sketch,
  { fault, at }: TranslationModel,
  physical: Rect,
  byte: Point,
): void {
  const x = Math.max(physical.x + 8, Math.min(right(physical).x - 8, byte.x));
  const from = { x, y: bottom(physical).y };
  const until = fault ? at.fault - 1 : undefined;
  sketch.at(at.physical).next().next();
  sketch.arrow('to-memory', viaY(from, from.y + 6, byte), 'physical', { until });
}

function drawUnpaged(
  sketch: Sketch,
  model: TranslationModel,
  session: Session,
  linear: Rect,
  number: number,
): void {
  const { access, fault, at } = model;
  const { wide, width } = sketch;
  const y = linear.y + 56;
  const byte = drawMemoryBytes(sketch, model, session.machine.cpu, {
    x: 0,
    y: y + TO_BYTES,
    width,
  });
  const physical = wide
    ? rect(byte.x - ADDRESS_WIDTH / 2, y, ADDRESS_WIDTH, CELL_HEIGHT)
    : { ...linear, y };
  const gate = wide
    ? { ...linear, y }
    : { ...linear, x: width - ADDRESS_WIDTH, width: ADDRESS_WIDTH };
  const address = formatAddress(access.physical ?? 0);
  const isPlain = access.mode === 'real' || !sketch.shows('paging');

  sketch.at(at.physical);
  const into = wide ? [bottom(linear), top(gate)] : [right(linear), left(gate)];
  sketch.arrow('unpaged', into, 'linear', { carries: formatAddress(access.linear ?? 0) });
  const passage = isPlain ? 'unchanged' : 'paging is off';
  sketch.box('no-paging', gate, access.wrapped ? 'A20 is closed' : passage, {
    font: 'sans',
    radius: 13,
    tone: access.wrapped ? 'warn' : 'ink',
  });
  const out = wide
    ? [left(gate), right(physical)]
    : elbowPath(bottom(gate), { y: centre(physical).y }, { x: right(physical).x });
  sketch.next().arrow('to-physical', out, 'physical', { carries: address });
  sketch.next().heading('physical', { x: physical.x, y: y - 10 }, `${number} Physical`, {
    tone: 'physical',
  });
  sketch.box('physical', physical, address, { tone: 'physical', fill: 'strong' });
  drawArrowToByte(sketch, model, physical, byte);
  if (fault && at.linear !== UNREACHED) drawFault(sketch.at(at.fault), physical, fault);
}

export function drawParagraphLoad(
  sketch: Sketch,
  { model }: Scene<ParagraphModel>,
  session: Session,
): void {
  const row = { segment: model.load.after, how: 'paragraph', hop: 1, room: 240 } as const;
  drawSegmentRow(sketch, row, session.machine.cpu);
}
