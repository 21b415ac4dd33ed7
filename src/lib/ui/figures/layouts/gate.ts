import { VECTOR_SIZE } from '../../../cpu/rules/interrupts';
import type { Session } from '../../../debugger/session';
import { hex8, hex16, hex32 } from '../../../x86/hex';
import { indexOf } from '../../../x86/selector';
import { bottom, centre, elbowPath, rect, top } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { CELL_HEIGHT, type Sketch, type SketchCell, type SketchRow } from '../drawing/sketch';
import { tableOf } from '../inspection/segments';
import { entryCells, indexesAround, selectorCells, tableRows, vectorText } from '../parts/entries';
import { drawFault } from '../parts/fault';
import {
  drawLookup,
  inEntryAt,
  markChecks,
  placeholderCells,
  type Lookup,
  type LookupPlaces,
} from '../parts/lookup';
import { selectorSource } from '../parts/selector-source';
import { UNREACHED, type Scene } from '../scene';
import type { GateModel } from '../scenes/gate';
import { offsetText, upper } from '../scenes/phrases';

/** Draws the path from a selector or a vector through the gate to the code, stack and entry point. */
export function drawGate(sketch: Sketch, scene: Scene<GateModel>, session: Session): void {
  const { gate, target, entry, at } = scene.model;
  const { cpu } = session.machine;
  const real = gate ? gate.type === 'vector' : !entry && cpu.mode === 'real';
  const first = real
    ? drawVector(sketch, scene.model, session)
    : drawGateEntry(sketch, scene, session);
  if (real) return drawVectorArrival(sketch, scene.model, first.fields);

  const y = first.end + (sketch.wide ? 22 : 26);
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
    { y: first.end + 8 },
    { x: tip.x },
    { y: tip.y },
  );
  sketch.at(at.follow).arrow('follow', points, 'gate', { carries: hex16(selector) });
  drawArrival(sketch, scene.model, second.end + 14, first.fields[1]);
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
    fields: { cells, hop: at.gate, width: sketch.wide ? 240 : undefined },
  });
}

function drawVectorArrival(
  sketch: Sketch,
  { gate, fault, at }: GateModel,
  cells: readonly Rect[],
): void {
  const places = cells.map((cell) => ({ ...cell, y: cell.y + 76 }));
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
  if (fault) drawFault(sketch.at(at.end), whole, fault);
}

/** Draws the ring, the stack and the entry point that the program ends up with, or the fault. */
function drawArrival(
  sketch: Sketch,
  { gate, stack, transfer, fault, at }: GateModel,
  y: number,
  offsetCell: Rect,
): void {
  const { wide, width } = sketch;
  const stackPlace = rect(0, y + 38, wide ? width * 0.355 + 40 : width, CELL_HEIGHT);
  const showsStack = gate?.type !== 'task';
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

  const x = wide && showsStack ? stackPlace.width + 40 : 0;
  const lane = showsStack && !wide ? y + 78 : y;
  const place = rect(x, lane + 38, Math.min(width - x, 360), CELL_HEIGHT);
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
        { id: 'cpl', name: 'CPL', text: String(to.cpl), key: 'cpl' },
      ]
    : [{ id: 'task', name: fault ? '' : 'TR', text: `task ${hex16(gate?.selector ?? 0)}` }];
  sketch.fields('arrival', place, cells, { tone: 'pass', fill: 'strong' });
  if (fault) drawFault(sketch.at(at.end), place, fault);
}
