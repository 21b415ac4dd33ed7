/** Animates shapes from one hop to the next, with d3 transitions. */
import { select, type BaseType, type Selection } from 'd3-selection';
import 'd3-transition';
import { forgetAttributes } from '../../shell/write-changes';
import { toneStyle, updateShape } from './shape-element';
import type { Arrow, Box, FrameShape, Point, Rect } from './shapes';
import { TEXT_SIZE } from './sketch';
import { textWidth } from './text-metrics';

type Group = Selection<SVGGElement, unknown, BaseType, unknown>;

const GEOMETRY = ['x', 'y', 'width', 'd'];

/** Animates a shape to its new state. `beat` is in milliseconds, and `arrives` says that this is its hop. */
export function animateShape(
  element: SVGGElement,
  shape: FrameShape,
  beat: number,
  arrives: boolean,
): void {
  const group: Group = select(element);
  const isNew = !element.matches('.shape');
  const was = element.matches('.shape:not(.pending)') ? geometryOf(group) : [];
  const oldCopy = arrives && !isNew ? group.clone(true) : undefined;
  updateShape(element, shape);
  if (slide(was, arrives ? shape.beat * beat : 0, beat)) oldCopy?.remove();
  else if (arrives) animateEntrance(group, shape, beat, oldCopy);
}

/** Stops every animation in a drawing, and removes the elements that only the animations used. */
export function stopAnimations(svg: SVGSVGElement): void {
  const everything = select(svg).selectAll<Element, unknown>('*').interrupt();
  for (const name of GEOMETRY) everything.interrupt(name);
  for (const element of everything) forgetAttributes(element);
  select(svg).selectAll('.temporary').remove();
}

type Attribute = readonly [element: Element, name: string, value: string];

/** The attributes that say where a shape is. */
function geometryOf(group: Group): Attribute[] {
  const elements = group.selectAll<Element, unknown>('rect, text, .band path').nodes();
  return elements.flatMap((element) =>
    GEOMETRY.flatMap((name) => {
      const value = element.getAttribute(name);
      return value === null ? [] : [[element, name, value] as const];
    }),
  );
}

/** Slides a shape from where it `was` to where it has just been put. Returns whether it moves. */
function slide(was: readonly Attribute[], delay: number, duration: number): boolean {
  const changed = was.filter(([element, name, from]) => element.getAttribute(name) !== from);
  for (const [element, name, from] of changed) {
    const to = element.getAttribute(name);
    // Each attribute has a transition of its own name, or the last would cancel the others.
    const moving = select(element).attr(name, from).transition(name);
    moving.delay(delay).duration(duration).attr(name, to);
  }
  return changed.length > 0;
}

/** Makes a shape appear at its beat. `oldCopy` is a copy of its earlier state, which shows until then. */
function animateEntrance(
  group: Group,
  shape: FrameShape,
  beat: number,
  oldCopy: Group | undefined,
): void {
  const delay = shape.beat * beat;
  const travels = shape.kind === 'arrow' || (shape.kind === 'box' && shape.from !== undefined);
  if (oldCopy) {
    group.node()?.before(...oldCopy.nodes());
    oldCopy
      .classed('temporary', true)
      .attr('data-id', null)
      .attr('role', null)
      .attr('tabindex', null);
    const leaving = oldCopy.transition().delay(delay + (travels ? beat : 0));
    leaving
      .duration(beat / 3)
      .attr('opacity', 0)
      .remove();
  }
  const shown = group.attr('opacity', 0).transition().delay(delay);
  if (shape.kind === 'arrow') {
    shown.duration(beat / 8).attr('opacity', 1);
    animateArrow(group, shape, delay, beat);
  } else if (shape.kind === 'box' && shape.from) {
    group.attr('transform', startTransform(shape, shape.from));
    shown
      .duration(beat)
      .attr('transform', 'translate(0,0)')
      .attrTween('opacity', () => (t) => String(Math.min(1, t * 30)));
  } else {
    shown.duration(beat / 3).attr('opacity', 1);
  }
}

/** The transform that puts a box at the start of its movement. */
function startTransform(box: Box, from: Point | Rect): string {
  if (!('width' in from)) {
    return `translate(${from.x - box.x - box.width / 2},${from.y - box.y - box.height / 2})`;
  }
  const [across, down] = [from.width / box.width, from.height / box.height];
  return `translate(${from.x - box.x * across},${from.y - box.y * down}) scale(${across},${down})`;
}

/** Draws an arrow from its tail to its head, and moves the value that it carries along it. */
function animateArrow(group: Group, arrow: Arrow, delay: number, beat: number): void {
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
    .attr('class', 'temporary box strong mono')
    .attr('style', toneStyle(arrow.tone))
    .attr('opacity', 0);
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
