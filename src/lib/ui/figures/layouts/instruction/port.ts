/** The accumulator, the ports round the one that is named, and the device that answers there. */
import { deviceAt } from '../../../../pc/port-devices';
import { hex16 } from '../../../../x86/hex';
import { bottom, centre, elbowPath, left, rect, right, shifted, top } from '../../drawing/geometry';
import { SMALL_SIZE, type Sketch } from '../../drawing/sketch';
import { drawWrappedText } from '../../drawing/wrap-text';
import { drawOwnFault, drawTitle } from '../../parts/instruction-frame';
import { UNREACHED, type Scene } from '../../scene';
import type { InstructionModel } from '../../scenes/instruction';
import { deviceSentence, explainPort } from '../../scenes/instruction/port';
import { digitsOf } from '../../scenes/instruction/values';

export { explainPort as explain };

const ROWS = 5;
const ROW = 28;
const PORT_COUNT = 0x10000;

export function draw(sketch: Sketch, { model }: Scene<InstructionModel>): void {
  const { writes, port, portSource, register, digits } = explainPort(model);
  const { wide, width } = sketch;
  const firstPort = Math.max(0, Math.min(port - 2, PORT_COUNT - ROWS));
  const table = wide ? rect(Math.round(width * 0.3), 70, 230, ROW) : rect(24, 150, width - 48, ROW);
  const chosen = { ...table, y: table.y + (port - firstPort) * ROW };
  const number = wide ? rect(0, table.y - 2, 130, ROW) : rect(0, 52, 130, ROW);
  const value = wide
    ? rect(0, table.y + ROWS * ROW - 26, 130, ROW)
    : rect(width - 130, 52, 130, ROW);
  const device = wide
    ? rect(right(table).x + 50, chosen.y - 4, width - right(table).x - 50, ROW + 8)
    : rect(24, table.y + ROWS * ROW + 30, table.width, ROW + 8);
  const [answers, moves] = digits === undefined ? [UNREACHED, UNREACHED] : [1, 2];

  drawTitle(sketch, model);
  const source = portSource.place === 'register' ? 'port number, in DX' : 'port number';
  const caption = { size: SMALL_SIZE, anchor: 'middle' } as const;
  sketch.label('number-name', shifted(top(number), 0, -9), source, caption);
  sketch.box('number', number, hex16(port), { tone: 'purple', key: portSource.key, size: 14 });
  sketch.label('value-name', shifted(top(value), 0, -9), register.name, caption);
  sketch.box('value', value, digitsOf(register), {
    tone: 'blue',
    key: register.key,
    size: 14,
    fill: writes ? 'tint' : 'plain',
  });
  sketch.heading('ports', shifted(table, 0, -27), 'I/O ports', { tone: 'purple' });
  sketch.label('ports-note', shifted(table, 0, -11), '0000 to FFFF, apart from memory', {
    size: SMALL_SIZE,
  });
  for (let row = 0; row < ROWS; row++) {
    const at = firstPort + row;
    const name = deviceAt(at)?.name;
    const place = { ...table, y: table.y + row * ROW };
    const look = { anchor: 'start', radius: 0, fill: 'plain', tone: 'purple' } as const;
    sketch.at(0).box(`port-${row}`, place, [`${hex16(at)} ${name ?? '–'}`, hex16(at)], look);
    if (at === port) sketch.at(answers).next().change(`port-${row}`, { fill: 'strong' });
  }

  const pick = wide
    ? elbowPath(right(number), { x: table.x - 40 }, { y: centre(chosen).y - 6 }, { x: table.x })
    : elbowPath({ x: 8, y: bottom(number).y }, { y: centre(chosen).y }, { x: table.x });
  sketch.at(answers).arrow('pick', pick, 'purple', { carries: hex16(port) });
  const wire = wide
    ? [right(chosen), left(device)]
    : [{ x: centre(device).x, y: device.y - 30 }, top(device)];
  sketch.next().arrow('wire', wire, 'teal', { headless: true });
  const name = deviceAt(port)?.name;
  sketch.next().box('device', device, name ?? 'no device', {
    font: 'bold',
    size: 14,
    tone: name ? 'teal' : 'warn',
  });
  const under = { x: device.x, y: bottom(device).y + 15 };
  drawWrappedText(sketch, 'device-note', under, device.width, deviceSentence(port));

  const path = wide
    ? elbowPath(right(value), { x: table.x - 40 }, { y: centre(chosen).y + 6 }, { x: table.x })
    : elbowPath(
        { x: width - 8, y: bottom(value).y },
        { y: centre(chosen).y },
        { x: right(table).x },
      );
  sketch.at(moves).arrow('move', writes ? path : path.reverse(), 'blue', { carries: digits });
  if (digits !== undefined && !writes)
    sketch.next().change('value', { text: digits, fill: 'strong' });
  drawOwnFault(sketch, model, device);
}
