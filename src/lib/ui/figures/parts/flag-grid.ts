/** The flags that an instruction affects, each with the reason for its value. */
import { rect } from '../drawing/geometry';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { wrapText } from '../drawing/wrap-text';
import type { FlagEffect } from '../scenes/instruction/flag-effects';

const MOST_FLAGS = 6;
const COLUMNS = 3;
const ROW_PITCH = 38;
const FLAG_WIDTH = 76;
const LINE_HEIGHT = 14;

/** The height that the flags take in a wide sketch. */
export const flagGridHeight = (count: number): number =>
  Math.ceil(Math.min(count, MOST_FLAGS) / COLUMNS) * ROW_PITCH;

/** Draws the flags from `top` down. They get their new values at `hop`. */
export function drawFlagGrid(
  sketch: Sketch,
  flags: readonly FlagEffect[],
  top: number,
  hop: number,
): void {
  const shown = flags.slice(0, MOST_FLAGS);
  const columns = sketch.wide ? Math.min(COLUMNS, shown.length) : 1;
  const width = Math.floor(sketch.width / columns);
  let y = top;
  shown.forEach(({ label, key, before, after, isUndefined, isExpected, note }, index) => {
    const lines = note ? wrapText(note, width - FLAG_WIDTH - 14, 'sans', SMALL_SIZE) : [];
    const overhang = Math.max(0, ((lines.length - 2) * LINE_HEIGHT) / 2);
    const place = rect((index % columns) * width, y + overhang, FLAG_WIDTH, CELL_HEIGHT);
    if ((index + 1) % columns === 0) y += ROW_PITCH + (sketch.wide ? 0 : overhang * 2);
    const id = `flag-${label}`;
    if (isExpected) sketch.at(0).box(id, place, `${label} = ${before}`, { fill: 'plain', key });
    if (after === undefined) return;

    const changes = after !== before && !isUndefined;
    const text = changes
      ? `${label} ${before}→${after}`
      : `${label} = ${isUndefined ? '?' : after}`;
    sketch.at(hop, { surprise: true });
    sketch.box(id, place, text, {
      tone: isUndefined ? 'muted' : 'orange',
      fill: changes ? 'strong' : 'tint',
      ghost: isUndefined,
      key,
    });
    lines.forEach((line, row) => {
      const middle = place.y + CELL_HEIGHT / 2 + (row - (lines.length - 1) / 2) * LINE_HEIGHT;
      const at = { x: place.x + FLAG_WIDTH + 7, y: middle };
      sketch.label(`${id}-why-${row}`, at, line, { size: SMALL_SIZE });
    });
  });
  for (const { label, before, after, isUndefined, note } of flags) {
    if (after === undefined) continue;
    const fact = isUndefined
      ? `${label} was ${before}.`
      : `${label} was ${before} and is now ${after}.`;
    sketch.say([fact, note].join(' ').trim());
  }
}
