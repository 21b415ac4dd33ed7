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
const NODES: Readonly<Record<OperatingMode, { name: string; flags: string; tone: FigureTone }>> = {
  real: { name: 'Real mode', flags: 'PE = 0', tone: 'ink' },
  protected: { name: 'Protected mode', flags: 'PE = 1, VM = 0', tone: 'blue' },
  v86: { name: 'Virtual-8086 mode', flags: 'PE = 1, VM = 1', tone: 'teal' },
  smm: { name: 'SMM', flags: 'hidden', tone: 'pink' },
};
/** What leads to the next mode of the chain, and what leads back (SDM vol. 3, 2.2). */
const TRANSITIONS = [
  ['set PE', 'clear PE'],
  ['IRET, VM = 1', 'interrupt'],
] as const;
const NODE_HEIGHT = 84;

/** Draws the four modes and the transitions between them, and marks the processor's mode. */
export function drawModes(sketch: Sketch, { model }: Scene<ModesModel>, session: Session): void {
  const { from, to } = model;
  const { wide, width } = sketch;
  const nodeWidth = wide ? 170 : width - 124;
  const chain = CHAIN.map((_, i) =>
    wide
      ? rect((i * (width - nodeWidth)) / 2, 24, nodeWidth, NODE_HEIGHT)
      : rect(0, 2 + i * (NODE_HEIGHT + 56), nodeWidth, NODE_HEIGHT),
  );
  const smm = wide
    ? rect(0, NODE_HEIGHT + 94, width, NODE_HEIGHT)
    : rect(width - 68, 2, 68, chain[2].y + NODE_HEIGHT - 2);
  const places: Record<OperatingMode, Rect> = {
    real: chain[0],
    protected: chain[1],
    v86: chain[2],
    smm,
  };
  const firstLine = ({ x, y, width: w, height }: Rect): Point => ({
    x: x + w / 2,
    y: y + height / 2 - 25,
  });

  for (const mode of [...CHAIN, 'smm'] as const) {
    const { name, flags, tone } = NODES[mode];
    const at = firstLine(places[mode]);
    const paged = mode === from && mode !== 'real' && isPagingOn(session.machine.cpu);
    sketch.box(mode, places[mode], '', { tone, fill: 'area', radius: 12 });
    sketch.label(`${mode}-name`, at, mode === 'smm' && wide ? 'System management mode' : name, {
      tone,
      font: 'bold',
      size: 13,
      anchor: 'middle',
    });
    const settings = paged && mode !== 'smm' ? [flags, 'PG = 1'] : [flags];
    const detail =
      mode === 'smm' && wide ? 'hidden from the operating system' : settings.join(', ');
    sketch.label(`${mode}-flags`, { ...at, y: at.y + 18 }, detail, {
      size: SMALL_SIZE,
      anchor: 'middle',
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
  TRANSITIONS.forEach((names, i) => drawTransitions(CHAIN[i], CHAIN[i + 1], names, wide));
  for (const mode of CHAIN) drawTransitions(mode, 'smm', ['SMI', 'RSM'], !wide);

  const markerPlace = (mode: OperatingMode): Rect =>
    rect(firstLine(places[mode]).x - 26, firstLine(places[mode]).y + 33, 52, 24);
  sketch.at(0).box('cpu', markerPlace(from), 'CPU', {
    tone: 'orange',
    fill: 'strong',
    font: 'bold',
    radius: 12,
  });
  if (to !== from) sketch.at(1).change('cpu', markerPlace(to));
}
