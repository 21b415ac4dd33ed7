import { NEVER, ticksAt, timeOfTick } from '../clock';
import type { Board, TimedDevice } from './device';
import { TIMER_IRQ } from './pic-pair';
import { PitCounter, SQUARE_WAVE } from './pit-counter';

const PIT_HERTZ = 1_193_182;
export const PIT_PORT = 0x40;
export const PIT_CONTROL_PORT = 0x43;
export const SYSTEM_CONTROL_PORT = 0x61;

const READ_BACK = 3;
const READ_BACK_NO_COUNT = 0x20;
const READ_BACK_NO_STATUS = 0x10;
const ACCESS_BITS = 0x30;

const SPEAKER_GATE = 0x01;
const SPEAKER_DATA = 0x02;
const WRITABLE_BITS = 0x0f;
const REFRESH_TOGGLE = 0x10;
const SPEAKER_OUTPUT = 0x20;
/** Memory refresh flips its bit every 15 µs, and delay loops count the flips. */
const REFRESH_TICKS = 18;
const TONES_KEPT = 256;

/** The speaker started a tone, or fell silent (0 Hz). */
export interface SpeakerTone {
  step: number;
  seconds: number;
  hertz: number;
}

/** The 8254 timer, with port 61h, which wires counter 2 to the speaker. */
export class Pit implements TimedDevice {
  readonly counters = [new PitCounter(), new PitCounter(), new PitCounter()];
  state = { systemControl: 0, nextEvent: NEVER, tones: [] as readonly SpeakerTone[] };

  constructor(
    private readonly board: Board,
    private readonly moment: () => Omit<SpeakerTone, 'hertz'>,
  ) {
    this.counters[2].setGate(false, 0);
  }

  get nextEvent(): number {
    return this.state.nextEvent;
  }

  /** The pitch of the speaker, while it sounds. */
  get tone(): number | undefined {
    const { mode, state } = this.counters[2];
    const wired = SPEAKER_GATE | SPEAKER_DATA;
    const period = state.nextPeriod || state.period;
    const sounds = (this.state.systemControl & wired) === wired && mode === SQUARE_WAVE && period;
    return sounds ? PIT_HERTZ / period : undefined;
  }

  onEvent(): void {
    this.board.setIrq(TIMER_IRQ, false);
    this.board.setIrq(TIMER_IRQ, true);
    this.schedule();
  }

  read(port: number): number {
    const { now } = this;
    if (port === PIT_CONTROL_PORT) return 0;
    if (port !== SYSTEM_CONTROL_PORT) return this.counters[port - PIT_PORT].read(now);
    const refresh = Math.floor(now / REFRESH_TICKS) % 2 ? REFRESH_TOGGLE : 0;
    return this.state.systemControl | refresh | (this.counters[2].output(now) ? SPEAKER_OUTPUT : 0);
  }

  write(port: number, value: number): void {
    if (port === SYSTEM_CONTROL_PORT) {
      this.state.systemControl = value & WRITABLE_BITS;
      this.counters[2].setGate((value & SPEAKER_GATE) !== 0, this.now);
    } else {
      if (port === PIT_CONTROL_PORT) this.control(value);
      else this.counters[port - PIT_PORT].write(value, this.now);
      this.schedule();
    }
    this.noteTone();
  }

  private get now(): number {
    return ticksAt(this.board.time, PIT_HERTZ);
  }

  private control(value: number): void {
    const selected = value >> 6;
    if (selected === READ_BACK) {
      for (const counter of this.counters.filter((_, index) => value & (2 << index))) {
        if (!(value & READ_BACK_NO_COUNT)) counter.latchCount(this.now);
        if (!(value & READ_BACK_NO_STATUS)) counter.latchStatus(this.now);
      }
    } else if (value & ACCESS_BITS) {
      this.counters[selected].setControl(value);
      if (selected === 0 && !this.counters[0].output(this.now)) this.board.setIrq(TIMER_IRQ, false);
    } else {
      this.counters[selected].latchCount(this.now);
    }
  }

  private schedule(): void {
    const nextEvent = timeOfTick(this.counters[0].nextRise(this.now), PIT_HERTZ);
    if (nextEvent === this.state.nextEvent) return;
    this.state.nextEvent = nextEvent;
    this.board.reschedule();
  }

  private noteTone(): void {
    const hertz = this.tone ?? 0;
    const { tones } = this.state;
    if (hertz === (tones.at(-1)?.hertz ?? 0)) return;
    this.state.tones = [...tones.slice(1 - TONES_KEPT), { ...this.moment(), hertz }];
  }
}
