import type { PicRegisters } from '../../../pc/events';
import { hex8 } from '../../../x86/hex';
import { bottom, centre, elbowPath, left, rect, right, top } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { UNREACHED, type Scene } from '../scene';
import { LINES_PER_PIC, type IrqModel } from '../scenes/irq';

type Chip = 'master' | 'slave';

const REGISTERS = [
  ['request', 'request', 'orange'],
  ['mask', 'mask', 'purple'],
  ['inService', 'in service', 'teal'],
] as const satisfies readonly (readonly [keyof PicRegisters, string, string])[];
const CHIP_TITLES = { master: 'Master PIC', slave: 'Slave PIC' };
const CASCADE_LINE = 2;
const CHIP_HEIGHT = 142;

/** Draws the path of a request from a device through the interrupt controllers to the processor. */
export function drawIrq(sketch: Sketch, { model }: Scene<IrqModel>): void {
  const { event, at } = model;
  const { wide, width } = sketch;
  const { irq, vector } = event;
  const chipWidth = wide ? Math.min(310, (width - 190) / 2) : width - 16;
  const step = wide ? (Math.min(width, 940) - 110) / 2 : 0;
  const slave = rect(0, 62, chipWidth, CHIP_HEIGHT);
  const master = rect(step, wide ? 62 : 62 + CHIP_HEIGHT + 36, chipWidth, CHIP_HEIGHT);
  const cpu = wide
    ? rect(2 * step, centre(master).y - 22, 110, 44)
    : rect(chipWidth / 2 - 55, master.y + CHIP_HEIGHT + 40, 110, 36);
  const onSlave = irq !== undefined && irq >= LINES_PER_PIC;
  const line = irq === undefined ? -1 : irq % LINES_PER_PIC;

  const slaveCell = drawChip(sketch, model, 'slave', slave, onSlave ? line : -1);
  const masterCell = drawChip(sketch, model, 'master', master, onSlave ? CASCADE_LINE : line);
  sketch.at(0).box('cpu', cpu, 'Processor', { font: 'bold', radius: 8 });
  const join = (from: Rect, to: Rect): { x: number; y: number }[] =>
    wide ? [right(from), left(to)] : [bottom(from), top(to)];
  sketch
    .at(onSlave ? at.signal : UNREACHED)
    .arrow('cascade', join(slave, master), 'orange', { carries: 'IRQ 2' });
  sketch.at(at.signal);
  if (onSlave) sketch.next();
  sketch.arrow('intr', join(master, cpu), 'orange', { carries: 'INTR' });
  if (at.vector === UNREACHED || vector === undefined) return;

  const chip = onSlave ? slave : master;
  const cell = onSlave ? slaveCell : masterCell;
  const device = rect(Math.min(centre(cell).x - 50, chip.x + chipWidth - 100), 2, 100, 26);
  const path =
    wide || onSlave
      ? elbowPath({ x: centre(cell).x, y: bottom(device).y }, { y: chip.y })
      : elbowPath(right(device), { x: width - 2 }, { y: centre(cell).y }, { x: chip.width });
  sketch.at(0).box('device', device, `IRQ ${irq}`, { tone: 'orange', radius: 13, fill: 'strong' });
  sketch.arrow('line', path, 'orange');

  const { base } = event.before[onSlave ? 'slave' : 'master'];
  const sum = wide
    ? rect(cpu.x + cpu.width - 230, master.y + CHIP_HEIGHT + 30, 230, 30)
    : rect(chipWidth / 2 - 115, cpu.y + cpu.height + 30, 230, 30);
  sketch.at(at.vector).box('vector', sum, `${hex8(base)}h + ${line} = vector ${hex8(vector)}h`, {
    tone: 'purple',
    fill: 'strong',
    from: centre(cell),
  });
  sketch
    .next()
    .arrow('to-cpu', elbowPath({ x: centre(cpu).x, y: sum.y }, { y: bottom(cpu).y }), 'purple', {
      carries: hex8(vector),
    });
}

/** Draws the registers of one PIC, and returns the request cell of `line`. */
function drawChip(
  sketch: Sketch,
  { event, at }: IrqModel,
  chip: Chip,
  place: Rect,
  line: number,
): Rect {
  const [before, after] = [event.before[chip], event.after[chip]];
  const cellWidth = Math.floor((place.width - 82) / LINES_PER_PIC);
  const cell = (row: number, bit: number): Rect =>
    rect(place.x + 72 + (7 - bit) * cellWidth, place.y + 48 + row * 29, cellWidth, 24);
  sketch.at(0).box(chip, place, '', { fill: 'area', radius: 8 });
  sketch.heading(
    chip,
    { x: place.x + 10, y: place.y + 16 },
    `${CHIP_TITLES[chip]}, base ${hex8(before.base)}h`,
    { before: CHIP_TITLES[chip], tone: 'ink' },
  );
  sketch.label(`${chip}-irq`, { x: place.x + 10, y: place.y + 38 }, 'IRQ', { size: SMALL_SIZE });
  REGISTERS.forEach(([register, name, tone], row) => {
    sketch
      .at(0)
      .label(`${chip}-${register}`, { x: place.x + 10, y: centre(cell(row, 0)).y }, name, {
        size: SMALL_SIZE,
        tone,
      });
    for (let bit = 0; bit < LINES_PER_PIC; bit++) {
      const id = `${chip}-${register}-${bit}`;
      const [was, is] = [before, after].map((registers) => (registers[register] >> bit) & 1);
      const number = String(bit + (chip === 'slave' ? LINES_PER_PIC : 0));
      sketch.at(0).box(id, cell(row, bit), String(was), {
        tone,
        radius: 0,
        fill: was ? (bit === line ? 'strong' : 'tint') : 'plain',
        until: is > was ? at.change - 1 : undefined,
      });
      if (row === 0)
        sketch.label(`${id}-number`, { x: centre(cell(0, bit)).x, y: place.y + 38 }, number, {
          size: SMALL_SIZE,
          anchor: 'middle',
        });
      if (register === 'mask' && bit === line && at.mask !== UNREACHED)
        sketch.at(at.mask).change(id, { fill: 'strong' });
      sketch.at(at.change, { surprise: true });
      if (is < was) sketch.change(id, { text: '0', fill: 'plain' });
      if (is > was)
        sketch.box(`${id}-set`, cell(row, bit), '1', {
          tone,
          radius: 0,
          fill: 'strong',
          from: centre(cell(0, bit)),
        });
    }
    const [from, to] = [hex8(before[register]), hex8(after[register])];
    sketch.say(
      chip === 'master'
        ? `The master’s ${name} register goes from ${from}h to ${to}h.`
        : `The slave’s ${name} register goes from ${from}h to ${to}h.`,
    );
  });
  return cell(0, Math.max(0, line));
}
