import { checkStatement } from '../../../cpu/rules/describe';
import type { ExceptionEvent } from '../../../cpu/trace';
import { formatAddress } from '../../../x86/address';
import { errorCodeFormat, pageFaultErrorCodeFormat } from '../../../x86/error-code';
import { exceptionInfo, exceptionText, PF, type Severity } from '../../../x86/exceptions';
import { readField } from '../../../x86/field';
import { centre, rect, elbowPath } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { drawWrappedText } from '../drawing/wrap-text';
import type { Scene } from '../scene';
import type { LadderModel } from '../scenes/fault-ladder';
import { interruptName, numbersOf, placeText } from '../scenes/phrases';

const RUNG_HEIGHT = 30;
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
  const indent = wide ? 34 : 9;
  const { at, during } = rungs[0];
  const start = during ? `Delivering ${interruptName(during)}` : `Instruction at ${placeText(at)}`;
  let above = sketch.at(0).box('start', rect(0, 2, 230, RUNG_HEIGHT), start, { font: 'sans' });
  let y = above.y + RUNG_HEIGHT + (wide ? 14 : 22);

  const descend = (id: string, to: Rect, tone: 'fail' | 'pass'): void => {
    const tail = { x: above.x + (wide ? 14 : 15), y: above.y + above.height };
    sketch.arrow(
      id,
      wide ? elbowPath(tail, { y: centre(to).y }, { x: to.x }) : elbowPath(tail, { y: to.y }),
      tone,
    );
    sketch.next();
  };
  rungs.forEach((rung, index) => {
    const box = rect((index + 1) * indent, y, wide ? 112 : 104, RUNG_HEIGHT);
    sketch.at(index + 1, { surprise: true });
    descend(`down-${index}`, box, 'fail');
    sketch.box(`rung-${index}`, box, exceptionText(rung.vector, rung.errorCode), {
      tone: 'fail',
      fill: 'strong',
      size: 13,
    });
    y = drawCause(sketch, `cause-${index}`, rung, box, rungs.length === 1) + (wide ? 10 : 14);
    above = box;
  });

  const x = (rungs.length + 1) * indent;
  const end = rect(x, y, Math.min(230, width - x), RUNG_HEIGHT);
  sketch.at(rungs.length + 1, { surprise: true });
  descend('down-end', end, shutdown ? 'fail' : 'pass');
  sketch.box('ending', end, `${shutdown ? '✗' : '✓'} ${ending}`, {
    tone: shutdown ? 'fail' : 'pass',
    fill: 'strong',
    font: 'bold',
  });
}

/** A wide figure adds what was being delivered and, if `withClass`, the class of the exception. */
function causeTitle({ vector, during }: ExceptionEvent, wide: boolean, withClass: boolean): string {
  const info = exceptionInfo(vector);
  const name = info?.name ?? 'Exception';
  if (!wide) return name;
  const severity = withClass && info && CLASS_NAMES[info.severity];
  if (!during) return severity ? `${name} (class: ${severity})` : name;
  const interrupt = interruptName(during);
  return severity
    ? `${name} (class: ${severity}), while delivering ${interrupt}`
    : `${name}, while delivering ${interrupt}`;
}

/** Says what the exception is and which check raised it. Returns the y below. */
function drawCause(
  sketch: Sketch,
  id: string,
  rung: ExceptionEvent,
  box: Rect,
  roomy: boolean,
): number {
  const { wide, width } = sketch;
  const beside = box.x + box.width + 12;
  const title = causeTitle(rung, wide, !roomy);
  let y = drawWrappedText(
    sketch,
    `${id}-name`,
    { x: beside, y: box.y + (wide ? 7 : 15) },
    width - beside,
    title,
    { font: 'bold', tone: 'ink' },
  );
  const x = wide ? beside : box.x + 28;
  const broken = `✗ ${checkStatement(rung.check)}: ${numbersOf(rung.check)}`;
  y = drawWrappedText(
    sketch,
    `${id}-check`,
    { x, y: wide ? y : Math.max(y, box.y + 44) },
    width - x,
    broken,
  );
  const decodable = rung.errorCode !== 0 || rung.vector === PF;
  if (!roomy || !decodable || rung.errorCode === null) return Math.max(y - 6, box.y + box.height);

  const format = rung.vector === PF ? pageFaultErrorCodeFormat : errorCodeFormat;
  const raw = BigInt(rung.errorCode);
  const fields = format.fields.toReversed();
  const place = rect(x, y + 42, Math.min(width - x, 480), CELL_HEIGHT);
  sketch.next().heading(`${id}-code`, { x, y: y + 12 }, format.title, { tone: 'purple' });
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
  if (rung.address === null) return place.y + CELL_HEIGHT + 10;
  sketch.label(
    `${id}-cr2`,
    { x, y: place.y + CELL_HEIGHT + 16 },
    `CR2 = ${formatAddress(rung.address)}`,
    {
      font: 'mono',
      tone: 'linear',
      size: SMALL_SIZE + 1,
    },
  );
  return place.y + CELL_HEIGHT + 30;
}
