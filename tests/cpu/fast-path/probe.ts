/** What the instrumented copy of the processor reports to. instrument.ts inserts the calls. */

/** How often something came out each way: `[false, true]`, or `[refused, taken]`. */
export type Tally = [number, number];

export const probe = {
  /** Only a fast run that is compared with a stepped one counts. */
  isOn: false,
  /** By the number that instrument.ts gave the condition. */
  conditions: [] as Tally[],
  /** By the name of the function. */
  routes: {} as Record<string, Tally>,
};

export function noteCondition<T>(id: number, value: T): T {
  if (probe.isOn) (probe.conditions[id] ??= [0, 0])[value ? 1 : 0]++;
  return value;
}

export function noteResult<T>(name: string, refusal: unknown, value: T): T {
  if (probe.isOn) (probe.routes[name] ??= [0, 0])[value === refusal ? 0 : 1]++;
  return value;
}

/** How often each fast route was refused and taken in the compared runs of `work`. */
export function routesDuring(work: () => void) {
  probe.routes = {};
  work();
  return probe.routes;
}
