import { NEVER } from '../clock';
import { type Device, fromBcd, toBcd } from './device';

const CONTROL_BITS = 0x3f;
const CONTROL_BCD = 0x01;
const LOW_ONLY = 1;
const HIGH_ONLY = 2;
const STATUS_OUTPUT = 0x80;
const STATUS_NULL_COUNT = 0x40;

const TERMINAL_COUNT = 0;
const ONE_SHOT = 1;
const RATE_GENERATOR = 2;
export const SQUARE_WAVE = 3;
const HARDWARE_STROBE = 5;

/**
 * One counter of the 8254. It does not tick: its count and output are worked out from the tick at
 * which it started. Every `now` is in ticks of the timer's own clock.
 */
export class PitCounter implements Device {
  state = {
    control: 0x30,
    /** The count being counted down, or 0 if none has been written. */
    period: 0,
    startedAt: NEVER,
    /** A count that waits for a rising edge of the gate or, in modes 2 and 3, for the period's end. */
    nextPeriod: 0,
    nextPeriodAt: NEVER,
    gate: true,
    gateFellAt: 0,
    lowByte: undefined as number | undefined,
    readsHighNext: false,
    latchedStatus: undefined as number | undefined,
    latchedCount: [] as readonly number[],
  };

  get mode(): number {
    const mode = (this.state.control >> 1) & 7;
    return mode > HARDWARE_STROBE ? mode & 3 : mode;
  }

  setControl(control: number): void {
    this.state = {
      ...new PitCounter().state,
      gate: this.state.gate,
      control: control & CONTROL_BITS,
    };
  }

  setGate(gate: boolean, now: number): void {
    const { state } = this;
    if (gate === state.gate) return;
    this.settle(now);
    state.gate = gate;
    if (!gate) state.gateFellAt = now;
    else if (!this.periodic && !this.triggered) state.startedAt += now - state.gateFellAt;
    else if (state.nextPeriod) this.start(state.nextPeriod, now + 1);
    else if (state.period) state.startedAt = now + 1;
  }

  write(byte: number, now: number): void {
    const { state } = this;
    if (this.access === LOW_ONLY) this.load(byte, now);
    else if (this.access === HIGH_ONLY) this.load(byte << 8, now);
    else if (state.lowByte !== undefined) this.load(state.lowByte | (byte << 8), now);
    else {
      state.lowByte = byte;
      // In mode 0 the first byte stops the counter where it is, and takes the output low.
      if (this.mode === TERMINAL_COUNT) this.start(this.count(now), NEVER);
    }
  }

  read(now: number): number {
    const { state } = this;
    const { latchedStatus, latchedCount } = state;
    state.latchedStatus = undefined;
    if (latchedStatus !== undefined) return latchedStatus;
    if (latchedCount.length > 0) {
      state.latchedCount = latchedCount.slice(1);
      return latchedCount[0];
    }
    const bytes = this.countBytes(now);
    if (bytes.length === 1) return bytes[0];
    state.readsHighNext = !state.readsHighNext;
    return bytes[state.readsHighNext ? 0 : 1];
  }

  /** The count and the status have a latch each, which keeps its value until it has been read. */
  latchCount(now: number): void {
    if (this.state.latchedCount.length === 0) this.state.latchedCount = this.countBytes(now);
  }

  latchStatus(now: number): void {
    const { state } = this;
    const output = this.output(now) ? STATUS_OUTPUT : 0;
    const halfWritten = state.period !== 0 && state.lowByte !== undefined;
    const unloaded = (now < state.startedAt && !halfWritten) || state.nextPeriod !== 0;
    state.latchedStatus ??= output | (unloaded ? STATUS_NULL_COUNT : 0) | state.control;
  }

  output(now: number): boolean {
    const elapsed = this.elapsed(now);
    const { period, gate } = this.state;
    if (elapsed < 0) return this.mode !== TERMINAL_COUNT;
    if (this.mode <= ONE_SHOT) return elapsed >= period;
    if (this.mode === RATE_GENERATOR) return !gate || elapsed % period !== period - 1;
    if (this.mode === SQUARE_WAVE) return !gate || elapsed % period < period / 2;
    return elapsed !== period;
  }

  /** The first tick after `now` at which the output goes high. */
  nextRise(now: number): number {
    const elapsed = Math.max(this.elapsed(now), 0);
    const { period, startedAt } = this.state;
    if (startedAt === NEVER) return NEVER;
    if (this.periodic) return startedAt + (Math.floor(elapsed / period) + 1) * period;
    const rise = startedAt + period + (this.mode <= ONE_SHOT ? 0 : 1);
    return rise > now ? rise : NEVER;
  }

  private get access(): number {
    return this.state.control >> 4;
  }

  private get periodic(): boolean {
    return this.mode === RATE_GENERATOR || this.mode === SQUARE_WAVE;
  }

  /** Whether counting waits for a rising edge of the gate. */
  private get triggered(): boolean {
    return this.mode === ONE_SHOT || this.mode === HARDWARE_STROBE;
  }

  private get modulus(): number {
    return this.state.control & CONTROL_BCD ? 10_000 : 0x10000;
  }

  private load(written: number, now: number): void {
    const { state } = this;
    const period = (state.control & CONTROL_BCD ? fromBcd(written) : written) || this.modulus;
    state.lowByte = undefined;
    if (this.triggered) {
      state.nextPeriod = period;
    } else if (this.periodic && state.gate && now >= state.startedAt) {
      state.nextPeriodAt = this.nextRise(now);
      state.nextPeriod = period;
    } else {
      state.gateFellAt = now;
      this.start(period, now + 1);
    }
  }

  private start(period: number, startedAt: number): void {
    Object.assign(this.state, { period, startedAt, nextPeriod: 0, nextPeriodAt: NEVER });
  }

  private settle(now: number): void {
    const { state } = this;
    if (now >= state.nextPeriodAt) this.start(state.nextPeriod, state.nextPeriodAt);
  }

  private elapsed(now: number): number {
    this.settle(now);
    const { gate, gateFellAt, startedAt } = this.state;
    return (gate || this.triggered ? now : gateFellAt) - startedAt;
  }

  private count(now: number): number {
    const elapsed = Math.max(this.elapsed(now), 0);
    const { period } = this.state;
    if (period === 0) return 0;
    if (!this.periodic) return period - (elapsed % this.modulus) + this.modulus;
    if (this.mode === RATE_GENERATOR) return period - (elapsed % period);
    return (period & ~1) - 2 * ((elapsed % period) % Math.ceil(period / 2));
  }

  private countBytes(now: number): number[] {
    const count = this.count(now) % this.modulus;
    const word = this.state.control & CONTROL_BCD ? toBcd(count) : count;
    if (this.access === LOW_ONLY) return [word & 0xff];
    return this.access === HIGH_ONLY ? [word >> 8] : [word & 0xff, word >> 8];
  }
}
