import type { ShapeAction } from '../actions';
import type { FigureTone } from './tones';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

export type Font = 'sans' | 'bold' | 'mono';
export type Anchor = 'start' | 'middle' | 'end';

/** What every shape has. A hop is one step of a scene's narration. */
export interface ShapeBase {
  /** Shapes with the same id are one thing at different hops, so the change between them is animated. */
  readonly id: string;
  readonly tone: FigureTone;
  /** The first hop that shows the shape. `until` is the last, if it disappears again. */
  readonly hop: number;
  readonly until?: number;
  /** The order of the animation within a hop. A value reaches its box one beat after it starts to move. */
  readonly beat: number;
  /** Part of the mechanism that the processor skipped or never reached. */
  readonly ghost?: boolean;
  /** The shape has no outline before its hop, because that would reveal the outcome. */
  readonly surprise?: boolean;
  /** The shape is highlighted with the prose, source line or table row that has the same key. */
  readonly key?: string;
  readonly action?: ShapeAction;
}

/** One line of text. `y` is the middle of the line. */
export interface Label extends ShapeBase, Point {
  readonly kind: 'label';
  readonly text: string;
  readonly font: Font;
  readonly size: number;
  readonly anchor: Anchor;
  /** The text that is shown faintly until the label's hop. */
  readonly before?: string;
}

export interface Box extends ShapeBase, Rect {
  readonly kind: 'box';
  readonly text: string;
  readonly font: Font;
  readonly size: number;
  readonly anchor: Anchor;
  /** `plain` is a neighbour shown for context, `area` a backdrop, `fence` a line round other shapes. */
  readonly fill: 'tint' | 'strong' | 'plain' | 'area' | 'fence';
  readonly radius: number;
  /** When its hop comes, the box travels from this centre, or unfolds from this place. */
  readonly from?: Point | Rect;
}

export interface Arrow extends ShapeBase {
  readonly kind: 'arrow';
  readonly points: readonly Point[];
  readonly dashed?: boolean;
  readonly headless?: boolean;
  /** A value that moves along the arrow when its hop comes. */
  readonly carries?: string;
}

/** A ribbon that joins an interval of one horizontal line to an interval of another. */
export interface Band extends ShapeBase {
  readonly kind: 'band';
  readonly top: Interval;
  readonly bottom: Interval;
}

interface Interval {
  readonly y: number;
  readonly left: number;
  readonly right: number;
}

export type Shape = Label | Box | Arrow | Band;

/** Every hop of a scene, laid out for one width, in CSS pixels. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
  /** What the drawing says beyond the scene's narration, for those who cannot see it. */
  readonly transcript: readonly string[];
}

/** A shape at one hop. A pending one is only the outline of what is to come. */
export type FrameShape = Shape & { readonly pending?: boolean };

/** The shapes to show at one hop. */
export function frameAt(drawing: Drawing, hop: number): FrameShape[] {
  const frame = new Map<string, FrameShape>();
  for (const shape of drawing.shapes) {
    if (hop > (shape.until ?? Infinity)) continue;
    const latest = frame.get(shape.id);
    if (shape.hop > hop) {
      if (!shape.surprise && !latest) frame.set(shape.id, outlineOf(shape));
    } else if (!latest || latest.pending || shape.hop >= latest.hop) {
      frame.set(shape.id, shape);
    }
  }
  return [...frame.values()];
}

function outlineOf(shape: Shape): FrameShape {
  const outline = { pending: true, action: undefined, key: undefined };
  if (shape.kind === 'label') return { ...shape, ...outline, text: shape.before ?? '' };
  if (shape.kind === 'box') return { ...shape, ...outline, text: '' };
  return { ...shape, ...outline };
}
