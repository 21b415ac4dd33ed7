import type { PhysicalMemory } from '../memory/physical-memory';
import type { Size } from './registers';

/**
 * Everything outside the processor. The other direction is a few members of `Cpu`: the `intr`,
 * `nmiPending` and `smiPending` lines, and `stop()`.
 */
export interface Bus {
  readonly memory: PhysicalMemory;
  readPort(port: number, size: Size): number;
  writePort(port: number, size: Size, value: number): void;
  /** The acknowledge cycle: the interrupt controller answers with a vector and updates `intr`. */
  acknowledgeInterrupt(): number;
  /** The FERR# pin: an x87 error is pending, and CR0.NE leaves reporting it to the board. */
  signalFpuError(): void;
  /** Clock ticks since power-on, for the time-stamp counter. Unlike steps, they go on during HLT. */
  clock(): number;
}
