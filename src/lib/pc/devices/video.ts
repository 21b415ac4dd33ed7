import { STEPS_PER_SECOND } from '../clock';
import type { Board, Device } from './device';

export const TEXT_MEMORY = 0xb8000;
export const TEXT_MEMORY_SIZE = 0x8000;
export const COLUMNS = 80;
export const ROWS = 25;
export const CHARACTER_HEIGHT = 16;
export const CRTC_INDEX_PORT = 0x3d4;
const CRTC_DATA_PORT = 0x3d5;
export const VIDEO_STATUS_PORT = 0x3da;

export const CURSOR_SHAPE = 0x0a;
export const START_ADDRESS = 0x0c;
export const CURSOR_ADDRESS = 0x0e;

/** The registers as a VGA's BIOS sets them for mode 3. */
const TEXT_MODE_REGISTERS: readonly number[] = [
  0x5f, 0x4f, 0x50, 0x82, 0x55, 0x81, 0xbf, 0x1f, 0x00, 0x4f, 0x0e, 0x0f, 0x00, 0x00, 0x00, 0x00,
  0x9c, 0x8e, 0x8f, 0x28, 0x1f, 0x96, 0xb9, 0xa3, 0xff,
];
const CURSOR_HIDDEN = 0x2000;
const STATUS_BLANKING = 0x01;
const STATUS_VERTICAL_RETRACE = 0x08;
const SCAN_LINES = 449;
const VISIBLE_SCAN_LINES = 400;
const VISIBLE_PART_OF_LINE = 0.8;
const SCAN_LINE_STEPS = Math.round(STEPS_PER_SECOND / 70 / SCAN_LINES);

export interface TextCursor {
  row: number;
  column: number;
  visible: boolean;
}

/** The CRT controller of a VGA in 80 × 25 text mode. The characters are in ordinary memory. */
export class Video implements Device {
  state = { index: 0, registers: TEXT_MODE_REGISTERS };

  constructor(private readonly board: Board) {}

  /** A pair of registers, high byte first. */
  word(index: number): number {
    return (this.state.registers[index] << 8) | this.state.registers[index + 1];
  }

  setWord(index: number, value: number): void {
    const bytes = [(value >> 8) & 0xff, value & 0xff];
    this.state.registers = this.state.registers.toSpliced(index, 2, ...bytes);
  }

  cursor(): TextCursor {
    const cell = this.word(CURSOR_ADDRESS) - this.word(START_ADDRESS);
    const onScreen = cell >= 0 && cell < ROWS * COLUMNS;
    return {
      row: Math.floor(cell / COLUMNS),
      column: cell % COLUMNS,
      visible: onScreen && !(this.word(CURSOR_SHAPE) & CURSOR_HIDDEN),
    };
  }

  read(port: number): number {
    const { index, registers } = this.state;
    if (port === CRTC_INDEX_PORT) return index;
    if (port === CRTC_DATA_PORT) return registers[index] ?? 0xff;
    const line = (this.board.time / SCAN_LINE_STEPS) % SCAN_LINES;
    if (line >= VISIBLE_SCAN_LINES) return STATUS_BLANKING | STATUS_VERTICAL_RETRACE;
    return line % 1 >= VISIBLE_PART_OF_LINE ? STATUS_BLANKING : 0;
  }

  write(port: number, value: number): void {
    const { state } = this;
    if (port === CRTC_INDEX_PORT) state.index = value;
    if (port !== CRTC_DATA_PORT) return;
    if (state.index < CURSOR_SHAPE || state.index > CURSOR_ADDRESS + 1) {
      this.board.reportUnsupported('the timing registers of the CRT controller');
    }
    if (state.index < state.registers.length)
      state.registers = state.registers.with(state.index, value);
  }
}
