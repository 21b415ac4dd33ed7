import type { Cpu } from '../../../cpu/cpu';
import { isPagingOn } from '../../../cpu/inspect';
import { listMappings, type Mapping } from '../../../cpu/memory/mappings';
import type { Session } from '../../../debugger/session';
import { ADDRESS_SPACE, type Address } from '../../../x86/address';
import type { ShapeAction } from '../actions';
import { rect, shifted } from '../drawing/geometry';
import { STANDARD_ROOM } from '../drawing/room';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import {
  drawTicks,
  piecewiseScale,
  rangeText,
  zoom,
  type Range,
  type Scale,
} from '../parts/address-axis';
import { drawSegmentBars, placeSegment, segmentPitch, segmentsOf } from '../parts/segment-bars';
import type { Scene } from '../scene';

/** This many segments show in the standard room, and more in a taller one. */
const LEAST_SEGMENTS = 6;
const SEGMENTS_TOP = 33;
/** The column of names, to the left of a wide axis. */
const GUTTER = 134;
const STRIP = 22;
/** The height of the bands that join the two strips. */
const LEAST_BAND = 48;
const MOST_BAND = 110;
const SMALLEST_VIEW = 16;

/** Draws the segments above the linear address space, and that above physical memory. */
export function drawAddressSpaces(sketch: Sketch, _scene: Scene, session: Session): void {
  const { cpu } = session.machine;
  const { width, wide, viewport } = sketch;
  const whole: Range = [0, cpu.mode === 'real' && cpu.ds.limit <= 0xffff ? 2 << 20 : ADDRESS_SPACE];
  const view: Range = [viewport.from ?? whole[0], viewport.to ?? whole[1]];
  const pitch = segmentPitch(sketch);
  const spare = wide ? Math.max(0, sketch.roomHeight - STANDARD_ROOM.height) : 0;
  const most = LEAST_SEGMENTS + Math.floor(spare / pitch);
  const all = segmentsOf(cpu);
  const isPaged = all.length > most;
  const skipped = isPaged && (viewport.segments ?? 0) < all.length ? (viewport.segments ?? 0) : 0;
  const segments = all.slice(skipped, skipped + most).map(placeSegment);
  const { mappings, end } = listMappings(cpu, view[0], view[1], wide ? 24 : 10);
  const edges = [
    ...segments.flatMap(({ ranges, hole }) => [...ranges, ...hole].flat()),
    ...mappings.flatMap(({ linear, size }) => [linear, linear + size]),
    end,
  ];
  const x = piecewiseScale(edges, view, wide ? GUTTER : 0, width);

  drawControls(sketch, x, view, whole, isPaged ? skipped + most : undefined);
  drawSegmentBars(sketch, segments, cpu.mode === 'protected', x, SEGMENTS_TOP);
  drawMappings(sketch, cpu, mappings, x, SEGMENTS_TOP + segments.length * pitch + 6, end);
}

/** Draws the heading and the buttons in the first line. */
function drawControls(
  sketch: Sketch,
  x: Scale,
  view: Range,
  whole: Range,
  nextSegments: number | undefined,
): void {
  const { width } = sketch;
  const size = view[1] - view[0];
  const within = (from: number, length: number): Range => {
    const span = Math.min(ADDRESS_SPACE, Math.max(SMALLEST_VIEW, Math.round(length)));
    const start = Math.max(0, Math.min(Math.round(from), ADDRESS_SPACE - span));
    return [start, start + span];
  };
  const [left] = x.range();
  const [near, far] = [1, 3].map((quarter) => x.invert(left + (quarter * (width - left)) / 4));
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
    sketch.box('more', rect(72, 1, 44, 24), 'more', { font: 'sans', action });
  }
  buttons.forEach(([sign, action], i) =>
    sketch.box(`zoom-${i}`, rect(width - (buttons.length - i) * 32 + 4, 1, 28, 24), sign, {
      font: 'sans',
      action,
    }),
  );
}

function drawMappings(
  sketch: Sketch,
  cpu: Cpu,
  mappings: readonly Mapping[],
  x: Scale,
  y: number,
  end: Address,
): void {
  const { wide, width, roomHeight } = sketch;
  const [left] = x.range();
  const linearY = y + (wide ? 20 : 36);
  const bandHeight = wide ? roomHeight - linearY - 2 * STRIP - 24 : 0;
  const physicalY = linearY + STRIP + Math.max(LEAST_BAND, Math.min(MOST_BAND, bandHeight));
  const frames = mappings.map(({ physical, size }): Range => [physical, physical + size]);
  const extent: Range = frames.length
    ? [Math.min(...frames.flat()), Math.max(...frames.flat())]
    : [0, cpu.memory.size];
  const physicalX = piecewiseScale(frames.flat(), extent, left, width);

  const linearHeading = { x: 0, y: wide ? linearY + STRIP / 2 : y + 6 };
  sketch.heading('linear', linearHeading, 'Linear addresses', { tone: 'linear' });
  if (sketch.shows('paging') && !isPagingOn(cpu)) {
    const at = wide ? shifted(linearHeading, 0, 17) : shifted(linearHeading, 116);
    sketch.label('no-paging', at, 'paging is off', { size: SMALL_SIZE });
  }
  const strip = { fill: 'area', radius: 0 } as const;
  sketch.box('linear', rect(left, linearY, width - left, STRIP), '', strip);
  sketch.box('physical', rect(left, physicalY, width - left, STRIP), '', strip);
  drawTicks(sketch, 'linear', x, linearY - 9);
  drawTicks(sketch, 'physical', physicalX, physicalY + STRIP + 10);
  const physicalHeading = { x: 0, y: physicalY + (wide ? STRIP / 2 : STRIP + 30) };
  sketch.heading('physical', physicalHeading, 'Physical memory', { tone: 'physical' });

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
