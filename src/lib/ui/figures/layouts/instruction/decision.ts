/** A question about the flags or the count, and the two ways that lead from it. */
import { physicalOf } from '../../../../cpu/inspect';
import type { Session } from '../../../../debugger/session';
import { linearAddress } from '../../../../x86/address';
import { lineKey } from '../../../debugger/highlight';
import { bottom, centre, left, rect, right, top, viaX, viaY } from '../../drawing/geometry';
import type { Rect } from '../../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../../drawing/sketch';
import { drawWrappedText } from '../../drawing/wrap-text';
import { drawOwnFault, drawTitle } from '../../parts/instruction-frame';
import { UNREACHED, type Scene } from '../../scene';
import type { InstructionModel } from '../../scenes/instruction';
import { explainDecision, type DecisionPicture } from '../../scenes/instruction/decision';

export { explainDecision as explain };

const HEIGHT = 34;
const SIZE = 14;
/** The y of the middle of a wide picture. */
const AXIS = 110;

interface Places {
  readonly inputs: Rect[];
  readonly question: Rect;
  readonly yes: Rect;
  readonly no: Rect;
}

function placesOf({ wide, width }: Sketch, { inputs }: DecisionPicture): Places {
  const count = inputs.length;
  if (wide) {
    const branch = rect(width - 210, AXIS - HEIGHT / 2, 210, HEIGHT);
    const inputWidth = inputs[0].text.length > 1 ? 130 : 100;
    return {
      inputs: inputs.map((_, i) =>
        rect(0, branch.y + (i - (count - 1) / 2) * 46, inputWidth, HEIGHT),
      ),
      question: rect(Math.round(width * 0.44) - 110, AXIS - 24, 220, 48),
      yes: { ...branch, y: branch.y - 52 },
      no: { ...branch, y: branch.y + 52 },
    };
  }
  const each = Math.min(130, (width - 20) / count);
  const x = (width - count * (each + 10) + 10) / 2;
  const half = width / 2 - 5;
  return {
    inputs: inputs.map((_, i) => rect(x + i * (each + 10), 34, each, HEIGHT)),
    question: rect(width / 2 - 110, 104, 220, 44),
    yes: rect(0, 204, half, HEIGHT),
    no: rect(width - half, 204, half, HEIGHT),
  };
}

export function draw(sketch: Sketch, { model }: Scene<InstructionModel>, session: Session): void {
  const picture = explainDecision(model);
  const { inputs, holds } = picture;
  const { wide, width } = sketch;
  const { cpu } = session.machine;
  const places = placesOf(sketch, picture);
  const { question } = places;

  drawTitle(sketch, model);
  inputs.forEach(({ name, text, next, key }, index) => {
    const place = places.inputs[index];
    const id = `input-${name}`;
    const tone = text.length > 1 ? 'blue' : 'orange';
    sketch.at(0).box(id, place, `${name} = ${text}`, { tone, key, size: SIZE });
    sketch.at(1);
    if (next) sketch.change(id, { text: `${name} = ${next}`, fill: 'strong' });
    const points = wide
      ? viaX(right(place), question.x - 28, left(question))
      : viaY(bottom(place), question.y - 20, top(question));
    sketch.arrow(`${id}-arrow`, points, tone, { carries: next ?? text });
  });
  sketch.at(0).box('question', question, `${picture.question} ?`, { size: SIZE, radius: 22 });
  const below = wide
    ? { x: centre(question).x, y: bottom(question).y + 18 }
    : { x: width / 2, y: 282 };
  drawWrappedText(sketch, 'meaning', below, wide ? 220 : width, picture.meaning, {
    anchor: 'middle',
  });

  for (const way of ['yes', 'no'] as const) {
    const place = places[way];
    const { text, offset } = picture[way];
    const isTaken = holds === (way === 'yes');
    const physical =
      offset === undefined ? null : physicalOf(cpu, linearAddress(cpu.cs.base, offset));
    const source = physical === null ? undefined : session.locate(physical);
    const key = source && lineKey(session.debugInfo, source);
    const look = { key, size: wide ? SIZE : SMALL_SIZE };
    sketch.at(0).box(way, place, text, { ...look, fill: 'plain' });
    if (source) {
      const { file, line } = source;
      const isMain = file === session.debugInfo.mainFile;
      const at = { x: centre(place).x, y: bottom(place).y + 11 };
      const words = isMain ? `line ${line}` : `line ${line} of an include`;
      sketch.label(`${way}-line`, at, words, { key, size: SMALL_SIZE, anchor: 'middle' });
    }
    const points = wide
      ? viaX(right(question), right(question).x + 24, left(place))
      : viaY(bottom(question), bottom(question).y + 16, top(place));
    const at = wide
      ? { x: place.x - 26, y: centre(place).y - 11 }
      : { x: centre(place).x + 20, y: place.y - 18 };
    sketch.label(`${way}-answer`, at, way, { anchor: 'middle' });
    sketch.at(isTaken ? 1 : UNREACHED).next();
    sketch.arrow(`${way}-arrow`, points, 'pass');
    if (!isTaken) continue;
    sketch.label(`${way}-answer`, at, `✓ ${way}`, { anchor: 'middle', font: 'bold', tone: 'pass' });
    sketch.next().box(way, place, text, { ...look, tone: 'pass', fill: 'strong' });
  }
  const fault = wide
    ? { ...places.yes, y: AXIS - 13, height: 26 }
    : rect(width / 2 - 70, 308, 140, 26);
  drawOwnFault(sketch, model, fault);
}
