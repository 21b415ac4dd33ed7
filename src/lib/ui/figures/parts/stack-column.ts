import { hex, hex16, hex32 } from '../../../x86/hex';
import { centre, rect } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import {
  SMALL_SIZE,
  TEXT_SIZE,
  type BoxOptions,
  type Sketch,
  type Wording,
} from '../drawing/sketch';

/** Where the first row of a column starts, below its title. */
export const ROWS_TOP = 40;
const OFFSET_WIDTH = { wide: 64, narrow: 35 };
const POINTER_WIDTH = 50;
/** What a wide column needs on its outer side, for the offsets and the stack pointer. */
export const WIDE_GUTTER = OFFSET_WIDTH.wide + POINTER_WIDTH;
export const NARROW_GUTTER = OFFSET_WIDTH.narrow;

/**
 * A stack drawn with high addresses at the top. The offsets and the stack pointer stand on its outer
 * side, which leaves the inner side free for arrows.
 */
export class StackColumn {
  constructor(
    private readonly sketch: Sketch,
    private readonly id: string,
    /** The first row. */
    private readonly place: Rect,
    private readonly outerSide: 'left' | 'right',
    private readonly pointerName: 'SP' | 'ESP',
  ) {}

  row(index: number): Rect {
    return { ...this.place, y: this.place.y + index * this.place.height };
  }

  title(name: string, detail: string): void {
    const { sketch, id, place } = this;
    const x = place.x - (sketch.wide ? 0 : NARROW_GUTTER);
    sketch.heading(id, { x, y: 8 }, name, { tone: 'stack' });
    sketch.label(`${id}-detail`, { x, y: 25 }, detail, { size: SMALL_SIZE });
  }

  /** A slot with no tone is a neighbour of the frame. One with no offset stands for several slots. */
  slot(index: number, offset: number | undefined, text: Wording, look: BoxOptions = {}): void {
    const { sketch, id } = this;
    const row = this.row(index);
    sketch.box(`${id}-slot-${index}`, row, text, {
      fill: look.tone ? 'tint' : 'plain',
      size: sketch.wide ? TEXT_SIZE : SMALL_SIZE,
      radius: 0,
      anchor: look.tone ? 'start' : 'middle',
      ...look,
    });
    if (offset === undefined) return;
    const short = offset > 0xffff ? `…${hex(offset & 0xfff, 3)}` : hex16(offset);
    const long = this.pointerName === 'SP' && offset <= 0xffff ? short : hex32(offset);
    const at = centre(this.beside(row, 0, sketch.wide ? OFFSET_WIDTH.wide : NARROW_GUTTER));
    sketch.label(`${id}-offset-${index}`, at, sketch.wide ? long : short, {
      font: 'mono',
      size: SMALL_SIZE,
      anchor: 'middle',
    });
  }

  /** Marks the slot that the stack pointer points at, or pointed at. A second call moves the mark. */
  pointer(index: number, former = false): void {
    const { sketch, id, pointerName } = this;
    const row = this.row(index);
    const look = { tone: 'stack', size: SMALL_SIZE, ghost: former } as const;
    const slim = { ...row, y: centre(row).y - 10, height: 20 };
    if (sketch.wide) {
      const text = this.outerSide === 'left' ? `${pointerName} ›` : `‹ ${pointerName}`;
      const place = this.beside(slim, OFFSET_WIDTH.wide, POINTER_WIDTH);
      sketch.box(`${id}-pointer`, place, former ? 'was' : text, {
        ...look,
        radius: 10,
        fill: 'strong',
      });
      return;
    }
    const fence = { ...look, radius: 5, fill: 'fence' } as const;
    sketch.box(`${id}-pointer`, this.beside(slim, 1, NARROW_GUTTER - 1), '', fence);
    const legend = rect(row.x + row.width - 42, 0, 34, 17);
    sketch.box(`${id}-legend`, legend, former ? 'was' : pointerName, fence);
  }

  private beside(row: Rect, gap: number, width: number): Rect {
    const x = this.outerSide === 'left' ? row.x - gap - width : row.x + row.width + gap;
    return { ...row, x, width };
  }
}
