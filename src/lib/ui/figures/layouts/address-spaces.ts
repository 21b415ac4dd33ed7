import { scaleLinear, type ScaleLinear } from 'd3-scale';
import type { Cpu } from '../../../cpu/cpu';
import { isPagingOn, peekEntry } from '../../../cpu/inspect';
import type { SegmentView } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { ADDRESS_SPACE, formatAddress, type Address } from '../../../x86/address';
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
import type { ShapeAction } from '../actions';
import { rect } from '../drawing/geometry';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { firstThatFits, textWidth } from '../drawing/text-metrics';
import { listMappings, type Mapping } from '../../../cpu/memory/mappings';
import { entryCount, SEGMENT_REGISTERS, tableOf } from '../inspection/segments';
import { kindWordings } from '../parts/entries';
import type { Scene } from '../scene';
import { upper } from '../scenes/phrases';

/** From the first address up to, and not including, the second. */
type Range = readonly [Address, Address];
type Scale = ScaleLinear<number, number>;
type Segment = Pick<SegmentView, 'selector' | 'base' | 'limit' | 'kind' | 'big'> & {
  /** The names of the segment registers that hold it. */
  users: string[];
};

const SEGMENTS_SHOWN = 6;
const ENTRIES_READ = 256;
const PITCH = 29;
const STRIP = 20;
const SMALLEST_VIEW = 16;

/** The segments that are loaded, and then the others that the tables describe. */
function segmentsOf(cpu: Cpu): Segment[] {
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

/** An axis on which each stretch between two edges gets room by the logarithm of its size. */
function piecewiseScale(edges: readonly Address[], [from, to]: Range, width: number): Scale {
  const domain = [...new Set([from, to, ...edges.filter((edge) => edge > from && edge < to)])].sort(
    (a, b) => a - b,
  );
  const weights = domain.map((edge, i) =>
    i ? Math.max(3, Math.log2(edge - domain[i - 1]) - 6) : 0,
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  let before = 0;
  return scaleLinear(
    domain,
    weights.map((weight) => ((before += weight) / total) * width),
  ).clamp(true);
}

const rangeText = ([from, to]: Range): string => `${formatAddress(from)}–${formatAddress(to - 1)}`;
const zoom = ([from, to]: Range, label = `Zoom to ${rangeText([from, to])}`): ShapeAction => ({
  kind: 'browse',
  viewport: { from, to },
  label,
});

/** Draws the segments above the linear address space, and that above physical memory. */
export function drawAddressSpaces(sketch: Sketch, _scene: Scene, session: Session): void {
  const { cpu } = session.machine;
  const { width, wide, viewport } = sketch;
  const whole: Range = [0, cpu.mode === 'real' && cpu.ds.limit <= 0xffff ? 2 << 20 : ADDRESS_SPACE];
  const view: Range = [viewport.from ?? whole[0], viewport.to ?? whole[1]];
  const all = segmentsOf(cpu);
  const skipped = (viewport.segments ?? 0) < all.length ? (viewport.segments ?? 0) : 0;
  const segments = all.slice(skipped, skipped + SEGMENTS_SHOWN).map((segment) => {
    const { first, last } = validOffsets(segment.kind, segment.limit, segment.big);
    const hole = isExpandDown(segment.kind) ? linearRanges(segment.base, 0, segment.limit) : [];
    return { ...segment, ranges: linearRanges(segment.base, first, last), hole };
  });
  const { mappings, end } = listMappings(cpu, view[0], view[1], wide ? 24 : 10);
  const edges = [
    ...segments.flatMap(({ ranges, hole }) => [...ranges, ...hole].flat()),
    ...mappings.flatMap(({ linear, size }) => [linear, linear + size]),
    end,
  ];
  const x = piecewiseScale(edges, view, width);

  const top = drawControls(
    sketch,
    x,
    view,
    whole,
    all.length > SEGMENTS_SHOWN ? skipped + SEGMENTS_SHOWN : undefined,
  );
  segments.forEach(({ selector, kind, users, ranges, hole }, row) => {
    const y = top + row * PITCH;
    const same = segments.find((other, i) => i < row && String(other.ranges) === String(ranges));
    const span = ranges.length
      ? rangeText([ranges[0][0], ranges[ranges.length - 1][1]])
      : 'no offsets';
    const name = [hex16(selector), ...users].join(' ');
    const types = cpu.mode === 'protected' ? kindWordings(kind) : [];
    const labels = [...types.map((type) => `${name}: ${type}, ${span}`), `${name}, ${span}`];
    const [label] = labels;
    const original = same && hex16(same.selector);
    const wordings = original ? [`${label} (an alias of ${original})`, ...labels] : labels;
    const key = cpu.mode === 'protected' ? `${tableOf(selector)}:${indexOf(selector)}` : undefined;
    sketch.label(
      `segment-${row}`,
      { x: 0, y },
      firstThatFits(wordings, width, 'sans', SMALL_SIZE),
      {
        size: SMALL_SIZE,
        tone: users.length ? 'descriptor' : 'muted',
        key,
      },
    );
    sketch.say(original ? `Segment ${label}. It is an alias of ${original}.` : `Segment ${label}.`);
    [...hole, ...ranges].forEach((range, piece) => {
      if (range[1] <= view[0] || range[0] >= view[1]) return;
      const bar = rect(x(range[0]), y + 8, x(range[1]) - x(range[0]), 8);
      const valid = piece >= hole.length;
      sketch.box(`segment-${row}-${piece}`, bar, '', {
        tone: 'descriptor',
        radius: 3,
        key,
        ghost: !valid,
        fill: valid && users.length ? 'strong' : 'tint',
        action: valid ? zoom(range) : undefined,
      });
    });
  });
  drawMappings(sketch, cpu, mappings, x, top + segments.length * PITCH + 6, end);
}

/** Draws the zoom buttons, and returns the y of the first line below them. */
function drawControls(
  sketch: Sketch,
  x: Scale,
  view: Range,
  whole: Range,
  nextSegments: number | undefined,
): number {
  const { width } = sketch;
  const size = view[1] - view[0];
  const within = (from: number, length: number): Range => {
    const span = Math.min(ADDRESS_SPACE, Math.max(SMALLEST_VIEW, Math.round(length)));
    const start = Math.max(0, Math.min(Math.round(from), ADDRESS_SPACE - span));
    return [start, start + span];
  };
  const [near, far] = [x.invert(width / 4), x.invert((3 * width) / 4)];
  const buttons: [string, ShapeAction][] = [
    ['‹', zoom(within(view[0] - size / 2, size), 'Lower addresses')],
    ['›', zoom(within(view[0] + size / 2, size), 'Higher addresses')],
    ['+', zoom(within(near, far - near), 'Zoom in')],
    ['−', zoom(within(view[0] - 1.5 * size, 4 * size), 'Zoom out')],
    ['all', zoom(whole, 'Show all addresses')],
  ];
  sketch.heading('segments', { x: 0, y: 12 }, 'Segments', { tone: 'descriptor' });
  if (nextSegments !== undefined) {
    const action = {
      kind: 'browse',
      viewport: { segments: nextSegments },
      label: 'Other segments',
    } as const;
    sketch.box('more', rect(68, 1, 44, 24), 'more', { font: 'sans', action });
  }
  buttons.forEach(([sign, action], i) =>
    sketch.box(`zoom-${i}`, rect(width - (buttons.length - i) * 32 + 4, 1, 28, 24), sign, {
      font: 'sans',
      action,
    }),
  );
  return 38;
}

function drawMappings(
  sketch: Sketch,
  cpu: Cpu,
  mappings: readonly Mapping[],
  x: Scale,
  y: number,
  end: Address,
): void {
  const { width } = sketch;
  const [linearY, physicalY] = [y + 30, y + 30 + STRIP + 52];
  const frames = mappings.map(({ physical, size }): Range => [physical, physical + size]);
  const extent: Range = frames.length
    ? [Math.min(...frames.flat()), Math.max(...frames.flat())]
    : [0, cpu.memory.size];
  const physicalX = piecewiseScale(frames.flat(), extent, width);

  sketch.heading(
    'linear',
    { x: 0, y },
    isPagingOn(cpu) ? 'Linear addresses' : 'Linear addresses (paging is off)',
    { tone: 'linear', before: 'Linear addresses' },
  );
  sketch.box('linear', rect(0, linearY, width, STRIP), '', { fill: 'area', radius: 0 });
  sketch.box('physical', rect(0, physicalY, width, STRIP), '', { fill: 'area', radius: 0 });
  drawTicks(sketch, 'linear', x, linearY - 9);
  drawTicks(sketch, 'physical', physicalX, physicalY + STRIP + 10);
  sketch.heading('physical', { x: 0, y: physicalY + STRIP + 30 }, 'Physical memory', {
    tone: 'physical',
  });

  const mappingsInto = (from: number, to: number): number =>
    frames.filter((frame) => frame[0] < to && from < frame[1]).length;
  mappings.forEach(({ linear, size }, i) => {
    const [from, to] = frames[i];
    const key = `run:${linear}`;
    const upperEnd = { y: linearY + STRIP, left: x(linear), right: x(linear + size) };
    const shared = mappingsInto(from, to) > 1;
    sketch.band(
      `band-${linear}`,
      { top: upperEnd, bottom: { y: physicalY, left: physicalX(from), right: physicalX(to) } },
      frames.some((other, j) => j !== i && other[0] <= from && to <= other[1]) ? 'pink' : 'linear',
      key,
    );
    const action = zoom([linear, linear + size]);
    sketch.box(
      `run-${linear}`,
      rect(upperEnd.left, linearY, upperEnd.right - upperEnd.left, STRIP),
      [sizeText(size), ''],
      { tone: 'linear', radius: 0, size: SMALL_SIZE, font: 'sans', key, action },
    );
    const [linearRange, physicalRange] = [rangeText([linear, linear + size]), rangeText(frames[i])];
    sketch.say(
      shared
        ? `Linear ${linearRange} is physical ${physicalRange}, which other addresses reach too.`
        : `Linear ${linearRange} is physical ${physicalRange}.`,
    );
  });
  physicalX
    .domain()
    .slice(1)
    .forEach((to, i) => {
      const from = physicalX.domain()[i];
      const count = mappingsInto(from, to);
      const text = count > 1 ? [`shared ×${count}`, `×${count}`, ''] : [sizeText(to - from), ''];
      if (count)
        sketch.box(
          `frame-${from}`,
          rect(physicalX(from), physicalY, physicalX(to) - physicalX(from), STRIP),
          text,
          {
            tone: count > 1 ? 'pink' : 'physical',
            radius: 0,
            size: SMALL_SIZE,
            font: 'sans',
          },
        );
    });
  const last = x.domain().at(-1) ?? end;
  if (end < last) {
    sketch.box('unread', rect(x(end), linearY, width - x(end), STRIP), ['more…', '…', ''], {
      tone: 'warn',
      radius: 0,
      size: SMALL_SIZE,
      font: 'sans',
      action: zoom([end, last], 'Show the mappings from here on'),
    });
  }
}

function sizeText(size: number): string {
  const unit = [30, 20, 10].find((shift) => size % 2 ** shift === 0) ?? 0;
  return `${size / 2 ** unit} ${['B', 'KB', 'MB', 'GB'][unit / 10]}`;
}

/** Writes the address of each edge that has room, starting at the edge, and the last address at the end. */
function drawTicks(sketch: Sketch, id: string, scale: Scale, y: number): void {
  const look = { font: 'mono', size: SMALL_SIZE } as const;
  const edges = scale.domain();
  const lastText = formatAddress(edges[edges.length - 1] - 1);
  const limit = sketch.width - textWidth(lastText, 'mono', SMALL_SIZE) - 8;
  let free = 0;
  for (const edge of edges.slice(0, -1)) {
    const x = scale(edge);
    const end = x + 3 + textWidth(formatAddress(edge), 'mono', SMALL_SIZE);
    if (x < free || end > limit) continue;
    sketch.arrow(
      `${id}-tick-${edge}`,
      [
        { x, y: y - 9 },
        { x, y: y + 9 },
      ],
      'muted',
      { headless: true },
    );
    sketch.label(`${id}-edge-${edge}`, { x: x + 3, y }, formatAddress(edge), look);
    free = end + 8;
  }
  sketch.label(`${id}-last`, { x: sketch.width, y }, lastText, { ...look, anchor: 'end' });
}
