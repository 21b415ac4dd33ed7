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

/** A BIOS or DOS service that ran during an observed step. */
export interface ServiceEvent {
  kind: 'service';
  vector: number;
  /** For example `INT 21h function 09h`. */
  name: string;
  /** The memory that it wrote. */
  writes: { physical: number; length: number }[];
}

export type PcEvent = IrqEvent | ServiceEvent;
