/** DOS's console input: single characters, edited lines, and Ctrl-C. */
import { FLAG_CF } from '../../x86/eflags';
import { COLUMNS } from '../devices/video';
import type { ServiceCall, Service } from './call';
import { ESCAPE, printCharacter, printText, TAB } from './console';
import { withoutGreyMark } from './key-table';
import { firstKey, peekKey, takeKey } from './keyboard-services';
import { ROUTINE } from './rom';
import { BACKSPACE, LINE_FEED, RETURN, SPACE, TextPage } from './text-page';

const CONTROL_C = 0x03;
const DELETE = 0x7f;
/** A damaged key buffer may never become empty, so one call takes no more than this. */
const MOST_KEYS_AT_ONCE = 256;

export const INPUT_AT_START = {
  /** The next character, if it is not in the BIOS's buffer. */
  pendingCharacter: undefined as number | undefined,
  /** The line that is being typed, with the columns that each character takes on the screen. */
  line: [] as readonly { character: number; width: number }[],
  /** SP before the call of INT 23h. */
  controlCStack: 0,
};

/** Ctrl-Break leaves a key of 0 in the BIOS's buffer, which DOS passes over. */
function skipBreakKey(call: ServiceCall): void {
  if (firstKey(call) === 0) takeKey(call);
}

/** A key with no character, such as an arrow, comes as a zero and then its scan code. */
export function takeCharacter(call: ServiceCall): number | undefined {
  const { state } = call.machine.firmware;
  const { pendingCharacter } = state;
  state.pendingCharacter = undefined;
  skipBreakKey(call);
  if (pendingCharacter !== undefined) return pendingCharacter;
  const key = takeKey(call);
  if (key === undefined) return undefined;
  const character = withoutGreyMark(key) & 0xff;
  if (character === 0) state.pendingCharacter = key >> 8;
  return character;
}

export function hasCharacter(call: ServiceCall): boolean {
  skipBreakKey(call);
  return (call.machine.firmware.state.pendingCharacter ?? peekKey(call)) !== undefined;
}

/** DOS's handler of INT 1Bh makes Ctrl-Break a Ctrl-C. */
export function noteControlBreak(call: ServiceCall): void {
  call.machine.firmware.state.pendingCharacter = CONTROL_C;
}

/** If the next character is Ctrl-C, takes it and calls INT 23h. The function must then do nothing more. */
function breaks(call: ServiceCall): boolean {
  const { state } = call.machine.firmware;
  if (((state.pendingCharacter ?? firstKey(call) ?? 0) & 0xff) !== CONTROL_C) return false;
  takeCharacter(call);
  printText(call, '^C\r\n');
  state.line = [];
  state.controlCStack = call.get('sp');
  call.jumpTo(ROUTINE.controlC);
  return true;
}

export function breakable(service: Service): Service {
  return (call) => breaks(call) || service(call);
}

/** The function starts again, unless the handler returned by RETF with CF set. */
export function afterControlC(call: ServiceCall): void {
  const leftFlagsOnStack = call.get('sp') !== call.machine.firmware.state.controlCStack;
  if (leftFlagsOnStack && call.cpu.eflags & FLAG_CF) return call.machine.exit(0);
  if (leftFlagsOnStack) call.set('sp', call.get('sp') + 2);
  call.jumpTo(0x21);
}

function append(call: ServiceCall, character: number): void {
  const { state } = call.machine.firmware;
  const text = new TextPage(call);
  const { column } = text;
  const isControl = character < SPACE && character !== TAB;
  if (isControl) printText(call, `^${String.fromCharCode(character + 0x40)}`);
  else printCharacter(call, character);
  state.line = [...state.line, { character, width: (text.column - column + COLUMNS) % COLUMNS }];
}

function edit(call: ServiceCall, character: number, room: number): void {
  const { state } = call.machine.firmware;
  const { line } = state;
  if (character === 0) {
    takeCharacter(call);
  } else if (character === BACKSPACE || character === DELETE) {
    printText(call, '\b \b'.repeat(line.at(-1)?.width ?? 0));
    state.line = line.slice(0, -1);
  } else if (character === ESCAPE) {
    // The line is dropped, and starts again below where it began.
    const start = line.reduce((column, { width }) => column - width, new TextPage(call).column);
    printText(call, `\\\r\n${' '.repeat(Math.max(start, 0))}`);
    state.line = [];
  } else if (character === LINE_FEED) {
    printText(call, '\r\n');
  } else if (line.length < room) {
    append(call, character);
  }
}

/** Gives a line of at most `room` characters once Enter is pressed. Until then the call is repeated. */
export function readLine(call: ServiceCall, room: number): number[] | undefined {
  const { state } = call.machine.firmware;
  for (let count = 0; count < MOST_KEYS_AT_ONCE; count++) {
    const character = breaks(call) ? undefined : takeCharacter(call);
    if (character === undefined) return undefined;
    if (character === RETURN) {
      const characters = state.line.map((typed) => typed.character);
      state.line = [];
      printCharacter(call, RETURN);
      return characters;
    }
    edit(call, character, room);
  }
  call.retry();
  return undefined;
}
