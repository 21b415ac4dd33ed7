/** The first half of a translation: from a segment and an offset to the linear address. */
import type { SegmentView } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { bottom, centre, elbowPath, left, rect, right, top, viaY } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, TEXT_SIZE, type Sketch } from '../drawing/sketch';
import { firstThatFits, textWidth } from '../drawing/text-metrics';
import type { CacheOrigin } from '../inspection/segments';
import type { Scene } from '../scene';
import type { SegmentReason } from '../scenes/memory-operand';
import { upper } from '../scenes/phrases';
import type { TranslationModel } from '../scenes/translation';
import { lookupGrid, markChecks } from './lookup';
import { drawOffset, drawTerms, OFFSET_WIDTH } from './offset-sum';
import { drawLoadNote, drawSegmentRow } from './segment-register';

/** A `folded` segment is one box. A `compact` one is one line, which leaves room for a page walk. */
type SegmentForm = 'folded' | 'compact' | 'full';

/** The top of the row with the offset and the linear address, in a wide sketch. */
const ROW_TOPS: Readonly<Record<SegmentForm, number>> = { folded: 18, compact: 63, full: 116 };
/** The same in a narrow sketch, where the terms of a sum come first. */
const NARROW_TOPS = { folded: 18, unfolded: 188 };
/** From this height there is room for a full segment above a page walk. */
const HEIGHT_FOR_BOTH = 380;
const LINEAR_WIDTH = 120;
const ADDER = 22;
const FOLD_WIDTH = 52;

/** The longer and the shorter way to say why the access uses its segment. */
function reasonWordings(reason: SegmentReason): string[] {
  switch (reason) {
    case 'code':
      return ['always used for code', 'for code'];
    case 'stack':
      return ['always used for the stack', 'for the stack'];
    case 'string':
      return ['for a string’s destination', 'for a string'];
    case 'override':
      return ['chosen by a prefix', 'by prefix'];
    case 'default':
      return ['the default for data', 'by default'];
    default:
      return [`the default for ${reason}`, `for ${reason}`];
  }
}

function drawReason(sketch: Sketch, reason: SegmentReason, at: Point, room: number): void {
  const text = firstThatFits([...reasonWordings(reason), ''], room, 'sans', SMALL_SIZE);
  sketch.label('reason', at, text, { size: SMALL_SIZE, tone: 'selector' });
}

/** It has one id in both states, so that it keeps the keyboard's focus. */
function drawFoldButton(sketch: Sketch, at: Point, folded: boolean, until?: number): void {
  const label = folded ? 'Unfold the flat segment' : 'Fold the flat segment';
  sketch.box('fold', rect(at.x, at.y, FOLD_WIDTH, CELL_HEIGHT), folded ? 'Unfold' : 'Fold', {
    font: 'sans',
    size: SMALL_SIZE,
    fill: 'plain',
    until,
    action:
      until === undefined ? { kind: 'browse', viewport: { unfolded: +folded }, label } : undefined,
  });
}

/** Draws the stages before the linear address, and returns the place of that. */
export function drawSegmentation(
  sketch: Sketch,
  scene: Scene<TranslationModel>,
  segment: SegmentView,
  origin: CacheOrigin,
  session: Session,
): Rect {
  const { model } = scene;
  const { access, operand, foldable, paging, at } = model;
  const { wide, width } = sketch;
  const startsFolded = foldable && !sketch.viewport.unfolded;
  const unfoldsItself = startsFolded && access.linear === null;
  let form: SegmentForm = 'full';
  if (startsFolded && !unfoldsItself) form = 'folded';
  else if (wide && paging && (unfoldsItself || sketch.roomHeight < HEIGHT_FOR_BOTH))
    form = 'compact';

  const rowTop = wide ? ROW_TOPS[form] : NARROW_TOPS[form === 'folded' ? 'folded' : 'unfolded'];
  const start = { x: wide || form === 'folded' ? 0 : ADDER, y: rowTop };
  const terms = operand.terms.length > 1 ? drawTerms(sketch, operand.terms, start) : undefined;
  const y = terms && !wide ? rowTop + 58 : rowTop;
  const x = wide ? (terms ? right(terms).x + 24 : 0) : width - OFFSET_WIDTH;
  const offset = rect(x, y, OFFSET_WIDTH, CELL_HEIGHT);
  const linear = wide
    ? rect(width - LINEAR_WIDTH, y, LINEAR_WIDTH, CELL_HEIGHT)
    : rect(34, y + 54, 104, CELL_HEIGHT);
  drawOffset(sketch, model, offset, terms);

  const sum = { segment, offset, linear };
  if (form === 'folded') drawFolded(sketch, model, sum);
  else {
    // A wide segment whose check fails stays folded until the check, so that it gives nothing away.
    const surprise = unfoldsItself && wide;
    if (surprise) drawFolded(sketch, model, sum, at.cache - 1);
    drawUnfolded(sketch, scene, sum, origin, session, form === 'compact', surprise);
  }
  return linear;
}

interface Sum {
  readonly segment: SegmentView;
  readonly offset: Rect;
  readonly linear: Rect;
}

/** Leads the offset into `adder`, and the sum from there to the linear address. */
function drawSumArrows(
  sketch: Sketch,
  { access, offset: carries }: TranslationModel,
  { offset, linear }: Sum,
  adder: Rect,
  id: string,
  until?: number,
): void {
  const { wide } = sketch;
  const into = wide ? [right(offset), left(adder)] : [left(offset), right(adder)];
  sketch.arrow(`${id}-offset`, into, 'offset', { carries, until });
  const out = wide
    ? [right(adder), left(linear)]
    : elbowPath({ x: ADDER / 2, y: bottom(adder).y }, { y: centre(linear).y }, { x: linear.x });
  const sum = formatAddress(access.linear ?? 0);
  sketch.next().arrow(`${id}-sum`, out, 'linear', { carries: sum, until });
}

function drawFolded(sketch: Sketch, model: TranslationModel, sum: Sum, until?: number): void {
  const { segment, offset, linear } = sum;
  const [from, to] = sketch.wide ? [right(offset).x + 28, linear.x - 28] : [0, offset.x - 24];
  const width = Math.min(230, to - from);
  const x = sketch.wide ? Math.round((from + to - width) / 2) : 0;
  const whole = rect(x, offset.y, width, CELL_HEIGHT);
  const key = `reg:${segment.register}`;
  const title = `1–2 Segment ${upper(segment.register)}`;
  const look = { tone: 'descriptor', key, until } as const;

  sketch.at(0).heading('flat', { x, y: offset.y - 10 }, title, look);
  const box = { ...whole, width: width - FOLD_WIDTH };
  sketch.box('flat', box, ['flat: base 0, limit 4 GB', 'flat: base 0'], { ...look, font: 'sans' });
  drawFoldButton(sketch, { x: right(box).x, y: box.y }, true, until);
  const beside = x + textWidth(title, 'bold', TEXT_SIZE) + 6;
  const wordings = [...reasonWordings(model.operand.reason), ''];
  const reason = firstThatFits(wordings, to + 20 - beside, 'sans', SMALL_SIZE);
  sketch.label('flat-reason', { x: beside, y: offset.y - 10 }, reason, { size: SMALL_SIZE, until });
  drawSumArrows(sketch.at(model.at.linear), model, sum, whole, 'flat', until);
}

function drawUnfolded(
  sketch: Sketch,
  { model, hops }: Scene<TranslationModel>,
  sum: Sum,
  origin: CacheOrigin,
  session: Session,
  compact: boolean,
  surprise: boolean,
): void {
  const { access, operand, foldable, at } = model;
  const { segment, offset, linear } = sum;
  const { wide, width } = sketch;
  const grid = lookupGrid(sketch, 0);
  const canFold = foldable && access.linear !== null;
  const room = wide
    ? Math.min(360, grid.fields.width - (canFold ? FOLD_WIDTH + 12 : 0))
    : width - 24;
  const row = {
    segment,
    how: origin.how,
    hop: at.cache,
    room: wide || origin.how !== 'descriptor' ? room : width,
    compact,
    surprise,
    past: true,
    limitMatters: access.linear === null,
  };
  const [base] = drawSegmentRow(sketch, row, session.machine.cpu);
  markChecks(sketch, 'cache', hops, at.cache, (source) => source.from === 'cache');

  sketch.at(surprise ? at.cache : 0, { surprise });
  if (compact) drawReason(sketch, operand.reason, { x: 90, y: 6 }, grid.table.x - 94);
  else {
    const under = { x: 0, y: bottom(grid.key).y + 12 };
    drawReason(sketch, operand.reason, under, grid.table.x - 6);
  }
  if (canFold)
    drawFoldButton(sketch, { x: width - FOLD_WIDTH, y: (wide ? base : linear).y }, false);

  const x = wide ? Math.max(centre(base).x, right(offset).x + 36) : ADDER / 2;
  const adder = rect(x - ADDER / 2, centre(offset).y - ADDER / 2, ADDER, ADDER);
  if (sketch.shows('hidden-caches')) {
    const place = wide ? { x: x + 18, y: bottom(base).y + 13 } : { x: 0, y: 93 };
    const end = compact ? linear.x - 6 : width - 14;
    const isInLine = !wide && origin.how !== 'descriptor';
    const note = isInLine ? { x: ADDER, y: bottom(base).y + 10 } : place;
    drawLoadNote(sketch.at(at.cache), origin, note, end - note.x, session.debugInfo);
  }

  // After a failed check these stay an outline, which a segment that unfolds itself must not show early.
  if (surprise) sketch.at(at.cache, { surprise, ghost: true });
  else sketch.at(at.linear);
  sketch.box('adder', adder, '+', { radius: ADDER / 2, tone: 'linear', size: 14 });
  const down = wide
    ? viaY(bottom(base), bottom(base).y + 6, top(adder))
    : [{ x, y: bottom(base).y }, top(adder)];
  sketch.arrow('base', down, 'descriptor', { carries: formatAddress(segment.base) });
  drawSumArrows(sketch, model, sum, adder, 'adder');
}
