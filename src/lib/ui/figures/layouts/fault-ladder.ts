import { checkStatement } from '../../../cpu/rules/describe';
import type { ExceptionEvent } from '../../../cpu/trace';
import { formatAddress } from '../../../x86/address';
import { errorCodeFormat, pageFaultErrorCodeFormat } from '../../../x86/error-code';
import { exceptionInfo, exceptionText, PF, type Severity } from '../../../x86/exceptions';
import { readField } from '../../../x86/field';
import { centre, rect, elbowPath } from '../drawing/geometry';
import type { Font, Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, TEXT_SIZE, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import { drawWrappedText } from '../drawing/wrap-text';
import type { Scene } from '../scene';
import type { LadderModel } from '../scenes/fault-ladder';
import { interruptName, numbersOf, placeText } from '../scenes/phrases';

const RUNG_HEIGHT = 28;
const RUNG_WIDTH = 104;
/** The width of the boxes at the top and the bottom of the ladder. */
const END_WIDTH = 230;
/** The class of #DF is its own name, so it is not shown. */
const CLASS_NAMES: Partial<Record<Severity, string>> = {
  benign: 'benign',
  contributory: 'contributory',
  'page-fault': 'page-fault',
};
/** By field id and value: short forms of the meanings in an error code that have several words. */
const SHORT_MEANINGS: Partial<Record<string, readonly string[]>> = {
  ext: ['program', 'external'],
  idt: ['GDT/LDT', 'IDT'],
  p: ['absent', 'protection'],
};

/** Each exception is a rung below the last: from the first fault down to a handler, or to shutdown. */
export function drawLadder(sketch: Sketch, { model }: Scene<LadderModel>): void {
  const { rungs, ending, shutdown } = model;
  const { wide, width } = sketch;
  const isSingle = rungs.length === 1;
  const indent = wide ? (rungs.length > 4 ? 22 : 28) : 9;
  const left = wide ? Math.max(0, (width - (isSingle ? 660 : 840)) / 2) : 0;
  // The causes stand in one column, to the right of the lowest rung.
  const causeX = left + rungs.length * indent + RUNG_WIDTH + 18;
  const spare = (sketch.roomHeight - 4 - (rungs.length + 2) * RUNG_HEIGHT) / (rungs.length + 1);
  const gap = wide ? Math.max(10, Math.min(26, Math.floor(spare))) : 18;

  const { at, during } = rungs[0];
  const start = during ? `Delivering ${interruptName(during)}` : `Instruction at ${placeText(at)}`;
  const first = rect(left, 1, END_WIDTH, RUNG_HEIGHT);
  let above = sketch.at(0).box('start', first, start, { font: 'sans' });
  let y = above.y + RUNG_HEIGHT + gap;

  const descend = (id: string, to: Rect, tone: 'fail' | 'pass'): void => {
    const tail = { x: above.x + (wide ? 8 : 15), y: above.y + above.height };
    sketch.arrow(
      id,
      wide ? elbowPath(tail, { y: centre(to).y }, { x: to.x }) : elbowPath(tail, { y: to.y }),
      tone,
    );
    sketch.next();
  };
  rungs.forEach((rung, index) => {
    const box = rect(left + (index + 1) * indent, y, RUNG_WIDTH, RUNG_HEIGHT);
    sketch.at(index + 1, { surprise: true });
    descend(`down-${index}`, box, 'fail');
    sketch.box(`rung-${index}`, box, exceptionText(rung.vector, rung.errorCode), {
      tone: 'fail',
      fill: 'strong',
      size: 13,
    });
    const id = `cause-${index}`;
    const x = wide ? causeX : box.x + 28;
    y = drawCause(sketch, id, rung, box, x, isSingle);
    if (isSingle) y = drawErrorCode(sketch, id, rung, box, { x, y });
    y += gap;
    above = box;
  });

  const x = left + (rungs.length + 1) * indent;
  const end = rect(x, y, Math.min(END_WIDTH, width - x), RUNG_HEIGHT);
  sketch.at(rungs.length + 1, { surprise: true });
  descend('down-end', end, shutdown ? 'fail' : 'pass');
  sketch.box('ending', end, `${shutdown ? '✗' : '✓'} ${ending}`, {
    tone: shutdown ? 'fail' : 'pass',
    fill: 'strong',
    font: 'bold',
  });
}

/** What was being delivered and, if `withClass`, the class of the exception. */
function circumstances({ vector, during }: ExceptionEvent, withClass: boolean): string {
  const info = exceptionInfo(vector);
  const severity = withClass && info && CLASS_NAMES[info.severity];
  if (!during) return severity ? `class: ${severity}` : '';
  const interrupt = interruptName(during);
  return severity
    ? `class: ${severity}, while delivering ${interrupt}`
    : `while delivering ${interrupt}`;
}

/**
 * Names the exception, and says what is wrong. In a ladder of several rungs, the numbers of the check
 * are drawn only if they fit on that line. Returns the y below.
 */
function drawCause(
  sketch: Sketch,
  id: string,
  rung: ExceptionEvent,
  box: Rect,
  x: number,
  isSingle: boolean,
): number {
  const { wide, width } = sketch;
  const after = (part: string, text: string, line: Point, addition: string, font: Font): void => {
    const start = line.x + textWidth(text, 'bold', TEXT_SIZE) + 8;
    if (addition && start + textWidth(addition, font, SMALL_SIZE) <= width)
      sketch.label(`${id}-${part}`, { x: start, y: line.y }, addition, { font, size: SMALL_SIZE });
  };
  const name = exceptionInfo(rung.vector)?.name ?? 'Exception';
  const title = wide ? { x, y: box.y + 6 } : { x: box.x + box.width + 12, y: centre(box).y };
  const bold = { font: 'bold', tone: 'ink' } as const;
  let y = drawWrappedText(sketch, `${id}-name`, title, width - title.x, name, bold);
  if (wide) after('during', name, title, circumstances(rung, !isSingle), 'sans');

  const line = { x, y: wide ? y : Math.max(y, box.y + RUNG_HEIGHT + 14) };
  const [statement, numbers] = [`✗ ${checkStatement(rung.check)}`, numbersOf(rung.check)];
  y = drawWrappedText(sketch, `${id}-check`, line, width - x, statement, { tone: 'fail' });
  if (isSingle)
    y = drawWrappedText(sketch, `${id}-numbers`, { x, y: y + 2 }, width - x, numbers, {
      font: 'mono',
    });
  else after('numbers', statement, line, numbers, 'mono');
  return y - 10;
}

/** Draws the fields of an error code that says something, and CR2. Returns the y below. */
function drawErrorCode(
  sketch: Sketch,
  id: string,
  rung: ExceptionEvent,
  box: Rect,
  { x, y }: Point,
): number {
  const { wide, width } = sketch;
  if (rung.errorCode === null || (rung.errorCode === 0 && rung.vector !== PF)) return y;
  const format = rung.vector === PF ? pageFaultErrorCodeFormat : errorCodeFormat;
  const raw = BigInt(rung.errorCode);
  const fields = format.fields.toReversed();
  const place = rect(x, y + 56, Math.min(width - x, 480), CELL_HEIGHT);
  sketch.next().heading(`${id}-code`, { x, y: y + 26 }, format.title, { tone: 'purple' });
  const cells = fields.map((field) => {
    const value = readField(field, raw);
    const meaning = wide && field.meanings?.[value];
    return {
      id: field.id,
      name: field.label,
      text: meaning
        ? [`${value} ${meaning}`, `${value} ${SHORT_MEANINGS[field.id]?.[value] ?? meaning}`]
        : String(value),
    };
  });
  sketch.fields(`${id}-code`, place, cells, { tone: 'purple', from: box });
  if (rung.address === null || !sketch.shows('control-registers')) return place.y + CELL_HEIGHT;
  sketch.label(
    `${id}-cr2`,
    { x, y: place.y + CELL_HEIGHT + 16 },
    `CR2 = ${formatAddress(rung.address)}`,
    {
      font: 'mono',
      tone: 'linear',
    },
  );
  return place.y + CELL_HEIGHT + 22;
}
