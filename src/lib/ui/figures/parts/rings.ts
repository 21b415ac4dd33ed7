/** The four privilege levels as rings, and the levels of a comparison as tokens on them. */
import type { CheckEvent, CheckOperand } from '../../../cpu/trace';
import { centre, rect, shifted } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, type BoxOptions, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import { RING_TONES, type FigureTone } from '../drawing/tones';
import { upper } from '../scenes/phrases';

const TOKEN = 24;
/** Ring 0 is wider than the others by this much, since it may hold three tokens. */
const CORE_EXTRA = 14;
/** With this radius, a ring is just as wide as a token. */
export const LEAST_RADIUS = 4 * TOKEN + CORE_EXTRA;
/** Each level of a comparison has a spoke of its own, so that equal levels do not collide. */
const SPOKES = [180, 90, 0].map((degrees) => (degrees * Math.PI) / 180);
/** The token of IOPL is long, and so lies along its ring at the bottom. */
const HOME_SPOKES: Partial<Record<FigureTone, number>> = { cpl: 0, rpl: 1, iopl: 1 };

export function levelTone({ level }: CheckOperand): FigureTone {
  return !level || level.role === 'required' ? 'ink' : level.role;
}

/** A token has room for one short name, so the new CPL is labelled CPL. */
function tokenLabel({ id, value }: CheckOperand): string {
  if (id === 'constant') return String(value);
  return id === 'new-cpl' ? 'CPL' : id === 'caller-rpl' ? 'RPL' : upper(id);
}

export class Rings {
  private readonly band: number;

  constructor(
    private readonly sketch: Sketch,
    private readonly middle: Point,
    radius: number,
  ) {
    this.band = (radius - CORE_EXTRA) / RING_TONES.length;
  }

  draw(): void {
    for (let ring = RING_TONES.length - 1; ring >= 0; ring--) {
      const tone = RING_TONES[ring];
      this.circle(tone, ring, { tone, fill: 'area' });
      const at = shifted(this.middle, 0, -this.distanceOf(ring));
      this.sketch.label(`${tone}-name`, at, `ring ${ring}`, {
        tone,
        anchor: 'middle',
        size: SMALL_SIZE,
      });
    }
  }

  /** Marks the ring in which the code runs, and returns where. */
  drawCpl(id: string, ring: number, options: BoxOptions): Point {
    return this.token(id, 0, ring, 'CPL', { tone: 'cpl', ...options });
  }

  /** Puts each level of a comparison on its ring until the hop `until`, and returns where. */
  drawLevels(
    id: string,
    { left, relation, right }: CheckEvent,
    until: number | undefined,
    sources: Partial<Record<FigureTone, Point>>,
  ): Point[] {
    // The levels on the left pass the check if they are inside this circle.
    if (relation === '≤' && (right.level?.role === 'dpl' || right.level?.role === 'iopl'))
      this.circle(`${id}-fence`, right.value, { tone: levelTone(right), fill: 'fence', until });
    const taken = new Set<number>();
    return [...left, right].map((operand, index) => {
      const tone = levelTone(operand);
      const spoke = [HOME_SPOKES[tone] ?? 2, 0, 1, 2].find((each) => !taken.has(each)) ?? 0;
      taken.add(spoke);
      const look = { tone, until, from: sources[tone] };
      return this.token(`${id}-${index}`, spoke, operand.value, tokenLabel(operand), look);
    });
  }

  private distanceOf(ring: number): number {
    return CORE_EXTRA + (ring + 0.5) * this.band - (ring ? 0 : 3);
  }

  private circle(id: string, ring: number, options: BoxOptions): void {
    const radius = CORE_EXTRA + (ring + 1) * this.band;
    this.sketch.box(id, around(this.middle, 2 * radius, 2 * radius), '', { radius, ...options });
  }

  private token(id: string, spoke: number, ring: number, name: string, look: BoxOptions): Point {
    const [angle, distance] = [SPOKES[spoke], this.distanceOf(ring)];
    const at = shifted(this.middle, Math.cos(angle) * distance, Math.sin(angle) * distance);
    const width = Math.max(TOKEN, textWidth(name, 'mono', SMALL_SIZE) + 6);
    return centre(
      this.sketch.box(id, around(at, width, TOKEN), name, {
        fill: 'strong',
        radius: TOKEN / 2,
        size: SMALL_SIZE,
        ...look,
      }),
    );
  }
}

const around = ({ x, y }: Point, width: number, height: number): Rect =>
  rect(x - width / 2, y - height / 2, width, height);
