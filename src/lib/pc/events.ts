/** What the PC's devices and firmware add to the trace of an observed step. */
import type { Address } from '../x86/address';

/** The three registers of one 8259A, with the vector of its first line. */
export interface PicRegisters {
  base: number;
  request: number;
  mask: number;
  inService: number;
}

/**
 * What an interrupt controller did during an observed step. `acknowledge` is the processor taking
 * the IRQ, and `end` is an end-of-interrupt command.
 */
export interface IrqEvent {
  kind: 'irq';
  action: 'acknowledge' | 'end';
  /** 0 to 15. Undefined for an end of interrupt with nothing in service. */
  irq: number | undefined;
  /** The vector that the controllers give this IRQ. */
  vector: number | undefined;
  before: { master: PicRegisters; slave: PicRegisters };
  after: { master: PicRegisters; slave: PicRegisters };
}

/** A BIOS or DOS service that ran during an observed step. `serviceName` gives its name. */
export interface ServiceEvent {
  kind: 'service';
  /** The interrupt vector, or `ROUTINE.reset` for the BIOS's code after a reset. */
  vector: number;
  /** The number in AH, for a service that has several functions. */
  function: number | undefined;
  /** The memory that it wrote. */
  writes: { physical: Address; length: number }[];
}

export type PcEvent = IrqEvent | ServiceEvent;
