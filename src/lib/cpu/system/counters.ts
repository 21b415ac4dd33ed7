/**
 * The P6's two performance counters (SDM vol. 3, "Performance Monitoring, P6 Family"). Nothing is
 * counted as it happens: a counter is brought up to date when it is read or the CPL changes.
 */
import type { CpuState } from '../state/cpu-state';

const SELECT_EVENT = 0xff;
const SELECT_OUTER_RINGS = 1 << 16;
const SELECT_RING_0 = 1 << 17;
/** In the first selector only; it starts both counters. */
const SELECT_ENABLE = 1 << 22;

const CLOCKS_NOT_HALTED = 0x79;
const INSTRUCTIONS_RETIRED = 0xc0;
const HARDWARE_INTERRUPTS = 0xc8;
const COUNTER_RANGE = 2 ** 40;

/** Adds to each running counter what `amount` gives for its event. */
function advance(cpu: CpuState, amount: (event: number, steps: number) => number): void {
  const ring = cpu.cpl === 0 ? SELECT_RING_0 : SELECT_OUTER_RINGS;
  cpu.counters = cpu.counters.map(({ select, count, since }) => {
    const added =
      cpu.counting && select & ring ? amount(select & SELECT_EVENT, cpu.steps - since) : 0;
    return { select, count: (count + added + COUNTER_RANGE) % COUNTER_RANGE, since: cpu.steps };
  });
}

export function settleCounters(cpu: CpuState): void {
  advance(cpu, (event, steps) =>
    event === CLOCKS_NOT_HALTED || event === INSTRUCTIONS_RETIRED ? steps : 0,
  );
}

/** A step that delivered a fault or a hardware interrupt retired no instruction. */
export function countInterruption(cpu: CpuState, isHardware: boolean): void {
  settleCounters(cpu);
  advance(cpu, (event) =>
    event === INSTRUCTIONS_RETIRED ? -1 : Number(isHardware && event === HARDWARE_INTERRUPTS),
  );
}

export function readCounter(cpu: CpuState, index: number): number {
  settleCounters(cpu);
  return cpu.counters[index].count;
}

/** Takes 32 bits and extends their sign to the counter's 40. */
export function writeCounter(cpu: CpuState, index: number, value: number): void {
  settleCounters(cpu);
  const count = ((value | 0) + COUNTER_RANGE) % COUNTER_RANGE;
  cpu.counters = cpu.counters.with(index, { ...cpu.counters[index], count });
}

export function selectEvent(cpu: CpuState, index: number, select: number): void {
  settleCounters(cpu);
  cpu.counters = cpu.counters.with(index, { ...cpu.counters[index], select });
  cpu.counting = (cpu.counters[0].select & SELECT_ENABLE) !== 0;
}
