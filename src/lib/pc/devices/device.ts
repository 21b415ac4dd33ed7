/** The parts of the PC that a device can use. */
export interface Board {
  /** Virtual time, in steps. */
  readonly time: number;
  /** Drives one of the 16 interrupt request lines. */
  setIrq(irq: number, level: boolean): void;
  /** Says that a device's `nextEvent` may have changed. */
  reschedule(): void;
  /** Records the use of something that this PC lacks. */
  reportUnsupported(name: string): void;
}

/**
 * A device keeps all that changes in one flat `state`. Arrays and objects in it are replaced and
 * never altered, so a shallow copy is a snapshot.
 */
export interface Device {
  state: object;
}

/** A device that acts by itself as time passes. */
export interface TimedDevice extends Device {
  readonly nextEvent: number;
  /** Called once time has reached `nextEvent`. */
  onEvent(): void;
}

export function toBcd(value: number): number {
  return parseInt(String(value), 16);
}

export function fromBcd(bcd: number): number {
  let value = 0;
  for (let shift = 12; shift >= 0; shift -= 4) value = value * 10 + ((bcd >> shift) & 0xf);
  return value;
}
