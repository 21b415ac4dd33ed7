import type { CheckEvent } from '../../../cpu/trace';
import type { Rect } from '../drawing/shapes';
import type { Sketch } from '../drawing/sketch';
import { faultText } from '../scenes/phrases';

/** An exception, in the place of the result that it prevented. */
export function drawFault(sketch: Sketch, place: Rect, check: CheckEvent): void {
  sketch.box('fault', place, `✗ ${faultText(check)}`, {
    tone: 'fail',
    fill: 'strong',
    surprise: true,
  });
}
