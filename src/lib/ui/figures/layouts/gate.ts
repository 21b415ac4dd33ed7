import { VECTOR_SIZE } from '../../../cpu/rules/interrupts';
import type { CheckEvent } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { hex8, hex16, hex32 } from '../../../x86/hex';
import { indexOf } from '../../../x86/selector';
import { bottom, centre, elbowPath, rect, top } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import {
  CELL_HEIGHT,
  SMALL_SIZE,
  type Sketch,
  type SketchCell,
  type SketchRow,
} from '../drawing/sketch';
import { tableOf } from '../inspection/segments';
import { entryCells, indexesAround, selectorCells, tableRows, vectorText } from '../parts/entries';
import { drawFault } from '../parts/fault';
import {
  drawLookup,
  inEntryAt,
  lookupGrid,
  markChecks,
  placeholderCells,
  type Lookup,
  type LookupPlaces,
} from '../parts/lookup';
import { drawFailure } from '../parts/outcome';
import { selectorSource } from '../parts/selector-source';
import { UNREACHED, type Scene } from '../scene';
import type { GateModel } from '../scenes/gate';
import { offsetText, upper } from '../scenes/phrases';

/** From this height, the three rows stand further apart. */
const TALL_ROOM = 360;

/** Draws the path from a selector or a vector through the gate to the code, stack and entry point. */
export function drawGate(sketch: Sketch, scene: Scene<GateModel>, session: Session): void {
  const { gate, target, entry, at } = scene.model;
  const { cpu } = session.machine;
  const real = gate ? gate.type === 'vector' : !entry && cpu.mode === 'real';
  if (real) return drawVectorArrival(sketch, scene.model, drawVector(sketch, scene.model, session));
  const first = drawGateEntry(sketch, scene, session);

  const gap = sketch.wide && sketch.roomHeight >= TALL_ROOM ? 44 : 30;
  const y = first.end + gap;
  const selector = gate?.selector ?? 0;
  const table = tableOf(selector);
  const second = drawLookup(sketch, {
    id: 'target',
    y,
    tone: gate?.type === 'task' ? 'tss' : 'descriptor',
    key: {
      name: '3 Its selector',
      heading: `3 Its selector ${hex16(selector)}`,
      cells: selectorCells(selector),
      hop: at.follow,
      carries: String(indexOf(selector)),
    },
    table: {
      name:
        gate?.type === 'task' ? `4 TSS in the ${upper(table)}` : `4 Code in the ${upper(table)}`,
      rows: tableRows(cpu, table, gate ? indexOf(selector) : 1, target),
      hop: target ? at.target : gate ? at.end : UNREACHED,
    },
    fields: {
      cells: target ? entryCells(target) : placeholderCells('base', 'limit', 'type', 'dpl', 'p'),
      hop: at.target,
    },
  });
  if (target) markChecks(sketch, 'target', scene.hops, at.target, inEntryAt(target.linear));
  const tip = { x: sketch.wide ? 60 : bottom(first.fields[0]).x, y: y - 2 };
  const points = elbowPath(
    bottom(first.fields[0]),
    { y: first.end + gap / 2 - 4 },
    { x: tip.x },
    { y: tip.y },
  );
  sketch.at(at.follow).arrow('follow', points, 'gate', { carries: hex16(selector) });
  drawArrival(sketch, scene.model, second.end + gap - 12, first.fields[1]);
}

function vectorKey(vector: number): Lookup['key'] {
  const cells = [{ id: 'vector', name: 'vector', text: `${hex8(vector)}h = ${vector}` }];
  return { name: '1 Vector', cells, hop: 0, carries: hex8(vector) };
}

function drawGateEntry(
  sketch: Sketch,
  { model, hops }: Scene<GateModel>,
  session: Session,
): LookupPlaces {
  const { interrupt, entry, at } = model;
  const { cpu } = session.machine;
  const selector = entry?.selector ?? 0;
  const table = entry?.table ?? 'idt';
  const subject = interrupt ? undefined : selectorSource(selector, model.events, cpu);
  const places = drawLookup(sketch, {
    id: 'gate',
    y: 0,
    tone: 'gate',
    key: interrupt
      ? vectorKey(interrupt.vector)
      : {
          name: '1 Selector',
          heading: `1 Selector ${hex16(selector)}`,
          cells: selectorCells(selector, subject),
          hop: 0,
          carries: String(indexOf(selector)),
        },
    table: {
      name: `2 Gate in the ${upper(table)}`,
      rows: tableRows(cpu, table, entry?.index ?? interrupt?.vector ?? 0, entry),
      hop: entry ? at.gate : at.end,
    },
    fields: {
      cells: entry ? entryCells(entry) : placeholderCells('selector', 'offset', 'type', 'dpl', 'p'),
      hop: at.gate,
    },
  });
  if (entry) markChecks(sketch, 'gate', hops, at.gate, inEntryAt(entry.linear));
  return places;
}

function drawVector(
  sketch: Sketch,
  { interrupt, gate, at }: GateModel,
  session: Session,
): LookupPlaces {
  const { cpu } = session.machine;
  const vector = interrupt?.vector ?? 0;
  const base = gate ? gate.linear - vector * VECTOR_SIZE : cpu.idtr.base;
  const rows = indexesAround(vector, 256).map((index): SketchRow => ({
    text: vectorText(cpu, base, index),
    chosen: index === vector,
    key: `idt:${index}`,
  }));
  const cells = [
    { id: 'selector', name: 'segment', text: hex16(gate?.selector ?? 0) },
    { id: 'offset', name: 'offset', text: hex16(gate?.offset ?? 0) },
  ];
  return drawLookup(sketch, {
    id: 'gate',
    y: 0,
    tone: 'gate',
    key: vectorKey(vector),
    table: { name: '2 Vector table', rows, hop: gate ? at.gate : at.end },
    fields: { name: '3 Address of the handler', cells, hop: at.gate },
  });
}

function drawVectorArrival(
  sketch: Sketch,
  { gate, fault, at }: GateModel,
  { fields: cells, table }: LookupPlaces,
): void {
  const places = cells.map((cell) => ({ ...cell, y: cell.y + 96 }));
  if (gate && sketch.wide) {
    const note = { x: table.x, y: table.y + table.height + 14 };
    sketch.at(at.gate).label('address', note, `4 bytes at ${formatAddress(gate.linear)}`, {
      size: SMALL_SIZE,
    });
  }
  sketch.at(fault ? UNREACHED : at.end);
  const texts = [hex16(gate?.selector ?? 0), hex16(gate?.offset ?? 0)];
  places.forEach((place, i) =>
    sketch.arrow(`follow-${i}`, [bottom(cells[i]), top(place)], 'gate', { carries: texts[i] }),
  );
  sketch.next();
  ['CS', 'IP'].forEach((name, i) =>
    sketch.box(`arrival-${i}`, places[i], `${name} ${texts[i]}`, {
      tone: 'pass',
      fill: 'strong',
      radius: 0,
    }),
  );
  const whole = { ...places[0], width: places[0].width + places[1].width };
  if (fault) drawRefusal(sketch.at(at.end), whole, fault);
}

/** The exception in the place of the arrival, and what is wrong. */
function drawRefusal(sketch: Sketch, place: Rect, fault: CheckEvent): void {
  drawFault(sketch, place, fault);
  drawFailure(sketch, place, fault);
}

/** Draws the ring, the stack and the entry point that the program ends up with, or the fault. */
function drawArrival(
  sketch: Sketch,
  { gate, stack, transfer, fault, at }: GateModel,
  y: number,
  offsetCell: Rect,
): void {
  const { wide, width } = sketch;
  const { table, fields } = lookupGrid(sketch, y);
  const stackPlace = rect(0, y + 38, wide ? table.x + table.width : width, CELL_HEIGHT);
  const showsStack = gate?.type !== 'task' && (stack !== undefined || sketch.shows('privilege'));
  if (showsStack) {
    const hop = stack ? at.stack : fault ? UNREACHED : at.end;
    const cells: SketchCell[] = stack
      ? [
          { id: 'ring', name: 'ring', text: `${stack.fromCpl} → ${stack.toCpl}`, tone: 'cpl' },
          { id: 'ss', name: `SS${stack.toCpl}`, text: hex16(stack.to.selector) },
          { id: 'esp', name: `ESP${stack.toCpl}`, text: hex32(stack.to.pointer) },
        ]
      : [{ id: 'same', name: 'SS:ESP', text: 'same ring, same stack', font: 'sans' }];
    sketch
      .at(hop)
      .heading('stack', { x: 0, y: y + 8 }, stack ? '5 Stack from the TSS' : '5 Stack', {
        before: '5 Stack',
        tone: 'stack',
      });
    sketch.fields('stack', stackPlace, cells, { tone: 'stack' });
  }

  const { x } = fields;
  const lane = showsStack && !wide ? y + 78 : y;
  const place = rect(x, lane + 38, fields.width, CELL_HEIGHT);
  const name = `${showsStack ? 6 : 5} Arrival`;
  sketch
    .at(fault ? UNREACHED : at.end)
    .heading('arrival', { x, y: lane + 8 }, name, { tone: 'pass' });
  const to = gate?.type === 'task' ? undefined : transfer?.to;
  const cells: SketchCell[] = to
    ? [
        { id: 'cs', name: 'CS', text: hex16(to.cs), key: 'reg:cs' },
        {
          id: 'eip',
          name: gate?.bits === 32 ? 'EIP' : 'IP',
          text: offsetText(to.eip, gate?.bits === 32),
          from: centre(offsetCell),
        },
        { id: 'cpl', name: 'CPL', text: String(to.cpl), key: 'cpl', topic: 'privilege' },
      ]
    : [{ id: 'task', name: fault ? '' : 'TR', text: `task ${hex16(gate?.selector ?? 0)}` }];
  sketch.fields('arrival', place, cells, { tone: 'pass', fill: 'strong' });
  if (fault) drawRefusal(sketch.at(at.end), place, fault);
}
