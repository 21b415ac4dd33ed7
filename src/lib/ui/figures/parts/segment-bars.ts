/** The segments as bars over the linear addresses that they cover. */
import type { Cpu } from '../../../cpu/cpu';
import { peekEntry } from '../../../cpu/inspect';
import type { SegmentView } from '../../../cpu/trace';
import { ADDRESS_SPACE, type Address } from '../../../x86/address';
import {
  baseOf,
  DESCRIPTOR_DB,
  isExpandDown,
  isPresent,
  isSegment,
  kindOf,
  limitOf,
  validOffsets,
} from '../../../x86/descriptor';
import { hex16 } from '../../../x86/hex';
import { indexOf, SELECTOR_TI, SELECTOR_WITHOUT_RPL } from '../../../x86/selector';
import { rect } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { SMALL_SIZE, TEXT_INSET, type Sketch } from '../drawing/sketch';
import { firstThatFits } from '../drawing/text-metrics';
import { entryCount, SEGMENT_REGISTERS, tableOf } from '../inspection/segments';
import { upper } from '../scenes/phrases';
import { rangeText, zoom, type Range, type Scale } from './address-axis';
import { kindWordings } from './entries';

type Segment = Pick<SegmentView, 'selector' | 'base' | 'limit' | 'kind' | 'big'> & {
  /** The names of the segment registers that hold it. */
  users: string[];
};

/** A segment with its valid addresses, and the `hole` below them if it expands down. */
type PlacedSegment = Segment & { readonly ranges: Range[]; readonly hole: Range[] };

const ENTRIES_READ = 256;
/** On a phone the words stand above a thin bar, and otherwise in or beside a thick one. */
export const segmentPitch = ({ wide }: Sketch): number => (wide ? 23 : 29);

/** The segments that are loaded, and then the others that the tables describe. */
export function segmentsOf(cpu: Cpu): Segment[] {
  const segments: Segment[] = [];
  const named = (selector: number): number =>
    cpu.mode === 'protected' ? selector & SELECTOR_WITHOUT_RPL : selector;
  for (const view of SEGMENT_REGISTERS.map((name) => cpu[name].view()).filter(
    ({ usable }) => usable,
  )) {
    const same = segments.find(
      ({ selector, base, limit }) =>
        selector === named(view.selector) && base === view.base && limit === view.limit,
    );
    if (same) same.users.push(upper(view.register));
    else segments.push({ ...view, selector: named(view.selector), users: [upper(view.register)] });
  }
  for (const table of cpu.mode === 'protected' ? (['gdt', 'ldt'] as const) : []) {
    for (
      let index = table === 'gdt' ? 1 : 0;
      index < Math.min(ENTRIES_READ, entryCount(cpu, table));
      index++
    ) {
      const { low, high } = peekEntry(cpu, table, index) ?? { low: 0, high: 0 };
      const selector = index * 8 + (table === 'ldt' ? SELECTOR_TI : 0);
      if (
        !isPresent(high) ||
        !isSegment(kindOf(high)) ||
        segments.some((each) => each.selector === selector)
      )
        continue;
      segments.push({
        selector,
        base: baseOf(low, high),
        limit: limitOf(low, high),
        kind: kindOf(high),
        big: (high & DESCRIPTOR_DB) !== 0,
        users: [],
      });
    }
  }
  return segments;
}

/** The linear addresses of some offsets: two ranges if they wrap round at 4 GB. */
function linearRanges(base: Address, first: number, last: number): Range[] {
  if (first > last) return [];
  const start = (base + first) % ADDRESS_SPACE;
  const end = start + last - first + 1;
  return end > ADDRESS_SPACE
    ? [
        [start, ADDRESS_SPACE],
        [0, end - ADDRESS_SPACE],
      ]
    : [[start, end]];
}

export function placeSegment(segment: Segment): PlacedSegment {
  const { first, last } = validOffsets(segment.kind, segment.limit, segment.big);
  const hole = isExpandDown(segment.kind) ? linearRanges(segment.base, 0, segment.limit) : [];
  return { ...segment, ranges: linearRanges(segment.base, first, last), hole };
}

export function drawSegmentBars(
  sketch: Sketch,
  segments: readonly PlacedSegment[],
  isProtected: boolean,
  x: Scale,
  top: number,
): void {
  const { wide, width } = sketch;
  const [axisLeft] = x.range();
  segments.forEach(({ selector, kind, users, ranges, hole }, row) => {
    const id = `segment-${row}`;
    const y = top + row * segmentPitch(sketch);
    const same = segments.find((other, i) => i < row && String(other.ranges) === String(ranges));
    const span = ranges.length
      ? rangeText([ranges[0][0], ranges[ranges.length - 1][1]])
      : 'no offsets';
    const name = [hex16(selector), ...users].join(' ');
    const types = isProtected ? kindWordings(kind) : [];
    const texts = [...types.map((type) => `${type}, ${span}`), span];
    const [text] = texts;
    const original = same && hex16(same.selector);
    const wordings = original ? [`${text} (an alias of ${original})`, ...texts] : texts;
    sketch.say(
      original
        ? `Segment ${name}: ${text}. It is an alias of ${original}.`
        : `Segment ${name}: ${text}.`,
    );

    const bars = [...hole, ...ranges]
      .map((range, piece) => ({
        range,
        piece,
        place: rect(x(range[0]), y + (wide ? 0 : 15), x(range[1]) - x(range[0]), wide ? 19 : 8),
      }))
      .filter(({ place }) => place.width > 0);
    const spot = widestSpot(
      bars.map(({ place }) => place),
      axisLeft,
      width,
    );
    const key = isProtected ? `${tableOf(selector)}:${indexOf(selector)}` : undefined;
    const look = { size: SMALL_SIZE, tone: users.length ? 'descriptor' : 'muted', key } as const;
    for (const { range, piece, place } of bars) {
      const valid = piece >= hole.length;
      const words = wide && place === spot ? wordings : [];
      sketch.box(`${id}-${piece}`, place, [...words, ''], {
        ...look,
        tone: 'descriptor',
        font: 'sans',
        // In the hole of an expand-down segment, the words stand next to the valid part.
        anchor: valid ? 'start' : 'end',
        radius: 3,
        ghost: !valid,
        fill: valid && users.length === 0 ? 'plain' : 'tint',
        action: valid ? zoom(range) : undefined,
      });
    }

    const fit = (all: readonly string[], room: number): string =>
      firstThatFits(all, room, 'sans', SMALL_SIZE);
    if (!wide) {
      const label = fit(
        wordings.map((each) => `${name}: ${each}`),
        width,
      );
      return sketch.label(id, { x: 0, y: y + 7 }, label, look);
    }
    const names = [name, `${hex16(selector)} ${users[0]} +${users.length - 1}`];
    const shown = firstThatFits(names, axisLeft - 6, 'mono', SMALL_SIZE);
    sketch.label(id, { x: 0, y: y + 9.5 }, shown, { ...look, font: 'mono' });
    if (bars.some(({ place }) => place === spot)) return;
    const isBefore = spot.x + spot.width < width;
    const at = { x: isBefore ? spot.x + spot.width - TEXT_INSET : spot.x + TEXT_INSET, y: y + 9.5 };
    sketch.label(`${id}-words`, at, fit([...wordings, ''], spot.width - TEXT_INSET), {
      ...look,
      anchor: isBefore ? 'end' : 'start',
    });
  });
}

/** The place for the words: one of the bars, or the free part of the row before or after them. */
function widestSpot(bars: readonly Rect[], left: number, right: number): Rect {
  const start = Math.min(right, ...bars.map(({ x }) => x));
  const end = Math.max(left, ...bars.map(({ x, width }) => x + width));
  const spots = [...bars, rect(end, 0, right - end, 0), rect(left, 0, start - left, 0)];
  return spots.reduce((widest, spot) => (spot.width > widest.width ? spot : widest));
}
