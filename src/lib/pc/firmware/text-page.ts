import type { Address } from '../../x86/address';
import { COLUMNS, CURSOR_ADDRESS, ROWS, TEXT_MEMORY } from '../devices/video';
import * as BDA from './bda';
import type { ServiceCall } from './call';

export const PAGE_BYTES = 0x1000;
export const GREY_ON_BLACK = 0x07;
export const SPACE = 0x20;
const BELL = 0x07;
export const BACKSPACE = 0x08;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;

/** A rectangle of cells, with its last row and column included. */
interface TextWindow {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

const WHOLE_SCREEN: TextWindow = { top: 0, left: 0, bottom: ROWS - 1, right: COLUMNS - 1 };

/** The bytes of `count` empty cells. */
export function blankTextCells(count: number): Uint8Array {
  const bytes = new Uint8Array(count * 2);
  bytes.set([SPACE, GREY_ON_BLACK]);
  for (let filled = 2; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}

/** One of the eight pages of text memory, with the cursor that the BIOS keeps for it. */
export class TextPage {
  private readonly page: number;

  constructor(
    private readonly call: ServiceCall,
    page = call.read(BDA.activePage),
  ) {
    this.page = page & 7;
  }

  get column(): number {
    return this.call.read(BDA.cursors + this.page * 2);
  }

  get row(): number {
    return this.call.read(BDA.cursors + this.page * 2 + 1);
  }

  /** The cursor's place, counted in cells from the top left. */
  get cell(): number {
    return this.row * COLUMNS + this.column;
  }

  moveTo(row: number, column: number): void {
    const { call, page } = this;
    call.write(BDA.cursors + page * 2, 2, (row << 8) | column);
    if (page !== call.read(BDA.activePage)) return;
    call.machine.video.setWord(CURSOR_ADDRESS, (page * PAGE_BYTES) / 2 + row * COLUMNS + column);
  }

  /** The character, with its attribute in the high byte. */
  get(cell: number): number {
    return this.call.read(this.address(cell), 2);
  }

  /** Without an attribute, the cell keeps its colours. */
  put(cell: number, character: number, attribute?: number): void {
    if (attribute === undefined) this.call.write(this.address(cell), 1, character);
    else this.call.write(this.address(cell), 2, (attribute << 8) | character);
  }

  clear(): void {
    this.call.writeBytes(this.address(0), blankTextCells(ROWS * COLUMNS));
  }

  /** Moves the text up, or down if `lines` is negative. 0 clears the window. */
  scroll({ top, left, bottom, right }: TextWindow, lines: number, attribute: number): void {
    for (let count = 0; count <= bottom - top; count++) {
      const row = lines < 0 ? bottom - count : top + count;
      const from = row + lines;
      const blank = lines === 0 || from < top || from > bottom;
      for (let column = left; column <= right; column++) {
        const cell = blank ? (attribute << 8) | SPACE : this.get(from * COLUMNS + column);
        this.put(row * COLUMNS + column, cell & 0xff, cell >> 8);
      }
    }
  }

  /** Prints as a teletype would: obeys control characters, wraps and scrolls. */
  print(character: number, attribute?: number): void {
    let { row, column } = this;
    if (character === BELL) return;
    if (character === BACKSPACE) column = Math.max(column - 1, 0);
    else if (character === RETURN) column = 0;
    else if (character === LINE_FEED) row++;
    else this.put(row * COLUMNS + column++, character, attribute);
    if (column >= COLUMNS) [row, column] = [row + 1, 0];
    if (row >= ROWS) {
      row = ROWS - 1;
      this.scroll(WHOLE_SCREEN, 1, attribute ?? this.get(row * COLUMNS + column) >> 8);
    }
    this.moveTo(row, column);
  }

  private address(cell: number): Address {
    return TEXT_MEMORY + this.page * PAGE_BYTES + cell * 2;
  }
}
