import type { SourceLine } from '../../../assembler/program';
import { isPagingOn } from '../../../cpu/inspect';
import type { SegmentView } from '../../../cpu/trace';
import type { DebugInfo } from '../../../debugger/debug-info';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { rawOfBytes } from '../../../x86/field';
import { hex, hex16, hex32 } from '../../../x86/hex';
import { PAGING_MODES, pagingMode } from '../../../x86/paging-modes';
import { indexOf } from '../../../x86/selector';
import { lineKey } from '../../debugger/highlight';
import type { BitFieldSubject } from '../actions';
import { bottom, centre, elbowPath, left, rect, right, top, viaY } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch, type SketchCell } from '../drawing/sketch';
import { firstThatFits } from '../drawing/text-metrics';
import { tableOf, type CacheOrigin } from '../inspection/segments';
import { kindWordings, selectorCells, tableRows } from '../parts/entries';
import { drawFault } from '../parts/fault';
import { drawLookup, lookupGrid, markChecks } from '../parts/lookup';
import { drawPageWalk } from '../parts/page-walk';
import { UNREACHED, type Scene } from '../scene';
import { upper } from '../scenes/phrases';
import type { ParagraphModel, TranslationModel } from '../scenes/translation';

const OFFSET_WIDTH = 84;
const ADDER = 22;

/** Draws the stages of an address: selector, descriptor, linear address, page walk, physical address. */
export function drawTranslation(
  sketch: Sketch,
  scene: Scene<TranslationModel>,
  session: Session,
): void {
  const { access, origin, page, fault, at } = scene.model;
  const { cpu } = session.machine;
  const sum =
    access.segment && origin
      ? drawSegment(sketch, scene, access.segment, origin, session)
      : undefined;
  const y = sum ? sum.y + 36 : 20;
  const number = sum ? 3 : 1;
  const linear = page?.linear ?? access.linear;
  const box = rect(0, y, sketch.wide ? lookupGrid(sketch, 0).key.width : 104, CELL_HEIGHT);

  sketch.at(at.linear).next();
  if (sum) {
    const x = box.width - 16;
    const points =
      sum.x - x > 30
        ? elbowPath({ x: sum.x - ADDER / 2, y: sum.y }, { x }, { y })
        : viaY({ x: sum.x, y: sum.y + ADDER / 2 }, y - 12, { x, y });
    sketch.arrow('sum', points, 'linear', { carries: formatAddress(access.linear ?? 0) });
    sketch.next();
  } else sketch.at(at.linear);
  sketch.heading('linear', { x: 0, y: y - 10 }, `${number} Linear`, { tone: 'linear' });
  sketch.box('linear', box, formatAddress(linear ?? 0), { tone: 'linear' });
  if (fault && linear === null) {
    drawFault(sketch.at(at.fault), box, fault);
  }

  const paging = page !== undefined || (access.physical === null && isPagingOn(cpu));
  const mode = page ? PAGING_MODES[page.mode] : pagingMode(cpu.cr4);
  if (paging) drawPageWalk(sketch, scene, cpu, { linear: box, number: number + 1, mode });
  else drawUnpaged(sketch, scene.model, box, number + 1);
}

const selectorSubject = ({ register }: SegmentView): BitFieldSubject | undefined =>
  register === 'tr' || register === 'ldtr'
    ? undefined
    : { title: upper(register), format: 'selector', place: { register } };

function cacheCells({ usable, base, limit, kind }: SegmentView, typed: boolean): SketchCell[] {
  const cells: SketchCell[] = [
    { id: 'base', name: 'base', text: usable ? formatAddress(base) : 'unusable' },
    { id: 'limit', name: 'limit', text: usable ? hex32(limit) : '–' },
  ];
  return typed
    ? [...cells, { id: 'type', name: 'type', text: usable ? kindWordings(kind) : '–' }]
    : cells;
}

/** Draws the stages up to the adder, and returns the adder's centre. */
function drawSegment(
  sketch: Sketch,
  { model, hops }: Scene<TranslationModel>,
  segment: SegmentView,
  origin: CacheOrigin,
  session: Session,
): Point {
  const { at } = model;
  const { wide, width } = sketch;
  const { register, selector } = segment;
  const name = upper(register);
  const grid = lookupGrid(sketch, 0);
  const room = wide ? Math.min(360, grid.fields.width - OFFSET_WIDTH - 30) : width;
  const cache =
    origin.how === 'descriptor'
      ? drawLookup(sketch, {
          id: 'cache',
          y: 0,
          tone: 'descriptor',
          past: true,
          key: {
            name: `1 Selector ${name}`,
            heading: `1 Selector ${name} = ${hex16(selector)}`,
            cells: selectorCells(selector, selectorSubject(segment)),
            hop: 0,
          },
          table: {
            name: `2 Descriptor in the ${upper(tableOf(selector))}`,
            rows: tableRows(session.machine.cpu, tableOf(selector), indexOf(selector)),
            hop: at.cache,
          },
          fields: {
            name: `Hidden cache of ${name}`,
            cells: cacheCells(segment, true),
            hop: at.cache,
            width: room,
          },
        }).fields
      : drawParagraph(sketch, segment, origin.how === 'paragraph', at.cache, room, true);
  markChecks(sketch, 'cache', hops, at.cache, (source) => source.from === 'cache');
  drawLoadNote(
    sketch.at(at.cache),
    origin,
    {
      x: wide ? grid.table.x : 0,
      y: origin.how === 'descriptor' ? 93 : 78,
    },
    session.debugInfo,
  );

  const base = cache[0];
  const adder = {
    x: wide ? centre(base).x : Math.max(centre(base).x, 140),
    y: wide ? 108 : base.y + CELL_HEIGHT + 34,
  };
  const offset = wide
    ? rect(width - OFFSET_WIDTH, base.y, OFFSET_WIDTH, CELL_HEIGHT)
    : rect(width - OFFSET_WIDTH, adder.y - CELL_HEIGHT / 2, OFFSET_WIDTH, CELL_HEIGHT);

  sketch.at(0).fields('offset', offset, [{ id: 'value', name: 'offset', text: model.offset }], {
    tone: 'offset',
  });

  const ring = rect(adder.x - ADDER / 2, adder.y - ADDER / 2, ADDER, ADDER);
  sketch.at(at.linear).box('adder', ring, '+', { radius: ADDER / 2, tone: 'linear', size: 14 });
  sketch.arrow('base', viaY(bottom(base), base.y + CELL_HEIGHT + 8, top(ring)), 'descriptor', {
    carries: formatAddress(segment.base),
  });
  const toAdder = wide
    ? elbowPath(bottom(offset), { y: adder.y }, { x: right(ring).x })
    : [left(offset), right(ring)];
  sketch.arrow('offset', toAdder, 'offset', { carries: model.offset });
  return adder;
}

/** Draws a segment register as real mode uses it, and returns the cells of its cache. */
function drawParagraph(
  sketch: Sketch,
  segment: SegmentView,
  isTimes16: boolean,
  hop: number,
  room: number,
  dashed: boolean,
): Rect[] {
  const grid = lookupGrid(sketch, 0);
  const name = upper(segment.register);
  const key = `reg:${segment.register}`;
  sketch.at(0).heading('cache-key', { x: 0, y: 8 }, `1 Segment ${name}`, { tone: 'selector', key });
  sketch.fields(
    'cache-key',
    grid.key,
    [{ id: 'value', name: 'value', text: hex16(segment.selector) }],
    { tone: 'selector', key },
  );

  const times = rect(centre(grid.table).x - 40, grid.key.y, 80, CELL_HEIGHT);
  const place = { ...grid.fields, width: Math.min(room, sketch.wide ? 240 : room) };
  sketch.at(hop).box('times', times, isTimes16 ? '× 16' : 'not × 16', {
    tone: isTimes16 ? 'ink' : 'warn',
    radius: 13,
  });
  sketch.arrow('cache-pick', [right(grid.key), left(times)], 'selector', {
    dashed,
    carries: hex16(segment.selector),
  });
  sketch.next();
  const opening = sketch.wide
    ? [right(times), left(place)]
    : elbowPath(right(times), { x: sketch.width - 4 }, { y: place.y });
  sketch.arrow('cache-open', opening, 'descriptor', { dashed });
  sketch.heading(
    'cache-fields',
    { x: place.x, y: sketch.wide ? 8 : 98 },
    `2 Hidden cache of ${name}`,
    { tone: 'descriptor' },
  );
  return sketch.fields('cache', place, cacheCells(segment, false), {
    tone: 'descriptor',
    from: times,
  });
}

/** What can be said of a load: by its line if `source` is given, and else by its step. */
function loadNotes(
  step: number,
  source?: SourceLine,
  isInMainFile = false,
): Record<'read' | 'set' | 'changed' | 'goBack', string> {
  if (!source) {
    return {
      read: `read at step ${step}, cached since`,
      set: `set at step ${step}, cached since`,
      changed: `cached at step ${step}, changed since`,
      goBack: `Go back to the load at step ${step}`,
    };
  }
  const { file, line } = source;
  return isInMainFile
    ? {
        read: `read on line ${line}, cached since`,
        set: `set on line ${line}, cached since`,
        changed: `cached on line ${line}, changed since`,
        goBack: `Go back to the load on line ${line}`,
      }
    : {
        read: `read in ${file}, line ${line}, cached since`,
        set: `set in ${file}, line ${line}, cached since`,
        changed: `cached in ${file}, line ${line}, changed since`,
        goBack: `Go back to the load in ${file}, line ${line}`,
      };
}

/** Points back to the instruction that filled the cache. */
function drawLoadNote(
  sketch: Sketch,
  { how, loaded, stale }: CacheOrigin,
  at: Point,
  debugInfo: DebugInfo,
): void {
  const style = { size: SMALL_SIZE, tone: stale ? 'warn' : 'muted' } as const;
  if (loaded === undefined || loaded === 'now') {
    sketch.label(
      'load',
      at,
      loaded ? 'loaded by this very step' : 'cached before the program began',
      style,
    );
    return;
  }
  const { step, source } = loaded;
  const event = stale ? 'changed' : how === 'descriptor' ? 'read' : 'set';
  const notes = [loadNotes(step)];
  if (source) notes.unshift(loadNotes(step, source, source.file === debugInfo.mainFile));
  const wordings = notes.map((note) => note[event]);
  const text = firstThatFits(
    wordings,
    sketch.wide ? lookupGrid(sketch, 0).fields.x + 24 - at.x : sketch.width - 14,
    'sans',
    SMALL_SIZE,
  );
  sketch.label('load', at, text, {
    ...style,
    key: source && lineKey(debugInfo, source),
    action: { kind: 'seek', step, label: notes[0].goBack },
  });
}

function drawUnpaged(
  sketch: Sketch,
  { access, fault, at }: TranslationModel,
  linear: Rect,
  number: number,
): void {
  const { wide, width } = sketch;
  const { wrapped, bytes, write, size, purpose } = access;
  const grid = lookupGrid(sketch, 0);
  const physical = wide
    ? rect(grid.fields.x, linear.y + 62, 130, CELL_HEIGHT)
    : rect(0, linear.y + 92, linear.width, CELL_HEIGHT);
  const gate = wide
    ? rect(centre(grid.table).x - 60, physical.y, 120, CELL_HEIGHT)
    : rect(width - 170, linear.y + 34, 130, CELL_HEIGHT);
  const address = formatAddress(access.physical ?? 0);

  sketch.at(at.physical);
  const into = wide
    ? elbowPath(bottom(linear), { y: centre(gate).y }, { x: gate.x })
    : elbowPath(right(linear), { x: centre(gate).x }, { y: gate.y });
  sketch.arrow('unpaged', into, 'linear', { carries: formatAddress(access.linear ?? 0) });
  sketch.box(
    'no-paging',
    gate,
    wrapped ? 'A20 is closed' : access.mode === 'real' ? 'unchanged' : 'paging is off',
    {
      font: 'sans',
      radius: 13,
      tone: wrapped ? 'warn' : 'ink',
    },
  );
  const out = wide
    ? [right(gate), left(physical)]
    : elbowPath(left(gate), { x: physical.width - 16 }, { y: physical.y });
  sketch.next().arrow('to-physical', out, 'physical', { carries: address });
  sketch.next().heading('physical', { x: physical.x, y: physical.y - 10 }, `${number} Physical`, {
    tone: 'physical',
  });
  sketch.box('physical', physical, address, { tone: 'physical', fill: 'strong' });

  const x = physical.x + physical.width + 40;
  const memory = rect(x, physical.y, Math.min(width - x, 230), CELL_HEIGHT);
  const listed = bytes.map((byte) => hex(byte, 2));
  const shorter = listed.map(
    (_, cut) => `${listed.slice(0, listed.length - cut).join(' ')}${cut ? ' …' : ''}`,
  );
  const text = purpose === 'fetch' || size > 4 ? shorter : hex(rawOfBytes(bytes), size * 2);
  sketch.arrow('to-memory', [right(physical), left(memory)], 'physical');
  sketch.label(
    'memory-name',
    { x, y: memory.y - 10 },
    purpose === 'fetch' ? 'instruction bytes' : write ? 'value written' : 'value read',
    { size: SMALL_SIZE },
  );
  sketch.box('memory', memory, text);
  if (fault && at.linear !== UNREACHED) {
    drawFault(sketch.at(at.fault), physical, fault);
  }
}

export function drawParagraphLoad(sketch: Sketch, { model }: Scene<ParagraphModel>): void {
  drawParagraph(sketch, model.load.after, true, 1, sketch.width, false);
}
