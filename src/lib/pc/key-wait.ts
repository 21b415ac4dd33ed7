import { GENERAL_REGISTER_COUNT } from '../cpu/state/registers';
import type { Device } from './devices/device';
import { KEYBOARD_IRQ, RTC_IRQ, TIMER_IRQ } from './devices/pic-pair';
import { NEVER } from './clock';
import { USER_TICK } from './firmware/rom';
import type { Machine } from './machine';
import { FLAG_IF } from '../x86/eflags';

/** A loop that only polls the keyboard takes at most this many steps: it reads, tests and jumps. */
const TIGHT_LOOP_STEPS = 4;
const TIGHT_POLLS = 1000;
/**
 * After this many samples, which take 15 seconds, keys are typed even if the program is still busy.
 */
const MOST_BUSY_SAMPLES = 750;

/** Detects that a program can do nothing more until a key is pressed. */
export class KeyWait implements Device {
  state = {
    lastPoll: 0,
    registerSum: 0,
    tightPolls: 0,
    /**
     * The general registers at the last sample, and for how many samples the program has handled
     * keys.
     */
    sample: [] as readonly number[],
    busySamples: 0,
    idle: false,
  };

  constructor(private readonly machine: Machine) {}

  /** Whether IRQ 1 would reach a handler of the program's own. */
  get programHandlesKeys(): boolean {
    return this.programHandles(KEYBOARD_IRQ);
  }

  /** Whether the program has its own handler, and is idle or has been busy for MOST_BUSY_SAMPLES. */
  get expectsKeys(): boolean {
    return (this.state.idle || this.machine.cpu.activity === 'halted') && this.programHandlesKeys;
  }

  /**
   * The keyboard calls this each time that it could send a byte. A loop that only waits changes at
   * most one register. Many programs first count memory with interrupts on, and are not ready for
   * keys until that is over.
   */
  sampleActivity(): void {
    const { state } = this;
    const sample = [...this.machine.cpu.words.subarray(0, GENERAL_REGISTER_COUNT)];
    const changed = sample.filter((word, index) => word !== state.sample[index]).length;
    state.busySamples = this.programHandlesKeys ? state.busySamples + 1 : 0;
    state.idle = changed <= 1 || state.busySamples > MOST_BUSY_SAMPLES;
    state.sample = sample;
  }

  /** Notes that a service will not return until it has a key. */
  blocked(): void {
    this.machine.keyboard.noteWait();
    if (!this.machine.keyboard.hasKeys && !this.machine.keyboard.state.outputFull) {
      this.machine.waitForKey();
    }
  }

  /**
   * Notes that the program polled and found no key. The firmware took `overhead` steps of the poll.
   */
  polled(overhead: number): void {
    const { state, machine } = this;
    const { steps, words } = machine.cpu;
    let registerSum = 0;
    for (let index = 0; index < GENERAL_REGISTER_COUNT; index++)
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
    const rtcRuns = this.machine.cmos.nextEvent !== NEVER && this.programHandles(RTC_IRQ);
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
