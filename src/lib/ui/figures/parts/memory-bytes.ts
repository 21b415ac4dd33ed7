/** The end of a translation: the bytes at the physical address, and the value that they make. */
import { disassemble } from '../../../assembler/disassembler';
import type { Cpu } from '../../../cpu/cpu';
import type { AccessEvent } from '../../../cpu/trace';
import { formatAddress, linearAddress, type Address } from '../../../x86/address';
import { rawOfBytes } from '../../../x86/field';
import { hex, hex8 } from '../../../x86/hex';
import { PAGE_SIZE } from '../../../x86/page-entry';
import { bottom, centre, rect, right, top } from '../drawing/geometry';
import type { Band, Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { firstThatFits } from '../drawing/text-metrics';
import { UNREACHED } from '../scene';
import { WIDEST_VALUE, type TranslationModel } from '../scenes/translation';

const BYTE_HEIGHT = 24;
/** The space between the bytes and the value, in which they change places. */
const CROSSING = 32;
/** The room left of the bytes for the name of each row. */
const GUTTER = 50;
const NARROWEST_BYTE = 20;
/** A byte of this width has room for its whole address above it. */
const WIDEST_BYTE = 62;
const MOST_NEIGHBOURS = 3;

/** The physical address of the byte that is `distance` from the first of an access, if that is known. */
function addressOfByte(cpu: Cpu, access: AccessEvent, distance: number): Address | undefined {
  if (access.linear === null) return undefined;
  const linear = linearAddress(access.linear, distance);
  if (access.pages.length === 0) return cpu.memory.applyA20(linear);
  const page = access.pages.find((each) => (each.linear ^ linear) >>> 0 < PAGE_SIZE);
  if (!page || page.physical === null) return undefined;
  return cpu.memory.applyA20(page.physical + linear - page.linear);
}

/**
 * Draws the bytes from `place.y` down, with their addresses just above, and the value below them.
 * Returns the point above the byte that the physical address names.
 */
export function drawMemoryBytes(
  sketch: Sketch,
  model: TranslationModel,
  cpu: Cpu,
  place: Point & { readonly width: number },
): Point {
  const { access, page, paging, fault, at } = model;
  const { size, write, bytes } = access;
  const room = place.width - GUTTER;
  const widest = sketch.wide ? WIDEST_BYTE : 42;
  const width = Math.max(NARROWEST_BYTE, Math.min(widest, Math.floor(room / size)));
  const fitting = Math.floor(room / width);
  const count = Math.min(size, fitting);
  // With paging on, the bytes next to a page are in some other frame.
  const spare = paging ? 0 : Math.min(MOST_NEIGHBOURS, Math.floor((fitting - count) / 2));
  const x = place.x + GUTTER + Math.floor((room - count * width) / 2);
  const cellAt = (byte: number): Rect => rect(x + byte * width, place.y, width, BYTE_HEIGHT);
  const until = fault ? at.fault - 1 : undefined;
  /** The bytes from `first` to just before `end` are those in this scene's page. */
  const first = page ? (page.linear - (access.linear ?? 0)) >>> 0 : 0;
  const end = page ? first + PAGE_SIZE - (page.linear % PAGE_SIZE) : Infinity;

  for (let byte = -spare; byte < count + spare; byte++) {
    const cell = cellAt(byte);
    const address = addressOfByte(cpu, access, byte);
    const isUsed = byte >= 0 && byte < count;
    const isCut = byte === count - 1 && count < size;
    const tone = isUsed ? 'physical' : 'muted';
    const held = address === undefined ? 0 : cpu.memory.read(address, 1);
    const digits = formatAddress(address ?? 0);
    const wordings = [digits, `…${digits.slice(-4)}`, digits.slice(-4), digits.slice(-2)];
    const id = byte < 0 ? `before-${-byte}` : `byte-${byte}`;
    sketch
      .at(byte < end ? at.physical : UNREACHED)
      .next()
      .next();
    sketch.label(
      `${id}-address`,
      { x: centre(cell).x, y: cell.y - 9 },
      isCut ? '' : firstThatFits(wordings, width - 2, 'mono', SMALL_SIZE),
      { font: 'mono', size: SMALL_SIZE, anchor: 'middle', tone, until },
    );
    const found = isUsed && !write ? (bytes.at(byte) ?? held) : held;
    const look = { tone, radius: 0, fill: isUsed ? 'tint' : 'plain', until } as const;
    sketch.box(id, cell, isCut ? '…' : hex8(found), look);
    if (write && isUsed && !isCut && at.value !== UNREACHED && cpu.memory.isRam(address ?? 0)) {
      const from = { x: centre(cellAt(count - 1 - byte)).x, y: cell.y + BYTE_HEIGHT + CROSSING };
      sketch.at(at.value).change(id, { text: hex8(bytes[byte]), fill: 'strong', from });
    }
  }
  const name = { x: cellAt(-spare).x - 6, y: centre(cellAt(0)).y };
  const look = {
    size: SMALL_SIZE,
    anchor: 'end',
    tone: 'physical',
    before: 'memory',
    until,
  } as const;
  sketch.at(at.physical).label('memory-name', name, 'memory', look);
  const cells = Array.from({ length: count }, (_, byte) => cellAt(byte));
  drawValue(sketch, model, cpu, cells, { ...place, height: 0 });
  return { x: centre(cellAt(Math.min(first, count - 1))).x, y: place.y - 17 };
}

function drawValue(
  sketch: Sketch,
  { access, operand, fault, at }: TranslationModel,
  cpu: Cpu,
  cells: readonly Rect[],
  area: Rect,
): void {
  const { size, write, bytes, purpose, offset } = access;
  const until = fault ? at.fault - 1 : undefined;
  const [first, last] = [cells[0], cells[cells.length - 1]];
  const y = bottom(first).y + CROSSING;
  /** A value that is written exists before it moves. One that is read exists afterwards. */
  const hop = write && at.value !== UNREACHED ? at.physical : at.value;
  const isCode = purpose === 'fetch';
  const name = operand.register ?? (isCode ? 'means' : 'value');
  const ribbon = (id: string, from: Rect, to: Rect, half: number): void => {
    const span = ({ x, y }: Point): Band['top'] => ({ y, left: x - half, right: x + half });
    sketch.band(id, { top: span(bottom(from)), bottom: span(top(to)) }, 'physical');
  };

  let row = rect(first.x, y, right(last).x - first.x, BYTE_HEIGHT);
  if (isCode || cells.length < size || size > WIDEST_VALUE) {
    const width = Math.max(row.width, Math.min(260, area.width - GUTTER));
    const bytesRow = { ...row, y: first.y };
    row = { ...row, x: centre(row).x - width / 2, width };
    const text = isCode ? disassemble(bytes, offset ?? 0, cpu.cs.big ? 32 : 16).text : '';
    const number = size > WIDEST_VALUE ? [] : [hex(rawOfBytes(bytes), size * 2)];
    const wordings = isCode ? [text, `${text.split(' ')[0]} …`] : [...number, `${size} bytes`];
    sketch.at(at.value, { surprise: true });
    ribbon('moved', bytesRow, row, bytesRow.width / 2);
    sketch.at(hop).box('value', row, wordings, { fill: 'strong', until });
  } else {
    cells.forEach((cell, byte) => {
      const place = { ...cells[size - 1 - byte], y };
      sketch.at(at.value, { surprise: true });
      ribbon(`moved-${byte}`, cell, place, Math.min(7, cell.width / 4));
      sketch.at(hop).box(`value-${byte}`, place, hex8(bytes.at(byte) ?? 0), {
        radius: 0,
        fill: write ? 'tint' : 'strong',
        from: write ? undefined : centre(cell),
        until,
      });
    });
    const note = firstThatFits(
      ['The lowest byte is at the lowest address.', 'low byte', ''],
      right(area).x - right(row).x - 10,
      'sans',
      SMALL_SIZE,
    );
    const beside = { x: right(row).x + 10, y: centre(row).y };
    if (size > 1)
      sketch.at(at.value).next().label('byte-order', beside, note, { size: SMALL_SIZE });
  }
  const look = { anchor: 'end', tone: 'ink', before: name, until } as const;
  const font = operand.register ? ({ font: 'bold' } as const) : { size: SMALL_SIZE };
  sketch
    .at(hop)
    .label('value-name', { x: row.x - 6, y: centre(row).y }, name, { ...look, ...font });
  const ends = [bottom(first).y + 3, y - 1].map((end) => ({ x: first.x - 18, y: end }));
  sketch.at(at.value).arrow('move', write ? ends.reverse() : ends, 'physical', { until });
}
