/** A segment register, and the way from the number in it to the base of its segment. */
import type { SourceLine } from '../../../assembler/program';
import type { Cpu } from '../../../cpu/cpu';
import type { SegmentView } from '../../../cpu/trace';
import type { DebugInfo } from '../../../debugger/debug-info';
import { formatAddress } from '../../../x86/address';
import { hex16, hex32 } from '../../../x86/hex';
import { indexOf } from '../../../x86/selector';
import { lineKey } from '../../debugger/highlight';
import { inspectAction, type BitFieldSubject } from '../actions';
import { centre, elbowPath, left, rect, right } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch, type SketchCell } from '../drawing/sketch';
import { firstThatFits } from '../drawing/text-metrics';
import { tableOf, type CacheOrigin } from '../inspection/segments';
import { upper } from '../scenes/phrases';
import { kindWordings, selectorCells, tableRows } from './entries';
import { drawLookup, lookupGrid } from './lookup';

export interface SegmentRow {
  readonly segment: SegmentView;
  readonly how: CacheOrigin['how'];
  /** The hop at which the base appears. */
  readonly hop: number;
  /** The most width that the base and the fields beside it may take. */
  readonly room: number;
  /** One line, with the selector in one piece and no neighbours round the descriptor. */
  readonly compact?: boolean;
  /** An earlier instruction made the load, so its arrows are dashed. */
  readonly past?: boolean;
  /** The limit is drawn even for a reader who has not met it in real mode. */
  readonly limitMatters?: boolean;
  /** Nothing of the row shows before `hop`. */
  readonly surprise?: boolean;
}

/** How far a compact row is above a full one. */
const COMPACT_RISE = 22.5;

const selectorSubject = ({ register }: SegmentView): BitFieldSubject | undefined =>
  register === 'tr' || register === 'ldtr'
    ? undefined
    : { title: upper(register), format: 'selector', place: { register } };

function cacheCells(sketch: Sketch, row: SegmentRow): SketchCell[] {
  const { usable, base, limit, kind } = row.segment;
  const knowsCaches = sketch.shows('hidden-caches');
  const name = row.compact && knowsCaches ? ['cached base', 'base'] : 'base';
  const cells: SketchCell[] = [
    { id: 'base', name, text: usable ? formatAddress(base) : 'unusable' },
    { id: 'limit', name: 'limit', text: usable ? hex32(limit) : '–' },
    { id: 'type', name: 'type', text: usable ? kindWordings(kind) : '–' },
  ];
  if (row.how === 'descriptor') return cells;
  return cells.slice(0, knowsCaches || row.limitMatters ? 2 : 1);
}

/** Draws the row at the top of the sketch, and returns the cells of the base and what is beside it. */
export function drawSegmentRow(sketch: Sketch, row: SegmentRow, cpu: Cpu): Rect[] {
  const { segment, hop } = row;
  const { selector } = segment;
  const name = upper(segment.register);
  if (row.how !== 'descriptor' || row.compact) return drawOneLine(sketch, row, cpu);
  return drawLookup(sketch, {
    id: 'cache',
    y: 0,
    tone: 'descriptor',
    past: row.past,
    key: {
      name: `1 Selector ${name}`,
      heading: `1 Selector ${name} = ${hex16(selector)}`,
      cells: selectorCells(selector, selectorSubject(segment)),
      hop: 0,
    },
    table: {
      name: `2 Descriptor in the ${upper(tableOf(selector))}`,
      rows: tableRows(cpu, tableOf(selector), indexOf(selector)),
      hop,
    },
    fields: {
      name: sketch.shows('hidden-caches') ? `Hidden cache of ${name}` : 'The segment',
      cells: cacheCells(sketch, row),
      hop,
      width: row.room,
    },
  }).fields;
}

/** The register, one box for the descriptor or for "× 16", and the cache. */
function drawOneLine(sketch: Sketch, row: SegmentRow, cpu: Cpu): Rect[] {
  const { segment, how, hop, compact, surprise, past: dashed } = row;
  const { selector, register } = segment;
  const grid = lookupGrid(sketch, compact ? -COMPACT_RISE : 0);
  const name = upper(register);
  const key = `reg:${register}`;
  const y = compact ? 6 : grid.key.y - 10;
  const isSelector = how === 'descriptor';
  const subject = isSelector ? selectorSubject(segment) : undefined;

  sketch.at(surprise ? hop : 0, { surprise });
  const title = isSelector ? `1 Selector ${name}` : `1 Segment ${name}`;
  sketch.heading('cache-key', { x: 0, y }, title, { tone: 'selector', key });
  sketch.box('cache-key-value', grid.key, hex16(selector), {
    tone: 'selector',
    key,
    action: subject && inspectAction(subject),
  });

  sketch.at(hop, { surprise });
  const width = isSelector ? grid.table.width : 80;
  const middle = rect(centre(grid.table).x - width / 2, grid.key.y, width, CELL_HEIGHT);
  if (isSelector) {
    const table = `2 Descriptor in the ${upper(tableOf(selector))}`;
    sketch.heading('cache-table', { x: middle.x, y }, table, { tone: 'descriptor' });
    const entry = tableRows(cpu, tableOf(selector), indexOf(selector)).find(({ chosen }) => chosen);
    const look = { tone: 'descriptor', key: entry?.key, action: entry?.action } as const;
    const text = sketch.shows(entry?.simpler?.topic) ? entry?.text : entry?.simpler?.text;
    sketch.box('cache-row', middle, text ?? '', look);
  } else {
    const isTimes16 = how === 'paragraph';
    const look = { tone: isTimes16 ? 'ink' : 'warn', radius: 13 } as const;
    sketch.box('times', middle, isTimes16 ? '× 16' : 'not × 16', look);
  }
  sketch.arrow('cache-pick', [right(grid.key), left(middle)], 'selector', {
    dashed,
    carries: hex16(selector),
  });

  const cells = cacheCells(sketch, row);
  const place = { ...grid.fields, width: Math.min(row.room, 120 * cells.length) };
  const opening = sketch.wide
    ? [right(middle), left(place)]
    : elbowPath(
        right(middle),
        { x: sketch.width - 4 },
        { y: centre(place).y },
        { x: right(place).x },
      );
  sketch.next().arrow('cache-open', opening, 'descriptor', { dashed });
  if (!compact) {
    const heading = sketch.shows('hidden-caches')
      ? `2 Hidden cache of ${name}`
      : '2 Start of the segment';
    sketch.heading('cache-fields', { x: place.x, y: place.y - 26 }, heading, {
      tone: 'descriptor',
    });
  }
  return sketch.fields('cache', place, cells, { tone: 'descriptor', from: middle });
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

/** Points back to the instruction that filled the cache, in at most `room` pixels. */
export function drawLoadNote(
  sketch: Sketch,
  { how, loaded, stale }: CacheOrigin,
  at: Point,
  room: number,
  debugInfo: DebugInfo,
): void {
  const style = { size: SMALL_SIZE, tone: stale ? 'warn' : 'muted' } as const;
  const fitted = (wordings: string[]): string => firstThatFits(wordings, room, 'sans', SMALL_SIZE);
  const shortest = stale ? 'changed since' : 'cached earlier';
  if (loaded === undefined || loaded === 'now') {
    const wordings = loaded
      ? ['loaded by this very step', 'loaded just now']
      : ['cached before the program began', shortest];
    sketch.label('load', at, fitted(wordings), style);
    return;
  }
  const { step, source } = loaded;
  const event = stale ? 'changed' : how === 'descriptor' ? 'read' : 'set';
  const notes = [loadNotes(step)];
  if (source) notes.unshift(loadNotes(step, source, source.file === debugInfo.mainFile));
  sketch.label('load', at, fitted([...notes.map((note) => note[event]), shortest]), {
    ...style,
    key: source && lineKey(debugInfo, source),
    action: { kind: 'seek', step, label: notes[0].goBack },
  });
}
