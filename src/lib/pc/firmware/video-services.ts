/** INT 10h, for the 80 × 25 text modes. */
import { hex8 } from '../../x86/hex';
import { CHARACTER_HEIGHT, COLUMNS, CURSOR_SHAPE, ROWS, START_ADDRESS } from '../devices/video';
import * as BDA from './bda';
import type { ServiceCall, Service } from './call';
import { PAGE_BYTES, TextPage } from './text-page';

export const UNDERLINE_CURSOR = 0x0607;
const TEXT_MODES = [2, 3];
const KEEP_CONTENTS = 0x80;
const STRING_MOVES_CURSOR = 1;
const STRING_HAS_ATTRIBUTES = 2;
export const COLOUR_VGA = 0x08;
const GET_EGA_INFORMATION = 0x10;
const COLOUR_WITH_256_KB = 0x0003;
const GET_FONT_INFORMATION = 0x30;
const CGA_CHARACTER_HEIGHT = 8;

/** A shape that fits the 8 lines of a CGA's character is stretched to the 16 of a VGA's. */
function stretched(shape: number): number {
  const [first, last] = [shape >> 8, shape & 0xff];
  if (Math.max(first, last) >= CGA_CHARACTER_HEIGHT) return shape;
  return ((last === first + 1 ? last * 2 : first * 2 + 1) << 8) | (last * 2 + 1);
}

function setCursorShape(call: ServiceCall, shape: number): void {
  call.write(BDA.cursorShape, 2, shape);
  call.machine.video.setWord(CURSOR_SHAPE, stretched(shape));
}

function showPage(call: ServiceCall, page: number): void {
  call.write(BDA.activePage, 1, page);
  call.write(BDA.pageStart, 2, page * PAGE_BYTES);
  call.machine.video.setWord(START_ADDRESS, (page * PAGE_BYTES) / 2);
  const text = new TextPage(call);
  text.moveTo(text.row, text.column);
}

function setMode(call: ServiceCall): void {
  const mode = call.get('al') & ~KEEP_CONTENTS;
  if (!TEXT_MODES.includes(mode))
    return call.unsupported(`${call.name} with video mode ${hex8(mode)}h`);
  call.write(BDA.videoMode, 1, mode);
  call.setBits(BDA.videoControl, KEEP_CONTENTS, call.get('al'));
  for (let page = 0; page < 8; page++) {
    const text = new TextPage(call, page);
    if (!(call.get('al') & KEEP_CONTENTS)) text.clear();
    text.moveTo(0, 0);
  }
  showPage(call, 0);
  setCursorShape(call, UNDERLINE_CURSOR);
}

function scroll(call: ServiceCall, lines: number): void {
  const bottom = Math.min(call.get('dh'), ROWS - 1);
  const right = Math.min(call.get('dl'), COLUMNS - 1);
  const area = { top: call.get('ch'), left: call.get('cl'), bottom, right };
  new TextPage(call).scroll(area, lines, call.get('bh'));
}

function repeatCharacter(call: ServiceCall, attribute?: number): void {
  const text = new TextPage(call, call.get('bh'));
  const { cell } = text;
  const count = Math.min(call.get('cx'), PAGE_BYTES / 2);
  for (let index = 0; index < count; index++) text.put(cell + index, call.get('al'), attribute);
}

function writeString(call: ServiceCall): void {
  const text = new TextPage(call, call.get('bh'));
  const { row, column } = text;
  const stride = call.get('al') & STRING_HAS_ATTRIBUTES ? 2 : 1;
  text.moveTo(call.get('dh'), call.get('dl'));
  for (let index = 0; index < call.get('cx'); index++) {
    const address = call.pointer('es', 'bp', index * stride);
    text.print(call.read(address), stride === 2 ? call.read(address + 1) : call.get('bl'));
  }
  if (!(call.get('al') & STRING_MOVES_CURSOR)) text.moveTo(row, column);
}

export const VIDEO_FUNCTIONS: Record<number, Service> = {
  0x00: setMode,
  0x01: (call) => setCursorShape(call, call.get('cx')),
  0x02: (call) => new TextPage(call, call.get('bh')).moveTo(call.get('dh'), call.get('dl')),
  0x03: (call) => {
    const { row, column } = new TextPage(call, call.get('bh'));
    call.set('dx', (row << 8) | column);
    call.set('cx', call.read(BDA.cursorShape, 2));
  },
  0x05: (call) => showPage(call, call.get('al') & 7),
  0x06: (call) => scroll(call, call.get('al')),
  0x07: (call) => scroll(call, -call.get('al')),
  0x08: (call) => {
    const text = new TextPage(call, call.get('bh'));
    call.set('ax', text.get(text.cell));
  },
  0x09: (call) => repeatCharacter(call, call.get('bl')),
  0x0a: (call) => repeatCharacter(call),
  0x0e: (call) => new TextPage(call).print(call.get('al')),
  0x0f: (call) => {
    const mode = call.read(BDA.videoMode) | (call.read(BDA.videoControl) & KEEP_CONTENTS);
    call.set('ax', (COLUMNS << 8) | mode);
    call.set('bh', call.read(BDA.activePage));
  },
  0x11: (call) => {
    // There are no fonts to load or to point at, but the size of the text is still returned.
    call.unsupportedSubfunction();
    if (call.get('al') !== GET_FONT_INFORMATION) return;
    call.set('cx', CHARACTER_HEIGHT);
    call.set('dl', ROWS - 1);
  },
  0x12: (call) => {
    if (call.get('bl') !== GET_EGA_INFORMATION)
      return call.unsupported(`${call.name} with BL = ${hex8(call.get('bl'))}h`);
    call.set('bx', COLOUR_WITH_256_KB);
    call.set('cx', call.read(BDA.videoSwitches) & 0x0f);
  },
  0x13: writeString,
  0x1a: (call) => {
    call.set('al', 0x1a);
    call.set('bx', COLOUR_VGA);
  },
};
