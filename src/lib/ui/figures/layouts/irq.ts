import type { PicRegisters } from '../../../pc/events';
import { hex8 } from '../../../x86/hex';
import { bottom, centre, elbowPath, left, rect, right, shifted, top } from '../drawing/geometry';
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
const CHIP_HEIGHT = 158;
const CHIP_TOP = 58;
const MOST_CHIP_WIDTH = 400;
/** The size of the processor, and of a slave that plays no part. */
const SMALL_BOX = { width: 100, height: 44 };
const SUM = { width: 220, height: 30 };

/** Where the two controllers and the processor go: in a row, or below one another on a phone. */
function gridOf({ wide, width }: Sketch, withSlave: boolean): Record<Chip | 'cpu', Rect> {
  const small = (x: number, y: number): Rect => ({ x, y, ...SMALL_BOX });
  if (!wide) {
    const chipWidth = width - 16;
    const x = (chipWidth - SMALL_BOX.width) / 2;
    const slave = withSlave ? rect(0, CHIP_TOP, chipWidth, CHIP_HEIGHT) : small(0, 0);
    const master = rect(0, slave.y + slave.height + 36, chipWidth, CHIP_HEIGHT);
    return { slave, master, cpu: small(x, master.y + CHIP_HEIGHT + 36) };
  }
  const gap = Math.round(width * (withSlave ? 0.066 : 0.09));
  const free = width - 2 * gap - SMALL_BOX.width;
  const chipWidth = Math.min(MOST_CHIP_WIDTH, withSlave ? free / 2 : free - SMALL_BOX.width);
  const x = (free - chipWidth - (withSlave ? chipWidth : SMALL_BOX.width)) / 2;
  const y = CHIP_TOP + (CHIP_HEIGHT - SMALL_BOX.height) / 2;
  const slave = withSlave ? rect(x, CHIP_TOP, chipWidth, CHIP_HEIGHT) : small(x, y);
  const master = rect(x + slave.width + gap, CHIP_TOP, chipWidth, CHIP_HEIGHT);
  return { slave, master, cpu: small(master.x + chipWidth + gap, y) };
}

/**
 * Draws the path of a request from a device through the interrupt controllers to the processor. A
 * slave with no request waiting and none in service is folded.
 */
export function drawIrq(sketch: Sketch, { model }: Scene<IrqModel>): void {
  const { event, at } = model;
  const { wide, width } = sketch;
  const { irq, vector, before } = event;
  const onSlave = irq !== undefined && irq >= LINES_PER_PIC;
  const line = irq === undefined ? -1 : irq % LINES_PER_PIC;
  const withSlave = onSlave || (before.slave.request | before.slave.inService) !== 0;
  const { slave, master, cpu } = gridOf(sketch, withSlave);

  const slaveCell = withSlave && drawChip(sketch, model, 'slave', slave, onSlave ? line : -1);
  const masterCell = drawChip(sketch, model, 'master', master, onSlave ? CASCADE_LINE : line);
  sketch.at(0).box('cpu', cpu, 'Processor', { font: 'bold', radius: 8 });
  if (!withSlave) {
    sketch.box('slave', slave, CHIP_TITLES.slave, { font: 'sans', fill: 'plain', radius: 8 });
    const look = { size: SMALL_SIZE, anchor: wide ? 'middle' : 'start' } as const;
    const place = wide ? shifted(bottom(slave), 0, 12) : shifted(right(slave), 8);
    sketch.label('slave-base', place, `base ${hex8(before.slave.base)}h`, look);
  }
  const wire = (id: string, from: Rect, to: Rect, name: string): void => {
    const [tail, head] = wide
      ? [right(from), left(to)]
      : [bottom(from), { x: centre(from).x, y: to.y }];
    const halfway = { x: (tail.x + head.x) / 2, y: (tail.y + head.y) / 2 };
    sketch.arrow(id, [tail, head], 'orange', { carries: name });
    sketch.label(`${id}-name`, wide ? shifted(halfway, 0, -13) : shifted(halfway, 10), name, {
      tone: 'orange',
      size: SMALL_SIZE,
      anchor: wide ? 'middle' : 'start',
      before: name,
    });
  };
  sketch.at(onSlave ? at.signal : UNREACHED);
  wire('cascade', slave, master, `IRQ ${CASCADE_LINE}`);
  sketch.at(at.signal);
  if (onSlave) sketch.next();
  wire('intr', master, cpu, 'INTR');
  if (at.vector === UNREACHED || vector === undefined) return;

  const [chip, cell] = onSlave && slaveCell ? [slave, slaveCell] : [master, masterCell];
  const isAbove = wide || onSlave;
  const deviceX = isAbove ? centre(cell).x - 40 : width - 104;
  const device = rect(Math.min(deviceX, width - 80), 2, 80, 26);
  const path = isAbove
    ? elbowPath({ x: centre(cell).x, y: bottom(device).y }, { y: chip.y })
    : elbowPath(right(device), { x: width - 2 }, { y: centre(cell).y }, { x: chip.width });
  sketch.at(0).box('device', device, `IRQ ${irq}`, { tone: 'orange', radius: 13, fill: 'strong' });
  sketch.arrow('line', path, 'orange');

  const { base } = before[onSlave ? 'slave' : 'master'];
  const sender = bottom(wide ? chip : cpu);
  const sum = { x: sender.x - SUM.width / 2, y: sender.y + 32, ...SUM };
  sketch.at(at.vector);
  if (wide) sketch.arrow('from-chip', [sender, top(sum)], 'purple');
  sketch.box('vector', sum, `${hex8(base)}h + ${line} = vector ${hex8(vector)}h`, {
    tone: 'purple',
    fill: 'strong',
    from: centre(cell),
  });
  const toCpu = elbowPath(wide ? right(sum) : top(sum), { x: centre(cpu).x }, { y: bottom(cpu).y });
  sketch.next().arrow('to-cpu', toCpu, 'purple', { carries: hex8(vector) });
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
    rect(place.x + 72 + (7 - bit) * cellWidth, place.y + 54 + row * 33, cellWidth, 27);
  sketch.at(0).box(chip, place, '', { fill: 'area', radius: 8 });
  sketch.heading(
    chip,
    { x: place.x + 10, y: place.y + 18 },
    `${CHIP_TITLES[chip]}, base ${hex8(before.base)}h`,
    { before: CHIP_TITLES[chip], tone: 'ink' },
  );
  sketch.label(`${chip}-irq`, { x: place.x + 10, y: place.y + 43 }, 'IRQ', { size: SMALL_SIZE });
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
        sketch.label(`${id}-number`, { x: centre(cell(0, bit)).x, y: place.y + 43 }, number, {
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
