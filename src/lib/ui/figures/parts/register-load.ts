/** The segment register that takes a selector and a copy of its descriptor. */
import { hex16 } from '../../../x86/hex';
import { bottom, centre, shifted, top } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch, type SketchCell } from '../drawing/sketch';
import { UNREACHED } from '../scene';
import { upper } from '../scenes/phrases';
import type { PrivilegeModel } from '../scenes/privilege';
import { kindWordings } from './entries';
import type { LookupPlaces } from './lookup';

/** From a row of the lookup down to its copy. */
const DROP = 104;
const PADDING = 12;

function spanOf(cells: readonly Rect[]): Rect {
  const last = cells[cells.length - 1];
  return { ...cells[0], width: last.x + last.width - cells[0].x };
}

/**
 * Draws the register below a wide lookup, whose descriptor has the fields `cells`. Returns the y below
 * it. If nothing is loaded, the register is only an outline, which goes when the reason is shown.
 */
export function drawRegisterLoad(
  sketch: Sketch,
  { load, levelChecks, at }: PrivilegeModel,
  places: LookupPlaces,
  cells: readonly SketchCell[],
): number {
  const until = load ? undefined : (levelChecks.at(0)?.verdictHop ?? at.outcome) - 1;
  const name = load ? upper(load.register) : '';
  const lowered = (place: Rect): Rect => ({ ...place, y: place.y + DROP });
  const caption = (id: string, box: Rect, text: string): void =>
    sketch.label(`${id}-name`, shifted(bottom(box), 0, PADDING), text, {
      size: SMALL_SIZE,
      anchor: 'middle',
      before: text,
      until,
    });
  const [key, descriptor] = [spanOf(places.key), spanOf(places.fields)];
  const [selector, cache] = [lowered(key), lowered(descriptor)];
  const end = bottom(selector).y + 2 * PADDING;

  sketch.at(load ? at.outcome : UNREACHED);
  sketch.arrow('to-register', [bottom(key), top(selector)], 'selector', { until });
  sketch.box('register', selector, `${name} ${hex16(load?.selector ?? 0)}`, {
    tone: 'selector',
    fill: 'strong',
    key: `reg:${load?.register}`,
    from: key,
    until,
  });
  caption('register', selector, 'the register');
  if (!sketch.shows('hidden-caches')) return end;

  const between = [
    { x: selector.width, y: centre(selector).y },
    { x: cache.x, y: centre(cache).y },
  ];
  sketch.arrow('with-cache', between, 'muted', { headless: true, until });
  caption('cache', cache, 'its hidden cache');
  if (load && !load.usable) {
    sketch.box('cache', cache, 'no segment', { font: 'sans', fill: 'plain', radius: 0 });
    return end;
  }
  sketch.arrow('to-cache', [bottom(descriptor), top(cache)], 'descriptor', { until });
  cells.forEach(({ id, text }, index) => {
    const from = places.fields[index];
    const look = { tone: 'descriptor', radius: 0, from, until } as const;
    // LTR marks its TSS busy, so the type is not always that of the descriptor.
    const copy = id === 'type' && load ? kindWordings(load.kind) : text;
    sketch.box(`cache-${id}`, lowered(from), copy, look);
  });
  return end;
}
