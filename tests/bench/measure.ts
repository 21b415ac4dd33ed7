/** One measured figure. Each NAME.bench.ts exports an async default function that returns a list. */
export interface Measure {
  name: string;
  value: number;
  unit: string;
  /** The target, if there is one. */
  atMost?: number;
  atLeast?: number;
}

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Wall-clock milliseconds that `work` takes. */
export function timed(work: () => unknown) {
  const start = performance.now();
  work();
  return performance.now() - start;
}
