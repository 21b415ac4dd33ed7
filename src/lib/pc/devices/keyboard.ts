import { hex } from '../../x86/hex';
import { NEVER, STEPS_PER_SECOND } from '../clock';
import type { Board, TimedDevice } from './device';
import { KEYBOARD_IRQ } from './pic-pair';

export const KEYBOARD_DATA_PORT = 0x60;
export const KEYBOARD_COMMAND_PORT = 0x64;

const STATUS_OUTPUT_FULL = 0x01;
const STATUS_READY = 0x14;
const STATUS_LAST_WAS_COMMAND = 0x08;
const MODE_INTERRUPTS = 0x01;
const MODE_KEYBOARD_OFF = 0x10;
const MODE_MOUSE_OFF = 0x20;
const MODE_TRANSLATES = 0x40;
const MODE_AT_START = 0x65;
const INPUT_NOT_LOCKED = 0x80;
const OUTPUT_NOT_RESET = 0x01;
const OUTPUT_A20 = 0x02;

const COMMAND = {
  readMode: 0x20,
  writeMode: 0x60,
  mouseOff: 0xa7,
  mouseOn: 0xa8,
  testMouseInterface: 0xa9,
  selfTest: 0xaa,
  testInterface: 0xab,
  keyboardOff: 0xad,
  keyboardOn: 0xae,
  readInputPort: 0xc0,
  readOutputPort: 0xd0,
  writeOutputPort: 0xd1,
  writeOutputBuffer: 0xd2,
  a20Off: 0xdd,
  a20On: 0xdf,
  /** F0h to FFh pulse the output lines whose bits are clear. */
  pulse: 0xf0,
};
const SELF_TEST_PASSED = 0x55;

const ACK = 0xfa;
const RESEND = 0xfe;
const SET_LEDS = 0xed;
const ECHO = 0xee;
const CHOOSE_SCAN_CODE_SET = 0xf0;
const IDENTIFY = 0xf2;
const SET_REPEAT_RATE = 0xf3;
const START_SCANNING = 0xf4;
const STOP_SCANNING = 0xf5;
const SET_DEFAULTS = 0xf6;
const RESET = 0xff;
/** What the keyboard itself answers to its commands. */
const REPLIES: Record<number, number[]> = {
  [SET_LEDS]: [ACK],
  [ECHO]: [ECHO],
  [CHOOSE_SCAN_CODE_SET]: [ACK],
  [IDENTIFY]: [ACK, 0xab, 0x41],
  [SET_REPEAT_RATE]: [ACK],
  [START_SCANNING]: [ACK],
  [STOP_SCANNING]: [ACK],
  [SET_DEFAULTS]: [ACK],
  [RESET]: [ACK, 0xaa],
};
/** The controller translates this set into set 1. */
const DEFAULT_SET = 2;
/** What that translation makes of the numbers of sets 1 to 3. */
const TRANSLATED_SET_NUMBERS = [0x43, 0x41, 0x3f];
const REPLIES_KEPT = 16;

const BYTE_STEPS = STEPS_PER_SECOND / 1000;
/** Scripted typing leaves time for a slow polling loop to see each code. */
const SCRIPT_BYTE_STEPS = STEPS_PER_SECOND / 50;
/** A program wants a key after this many polls. Code that enables A20 also polls, but fewer times. */
const POLLS_BEFORE_TYPING = 8;

interface KeyboardWiring {
  memory: { a20: boolean };
  reset(): void;
  /** Knows whether the program is waiting for its own handler of IRQ 1 to run. */
  program: { readonly expectsKeys: boolean; sampleActivity(): void };
}

/**
 * The 8042 controller and its keyboard. Keys given in advance are typed one at a time, and only
 * while the program is listening, so that the BIOS does not take keys meant for a later handler.
 */
export class Keyboard implements TimedDevice {
  state = {
    mode: MODE_AT_START,
    output: 0,
    outputFull: false,
    lastWasCommand: false,
    /** The command, to the controller or the keyboard, whose parameter comes next. */
    awaiting: 0,
    scanning: true,
    scanCodeSet: DEFAULT_SET,
    /** Replies that wait for the output buffer to be read. They go before any scan code. */
    replies: [] as readonly (readonly [byte: number, interrupts: boolean])[],
    /** Scan codes on their way to the output buffer. */
    queue: [] as readonly number[],
    script: [] as readonly (readonly number[])[],
    scriptAt: 0,
    polls: 0,
    nextEvent: NEVER,
  };

  constructor(
    private readonly board: Board,
    private readonly wiring: KeyboardWiring,
  ) {}

  get nextEvent(): number {
    return this.state.nextEvent;
  }

  /** Whether any key is still to come. */
  get hasKeys(): boolean {
    const { scanning, queue, script, scriptAt } = this.state;
    return scanning && (queue.length > 0 || scriptAt < script.length);
  }

  /** Whether a key would now raise IRQ 1. */
  get canInterrupt(): boolean {
    const { scanning, mode, outputFull } = this.state;
    const enabled = (mode & (MODE_INTERRUPTS | MODE_KEYBOARD_OFF)) === MODE_INTERRUPTS;
    return scanning && enabled && !outputFull;
  }

  /** Whether a byte is going to arrive if the program only waits. */
  get willSend(): boolean {
    return this.state.queue.length > 0 || (this.hasKeys && this.listening);
  }

  /** Sends scan codes as soon as the controller can take them. They are lost while scanning is off. */
  send(codes: readonly number[]): void {
    if (!this.state.scanning) return;
    this.state.queue = [...this.state.queue, ...codes];
    this.schedule(BYTE_STEPS);
  }

  /** Adds keystrokes to be typed when the program listens. */
  script(keystrokes: readonly (readonly number[])[]): void {
    this.state.script = [...this.state.script, ...keystrokes];
    this.schedule(SCRIPT_BYTE_STEPS);
  }

  /** Notes that the program polled and found no key. */
  notePoll(): void {
    this.state.polls = Math.min(this.state.polls + 1, POLLS_BEFORE_TYPING);
  }

  /** Notes that the program will do nothing until it gets a key. */
  noteWait(): void {
    this.state.polls = POLLS_BEFORE_TYPING;
  }

  onEvent(): void {
    const { state } = this;
    state.nextEvent = NEVER;
    this.wiring.program.sampleActivity();
    if (!state.outputFull && !(state.mode & MODE_KEYBOARD_OFF) && this.willSend) {
      if (state.queue.length === 0) state.queue = state.script[state.scriptAt++];
      if (state.scanCodeSet !== (state.mode & MODE_TRANSLATES ? DEFAULT_SET : 1)) {
        this.board.reportUnsupported('scan codes other than those of set 1');
      }
      this.fillOutput(state.queue[0]);
      state.queue = state.queue.slice(1);
      state.polls = 0;
    }
    this.schedule(state.script.length > 0 ? SCRIPT_BYTE_STEPS : BYTE_STEPS);
  }

  read(port: number): number {
    const { state } = this;
    if (!state.outputFull) this.notePoll();
    if (port === KEYBOARD_COMMAND_PORT) {
      const command = state.lastWasCommand ? STATUS_LAST_WAS_COMMAND : 0;
      return STATUS_READY | command | (state.outputFull ? STATUS_OUTPUT_FULL : 0);
    }
    const { output, replies } = state;
    state.outputFull = false;
    this.board.setIrq(KEYBOARD_IRQ, false);
    if (replies.length > 0) {
      state.replies = replies.slice(1);
      this.fillOutput(...replies[0]);
    }
    return output;
  }

  write(port: number, value: number): void {
    const { state } = this;
    const { awaiting } = state;
    state.polls = 0;
    state.awaiting = 0;
    state.lastWasCommand = port === KEYBOARD_COMMAND_PORT;
    if (state.lastWasCommand) this.controllerCommand(value);
    else if (awaiting === COMMAND.writeMode) state.mode = value;
    else if (awaiting === COMMAND.writeOutputBuffer) this.reply([value]);
    else if (awaiting === COMMAND.writeOutputPort) this.writeOutputPort(value);
    else if (awaiting === CHOOSE_SCAN_CODE_SET) this.chooseScanCodeSet(value);
    else if (awaiting) this.reply([ACK]);
    else this.keyboardCommand(value);
  }

  private get listening(): boolean {
    return this.state.polls >= POLLS_BEFORE_TYPING || this.wiring.program.expectsKeys;
  }

  private schedule(delay: number): void {
    if (this.state.nextEvent !== NEVER || !this.hasKeys) return;
    this.state.nextEvent = this.board.time + delay;
    this.board.reschedule();
  }

  private fillOutput(byte: number, interrupts = true): void {
    this.state.output = byte;
    this.state.outputFull = true;
    if (interrupts && this.state.mode & MODE_INTERRUPTS) this.board.setIrq(KEYBOARD_IRQ, true);
  }

  private reply(bytes: number[], interrupts = true): void {
    const { state } = this;
    for (const byte of bytes) {
      if (!state.outputFull) this.fillOutput(byte, interrupts);
      else if (state.replies.length < REPLIES_KEPT)
        state.replies = [...state.replies, [byte, interrupts]];
    }
  }

  private writeOutputPort(value: number): void {
    this.wiring.memory.a20 = (value & OUTPUT_A20) !== 0;
    if (!(value & OUTPUT_NOT_RESET)) this.wiring.reset();
  }

  private keyboardCommand(command: number): void {
    const { state } = this;
    // To talk to the keyboard, the controller has to switch its line on.
    this.setModeBit(MODE_KEYBOARD_OFF, false);
    if ([SET_LEDS, CHOOSE_SCAN_CODE_SET, SET_REPEAT_RATE].includes(command))
      state.awaiting = command;
    if (command === RESET) state.scanCodeSet = DEFAULT_SET;
    if (command === STOP_SCANNING) Object.assign(state, { scanning: false, queue: [] });
    if ([START_SCANNING, SET_DEFAULTS, RESET].includes(command)) {
      state.scanning = true;
      this.schedule(SCRIPT_BYTE_STEPS);
    }
    if (!REPLIES[command]) this.board.reportUnsupported(`keyboard command ${hex(command, 2)}h`);
    this.reply(REPLIES[command] ?? [RESEND]);
  }

  /** Set 0 asks which set is in use. */
  private chooseScanCodeSet(set: number): void {
    const { state } = this;
    if (set > TRANSLATED_SET_NUMBERS.length) return this.reply([RESEND]);
    this.reply([ACK]);
    if (set !== 0) state.scanCodeSet = set;
    else if (state.mode & MODE_TRANSLATES)
      this.reply([TRANSLATED_SET_NUMBERS[state.scanCodeSet - 1]]);
    else this.reply([state.scanCodeSet]);
  }

  private controllerCommand(command: number): void {
    const { state, wiring } = this;
    switch (command) {
      case COMMAND.writeMode:
      case COMMAND.writeOutputPort:
      case COMMAND.writeOutputBuffer:
        state.awaiting = command;
        return;
      case COMMAND.readMode:
        return this.reply([state.mode], false);
      case COMMAND.selfTest:
        return this.reply([SELF_TEST_PASSED], false);
      case COMMAND.testInterface:
      case COMMAND.testMouseInterface:
        return this.reply([0], false);
      case COMMAND.readInputPort:
        return this.reply([INPUT_NOT_LOCKED], false);
      case COMMAND.readOutputPort:
        return this.reply([OUTPUT_NOT_RESET | (wiring.memory.a20 ? OUTPUT_A20 : 0)], false);
      case COMMAND.keyboardOff:
      case COMMAND.keyboardOn:
        return this.setModeBit(MODE_KEYBOARD_OFF, command === COMMAND.keyboardOff);
      case COMMAND.mouseOff:
      case COMMAND.mouseOn:
        return this.setModeBit(MODE_MOUSE_OFF, command === COMMAND.mouseOff);
      case COMMAND.a20Off:
      case COMMAND.a20On:
        wiring.memory.a20 = command === COMMAND.a20On;
        return;
    }
    if (command < COMMAND.pulse) this.board.reportUnsupported(`8042 command ${hex(command, 2)}h`);
    else if (!(command & OUTPUT_NOT_RESET)) wiring.reset();
  }

  private setModeBit(bit: number, on: boolean): void {
    this.state.mode = on ? this.state.mode | bit : this.state.mode & ~bit;
  }
}
