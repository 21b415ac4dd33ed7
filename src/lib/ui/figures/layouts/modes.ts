import { isPagingOn } from '../../../cpu/inspect';
import type { OperatingMode } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { centre, rect } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import type { Scene } from '../scene';
import type { ModesModel } from '../scenes/state';

const CHAIN = ['real', 'protected', 'v86'] as const;
const NODES: Readonly<
  Record<(typeof CHAIN)[number], { name: string; base: string; flags: string; tone: FigureTone }>
> = {
  real: { name: 'Real mode', base: 'base = segment × 16', flags: 'PE = 0', tone: 'ink' },
  protected: {
    name: 'Protected mode',
    base: 'base from a descriptor',
    flags: 'PE = 1, VM = 0',
    tone: 'blue',
  },
  v86: {
    name: 'Virtual-8086 mode',
    base: 'base = segment × 16',
    flags: 'PE = 1, VM = 1',
    tone: 'teal',
  },
};
/** What leads to the next mode of the chain, and what leads back (SDM vol. 3, 2.2). */
const TRANSITIONS = [
  ['set PE', 'clear PE'],
  ['IRET, VM = 1', 'interrupt'],
] as const;
const NODE_HEIGHT = 116;
const NARROW_NODE_HEIGHT = 100;
const MARKER = { width: 52, height: 24 };
const TITLE_LOOK = { font: 'bold', size: 13, anchor: 'middle' } as const;

/**
 * Draws the modes and the transitions between them, and marks the processor's mode. System management
 * mode is folded into one line unless the processor is in it or enters it.
 */
export function drawModes(sketch: Sketch, { model }: Scene<ModesModel>, session: Session): void {
  const { from, to } = model;
  const { wide, width } = sketch;
  const withSmm = from === 'smm' || to === 'smm';
  const withFlags = sketch.shows('control-registers');
  const nodeWidth = wide ? Math.round(width * 0.235) : width - (withSmm ? 124 : 0);
  const [real, protectedMode, v86] = CHAIN.map((_, i) =>
    wide
      ? rect((i * (width - nodeWidth)) / 2, 1, nodeWidth, NODE_HEIGHT)
      : rect(0, 1 + i * (NARROW_NODE_HEIGHT + 40), nodeWidth, NARROW_NODE_HEIGHT),
  );
  const end = v86.y + v86.height;
  const smm = wide ? rect(0, end + 64, width, 84) : rect(width - 68, 1, 68, end - 1);
  const places: Record<OperatingMode, Rect> = { real, protected: protectedMode, v86, smm };
  /** The middle of line `line` of a mode's box. Line 0 holds the name, and the last one the marker. */
  const lineOf = (mode: OperatingMode, line: number): Point => {
    const { y, height } = places[mode];
    const first = mode === 'smm' ? y + height / 2 - 24 : y + height / 2 - (wide ? 36 : 34);
    return { x: centre(places[mode]).x, y: first + line * 19 };
  };

  for (const mode of CHAIN) {
    const { name, base, flags, tone } = NODES[mode];
    const paged = mode === from && sketch.shows('paging') && isPagingOn(session.machine.cpu);
    const look = { size: SMALL_SIZE, anchor: 'middle' } as const;
    sketch.box(mode, places[mode], '', { tone, fill: 'area', radius: 12 });
    sketch.label(`${mode}-name`, lineOf(mode, 0), name, { ...TITLE_LOOK, tone });
    sketch.label(`${mode}-base`, lineOf(mode, 1), base, look);
    const settings = paged ? `${flags}, PG = 1` : flags;
    if (withFlags)
      sketch.label(`${mode}-flags`, lineOf(mode, 2), settings, { ...look, font: 'mono' });
  }
  if (withSmm) {
    const [name, detail] = wide
      ? ['System management mode', 'hidden from the operating system']
      : ['SMM', 'hidden'];
    sketch.box('smm', smm, '', { tone: 'pink', fill: 'area', radius: 12 });
    sketch.label('smm-name', lineOf('smm', 0), name, { ...TITLE_LOOK, tone: 'pink' });
    sketch.label('smm-flags', lineOf('smm', 1), detail, { size: SMALL_SIZE, anchor: 'middle' });
  } else {
    const text = [
      'System management mode: an SMI enters it from any mode, and RSM returns.',
      'System management mode',
    ];
    sketch.box('smm', rect(0, end + 24, width, 28), text, {
      font: 'sans',
      fill: 'plain',
      radius: 12,
    });
  }

  /** Draws two arrows between the facing edges of two modes, each with its name on its outer side. */
  const drawTransitions = (
    a: OperatingMode,
    b: OperatingMode,
    names: readonly [string, string],
    across: boolean,
  ): void => {
    const [first, second] = [places[a], places[b]];
    names.forEach((name, back) => {
      const side = back ? 1 : -1;
      const middle = centre(first);
      const ends = across
        ? [first.x + first.width, second.x].map((x) => ({ x, y: middle.y + side * 8 }))
        : [first.y + first.height, second.y].map((y) => ({ x: middle.x + side * 8, y }));
      const [tail, head] = back ? [b, a] : [a, b];
      const halfway = { x: (ends[0].x + ends[1].x) / 2, y: (ends[0].y + ends[1].y) / 2 };
      const at = across
        ? { ...halfway, y: halfway.y + side * 12 }
        : { ...halfway, x: halfway.x + side * 8 };
      const anchor = across ? 'middle' : back ? 'start' : 'end';
      const points = back ? ends.toReversed() : ends;
      const id = `${tail}-to-${head}`;
      sketch.at(0).arrow(id, points, 'muted');
      sketch.label(`${id}-name`, at, name, { size: SMALL_SIZE, anchor });
      if (tail !== from || head !== to) return;
      sketch.at(1).arrow(id, points, 'orange');
      sketch.label(`${id}-name`, at, name, {
        size: SMALL_SIZE,
        anchor,
        tone: 'orange',
        font: 'bold',
      });
    });
  };
  TRANSITIONS.forEach((names, i) =>
    drawTransitions(CHAIN[i], CHAIN[i + 1], withFlags ? names : ['', ''], wide),
  );
  if (withSmm) for (const mode of CHAIN) drawTransitions(mode, 'smm', ['SMI', 'RSM'], !wide);

  const markerPlace = (mode: OperatingMode): Rect => {
    const { x, y } = lineOf(mode, mode === 'smm' ? 2 : 3);
    return rect(x - MARKER.width / 2, y - 5, MARKER.width, MARKER.height);
  };
  sketch.at(0).box('cpu', markerPlace(from), 'CPU', {
    tone: 'orange',
    fill: 'strong',
    font: 'bold',
    radius: 12,
  });
  if (to !== from) sketch.at(1).change('cpu', markerPlace(to));
}
