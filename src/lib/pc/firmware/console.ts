/** DOS's console output, with the escape sequences of ANSI.SYS. */
import { COLUMNS, ROWS } from '../devices/video';
import type { ServiceCall } from './call';
import { textBytes } from './data-area';
import { GREY_ON_BLACK, SPACE, TextPage } from './text-page';

export const ESCAPE = 0x1b;
export const TAB = 0x09;
const TAB_WIDTH = 8;
const LONGEST_SEQUENCE = 64;
const BRIGHT = 0x08;
const BLINK = 0x80;
const FOREGROUND = 0x07;
const BACKGROUND = 0x70;
/** ANSI counts black, red, green, yellow…; the VGA has red and blue the other way round. */
const VGA_COLOURS = [0, 4, 2, 6, 1, 5, 3, 7];

export const CONSOLE_AT_START = {
  /** What has followed an ESC so far. */
  escape: undefined as string | undefined,
  /** It is undefined until a sequence sets a colour. Until then, each cell keeps its own colours. */
  attribute: undefined as number | undefined,
  savedCursor: [0, 0] as readonly [row: number, column: number],
};

function withRendition(attribute: number, code: number): number {
  if (code === 0) return GREY_ON_BLACK;
  if (code === 1) return attribute | BRIGHT;
  if (code === 5) return attribute | BLINK;
  if (code === 7) return (attribute & (BRIGHT | BLINK)) | BACKGROUND;
  if (code === 8) return (attribute & BACKGROUND) | ((attribute & BACKGROUND) >> 4);
  if (code >= 30 && code <= 37) return (attribute & ~FOREGROUND) | VGA_COLOURS[code - 30];
  if (code >= 40 && code <= 47) return (attribute & ~BACKGROUND) | (VGA_COLOURS[code - 40] << 4);
  return attribute;
}

function runEscapeCommand(call: ServiceCall, command: string, parameters: number[]): void {
  const { state } = call.machine.firmware;
  const text = new TextPage(call);
  const { row, column, cell } = text;
  const count = parameters[0] || 1;
  const clamp = (value: number, size: number): number => Math.max(0, Math.min(value, size - 1));
  const move = (toRow: number, toColumn: number): void =>
    text.moveTo(clamp(toRow, ROWS), clamp(toColumn, COLUMNS));
  const erase = (from: number, to: number): void => {
    for (let at = from; at < to; at++) text.put(at, SPACE, state.attribute ?? GREY_ON_BLACK);
  };
  switch (command) {
    case 'A':
      return move(row - count, column);
    case 'B':
      return move(row + count, column);
    case 'C':
      return move(row, column + count);
    case 'D':
      return move(row, column - count);
    case 'H':
    case 'f':
      return move(count - 1, (parameters[1] || 1) - 1);
    case 'J':
      erase(0, ROWS * COLUMNS);
      return move(0, 0);
    case 'K':
      return erase(cell, (row + 1) * COLUMNS);
    case 'm':
      state.attribute = parameters.reduce(withRendition, state.attribute ?? GREY_ON_BLACK);
      return;
    case 's':
      state.savedCursor = [row, column];
      return;
    case 'u':
      return move(...state.savedCursor);
    default:
      call.machine.reportUnsupported(`the ANSI escape sequence ESC [ ${command}`);
  }
}

function continueEscape(call: ServiceCall, sequence: string): void {
  const { state } = call.machine.firmware;
  const unfinished = /^\[[\d;=?]*$/.test(sequence) && sequence.length < LONGEST_SEQUENCE;
  state.escape = unfinished ? sequence : undefined;
  if (unfinished) return;
  if (sequence[0] !== '[') return printCharacter(call, sequence.charCodeAt(0));
  const parameters = sequence.slice(1, -1).split(';');
  runEscapeCommand(
    call,
    sequence.slice(-1),
    parameters.map((digits) => Number(digits) || 0),
  );
}

export function printCharacter(call: ServiceCall, character: number): void {
  const { state } = call.machine.firmware;
  if (state.escape !== undefined) {
    return continueEscape(call, state.escape + String.fromCharCode(character));
  }
  const text = new TextPage(call);
  if (character === ESCAPE) state.escape = '';
  else if (character !== TAB) text.print(character, state.attribute);
  else {
    do text.print(SPACE, state.attribute);
    while (text.column % TAB_WIDTH !== 0);
  }
}

export function printText(call: ServiceCall, text: string): void {
  for (const character of textBytes(text)) printCharacter(call, character);
}
