/** How a figure ends: a bar with the result, and the statement of a check that failed. */
import { checkStatement } from '../../../cpu/rules/describe';
import type { CheckEvent } from '../../../cpu/trace';
import { bottom, shifted } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import type { Sketch, Wording } from '../drawing/sketch';
import { drawWrappedText } from '../drawing/wrap-text';

export const OUTCOME_HEIGHT = 30;
export const OUTCOME_SIZE = 13;

export function drawOutcome(sketch: Sketch, place: Rect, text: Wording, passed: boolean): void {
  sketch.box('outcome', place, text, {
    tone: passed ? 'pass' : 'fail',
    fill: 'strong',
    font: 'bold',
    size: OUTCOME_SIZE,
    surprise: true,
  });
}

/** Says what is wrong, below the box that names the exception. */
export function drawFailure(sketch: Sketch, box: Rect, check: CheckEvent): void {
  drawWrappedText(
    sketch,
    'failure',
    shifted(bottom(box), 0, 14),
    box.width,
    checkStatement(check),
    {
      tone: 'fail',
      anchor: 'middle',
      surprise: true,
    },
  );
}
