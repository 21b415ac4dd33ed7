import type { Topic } from '../../lesson/topics';
import type { Viewport } from '../actions';
import { rect, sliceOf, splitWidth } from './geometry';
import { STANDARD_ROOM, WIDE } from './room';
import type { Arrow, Band, Box, Drawing, Label, Point, Rect, Shape, ShapeBase } from './shapes';
import type { FigureTone } from './tones';
import { firstThatFits, textWidth } from './text-metrics';

export const CELL_HEIGHT = 26;
export const ROW_HEIGHT = 21;
export const TEXT_SIZE = 12;
export const SMALL_SIZE = 11;
export const TEXT_INSET = 7;
const LABEL_LOOK = { font: 'sans', size: TEXT_SIZE, anchor: 'start', tone: 'muted' } as const;

/** Text, or wordings of it from the longest to the shortest, of which the first to fit is drawn. */
export type Wording = string | readonly string[];

export type ShapeOptions<S> = Partial<Omit<S, 'kind' | 'id' | 'text'>>;
export type BoxOptions = ShapeOptions<Box>;

/** One field of a row of fields: its name above, its value inside. */
export interface SketchCell extends BoxOptions {
  readonly id: string;
  readonly name?: Wording;
  readonly text: Wording;
  /** The field is left out while the lesson has not taught this. */
  readonly topic?: Topic;
}

export interface SketchRow extends BoxOptions {
  readonly text: Wording;
  readonly chosen?: boolean;
  /** The text to draw instead while the lesson has not taught a topic. */
  readonly simpler?: { readonly topic: Topic; readonly text: Wording };
}

/**
 * Builds a drawing. A layout calls its methods to add shapes, and each shape gets the current hop.
 * The common shapes are merged with `Object.assign`, which V8 runs faster than several spreads.
 */
export class Sketch {
  readonly wide: boolean;
  private readonly shapes: Shape[] = [];
  private readonly transcript: string[] = [];
  private timing: Pick<ShapeBase, 'hop' | 'ghost' | 'surprise'> & { beat: number } = {
    hop: 0,
    beat: 0,
  };

  constructor(
    readonly width: number,
    readonly viewport: Viewport = {},
    /** What the lesson has not taught yet. A layout neither draws nor names these parts. */
    readonly untaught: readonly Topic[] = [],
    /** A drawing that is taller than this has to scroll. A layout may use spare height to show more. */
    readonly roomHeight: number = STANDARD_ROOM.height,
  ) {
    this.wide = width >= WIDE;
  }

  /** Whether the lesson has taught a topic. What belongs to no topic is always shown. */
  shows(topic: Topic | undefined): boolean {
    return !topic || !this.untaught.includes(topic);
  }

  /** What is drawn from now on appears at this hop. */
  at(hop: number, flags: Pick<ShapeBase, 'ghost' | 'surprise'> = {}): this {
    this.timing = { hop, beat: 0, ...flags };
    return this;
  }

  /** What is drawn from now on appears one beat later, when the earlier shapes have stopped moving. */
  next(): this {
    this.timing.beat++;
    return this;
  }

  label(id: string, at: Point, text: string, options: ShapeOptions<Label> = {}): void {
    const { x, y } = at;
    this.shapes.push(
      Object.assign({ kind: 'label', id, x, y, text } as const, LABEL_LOOK, this.timing, options),
    );
  }

  /** Names a stage. If `text` holds a value, give the name alone as `before`: it shows until the stage's hop. */
  heading(id: string, at: Point, text: string, options: ShapeOptions<Label>): void {
    this.label(`${id}-heading`, at, text, { font: 'bold', before: text, ...options });
  }

  box(id: string, place: Rect, wording: Wording, options: BoxOptions = {}): Rect {
    const { font = 'mono', size = TEXT_SIZE, anchor = 'middle' } = options;
    const room = place.width - (anchor === 'middle' ? 10 : TEXT_INSET + 4);
    const text = firstThatFits(wording, room, font, size);
    const box = {
      kind: 'box',
      id,
      text,
      font,
      size,
      anchor,
      fill: 'tint',
      radius: 4,
      tone: 'ink',
    } as const;
    this.shapes.push(Object.assign(box, this.timing, options, place));
    return place;
  }

  /** Draws a box again from the current hop on, moved, relabelled or recoloured. */
  change(id: string, { text, ...changes }: BoxOptions & { text?: Wording }): void {
    const earlier = this.shapes.findLast((shape) => shape.id === id);
    if (earlier?.kind !== 'box') return;
    const fitted = firstThatFits(
      text ?? earlier.text,
      earlier.width - 4,
      earlier.font,
      earlier.size,
    );
    this.shapes.push({ ...earlier, text: fitted, from: undefined, ...this.timing, ...changes });
  }

  /** Ticks or crosses a field drawn by `fields`, from the current hop on. */
  mark(id: string, passed: boolean): void {
    if (!passed) this.change(id, { tone: 'fail', fill: 'strong' });
    const name = this.shapes.find((shape) => shape.id === `${id}-name`);
    if (name?.kind !== 'label') return;
    const text = `${name.text}${passed ? '✓' : '✗'}`;
    this.shapes.push({ ...name, text, tone: passed ? name.tone : 'fail', ...this.timing });
  }

  /**
   * Draws a value as a row of fields, with their names in the line above `place`. The width is divided
   * in proportion to what each text needs. If `from` is a rectangle, each field moves in from its own
   * slice of it. Returns the places of the fields that are shown.
   */
  fields(id: string, place: Rect, all: readonly SketchCell[], options: BoxOptions = {}): Rect[] {
    const cells = all.filter(({ topic }) => this.shows(topic));
    const shortest = (wording: Wording = ''): string =>
      firstThatFits(wording, 0, 'mono', TEXT_SIZE);
    const needs = cells.map(
      ({ name, text }) =>
        Math.max(
          textWidth(shortest(name), 'sans', SMALL_SIZE) + 2,
          textWidth(shortest(text), 'mono', TEXT_SIZE),
          14,
        ) + 8,
    );
    let x = place.x;
    return splitWidth(place.width, needs).map((width, index) => {
      const { id: cellId, name, text, ...own } = cells[index];
      const cell = rect(x, place.y, width, place.height);
      const from =
        options.from && 'width' in options.from ? sliceOf(options.from, cell, place) : options.from;
      const look: BoxOptions = Object.assign({ radius: 0 }, options, { from }, own);
      x += width;
      if (name) {
        const above = { x: cell.x + width / 2, y: cell.y - 9 };
        const caption = firstThatFits(name, width - 12, 'sans', SMALL_SIZE);
        const { tone, key, until } = look;
        const style = {
          tone,
          key,
          until,
          size: SMALL_SIZE,
          anchor: 'middle',
          before: caption,
        } as const;
        this.label(`${id}-${cellId}-name`, above, caption, style);
      }
      return this.box(`${id}-${cellId}`, cell, text, look);
    });
  }

  /** An excerpt of a table, with the chosen rows in the table's colour. */
  table(
    id: string,
    at: Point,
    width: number,
    rows: readonly SketchRow[],
    tone: FigureTone,
  ): Rect[] {
    return rows.map(({ text, chosen, simpler, ...own }, index) =>
      this.box(
        `${id}-${index}`,
        rect(at.x, at.y + index * ROW_HEIGHT, width, ROW_HEIGHT),
        simpler && !this.shows(simpler.topic) ? simpler.text : text,
        {
          tone,
          anchor: 'start',
          radius: 0,
          fill: chosen ? 'tint' : 'plain',
          // The row is coloured once the index has reached it.
          beat: this.timing.beat + Number(Boolean(chosen)),
          ...own,
        },
      ),
    );
  }

  arrow(
    id: string,
    points: readonly Point[],
    tone: FigureTone,
    options: ShapeOptions<Arrow> = {},
  ): void {
    this.shapes.push({ kind: 'arrow', id, points, tone, ...this.timing, ...options });
  }

  band(id: string, ends: Pick<Band, 'top' | 'bottom'>, tone: FigureTone, key?: string): void {
    this.shapes.push({ kind: 'band', id, ...ends, tone, key, ...this.timing });
  }

  /** Adds a sentence to the text equivalent. */
  say(sentence: string): void {
    this.transcript.push(sentence);
  }

  finish(): Drawing {
    const height = Math.ceil(Math.max(0, ...this.shapes.map(lowestPoint))) + 2;
    return { width: this.width, height, shapes: this.shapes, transcript: this.transcript };
  }
}

function lowestPoint(shape: Shape): number {
  switch (shape.kind) {
    case 'label':
      return shape.y + shape.size * 0.7;
    case 'box':
      return shape.y + shape.height;
    case 'arrow':
      return Math.max(...shape.points.map(({ y }) => y));
    case 'band':
      return shape.bottom.y;
  }
}
