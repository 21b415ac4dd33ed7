import type { Bus } from '../cpu/state/bus';
import { Cpu } from '../cpu/cpu';
import { codeAddress } from '../cpu/inspect';
import { MEMORY_SIZE, type MemorySnapshot, PhysicalMemory } from '../cpu/memory/physical-memory';
import type { Size } from '../cpu/state/registers';
import { isAwake } from '../cpu/interrupts/pending-events';
import type { CpuSnapshot } from '../cpu/state/snapshot';
import type { Address } from '../x86/address';
import { type CodePage, glyphOf } from '../x86/code-pages';
import { FLAG_IF } from '../x86/eflags';
import type { Image } from '../x86/image';
import { NEVER, STEPS_PER_SECOND } from './clock';
import { Ata } from './devices/ata';
import { Cmos } from './devices/cmos';
import { DebugConsole } from './devices/debug-console';
import type { Board, Device, TimedDevice } from './devices/device';
import { Disk } from './devices/disk';
import { Keyboard } from './devices/keyboard';
import { keystrokesOf } from './devices/keys';
import { FPU_IRQ, KEYBOARD_IRQ, PicPair, RTC_IRQ, TIMER_IRQ } from './devices/pic-pair';
import { Pit, type SpeakerTone } from './devices/pit';
import { COLUMNS, type TextCursor, ROWS, START_ADDRESS, TEXT_MEMORY, Video } from './devices/video';
import type { PcEvent } from './events';
import { Firmware } from './firmware/firmware';
import { resumesAfterReset } from './firmware/start-up';
import { KeyWait } from './key-wait';
import { loadImage } from './loaders';
import { Ports } from './ports';
import { ViolationLog, type ViolationLogSnapshot } from './violation-log';

/** How a run ended. After `waiting-for-key`, a key lets the machine go on. */
export type MachineEnd = 'exit' | 'halt' | 'shutdown' | 'waiting-for-key';

export interface MachineOptions {
  /** Text that is typed as the program asks for keys. `keystrokesOf` gives its syntax. */
  keys?: string;
  /** The ATA disk, which is also BIOS drive 80h. Without one, a boot image is there too. */
  disk?: Uint8Array;
  codePage?: CodePage;
  /** Where DOS puts the program's PSP. */
  pspSegment?: number;
  /** Goes on past the checks that DOSBox skips, and lists them. */
  lenient?: boolean;
}

/** For our own code that makes many machines in a row. It is not part of the library. */
export interface Recycling {
  /**
   * A machine whose memory the new one takes over, which is far faster than allocating it. That
   * machine must not be run or read again, but its snapshots stay valid.
   */
  recycle?: Machine;
}

/** Bytes of the image that the loader or the BIOS put into memory. */
export interface Load {
  physical: Address;
  offset: number;
  length: number;
}

/** Something that the program asked for and this PC lacks, with the step of its first use. */
export interface Unsupported {
  name: string;
  step: number;
}

/** Two machines in the same state give equal snapshots, however they got there. */
export interface MachineSnapshot {
  readonly cpu: CpuSnapshot;
  readonly memory: MemorySnapshot;
  readonly devices: readonly object[];
  readonly violations: ViolationLogSnapshot | undefined;
}

const UNSUPPORTED_KEPT = 100;
const LOADS_KEPT = 256;
/** This is more than a day of the clock's once-a-second events, so any alarm has rung by then. */
const LONGEST_SLEEP_EVENTS = 100_000;

/** A PC/AT around the processor, with a program loaded and ready for its first step. */
export class Machine implements Bus, Board, Device {
  state = {
    end: undefined as MachineEnd | undefined,
    exitCode: undefined as number | undefined,
    /** The time skipped by HLT and by the BIOS's wait. */
    idleTime: 0,
    resetRequested: false,
    nmiLatched: false,
    loads: [] as readonly Load[],
    unsupported: [] as readonly Unsupported[],
  };

  readonly memory: PhysicalMemory;
  readonly cpu: Cpu;
  readonly pics: PicPair;
  readonly pit: Pit = new Pit(this, () => ({ step: this.cpu.steps, seconds: this.seconds }));
  readonly cmos: Cmos;
  readonly video: Video = new Video(this);
  readonly debugConsole: DebugConsole = new DebugConsole(this);
  readonly firmware: Firmware = new Firmware(this);
  readonly keyWait: KeyWait = new KeyWait(this);
  readonly keyboard: Keyboard;
  readonly floppy: Disk | undefined;
  readonly hardDisk: Disk | undefined;
  readonly ata: Ata;
  /** Only a lenient machine has one. */
  readonly violationLog: ViolationLog | undefined;
  codePage: CodePage;
  /** While this is an array, steps append what the devices and the firmware did. */
  events: PcEvent[] | null = null;
  /** Is told whenever the BIOS has put more of the image into memory. It may call `stop()`. */
  loadListener: (() => void) | undefined;

  readonly ports: Ports;
  private readonly devices: Device[];
  private readonly timed: TimedDevice[];
  private stopRequested = false;

  /** Throws a `LoadError` for a file that cannot run, and a `RangeError` for keys that cannot be typed. */
  constructor(
    readonly image: Image,
    options: MachineOptions & Recycling = {},
  ) {
    this.memory = new PhysicalMemory(MEMORY_SIZE, options.recycle?.memory);
    this.cpu = new Cpu(this);
    this.pics = new PicPair(this.cpu);
    this.keyboard = new Keyboard(this, {
      memory: this.memory,
      reset: () => this.requestReset(),
      program: this.keyWait,
    });
    const bootImage = image.kind === 'boot' ? image.bytes : undefined;
    const diskImage = options.disk ?? bootImage;
    this.floppy = bootImage && Disk.floppy(bootImage);
    this.hardDisk = diskImage && Disk.hard(diskImage);
    this.ata = new Ata(this, this.hardDisk);
    this.cmos = new Cmos(this, this.hardDisk?.geometry);
    this.timed = [this.pit, this.cmos, this.keyboard];
    this.codePage = options.codePage ?? 'cp437';
    if (options.lenient) this.cpu.leniency = this.violationLog = new ViolationLog(this.cpu);
    this.ports = new Ports(this);
    this.devices = [
      ...[this, this.firmware, this.keyWait, this.video, this.debugConsole, this.ata],
      ...[this.pics, this.pics.master, this.pics.slave, ...this.timed, ...this.pit.counters],
      ...[this.floppy, this.hardDisk].filter((disk) => disk !== undefined),
    ];
    loadImage(this, options.pspSegment);
    this.keyboard.script(keystrokesOf(options.keys ?? ''));
  }

  get end(): MachineEnd | undefined {
    return this.state.end;
  }

  get exitCode(): number | undefined {
    return this.state.exitCode;
  }

  get time(): number {
    return this.cpu.steps + this.state.idleTime;
  }

  get seconds(): number {
    return this.time / STEPS_PER_SECOND;
  }

  get debugOutput(): string {
    return this.debugConsole.text;
  }

  get unsupported(): readonly Unsupported[] {
    return this.state.unsupported;
  }

  /** The speaker's pitch in hertz, while it sounds. */
  get tone(): number | undefined {
    return this.pit.tone;
  }

  /** The latest changes of the speaker's pitch. */
  get tones(): readonly SpeakerTone[] {
    return this.pit.state.tones;
  }

  /** The physical address of the next instruction, if its page is mapped. */
  get codeAddress(): Address | undefined {
    return codeAddress(this.cpu) ?? undefined;
  }

  /** A copy of what the screen shows: a character and an attribute for each cell. */
  screenCells(): Uint8Array {
    const start = TEXT_MEMORY + this.video.word(START_ADDRESS) * 2;
    return this.memory.bytes.slice(start, start + ROWS * COLUMNS * 2);
  }

  screen(): string[] {
    const characters = this.screenCells().filter((_, index) => index % 2 === 0);
    const glyphs = [...characters].map((byte) => glyphOf(byte, this.codePage)).join('');
    return Array.from({ length: ROWS }, (_, row) => glyphs.substr(row * COLUMNS, COLUMNS));
  }

  cursor(): TextCursor {
    return this.video.cursor();
  }

  /**
   * Takes up to `maxSteps` steps, and none once virtual time has reached `untilTime`. How a run is
   * cut into calls makes no difference to it.
   */
  run(maxSteps: number, untilTime = NEVER): 'steps' | 'stopped' | 'end' {
    const { cpu } = this;
    const last = cpu.steps + maxSteps;
    this.stopRequested = false;
    while (!this.state.end) {
      if (this.stopRequested) return 'stopped';
      const steps = Math.min(last - cpu.steps, Math.min(this.nextEvent, untilTime) - this.time);
      if (steps <= 0) return 'steps';
      const reason = cpu.run(steps);
      this.settle();
      // A stop that a device asked for may have hidden a breakpoint, so the caller has to look.
      if (reason !== 'steps' && cpu.code.breakpoints.size > 0) this.stopRequested = true;
    }
    return 'end';
  }

  /** Takes one step, whatever breakpoints there are, and leaves the processor's `registerUse`. */
  step(): void {
    if (this.state.end) return;
    this.cpu.step();
    this.settle();
  }

  /** Ends the run once the current step is over. An observer or a memory watch may call this. */
  stop(): void {
    this.stopRequested = true;
    this.cpu.stop();
  }

  /** Sends scan codes from the keyboard, between steps. */
  sendKeys(codes: readonly number[]): void {
    this.keyboard.send(codes);
    this.wake();
  }

  /** Adds keystrokes that are typed as the program asks for them, between steps. */
  typeKeys(keystrokes: readonly (readonly number[])[]): void {
    this.keyboard.script(keystrokes);
    this.wake();
  }

  /** Bit 7 of port 70h holds an NMI back until it is cleared. */
  raise(signal: 'nmi' | 'smi'): void {
    if (signal === 'smi') this.cpu.smiPending = true;
    else this.state.nmiLatched = true;
    this.cpu.stop();
  }

  /** Lets a waiting or halted machine go on if it can. Call this after changing it from outside. */
  wake(): void {
    if (this.end === 'waiting-for-key' || this.end === 'halt') this.state.end = undefined;
    this.settle();
  }

  snapshot(): MachineSnapshot {
    return {
      cpu: this.cpu.snapshot(),
      memory: this.memory.snapshot(),
      devices: this.devices.map((device) => ({ ...device.state })),
      violations: this.violationLog?.snapshot(),
    };
  }

  restore(snapshot: MachineSnapshot): void {
    this.memory.restore(snapshot.memory);
    this.cpu.restore(snapshot.cpu);
    this.devices.forEach((device, index) => Object.assign(device.state, snapshot.devices[index]));
    if (snapshot.violations) this.violationLog?.restore(snapshot.violations);
  }

  // What the processor, the devices and the firmware call during a step.

  readPort(port: number, size: Size): number {
    return this.ports.read(port, size);
  }

  writePort(port: number, size: Size, value: number): void {
    this.ports.write(port, size, value);
    if (this.state.nmiLatched) this.cpu.stop();
  }

  acknowledgeInterrupt(): number {
    return this.pics.vectorOf(this.pics.acknowledge());
  }

  signalFpuError(): void {
    this.setIrq(FPU_IRQ, true);
  }

  clock(): number {
    return this.time;
  }

  setIrq(irq: number, level: boolean): void {
    this.pics.setIrq(irq, level);
  }

  reschedule(): void {
    this.cpu.stop();
  }

  reportUnsupported(name: string): void {
    const { unsupported } = this.state;
    if (unsupported.length >= UNSUPPORTED_KEPT) return;
    if (unsupported.some((known) => known.name === name)) return;
    this.state.unsupported = [...unsupported, { name, step: this.cpu.steps }];
  }

  noteLoad(load: Load): void {
    const { loads } = this.state;
    const last = loads.at(-1);
    const continues =
      last &&
      last.physical + last.length === load.physical &&
      last.offset + last.length === load.offset;
    this.state.loads = continues
      ? loads.with(-1, { ...last, length: last.length + load.length })
      : [...loads.slice(1 - LOADS_KEPT), load];
    this.loadListener?.();
  }

  exit(code: number): void {
    this.state.exitCode = code;
    this.finish('exit');
  }

  /** Restarting from scratch would wipe out what the student wants to see, so the machine stops. */
  reboot(): void {
    this.finish('shutdown');
  }

  waitForKey(): void {
    this.finish('waiting-for-key');
  }

  /** Skips time as HLT does, up to `time` or to the next event of a device. */
  idleUntil(time: number): void {
    // The step that is being taken uses up one unit itself.
    this.state.idleTime += Math.max(Math.min(time, this.nextEvent) - this.time - 1, 0);
    this.reschedule();
  }

  requestReset(): void {
    if (this.image.kind !== 'rom' && !resumesAfterReset(this)) return this.reboot();
    this.state.resetRequested = true;
    this.cpu.stop();
  }

  private finish(end: MachineEnd): void {
    this.state.end = end;
    this.cpu.stop();
  }

  private get nextEvent(): number {
    return Math.min(this.pit.nextEvent, this.cmos.nextEvent, this.keyboard.nextEvent);
  }

  /** Does what falls between two steps. Afterwards the machine has ended or can take a step. */
  private settle(): void {
    const { cpu, state } = this;
    if (state.nmiLatched && !this.cmos.state.nmiDisabled) {
      state.nmiLatched = false;
      cpu.nmiPending = true;
    }
    if (state.resetRequested || (cpu.activity === 'shutdown' && resumesAfterReset(this))) {
      state.resetRequested = false;
      this.memory.a20 = true;
      cpu.reset();
      cpu.observer.contextChanged?.();
    }
    this.fireEvents();
    if (cpu.activity === 'shutdown') state.end = 'shutdown';
    else if (cpu.activity === 'halted') this.sleep();
  }

  private fireEvents(): void {
    for (const device of this.timed) if (device.nextEvent <= this.time) device.onEvent();
  }

  /** Skips time until an interrupt ends the HLT, or ends the run if none ever can. */
  private sleep(): void {
    const { cpu, keyboard, pics, state } = this;
    if (isAwake(cpu)) return;
    const enabled = (cpu.systemFlags & FLAG_IF) !== 0;
    const keyWakes = enabled && keyboard.canInterrupt && pics.wouldPass(KEYBOARD_IRQ);
    for (let events = 0; enabled && events < LONGEST_SLEEP_EVENTS; events++) {
      if (cpu.intr) return;
      const timer = pics.wouldPass(TIMER_IRQ) ? this.pit.nextEvent : NEVER;
      const clock = Math.min(timer, pics.wouldPass(RTC_IRQ) ? this.cmos.nextEvent : NEVER);
      if (keyWakes && clock === NEVER) keyboard.noteWait();
      const next = Math.min(clock, keyWakes && keyboard.willSend ? keyboard.nextEvent : NEVER);
      if (next === NEVER) break;
      state.idleTime = next - cpu.steps;
      this.fireEvents();
    }
    state.end = keyWakes ? 'waiting-for-key' : 'halt';
  }
}
