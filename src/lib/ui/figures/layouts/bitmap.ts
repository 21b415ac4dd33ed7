import { peekLinear } from '../../../cpu/inspect';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { hex, hex8, hex16 } from '../../../x86/hex';
import { REDIRECTION_BITMAP_SIZE } from '../../../x86/tss';
import { bottom, centre, elbowPath, rect, splitWidth, top } from '../drawing/geometry';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { drawFailure, drawOutcome, OUTCOME_HEIGHT } from '../parts/outcome';
import type { Scene } from '../scene';
import type { BitmapModel } from '../scenes/bitmap';
import { faultText } from '../scenes/phrases';

const BIT_HEIGHT = 28;
/** The column to the right of the bits, which says whose they are. */
const RANGE_WIDTH = 96;

/** Draws how a port or a vector selects its bits in a bitmap of the TSS. */
export function drawBitmap(sketch: Sketch, { model }: Scene<BitmapModel>, session: Session): void {
  const { event, fault, at } = model;
  const { bitmap, tss, start, first, count, linear, clear } = event;
  const { wide, width } = sketch;
  const io = bitmap === 'io';
  const byteIndex = first >> 3;

  sketch
    .at(0)
    .heading('number', { x: 0, y: 8 }, io ? `1 Port ${hex8(first)}h` : `1 Vector ${hex8(first)}h`, {
      before: io ? '1 Port' : '1 Vector',
      tone: 'purple',
    });
  const numberPlace = rect(0, 38, wide ? 200 : width, CELL_HEIGHT);
  const number = sketch.fields(
    'number',
    numberPlace,
    [
      {
        id: 'byte',
        name: io ? 'byte = port / 8' : 'byte = vector / 8',
        text: `${hex8(byteIndex)}h`,
      },
      { id: 'bit', name: 'bit', text: String(first & 7) },
      ...(io ? [{ id: 'count', name: 'ports', text: String(count) }] : []),
    ],
    { tone: 'purple' },
  );

  const tssPlace = wide
    ? rect(260, 38, width - 260 - RANGE_WIDTH, CELL_HEIGHT)
    : rect(24, 122, width - 24, CELL_HEIGHT);
  const mapBase = io ? start : start + REDIRECTION_BITMAP_SIZE;
  sketch
    .at(at.map)
    .heading(
      'tss',
      { x: tssPlace.x, y: tssPlace.y - 30 },
      `2 TSS ${hex16(tss.selector)} at ${formatAddress(tss.base)}`,
      { before: '2 TSS', tone: 'tss' },
    );
  const parts = sketch.fields(
    'tss',
    tssPlace,
    [
      { id: 'iomap', name: ['I/O map base', 'map base'], text: hex16(mapBase) },
      {
        id: 'bitmap',
        name: io ? ['I/O bitmap'] : ['redirection bitmap', 'redirection'],
        text: `from ${hex16(start)}`,
        fill: 'strong',
      },
      { id: 'limit', name: ['TSS limit'], text: hex16(tss.limit) },
    ],
    { tone: 'tss' },
  );

  // Each row is a byte, with bit 7 on the left. A byte beyond the limit forbids its ports.
  const gridTop = tssPlace.y + (wide ? 86 : 96);
  const gridX = wide ? tssPlace.x : 62;
  const gridWidth = wide ? tssPlace.width : width - gridX;
  const firstRow = Math.max(0, byteIndex - 1);
  const widths = splitWidth(gridWidth, Array<number>(8).fill(1));
  sketch
    .at(at.byte)
    .arrow('to-bitmap', [bottom(parts[1]), { x: bottom(parts[1]).x, y: gridTop - 22 }], 'tss', {
      carries: hex16(start),
    });
  const chosenY = gridTop + (byteIndex - firstRow + 0.5) * BIT_HEIGHT;
  const tail = { x: wide ? bottom(number[0]).x : 8, y: bottom(number[0]).y };
  sketch.arrow(
    'to-byte',
    elbowPath(tail, { y: chosenY }, { x: gridX - (wide ? 66 : 38) }),
    'purple',
    {
      carries: hex(byteIndex),
    },
  );
  if (wide)
    sketch.heading(
      'bits',
      { x: gridX, y: gridTop - 30 },
      io ? '3 One bit for each port' : '3 One bit for each vector',
      { tone: 'purple' },
    );
  sketch.next();
  for (let row = 0; row < (io ? 4 : Math.min(4, REDIRECTION_BITMAP_SIZE - firstRow)); row++) {
    const index = firstRow + row;
    const y = gridTop + row * BIT_HEIGHT;
    const address = linear + index - byteIndex;
    const byte = start + index <= tss.limit ? peekLinear(session.machine.cpu, address, 1) : null;
    const range = `${hex8(index * 8 + 7)}–${hex8(index * 8)}`;
    const name = { x: gridX - 6, y: y + BIT_HEIGHT / 2 };
    sketch.label(`byte-${row}`, name, wide ? `byte ${hex8(index)}h` : `${hex8(index)}h`, {
      font: 'mono',
      size: SMALL_SIZE,
      anchor: 'end',
    });
    if (wide)
      sketch.label(
        `range-${row}`,
        { x: gridX + gridWidth + 8, y: name.y },
        io ? `ports ${range}` : `vectors ${range}`,
        { size: SMALL_SIZE },
      );
    if (byte === null) {
      const needed = index === byteIndex || (io && index === byteIndex + 1);
      sketch.box(`beyond-${row}`, rect(gridX, y, gridWidth, BIT_HEIGHT), 'past the TSS limit', {
        font: 'sans',
        radius: 0,
        fill: needed ? 'strong' : 'plain',
        tone: 'fail',
      });
    }
    let x = gridX;
    widths.forEach((cellWidth, column) => {
      const bit = 7 - column;
      const own = index * 8 + bit;
      const place = rect((x += cellWidth) - cellWidth, y, cellWidth, BIT_HEIGHT);
      if (row === 0)
        sketch.label(`column-${bit}`, { x: top(place).x, y: y - 10 }, String(bit), {
          size: SMALL_SIZE,
          anchor: 'middle',
        });
      if (byte === null) return;
      const subject = {
        title: io ? `port ${hex8(own)}h` : `vector ${hex8(own)}h`,
        format: 'byte',
        place: { linear: address },
      };
      const counts = own >= first && own < first + count;
      sketch.box(`bit-${own}`, place, String((byte >> bit) & 1), {
        radius: 0,
        tone: 'purple',
        fill: counts ? 'strong' : 'plain',
        from: counts ? centre(number[1]) : undefined,
        action: {
          kind: 'cycle',
          subject,
          field: `bit${bit}`,
          label: `Change the bit of ${subject.title}`,
        },
      });
    });
  }

  for (let own = first; fault && own < first + count; own++) {
    const set = ((event.bytes[(own >> 3) - byteIndex] ?? 0) >> (own & 7)) & 1;
    if (set) sketch.at(at.verdict).change(`bit-${own}`, { tone: 'fail' });
  }
  const verdict = fault
    ? `✗ ${faultText(fault)}`
    : io
      ? '✓ Allowed'
      : clear
        ? 'To the 8086 vector table'
        : 'Left to protected mode';
  const place = rect(gridX, gridTop + 4 * BIT_HEIGHT + 18, gridWidth, OUTCOME_HEIGHT);
  drawOutcome(sketch.at(at.verdict), place, verdict, !fault);
  if (fault) drawFailure(sketch, place, fault);
}
