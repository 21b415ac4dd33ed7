import type { PicRegisters } from '../events';
import type { Device } from './device';

const ICW1 = 0x10;
const ICW1_NEEDS_ICW4 = 0x01;
const ICW1_SINGLE = 0x02;
const ICW1_LEVEL_TRIGGERED = 0x08;
const ICW2_BASE = 0xf8;
const ICW4_AUTO_EOI = 0x02;
const OCW3 = 0x08;
const OCW3_READ_IN_SERVICE = 0x01;
const OCW3_SELECT_REGISTER = 0x02;
const OCW3_POLL = 0x04;
const OCW3_SPECIAL_MASK = 0x20;
const OCW3_SELECT_MASK_MODE = 0x40;
const OCW2_EOI = 0x20;
const OCW2_SPECIFIC = 0x40;
const OCW2_ROTATE = 0x80;
const OCW2_LINE = 0x07;
const POLL_FOUND = 0x80;

/** Whether a byte for the command port ends an interrupt. */
export function isEndOfInterrupt(command: number): boolean {
  return (command & (ICW1 | OCW3 | OCW2_EOI)) === OCW2_EOI;
}

/** One 8259A programmable interrupt controller. */
export class Pic implements Device {
  state = {
    base: 0,
    request: 0,
    mask: 0xff,
    inService: 0,
    /** The levels of the eight inputs, to detect edges. */
    lines: 0,
    /** The initialisation word that the data port expects next, or 0 for a mask. */
    expects: 0,
    icw1: 0,
    autoEoi: false,
    rotateOnAutoEoi: false,
    lowestPriority: 7,
    readsInService: false,
    specialMask: false,
    polled: false,
  };

  get single(): boolean {
    return (this.state.icw1 & ICW1_SINGLE) !== 0;
  }

  registers(): PicRegisters {
    const { base, request, mask, inService } = this.state;
    return { base, request, mask, inService };
  }

  setLine(line: number, level: boolean): void {
    const { state } = this;
    const bit = 1 << line;
    if (level && !(state.lines & bit)) state.request |= bit;
    if (!level) state.request &= ~bit;
    state.lines = level ? state.lines | bit : state.lines & ~bit;
  }

  /** The line of highest priority among `requests` that could interrupt now, if any. */
  winner(requests = this.state.request): number | undefined {
    const { mask, inService, specialMask } = this.state;
    const blocking = specialMask ? inService & ~mask : inService;
    const line = this.mostUrgent((requests & ~mask) | blocking);
    return line === undefined || blocking & (1 << line) ? undefined : line;
  }

  /** Puts the pending line of highest priority in service, and returns it. */
  acknowledge(): number | undefined {
    const { state } = this;
    const line = this.winner();
    if (line === undefined) return undefined;
    if (!(state.icw1 & ICW1_LEVEL_TRIGGERED)) state.request &= ~(1 << line);
    if (!state.autoEoi) state.inService |= 1 << line;
    else if (state.rotateOnAutoEoi) state.lowestPriority = line;
    return line;
  }

  read(isData: boolean): number {
    const { state } = this;
    if (state.polled) {
      state.polled = false;
      const line = this.acknowledge();
      return line === undefined ? 0 : POLL_FOUND | line;
    }
    if (isData) return state.mask;
    return state.readsInService ? state.inService : state.request;
  }

  writeCommand(value: number): void {
    if (value & ICW1) this.beginInitialisation(value);
    else if (value & OCW3) this.selectModes(value);
    else this.endOrRotate(value);
  }

  writeData(value: number): void {
    const { state } = this;
    const word = state.expects;
    if (word === 0) state.mask = value;
    if (word === 2) state.base = value & ICW2_BASE;
    if (word === 4) state.autoEoi = (value & ICW4_AUTO_EOI) !== 0;
    if (word === 2 && !this.single) state.expects = 3;
    else state.expects = (word === 2 || word === 3) && state.icw1 & ICW1_NEEDS_ICW4 ? 4 : 0;
  }

  private mostUrgent(lines: number): number | undefined {
    for (let rank = 1; lines !== 0 && rank <= 8; rank++) {
      const line = (this.state.lowestPriority + rank) & 7;
      if (lines & (1 << line)) return line;
    }
    return undefined;
  }

  private beginInitialisation(icw1: number): void {
    const { base, lines } = this.state;
    this.state = { ...new Pic().state, base, lines, icw1, mask: 0, expects: 2 };
  }

  private selectModes(ocw3: number): void {
    const { state } = this;
    state.polled = (ocw3 & OCW3_POLL) !== 0;
    if (ocw3 & OCW3_SELECT_REGISTER) state.readsInService = (ocw3 & OCW3_READ_IN_SERVICE) !== 0;
    if (ocw3 & OCW3_SELECT_MASK_MODE) state.specialMask = (ocw3 & OCW3_SPECIAL_MASK) !== 0;
  }

  private endOrRotate(ocw2: number): void {
    const { state } = this;
    if (!(ocw2 & (OCW2_EOI | OCW2_SPECIFIC))) {
      state.rotateOnAutoEoi = (ocw2 & OCW2_ROTATE) !== 0;
      return;
    }
    const line = ocw2 & OCW2_SPECIFIC ? ocw2 & OCW2_LINE : this.mostUrgent(state.inService);
    if (line === undefined) return;
    if (ocw2 & OCW2_EOI) state.inService &= ~(1 << line);
    if (ocw2 & OCW2_ROTATE) state.lowestPriority = line;
  }
}
