/** What every picture of an instruction has: the instruction as its title, and a place for its fault. */
import { disassemble } from '../../../assembler/disassembler';
import { eventsOf } from '../../../cpu/trace';
import type { Rect } from '../drawing/shapes';
import type { Sketch } from '../drawing/sketch';
import { firstThatFits } from '../drawing/text-metrics';
import type { FigureTone } from '../drawing/tones';
import { nameOf, type InstructionStep } from '../scenes/instruction';
import { faultOf } from '../scenes/instruction/story';
import type { Value } from '../scenes/instruction/values';
import { drawFault } from './fault';

const TITLE_SIZE = 15;

export const VALUE_TONES: Readonly<Record<Value['place'], FigureTone>> = {
  register: 'blue',
  memory: 'physical',
  constant: 'ink',
  result: 'ink',
};

export function drawTitle(sketch: Sketch, step: InstructionStep): void {
  const [fetch] = eventsOf(step.events, 'access');
  const { text } = disassemble(fetch.bytes, step.executed.before.eip, step.bits);
  const title = firstThatFits([text, nameOf(step).toLowerCase()], sketch.width, 'mono', TITLE_SIZE);
  sketch.at(0).label('title', { x: sketch.width / 2, y: 10 }, title, {
    font: 'mono',
    size: TITLE_SIZE,
    tone: 'ink',
    anchor: 'middle',
  });
}

/** Draws the instruction's fault, if it has one, where its result would have been. */
export function drawOwnFault(sketch: Sketch, step: InstructionStep, place: Rect): void {
  const fault = faultOf(step);
  if (fault) drawFault(sketch.at(1), place, fault);
}
