/** The SVG of one shape at rest. */
import { writeAttributes, writeText } from '../../shell/write-changes';
import { bandPath, headPath, shaftPath } from './paths';
import type { Box, FrameShape } from './shapes';
import { TEXT_INSET } from './sketch';
import { toneColours, type FigureTone } from './tones';

const SVG = 'http://www.w3.org/2000/svg';
const PARTS = { label: ['text'], box: ['rect', 'text'], arrow: ['path', 'path'], band: ['path'] };

export function createShape({ kind, id }: FrameShape): SVGGElement {
  const group = document.createElementNS(SVG, 'g');
  group.setAttribute('data-id', id);
  for (const part of PARTS[kind]) group.append(document.createElementNS(SVG, part));
  return group;
}

export function toneStyle(tone: FigureTone): string {
  const { colour, soft } = toneColours(tone);
  return `--tone: ${colour}; --soft: ${soft}`;
}

function classesOf(shape: FrameShape): string {
  const classes: string[] = ['shape', shape.kind];
  if ('font' in shape) classes.push(shape.font);
  if (shape.kind === 'box') classes.push(shape.fill);
  if (shape.kind === 'arrow' && shape.dashed) classes.push('dashed');
  if (shape.pending) classes.push('pending');
  else if (shape.ghost) classes.push('ghost');
  return classes.join(' ');
}

function textX({ x, anchor, width }: Box): number {
  return x + { start: TEXT_INSET, middle: width / 2, end: width - TEXT_INSET }[anchor];
}

/** Only the shapes that the pointer has visited have a tooltip to keep up to date. */
export function writeTooltip(group: Element, shape: FrameShape): void {
  const title = group.children.item(PARTS[shape.kind].length);
  if (!shape.action) return title?.remove();
  writeText(title ?? group.appendChild(document.createElementNS(SVG, 'title')), shape.action.label);
}

/** Shapes at rest have no transform, since a browser paints each transformed group by itself. */
export function updateShape(group: SVGGElement, shape: FrameShape): void {
  const { action } = shape;
  writeAttributes(group, {
    class: classesOf(shape),
    style: toneStyle(shape.tone),
    role: action ? 'button' : undefined,
    tabindex: action ? 0 : undefined,
    'aria-label': action?.label,
    opacity: undefined,
    transform: undefined,
  });
  if (group.childElementCount > PARTS[shape.kind].length) writeTooltip(group, shape);
  const first = group.children[0];
  const second = group.children[1];
  if (shape.kind === 'band') return writeAttributes(first, { d: bandPath(shape) });
  if (shape.kind === 'arrow') {
    const { points, headless } = shape;
    writeAttributes(first, {
      class: 'shaft',
      d: shaftPath(points, headless),
      'stroke-dasharray': undefined,
    });
    return writeAttributes(second, {
      class: 'head',
      d: headless ? undefined : headPath(points),
      opacity: undefined,
    });
  }
  const isBox = shape.kind === 'box';
  if (isBox) {
    const { x, y, width, height, radius } = shape;
    writeAttributes(first, { x, y, width, height, rx: radius });
  }
  const text = isBox ? second : first;
  writeText(text, shape.text);
  writeAttributes(text, {
    x: isBox ? textX(shape) : shape.x,
    y: isBox ? shape.y + shape.height / 2 : shape.y,
    dy: '0.35em',
    'font-size': shape.size,
    'text-anchor': shape.anchor,
  });
}
