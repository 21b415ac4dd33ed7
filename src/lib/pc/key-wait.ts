import type { Device } from './devices/device';
import { KEYBOARD_IRQ, RTC_IRQ, TIMER_IRQ } from './devices/pic-pair';
import type { Machine } from './machine';
import { FLAG_IF } from '../x86/eflags';

/** Room to read, test and jump, and for nothing else. */
const TIGHT_LOOP_STEPS = 4;
const TIGHT_POLLS = 1000;
const USER_TICK = 0x1c;

/** Tells when a program can do nothing more until somebody types. */
export class KeyWait implements Device {
  state = { lastPoll: 0, registerSum: 0, tightPolls: 0 };

  constructor(private readonly machine: Machine) {}

  /** Whether IRQ 1 would reach a handler of the program's own. */
  get programHandlesKeys(): boolean {
    return this.programHandles(KEYBOARD_IRQ);
  }

  /** A service will not return until it has a key. */
  blocked(): void {
    this.machine.keyboard.noteWait();
    if (!this.machine.keyboard.hasKeys && !this.machine.keyboard.state.outputFull) {
      this.machine.waitForKey();
    }
  }

  /** The program looked for a key and found none. Looking took `overhead` steps of the firmware. */
  polled(overhead: number): void {
    const { state, machine } = this;
    const { steps, words } = machine.cpu;
    let registerSum = 0;
    for (let index = 0; index < 8; index++)
      registerSum = (Math.imul(registerSum, 31) + words[index]) | 0;
    const tight = steps - state.lastPoll <= TIGHT_LOOP_STEPS + overhead;
    state.tightPolls = tight && registerSum === state.registerSum ? state.tightPolls + 1 : 0;
    state.lastPoll = steps;
    state.registerSum = registerSum;
    if (state.tightPolls < TIGHT_POLLS || machine.keyboard.hasKeys) return;
    state.tightPolls = 0;
    if (!this.programKeepsTime) machine.waitForKey();
  }

  private get programKeepsTime(): boolean {
    const hooksTick = this.arrives(TIMER_IRQ) && !this.machine.firmware.handles(USER_TICK);
    const rtcRuns = this.machine.cmos.nextEvent !== Infinity && this.programHandles(RTC_IRQ);
    return hooksTick || rtcRuns || this.programHandles(TIMER_IRQ);
  }

  private arrives(irq: number): boolean {
    const { cpu, pics } = this.machine;
    return (cpu.systemFlags & FLAG_IF) !== 0 && pics.wouldPass(irq);
  }

  private programHandles(irq: number): boolean {
    const { firmware, pics } = this.machine;
    return this.arrives(irq) && !firmware.handles(pics.vectorOf(irq));
  }
}
