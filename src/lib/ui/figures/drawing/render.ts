import { select, type BaseType, type Selection } from 'd3-selection';
import 'd3-transition';
import { isLit } from '../../machine/highlight';
import type { Action } from '../actions';

import { bandPath, headPath, shaftPath } from './paths';
import {
  frameAt,
  type Arrow,
  type Box,
  type Drawing,
  type Point,
  type Posed,
  type Rect,
} from './shapes';
import { TEXT_INSET, TEXT_SIZE } from './sketch';
import { conceptOf, toneColours, type Tone } from './tones';
import { textWidth } from './text-metrics';

type Group = Selection<SVGGElement, unknown, BaseType, unknown>;

export interface Handlers {
  act(action: Action, on: Element): void;
  point(key: string | undefined): void;
}

export interface Motion {
  /** Milliseconds for one beat. With 0 every shape is simply put in place. */
  readonly beat: number;
  /** Whether the hop was reached by going forward, so that its values should travel. */
  readonly arriving: boolean;
}

const PARTS = { label: ['text'], box: ['rect', 'text'], arrow: ['path', 'path'], band: ['path'] };

/** From the back. Boxes come last, so that one which travels passes over everything else. */
const LAYERS = ['area', 'fence', 'band', 'faint', 'arrow', 'label', 'plain', 'tint', 'strong'];

function depth(shape: Posed): number {
  const layer = shape.kind === 'box' ? shape.fill : shape.kind;
  const isFaint = shape.pending || (shape.ghost && shape.kind === 'arrow');
  return LAYERS.indexOf(isFaint ? 'faint' : layer);
}

function classesOf(shape: Posed): string {
  const classes: string[] = ['shape', shape.kind];
  if ('font' in shape) classes.push(shape.font);
  if (shape.kind === 'box') classes.push(shape.fill);
  if (shape.kind === 'arrow' && shape.dashed) classes.push('dashed');
  if (shape.pending) classes.push('pending');
  else if (shape.ghost) classes.push('ghost');
  return classes.join(' ');
}

/** Brings `svg` to one hop of a drawing. */
export function render(
  svg: SVGSVGElement,
  drawing: Drawing,
  hop: number,
  motion: Motion,
  handlers: Handlers,
): void {
  const root = select(svg);
  const focused = document.activeElement;
  root.selectAll('*').interrupt();
  root.selectAll('.traveller').remove();
  const frame = frameAt(drawing, hop).sort((a, b) => depth(a) - depth(b));
  root
    .selectAll<SVGGElement, Posed>('g.shape')
    .data(frame, (shape) => `${shape.kind} ${shape.id}`)
    .join((enter) =>
      enter.append('g').each(function (shape) {
        for (const part of PARTS[shape.kind]) select(this).append(part);
      }),
    )
    .each(function (shape) {
      const group: Group = select(this);
      if (motion.beat === 0) return placeIfChanged(this, shape, handlers);
      atRest.delete(this);
      const isNew = !this.matches('.shape');
      const was = this.matches('.shape:not(.pending)') ? geometryOf(group) : [];
      const arrives = motion.arriving && shape.hop === hop;
      const understudy = arrives && !isNew ? group.clone(true) : undefined;
      place(group, shape, handlers);
      const slid = slide(was, arrives ? shape.beat * motion.beat : 0, motion.beat);
      if (slid) understudy?.remove();
      else if (arrives) arrive(group, shape, motion.beat, understudy);
    });
  // Putting the shapes in order takes the focus from any that moves.
  if (focused instanceof SVGElement && svg.contains(focused))
    focused.focus({ preventScroll: true });
}

export function light(svg: SVGSVGElement, key: string | undefined): void {
  select(svg)
    .selectAll<SVGGElement, Posed>('g.shape')
    .classed('lit', (shape) => !shape.pending && (isLit(shape.key, key) || shape.tone === key));
}

/** What each element was last put in place as. One that has been in motion since has no entry. */
const atRest = new WeakMap<SVGGElement, string>();

/** Most shapes are the same from one instruction to the next, and touching them costs a layout. */
function placeIfChanged(element: SVGGElement, shape: Posed, handlers: Handlers): void {
  const description = JSON.stringify(shape);
  if (atRest.get(element) === description) return;
  atRest.set(element, description);
  place(select(element), shape, handlers);
}

function place(group: Group, shape: Posed, handlers: Handlers): void {
  listen(group, shape, handlers);
  group
    .attr('class', classesOf(shape))
    .attr('data-id', shape.id)
    .attr('opacity', null)
    .call(paint, shape.tone);
  if (shape.kind === 'band') {
    group.select('path').attr('d', bandPath(shape));
    return;
  }
  if (shape.kind === 'arrow') {
    const shaft = group.select('path').attr('d', shaftPath(shape.points, shape.headless));
    shaft.attr('class', 'shaft').attr('stroke-dasharray', null);
    const head = group.select('path + path').attr('class', 'head').attr('opacity', null);
    head.attr('d', shape.headless ? null : headPath(shape.points));
    return;
  }
  group.attr('transform', `translate(${shape.x},${shape.y})`);
  const text = group.select('text').text(shape.text);
  text.attr('font-size', shape.size).attr('text-anchor', shape.anchor).attr('dy', '0.35em');
  if (shape.kind === 'box') {
    const { width, height, radius } = shape;
    group.select('rect').attr('width', width).attr('height', height).attr('rx', radius);
    text.attr('x', textX(shape)).attr('y', height / 2);
  }
}

function paint(group: Group, tone: Tone): void {
  const { colour, soft } = toneColours(tone);
  group.style('--tone', colour).style('--soft', soft);
}

function textX({ anchor, width }: Box): number {
  return { start: TEXT_INSET, middle: width / 2, end: width - TEXT_INSET }[anchor];
}

function listen(group: Group, shape: Posed, { act, point }: Handlers): void {
  const { action } = shape;
  const key = shape.pending ? undefined : (shape.key ?? conceptOf(shape.tone));
  group
    .attr('role', action ? 'button' : null)
    .attr('tabindex', action ? 0 : null)
    .attr('aria-label', action?.label ?? null)
    .on('pointerenter focus', () => key && point(key))
    .on('pointerleave blur', () => key && point(undefined))
    .on('click', (event: Event) => action && act(action, event.currentTarget as Element))
    .on('keydown', (event: KeyboardEvent) => {
      if (!action || (event.key !== 'Enter' && event.key !== ' ')) return;
      event.preventDefault();
      event.stopPropagation();
      act(action, event.currentTarget as Element);
    });
  group
    .selectAll('title')
    .data(action ? [action.label] : [])
    .join('title')
    .text((label) => label);
}

type Attribute = readonly [element: Element, name: string, value: string];

/** The attributes that say where a shape is. */
function geometryOf(group: Group): Attribute[] {
  const elements = [
    ...group.nodes(),
    ...group.selectAll<Element, unknown>('rect, text, .band path').nodes(),
  ];
  return elements.flatMap((element) =>
    ['transform', 'width', 'x', 'd'].flatMap((name) => {
      const value = element.getAttribute(name);
      return value === null ? [] : [[element, name, value] as const];
    }),
  );
}

/** Lets a shape that has been put in a new place glide there from where it `was`. Says if it moves. */
function slide(was: readonly Attribute[], delay: number, duration: number): boolean {
  const changed = was.filter(([element, name, from]) => element.getAttribute(name) !== from);
  for (const [element, name, from] of changed) {
    const to = element.getAttribute(name);
    select(element).attr(name, from).transition().delay(delay).duration(duration).attr(name, to);
  }
  return changed.length > 0;
}

/** Plays a shape's entrance. The `understudy`, a copy of its old look, keeps its place until then. */
function arrive(group: Group, shape: Posed, beat: number, understudy: Group | undefined): void {
  const delay = shape.beat * beat;
  const travels = shape.kind === 'arrow' || (shape.kind === 'box' && shape.from !== undefined);
  if (understudy) {
    group.node()?.before(...understudy.nodes());
    understudy
      .classed('traveller', true)
      .attr('data-id', null)
      .attr('role', null)
      .attr('tabindex', null);
    const leaving = understudy.transition().delay(delay + (travels ? beat : 0));
    leaving
      .duration(beat / 3)
      .attr('opacity', 0)
      .remove();
  }
  const shown = group.attr('opacity', 0).transition().delay(delay);
  if (shape.kind === 'arrow') {
    shown.duration(beat / 8).attr('opacity', 1);
    runAlong(group, shape, delay, beat);
  } else if (shape.kind === 'box' && shape.from) {
    const end = group.attr('transform');
    group.attr('transform', departure(shape, shape.from));
    shown
      .duration(beat)
      .attr('transform', end)
      .attrTween('opacity', () => (t) => String(Math.min(1, t * 30)));
  } else {
    shown.duration(beat / 3).attr('opacity', 1);
  }
}

function departure(box: Box, from: Point | Rect): string {
  if (!('width' in from)) return `translate(${from.x - box.width / 2},${from.y - box.height / 2})`;
  return `translate(${from.x},${from.y}) scale(${from.width / box.width},${from.height / box.height})`;
}

/** Draws an arrow from its tail to its head, with the value that it carries riding in front. */
function runAlong(group: Group, arrow: Arrow, delay: number, beat: number): void {
  const shaft = group.select<SVGPathElement>('.shaft');
  const path = shaft.node();
  const svg = path?.ownerSVGElement;
  if (!path || !svg) return;
  const length = path.getTotalLength();
  if (!arrow.dashed && !arrow.ghost) {
    shaft
      .attr('stroke-dasharray', `0 ${length}`)
      .transition()
      .delay(delay)
      .duration(beat)
      .attr('stroke-dasharray', `${length} ${length}`);
    const head = group.select('.head').attr('opacity', 0);
    head
      .transition()
      .delay(delay + beat * 0.8)
      .duration(beat * 0.2)
      .attr('opacity', 1);
  }
  if (arrow.carries === undefined || arrow.ghost) return;
  const width = textWidth(arrow.carries, 'mono', TEXT_SIZE) + 14;
  const chip = select(svg)
    .append('g')
    .attr('class', 'traveller box strong mono')
    .attr('opacity', 0);
  paint(chip, arrow.tone);
  chip
    .append('rect')
    .attr('x', -width / 2)
    .attr('y', -10)
    .attr('width', width)
    .attr('height', 20)
    .attr('rx', 10);
  chip
    .append('text')
    .text(arrow.carries)
    .attr('font-size', TEXT_SIZE)
    .attr('text-anchor', 'middle')
    .attr('dy', '0.35em');
  chip
    .transition()
    .delay(delay)
    .duration(beat)
    .on('start', () => chip.attr('opacity', 1))
    .attrTween('transform', () => (t) => {
      const { x, y } = path.getPointAtLength(t * length);
      return `translate(${x},${y})`;
    })
    .transition()
    .duration(beat / 3)
    .attr('opacity', 0)
    .remove();
}
