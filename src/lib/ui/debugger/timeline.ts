import type { TimelineMark as Mark, TimelineSpan as Span } from '../../debugger/timeline';
import { exceptionText } from '../../x86/exceptions';
import { hex16, hex8 } from '../../x86/hex';
import type { Topic } from '../lesson/topics';

/** Maps steps to places from 0 to 1 and back. */
interface TimeScale {
  placeOf(step: number): number;
  stepAt(place: number): number;
}

function lastAtMost(values: number[], value: number): number {
  let low = 0;
  for (let high = values.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * A span's width grows with the logarithm of its length. On an even scale, the loop that clears a
 * page table would leave no room for the five steps that a lesson is about.
 */
export function timeScale(spans: readonly Pick<Span, 'from'>[], furthest: number): TimeScale {
  const starts = spans.map(({ from }) => from).filter((from) => from > 0 && from < furthest);
  const steps = [...new Set([0, ...starts, Math.max(1, furthest)])];
  const edges = [0];
  for (let at = 1; at < steps.length; at++) {
    edges.push(edges[at - 1] + Math.log1p(steps[at] - steps[at - 1]));
  }
  const places = edges.map((edge) => edge / edges[edges.length - 1]);
  const across = (from: number[], to: number[], value: number): number => {
    const at = Math.min(lastAtMost(from, value), from.length - 2);
    const share = (value - from[at]) / (from[at + 1] - from[at]);
    return to[at] + Math.max(0, Math.min(1, share)) * (to[at + 1] - to[at]);
  };
  return {
    placeOf: (step) => across(steps, places, step),
    stepAt: (place) => Math.min(furthest, Math.round(across(places, steps, place))),
  };
}

const MODE_NAMES: Partial<Record<string, string>> = {
  real: 'real mode',
  v86: 'virtual-8086 mode',
  smm: 'system management mode',
};

export function describeContext(
  { mode, cpl, task }: Pick<Span, 'mode' | 'cpl' | 'task'>,
  untaught: readonly Topic[] = [],
): string {
  const protectedMode = untaught.includes('privilege')
    ? 'protected mode'
    : `protected mode · ring ${cpl}`;
  const place = MODE_NAMES[mode] ?? protectedMode;
  return task && mode !== 'real' ? `${place} · task ${hex16(task)}` : place;
}

export function describeMark({ kind, vector }: Mark): string {
  if (vector === undefined) return kind === 'edit' ? 'your edit' : 'key';
  return kind === 'exception' ? exceptionText(vector) : `interrupt ${hex8(vector)}h`;
}

interface Bar {
  left: number;
  width: number;
  /** A colour of the theme, and a label if there is room. */
  colour: string;
  label: string;
  /** One of three lines under the bar. Tasks get them in turn, in the order in which they first ran. */
  lane?: number;
}

const SHORT_NAMES: Partial<Record<string, string>> = { real: 'real', v86: 'V86', smm: 'SMM' };
const COLOURS: Partial<Record<string, string>> = { real: 'offset', v86: 'warn', smm: 'pte' };
const LETTER_WIDTH = 6.5;

/** The spans that are wide enough to draw in `pixels`. They are rounded, so most steps do not move them. */
export function barsOf(
  spans: readonly Span[],
  scale: TimeScale,
  pixels: number,
  untaught: readonly Topic[] = [],
): Bar[] {
  const tasks = [...new Set(spans.map(({ task }) => task).filter(Boolean))];
  const bars: Bar[] = [];
  let left = 0;
  for (const [index, { to, mode, cpl, task }] of spans.entries()) {
    // The first LTR names the task that was running all along.
    const next = spans.at(index + 1);
    if (task === 0 && next?.mode === mode && next.cpl === cpl) continue;
    const width = Math.round(scale.placeOf(to) * pixels) - left;
    if (width < 2) continue;
    const rings = untaught.includes('privilege') ? ['protected'] : [`ring ${cpl}`, `${cpl}`];
    const places = SHORT_NAMES[mode] ? [SHORT_NAMES[mode]] : rings;
    const named = task !== 0 && tasks.length > 1;
    const names = named
      ? [`task ${hex8(task)}, ${places[0]}`, `task ${hex8(task)}`, hex8(task)]
      : places;
    bars.push({
      left,
      width,
      colour: COLOURS[mode] ?? `ring${cpl}`,
      label: names.find((name) => name.length * LETTER_WIDTH + 6 < width) ?? '',
      lane: named ? tasks.indexOf(task) % 3 : undefined,
    });
    left += width;
  }
  return bars;
}

/** At most one mark of a kind for every few pixels. */
export function marksOf(
  marks: readonly Mark[],
  scale: TimeScale,
  pixels: number,
): (Mark & { left: number })[] {
  const placed = marks.map((mark) => ({
    ...mark,
    left: Math.floor(scale.placeOf(mark.step) * pixels),
  }));
  return [...new Map(placed.map((mark) => [`${mark.kind} ${mark.left >> 2}`, mark])).values()];
}
