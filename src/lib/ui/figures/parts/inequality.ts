/** A check with its verdict. A comparison of privilege levels is drawn term by term. */
import {
  checkStatement,
  describeOperand,
  isPrivilegeCheck,
  levelOwner,
} from '../../../cpu/rules/describe';
import { centre, rect } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import type { FigureTone } from '../drawing/tones';
import { drawWrappedText } from '../drawing/wrap-text';
import { numbersOf } from '../scenes/phrases';
import type { LevelCheck } from '../scenes/privilege';
import { levelTone } from './rings';

/** In a place of this height the terms are large, and the owner of each level is named below it. */
export const ROOMY_HEIGHT = 86;

/**
 * Draws a check, and returns the y below it. The terms move in from `tokens`. With no tokens they
 * appear one hop before the verdict. The first check is outlined from the start, but an outline of a
 * later one would reveal that the first has passed.
 */
export function drawInequality(
  sketch: Sketch,
  index: number,
  { check, levelsHop, verdictHop }: LevelCheck,
  place: Rect,
  tokens: readonly Point[] | undefined,
): number {
  const id = `test-${index}`;
  const verdict: FigureTone = check.passed ? 'pass' : check.fault ? 'fail' : 'warn';
  const roomy = place.height >= ROOMY_HEIGHT;
  sketch.at(verdictHop, { surprise: true }).next();
  const y = drawWrappedText(
    sketch,
    `${id}-title`,
    { x: place.x, y: place.y + 7 },
    place.width,
    `${check.passed ? '✓' : '✗'} ${checkStatement(check)}`,
    { tone: verdict, font: 'bold', size: roomy ? 13 : 12 },
  );
  if (!isPrivilegeCheck(check)) {
    const at = { x: place.x, y: y + 4 };
    const look = { font: 'mono', tone: 'ink' } as const;
    return drawWrappedText(sketch, `${id}-text`, at, place.width, numbersOf(check), look);
  }

  const [size, height, top] = roomy ? [16, 34, y - 2] : [12, 23, y - 6];
  const line = top + height / 2;
  const [first, second] = check.left;
  const terms = [
    ...(second ? ['max(', first, ',', second, ')'] : [first]),
    check.relation,
    check.right,
  ];
  let x = place.x;
  let operands = 0;
  sketch.at(tokens ? verdictHop : levelsHop, { surprise: index > 0 });
  terms.forEach((term, at) => {
    const text = typeof term === 'string' ? term : describeOperand(term);
    const span = textWidth(text, 'mono', size) + (typeof term === 'string' ? 0 : size);
    const pad = term === check.relation ? size / 2 : 0;
    if (typeof term === 'string') {
      sketch.label(`${id}-sign-${at}`, { x: x + pad + span / 2, y: line }, term, {
        font: 'mono',
        size,
        tone: 'ink',
        anchor: 'middle',
        before: term,
      });
    } else {
      const box = sketch.box(`${id}-term-${operands}`, rect(x, top, span, height), text, {
        tone: levelTone(term),
        size,
        from: tokens?.[operands],
        radius: 6,
      });
      operands++;
      const owner = levelOwner(term);
      if (roomy && textWidth(owner, 'sans', SMALL_SIZE) < span + 20) {
        sketch.label(`${id}-owner-${at}`, { x: centre(box).x, y: top + height + 11 }, owner, {
          size: SMALL_SIZE,
          anchor: 'middle',
          before: owner,
        });
      }
    }
    x += span + 2 * pad + 3;
  });

  const most = Math.max(...check.left.map(({ value }) => value));
  const numbers = `${most} ${check.relation} ${check.right.value}`;
  const answers = check.passed ? [`${numbers}: yes`, 'yes'] : [`${numbers}: no`, 'no'];
  const answer = answers.find(
    (text) => x + size + textWidth(text, 'bold', size) <= place.x + place.width,
  );
  sketch.at(verdictHop, { surprise: true }).next();
  if (answer)
    sketch.label(`${id}-answer`, { x: x + size, y: line }, answer, {
      tone: verdict,
      font: 'bold',
      size,
    });
  return top + height + (roomy ? 24 : 4);
}
