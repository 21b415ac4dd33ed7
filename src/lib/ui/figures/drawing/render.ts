import { select } from 'd3-selection';
import { isLit } from '../../debugger/highlight';
import { createShape, updateShape } from './shape-element';
import { frameAt, type Drawing, type FrameShape } from './shapes';

/** The code that animates shapes. It is fetched apart, since a first drawing does not move. */
export type Animator = typeof import('./motion');

export interface Motion {
  readonly animator: Animator;
  /** Milliseconds for one beat. */
  readonly beat: number;
  /** Whether the hop was reached by going forward, so that its values should travel. */
  readonly arriving: boolean;
}

/** The layers from back to front. Boxes are in front, so that a moving box passes over the rest. */
const LAYERS = ['area', 'fence', 'band', 'faint', 'arrow', 'label', 'plain', 'tint', 'strong'];

function depth(shape: FrameShape): number {
  const layer = shape.kind === 'box' ? shape.fill : shape.kind;
  const isFaint = shape.pending || (shape.ghost && shape.kind === 'arrow');
  return LAYERS.indexOf(isFaint ? 'faint' : layer);
}

/** The drawings whose last change was animated. */
const inMotion = new WeakMap<SVGSVGElement, Animator>();
const depths = new WeakMap<SVGGElement, number>();

/** Makes `svg` show one hop of a drawing. With no `motion`, every shape is simply put in place. */
export function renderDrawing(
  svg: SVGSVGElement,
  drawing: Drawing,
  hop: number,
  motion?: Motion,
): void {
  const focused = document.activeElement;
  inMotion.get(svg)?.stopAnimations(svg);
  if (motion) inMotion.set(svg, motion.animator);
  else inMotion.delete(svg);
  const frame = frameAt(drawing, hop).sort((a, b) => depth(a) - depth(b));
  select(svg)
    .selectAll<SVGGElement, FrameShape>('g.shape')
    .data(frame, (shape) => `${shape.kind} ${shape.id}`)
    .join(
      // d3 then sorts the elements. If a shape that must come forward is at the end, d3 moves only
      // that one. Otherwise it moves every shape after it.
      (enter) => enter.insert(createShape, () => null),
      (update) =>
        update.each(function (shape) {
          if (depth(shape) > (depths.get(this) ?? 0)) svg.append(this);
        }),
    )
    .each(function (shape) {
      depths.set(this, depth(shape));
      if (!motion) updateShape(this, shape);
      else
        motion.animator.animateShape(
          this,
          shape,
          motion.beat,
          motion.arriving && shape.hop === hop,
        );
    });
  // An element loses the focus when it is moved in the document.
  if (focused instanceof SVGElement && svg.contains(focused))
    focused.focus({ preventScroll: true });
}

/** Highlights the shapes of a key. An outline has no key, so only its tone can highlight it. */
export function highlightShapes(svg: SVGSVGElement, key: string | undefined): void {
  select(svg)
    .selectAll<SVGGElement, FrameShape>('g.shape')
    .each(function (shape) {
      const lit = isLit(shape.key, key) || shape.tone === key;
      this.classList.toggle('lit', lit);
    });
}

/** The shape that an event happened in. */
export function shapeAt(
  target: EventTarget | null,
): { element: Element; shape: FrameShape } | undefined {
  const element = target instanceof Element ? target.closest('g.shape') : null;
  return element ? { element, shape: select<Element, FrameShape>(element).datum() } : undefined;
}
