import type { Session } from '../../../debugger/session';
import { hex16 } from '../../../x86/hex';
import { indexOf, isNullSelector } from '../../../x86/selector';
import { centre, rect } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import type { Sketch, SketchCell } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import { tableOf } from '../inspection/segments';
import { entryCells, selectorCells, tableRows } from '../parts/entries';
import { drawInequality, ROOMY_HEIGHT } from '../parts/inequality';
import {
  drawLookup,
  inEntryAt,
  markChecks,
  placeholderCells,
  type LookupPlaces,
} from '../parts/lookup';
import { drawOutcome, OUTCOME_HEIGHT, OUTCOME_SIZE } from '../parts/outcome';
import { drawRegisterLoad } from '../parts/register-load';
import { LEAST_RADIUS, Rings } from '../parts/rings';
import { selectorSource } from '../parts/selector-source';
import { UNREACHED, type Scene } from '../scene';
import { upper } from '../scenes/phrases';
import type { PrivilegeModel } from '../scenes/privilege';

const MOST_RADIUS = 146;
/** The height of a check in small type: the least, and what it takes if there is room. */
const LEAST_PITCH = 46;
const EASY_PITCH = 58;
/** The width that the checks need beside the rings. */
const CHECKS_WIDTH = 430;

/** The selector and its descriptor, as they are drawn at the top. */
interface Subject {
  readonly places: LookupPlaces;
  readonly cells: readonly SketchCell[];
}

/**
 * The rings, with the levels of each comparison moving from them into the inequality. If no privilege
 * is at stake, the register that is loaded takes their place.
 */
export function drawPrivilege(
  sketch: Sketch,
  scene: Scene<PrivilegeModel>,
  session: Session,
): void {
  const { model } = scene;
  const { wide, width, roomHeight } = sketch;
  const subject = drawSubject(sketch, scene, session);
  const top = subject ? subject.places.end + (wide ? 14 : 22) : 0;
  if (!model.hasRings) {
    if (subject && wide && !model.isQuery) {
      const end = drawRegisterLoad(sketch, model, subject.places, subject.cells);
      const y = model.load ? end + 14 : top + 24;
      const x = subject.places.fields[0].x;
      return drawChecks(sketch, model, rect(x, y, width - x, 0));
    }
    const x = wide ? (width - CHECKS_WIDTH) / 2 : 0;
    return drawChecks(sketch, model, rect(x, top + 10, width - x, 0));
  }

  // The top of the rings passes beside the table of the lookup, so they can start a little higher.
  const ringsTop = subject && wide ? top - 8 : top;
  const spare = wide ? Math.min(roomHeight - ringsTop - 10, width - CHECKS_WIDTH - 40) / 2 : 0;
  const radius = Math.max(LEAST_RADIUS, Math.min(MOST_RADIUS, Math.floor(spare)));
  const free = width - 2 * radius - CHECKS_WIDTH;
  const inset = free / (subject ? 16 : 3);
  const middle = { x: wide ? inset + radius : width / 2, y: ringsTop + radius };
  const tokens = drawRings(new Rings(sketch, middle, radius), sketch, model, session, subject);
  const beside = subject?.places.fields[0].x ?? middle.x + radius + Math.min(90, free / 2);
  const x = wide ? Math.max(middle.x + radius + 24, Math.min(beside, width - CHECKS_WIDTH)) : 0;
  const bottom = middle.y + radius;
  const place = wide ? rect(x, top, width - x, bottom + 8 - top) : rect(0, bottom + 14, width, 0);
  drawChecks(sketch, model, place, tokens);
}

function drawSubject(
  sketch: Sketch,
  { model, hops }: Scene<PrivilegeModel>,
  session: Session,
): Subject | undefined {
  const { selector, descriptor, fault, at } = model;
  if (selector === undefined) return undefined;
  const { cpu } = session.machine;
  const table = tableOf(selector);
  const cells = (
    descriptor ? entryCells(descriptor) : placeholderCells('base', 'limit', 'type', 'dpl', 'p')
  ).filter(({ topic }) => sketch.shows(topic));
  const places = drawLookup(sketch, {
    id: 'entry',
    y: 0,
    tone: 'descriptor',
    key: {
      name: 'Selector',
      heading: `Selector ${hex16(selector)}`,
      cells: selectorCells(selector, selectorSource(selector, model.events, cpu)),
      hop: 0,
      carries: String(indexOf(selector)),
    },
    table: {
      name: upper(table),
      rows: tableRows(cpu, table, indexOf(selector), descriptor),
      hop: !descriptor && (fault || isNullSelector(selector)) ? at.outcome : at.descriptor,
    },
    fields: { name: 'Descriptor', cells, hop: at.descriptor },
  });
  if (descriptor) markChecks(sketch, 'entry', hops, at.descriptor, inEntryAt(descriptor.linear));
  return { places, cells };
}

/** Draws the rings, and the levels of one check after another on them. Returns where those are. */
function drawRings(
  rings: Rings,
  sketch: Sketch,
  { levelChecks, fault, arrival, at }: PrivilegeModel,
  session: Session,
  subject: Subject | undefined,
): Point[][] {
  const dpl = subject?.places.fields[subject.cells.findIndex(({ id }) => id === 'dpl')];
  const sources = { rpl: subject && centre(subject.places.key[2]), dpl: dpl && centre(dpl) };
  const hops = levelChecks.map(({ levelsHop }) => levelsHop);
  const arrives = !fault && arrival !== undefined;
  sketch.at(0);
  rings.draw();
  const from = rings.drawCpl('cpl', session.machine.cpu.cpl, { until: Math.min(...hops) - 1 });
  sketch.at(at.outcome, { surprise: true });
  if (arrives) rings.drawCpl('new-cpl', arrival, { from });
  return levelChecks.map(({ check, levelsHop }, index) => {
    if (levelsHop === UNREACHED) return [];
    const next = Math.min(...hops.slice(index + 1), arrives ? at.outcome : UNREACHED);
    sketch.at(levelsHop, { surprise: true });
    return rings.drawLevels(`token-${index}`, check, next - 1, sources);
  });
}

/** Lists the checks and the outcome in the middle of `place`, or from its top if it has no height. */
function drawChecks(
  sketch: Sketch,
  { levelChecks, fault, outcome, at }: PrivilegeModel,
  place: Rect,
  tokens?: readonly Point[][],
): void {
  const count = levelChecks.length;
  const room = (place.height || sketch.roomHeight - place.y - 2) - OUTCOME_HEIGHT - 4;
  const roomy = sketch.wide && count * ROOMY_HEIGHT <= room;
  const tight = sketch.wide
    ? Math.max(LEAST_PITCH, Math.min(EASY_PITCH, room / count))
    : EASY_PITCH;
  const pitches = levelChecks.map(({ levelsHop }) =>
    roomy && levelsHop !== UNREACHED ? ROOMY_HEIGHT : tight,
  );
  const spare = pitches.reduce((left, pitch) => left - pitch, room);
  let y = place.y + (place.height ? Math.max(0, spare / 2) : 0);
  levelChecks.forEach((levelCheck, index) => {
    const own = rect(place.x, y, place.width, pitches[index]);
    y = Math.max(y + own.height, drawInequality(sketch, index, levelCheck, own, tokens?.[index]));
  });

  const labels = outcome.map((label) => `${fault ? '✗' : '✓'} ${label}`);
  const width = Math.max(160, textWidth(labels[0], 'bold', OUTCOME_SIZE) + 32);
  sketch.at(at.outcome);
  if (fault) sketch.next();
  const box = rect(place.x, y + 4, Math.min(place.width, width), OUTCOME_HEIGHT);
  drawOutcome(sketch, box, labels, !fault);
}
