import type { IrqEvent } from '../events';
import type { Device } from './device';
import { isEndOfInterrupt, Pic } from './pic';

export const MASTER_PORT = 0x20;
export const SLAVE_PORT = 0xa0;
export const TIMER_IRQ = 0;
export const KEYBOARD_IRQ = 1;
export const CASCADE_IRQ = 2;
export const RTC_IRQ = 8;
export const FPU_IRQ = 13;
export const DISK_IRQ = 14;

/** What a controller answers when the request has gone by the time it is acknowledged. */
const SPURIOUS_LINE = 7;

/** The AT's two interrupt controllers, with the slave on line 2 of the master. */
export class PicPair implements Device {
  /** The steps at which things last happened, for each chip or IRQ. -1 is before the program. */
  state = {
    baseSetAt: [-1, -1] as readonly number[],
    maskSetAt: [-1, -1] as readonly number[],
    acknowledgedAt: new Array<number>(16).fill(-1) as readonly number[],
  };
  readonly master = new Pic();
  readonly slave = new Pic();
  /** If set, it is called for each acknowledgement and each end of interrupt. */
  listener: ((event: IrqEvent) => void) | undefined;

  constructor(private readonly processor: { intr: boolean; readonly steps: number }) {}

  registers(): IrqEvent['before'] {
    return { master: this.master.registers(), slave: this.slave.registers() };
  }

  vectorOf(irq: number): number {
    return (irq < 8 ? this.master : this.slave).state.base + (irq & 7);
  }

  setIrq(irq: number, level: boolean): void {
    (irq < 8 ? this.master : this.slave).setLine(irq & 7, level);
    this.propagate();
  }

  /** Whether a request on this line would get through to the processor now. */
  wouldPass(irq: number): boolean {
    if (irq < 8) return this.master.winner(1 << irq) === irq;
    return this.slave.winner(1 << (irq & 7)) !== undefined && this.wouldPass(CASCADE_IRQ);
  }

  /** The processor's acknowledge cycle. Returns the IRQ that it takes. */
  acknowledge(): number {
    const before = this.listener && this.registers();
    let irq = this.master.acknowledge() ?? SPURIOUS_LINE;
    if (irq === CASCADE_IRQ && !this.master.single) {
      irq = 8 + (this.slave.acknowledge() ?? SPURIOUS_LINE);
      this.master.setLine(CASCADE_IRQ, false);
    }
    this.propagate();
    this.state.acknowledgedAt = this.state.acknowledgedAt.with(irq, this.processor.steps);
    if (before) this.report('acknowledge', irq, before);
    return irq;
  }

  read(port: number): number {
    const value = this.chipAt(port).read((port & 1) === 1);
    this.propagate();
    return value;
  }

  write(port: number, value: number): void {
    const chip = this.chipAt(port);
    const before = this.listener && this.registers();
    const { inService, expects } = chip.state;
    if (port & 1 && expects <= 2) {
      const record = expects === 0 ? 'maskSetAt' : 'baseSetAt';
      this.state[record] = this.state[record].with(
        Number(chip === this.slave),
        this.processor.steps,
      );
    }
    if (port & 1) chip.writeData(value);
    else chip.writeCommand(value);
    this.propagate();
    if (before && !(port & 1) && isEndOfInterrupt(value)) {
      const ended = inService & ~chip.state.inService;
      const first = chip === this.master ? 0 : 8;
      this.report('end', ended ? first + Math.log2(ended) : undefined, before);
    }
  }

  /** Brings the cascade line and the processor's INTR pin up to date. */
  propagate(): void {
    this.master.setLine(CASCADE_IRQ, this.slave.winner() !== undefined);
    this.processor.intr = this.master.winner() !== undefined;
  }

  private chipAt(port: number): Pic {
    return port >= SLAVE_PORT ? this.slave : this.master;
  }

  private report(
    action: IrqEvent['action'],
    irq: number | undefined,
    before: IrqEvent['before'],
  ): void {
    const vector = irq === undefined ? undefined : this.vectorOf(irq);
    this.listener?.({ kind: 'irq', action, irq, vector, before, after: this.registers() });
  }
}
