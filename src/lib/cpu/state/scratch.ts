import { SegmentRegister } from './segment-register';
import { TableEntry } from './table-entry';
import type { InterruptCause } from '../trace';

/** Working storage for one segment load or transfer. Nothing in it outlasts a step. */
export class Scratch {
  /** What an instruction or vector names first: a far pointer's target, or a gate of the IDT. */
  readonly target = new TableEntry();
  /** The code segment that a gate, a return or a TSS leads to. */
  readonly code = new TableEntry();
  readonly stack = new TableEntry();
  /** A data segment, an LDT or a TSS. */
  readonly other = new TableEntry();
  /** An inner ring's stack, which is written before SS is loaded. */
  readonly innerStack: SegmentRegister;

  /** The interrupt or exception that is being delivered. */
  cause: InterruptCause | null = null;
  vector = 0;

  constructor(clock: { readonly steps: number }) {
    this.innerStack = new SegmentRegister('ss', clock);
  }
}
