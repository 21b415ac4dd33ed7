/** An axis of addresses, on which small ranges are drawn large. */
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { formatAddress, type Address } from '../../../x86/address';
import type { ShapeAction } from '../actions';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';

/** From the first address up to, and not including, the second. */
export type Range = readonly [Address, Address];
export type Scale = ScaleLinear<number, number>;

/** An axis on which each stretch between two edges gets room by the logarithm of its size. */
export function piecewiseScale(
  edges: readonly Address[],
  [from, to]: Range,
  left: number,
  right: number,
): Scale {
  const domain = [...new Set([from, to, ...edges.filter((edge) => edge > from && edge < to)])].sort(
    (a, b) => a - b,
  );
  const weights = domain.map((edge, i) =>
    i ? Math.max(3, Math.log2(edge - domain[i - 1]) - 6) : 0,
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  let before = 0;
  return scaleLinear(
    domain,
    weights.map((weight) => left + ((before += weight) / total) * (right - left)),
  ).clamp(true);
}

export const rangeText = ([from, to]: Range): string =>
  `${formatAddress(from)}–${formatAddress(to - 1)}`;
export const zoom = (
  [from, to]: Range,
  label = `Zoom to ${rangeText([from, to])}`,
): ShapeAction => ({
  kind: 'browse',
  viewport: { from, to },
  label,
});

/** Writes the address of each edge that has room, starting at the edge, and the last address at the end. */
export function drawTicks(sketch: Sketch, id: string, scale: Scale, y: number): void {
  const look = { font: 'mono', size: SMALL_SIZE } as const;
  const edges = scale.domain();
  const lastText = formatAddress(edges[edges.length - 1] - 1);
  const limit = sketch.width - textWidth(lastText, 'mono', SMALL_SIZE) - 8;
  let free = 0;
  for (const edge of edges.slice(0, -1)) {
    const x = scale(edge);
    const end = x + 3 + textWidth(formatAddress(edge), 'mono', SMALL_SIZE);
    if (x < free || end > limit) continue;
    sketch.arrow(
      `${id}-tick-${edge}`,
      [
        { x, y: y - 9 },
        { x, y: y + 9 },
      ],
      'muted',
      { headless: true },
    );
    sketch.label(`${id}-edge-${edge}`, { x: x + 3, y }, formatAddress(edge), look);
    free = end + 8;
  }
  sketch.label(`${id}-last`, { x: sketch.width, y }, lastText, { ...look, anchor: 'end' });
}
