import {
  checkStatement,
  describeOperand,
  isPrivilegeCheck,
  levelOwner,
} from '../../../cpu/rules/describe';
import type { CheckOperand } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { hex16 } from '../../../x86/hex';
import { indexOf, isNullSelector } from '../../../x86/selector';
import { centre, rect, shifted } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import { RING_TONES, type FigureTone } from '../drawing/tones';
import { drawWrappedText } from '../drawing/wrap-text';
import { tableOf } from '../inspection/segments';
import { entryCells, selectorCells, tableRows } from '../parts/entries';
import { placeholderCells, drawLookup, inEntryAt, markChecks } from '../parts/lookup';
import { selectorSource } from '../parts/selector-source';
import { UNREACHED, type Scene } from '../scene';
import { numbersOf, upper } from '../scenes/phrases';
import type { PrivilegeModel, LevelCheck } from '../scenes/privilege';

const CORE = 44;
const BAND = 28;
const RADIUS = CORE + 3 * BAND;
const TOKEN = 28;
/** Each level of a comparison has a spoke of its own, so that equal levels do not collide. */
const SPOKES = [174, 90, 6].map((degrees) => (degrees * Math.PI) / 180);

const HOME_SPOKES: Partial<Record<FigureTone, number>> = { cpl: 0, rpl: 1 };
const TOKEN_LOOK = { fill: 'strong', radius: TOKEN / 2, size: SMALL_SIZE } as const;

/** The rings, with the levels of each comparison moving from them into the inequality. */
export function drawPrivilege(
  sketch: Sketch,
  scene: Scene<PrivilegeModel>,
  session: Session,
): void {
  const { levelChecks, fault, arrival, outcome, at } = scene.model;
  const { wide, width } = sketch;
  const { y, sources } = drawSubject(sketch, scene, session);
  const middle = { x: wide ? RADIUS + Math.round(width * 0.04) : width / 2, y: y + RADIUS };
  drawRings(sketch, middle);
  const first = levelChecks.find(({ levelsHop }) => levelsHop !== UNREACHED);
  const cpl = tokenPlace(middle, 0, session.machine.cpu.cpl);
  if (first?.levelsHop !== 0)
    sketch.box('cpl', cpl, 'CPL', {
      ...TOKEN_LOOK,
      tone: 'cpl',
      until: first && first.levelsHop - 1,
    });
  const arrives = first && !fault && arrival !== undefined;
  if (arrives) {
    sketch.at(at.outcome, { surprise: true });
    sketch.box('new-cpl', tokenPlace(middle, 0, arrival), 'CPL', {
      ...TOKEN_LOOK,
      tone: 'cpl',
      from: centre(cpl),
    });
  }

  const x = wide ? middle.x + RADIUS + Math.round(width * 0.07) : 0;
  const roomy = wide && levelChecks.length <= 2;
  const pitch = roomy ? 92 : 58;
  let next = wide ? middle.y - (levelChecks.length * pitch + 30) / 2 : middle.y + RADIUS + 14;
  levelChecks.forEach((levelCheck, index) => {
    const following = levelChecks.slice(index + 1).find(({ levelsHop }) => levelsHop !== UNREACHED);
    const until = following ? following.levelsHop - 1 : arrives ? at.outcome - 1 : undefined;
    const tokens = drawTokens(sketch, `token-${index}`, levelCheck, middle, until, sources);
    const place = rect(x, next, width - x, pitch);
    next = Math.max(
      next + pitch,
      drawInequality(sketch, `test-${index}`, levelCheck, place, tokens, roomy),
    );
  });

  sketch.at(at.outcome, { surprise: true });
  const labels = outcome.map((label) => `${fault ? '✗' : '✓'} ${label}`);
  const box = rect(
    x,
    next + 2,
    Math.min(width - x, Math.max(160, textWidth(labels[0], 'bold', 13) + 32)),
    30,
  );
  if (fault) sketch.next();
  sketch.box('outcome', box, labels, {
    tone: fault ? 'fail' : 'pass',
    fill: 'strong',
    font: 'bold',
    size: 13,
  });
}

/** Draws the selector and its descriptor. Returns the y below them, and where the RPL and DPL are. */
function drawSubject(
  sketch: Sketch,
  { model, hops }: Scene<PrivilegeModel>,
  session: Session,
): { y: number; sources: Partial<Record<string, Point>> } {
  const { selector, descriptor, fault, at } = model;
  if (selector === undefined) return { y: 2, sources: {} };
  const { cpu } = session.machine;
  const table = tableOf(selector);
  const cells = descriptor
    ? entryCells(descriptor)
    : placeholderCells('base', 'limit', 'type', 'dpl', 'p');
  const subject = selectorSource(selector, model.events, cpu);
  const places = drawLookup(sketch, {
    id: 'entry',
    y: 0,
    tone: 'descriptor',
    key: {
      name: 'Selector',
      heading: `Selector ${hex16(selector)}`,
      cells: selectorCells(selector, subject),
      hop: 0,
      carries: String(indexOf(selector)),
    },
    table: {
      name: upper(table),
      rows: tableRows(cpu, table, indexOf(selector), descriptor),
      hop: !descriptor && (fault || isNullSelector(selector)) ? at.outcome : at.descriptor,
    },
    fields: { name: 'Descriptor', cells, hop: at.descriptor, width: 520 },
  });
  if (descriptor) markChecks(sketch, 'entry', hops, at.descriptor, inEntryAt(descriptor.linear));
  const dpl = places.fields[cells.findIndex(({ id }) => id === 'dpl')];
  return {
    y: places.end + (sketch.wide ? 10 : 16),
    sources: { rpl: centre(places.key[2]), dpl: centre(dpl) },
  };
}

function drawRings(sketch: Sketch, middle: Point): void {
  sketch.at(0);
  for (let ring = 3; ring >= 0; ring--) {
    const radius = CORE + ring * BAND;
    const tone = RING_TONES[ring];
    sketch.box(tone, disc(middle, radius), '', { tone, radius, fill: 'area' });
    const at = { x: middle.x, y: middle.y - radius + BAND / 2 + (ring ? 0 : 3) };
    sketch.label(`${tone}-name`, at, `ring ${ring}`, { tone, anchor: 'middle', size: SMALL_SIZE });
  }
}

function toneOf({ level }: CheckOperand): FigureTone {
  return !level || level.role === 'required' ? 'ink' : level.role;
}

/** A token has room for one short name, so the new CPL is labelled CPL. */
function tokenLabel({ id, value }: CheckOperand): string {
  if (id === 'constant') return String(value);
  return id === 'new-cpl' ? 'CPL' : id === 'caller-rpl' ? 'RPL' : upper(id);
}

/** Puts each level of a comparison on its ring, and returns where. */
function drawTokens(
  sketch: Sketch,
  id: string,
  { check, levelsHop }: LevelCheck,
  middle: Point,
  until: number | undefined,
  sources: Partial<Record<string, Point>>,
): Point[] {
  if (!isPrivilegeCheck(check)) return [];
  sketch.at(levelsHop, { surprise: true });
  const { relation, right } = check;
  if (relation === '≤' && (right.level?.role === 'dpl' || right.level?.role === 'iopl')) {
    // The levels on the left pass the check if they are inside this circle.
    const radius = CORE + right.value * BAND;
    sketch.box(`${id}-fence`, disc(middle, radius), '', {
      tone: toneOf(right),
      fill: 'fence',
      radius,
      until,
    });
  }
  const taken = new Set<number>();
  return [...check.left, right].map((operand, index) => {
    const tone = toneOf(operand);
    const spoke = [HOME_SPOKES[tone] ?? 2, 0, 1, 2].find((each) => !taken.has(each)) ?? 0;
    taken.add(spoke);
    const name = tokenLabel(operand);
    const look = {
      ...TOKEN_LOOK,
      tone,
      until,
      from: sources[tone],
    };
    return centre(
      sketch.box(`${id}-${index}`, tokenPlace(middle, spoke, operand.value), name, look),
    );
  });
}

const disc = ({ x, y }: Point, radius: number): Rect =>
  rect(x - radius, y - radius, 2 * radius, 2 * radius);

function tokenPlace(middle: Point, spoke: number, ring: number): Rect {
  const distance = ring ? CORE + (ring - 0.5) * BAND : 24;
  return disc(
    shifted(middle, Math.cos(SPOKES[spoke]) * distance, Math.sin(SPOKES[spoke]) * distance),
    TOKEN / 2,
  );
}

/** Draws a check with its verdict, and returns the y below it. */
function drawInequality(
  sketch: Sketch,
  id: string,
  { check, verdictHop }: LevelCheck,
  place: Rect,
  tokens: readonly Point[],
  roomy: boolean,
): number {
  const verdict: FigureTone = check.passed ? 'pass' : check.fault ? 'fail' : 'warn';
  sketch.at(verdictHop, { surprise: true }).next();
  const title = `${check.passed ? '✓' : '✗'} ${checkStatement(check)}`;
  const y = drawWrappedText(
    sketch,
    `${id}-title`,
    { x: place.x, y: place.y + 8 },
    place.width,
    title,
    {
      tone: verdict,
      font: 'bold',
    },
  );
  if (tokens.length === 0) {
    return (
      drawWrappedText(
        sketch,
        `${id}-text`,
        { x: place.x, y: y + 4 },
        place.width,
        numbersOf(check),
        {
          font: 'mono',
          tone: 'ink',
        },
      ) + 4
    );
  }

  const size = roomy ? 16 : 12;
  const height = roomy ? 36 : 26;
  const line = y - 3 + height / 2;
  const several = check.left.length > 1;
  const [first, second] = check.left;
  const terms = [
    ...(several ? ['max(', first, ',', second, ')'] : [first]),
    check.relation,
    check.right,
  ];
  let x = place.x;
  let operands = 0;
  // The first comparison is outlined from the start. An outline of a later one would reveal the result.
  sketch.at(verdictHop, { surprise: id !== 'test-0' });
  terms.forEach((term, index) => {
    const text = typeof term === 'string' ? term : describeOperand(term);
    const span = textWidth(text, 'mono', size) + (typeof term === 'string' ? 0 : size);
    const pad = term === check.relation ? size / 2 : 0;
    if (typeof term === 'string') {
      sketch.label(`${id}-sign-${index}`, { x: x + pad + span / 2, y: line }, term, {
        font: 'mono',
        size,
        tone: 'ink',
        anchor: 'middle',
        before: term,
      });
    } else {
      const box = rect(x, y - 3, span, height);
      sketch.box(`${id}-term-${operands}`, box, text, {
        tone: toneOf(term),
        size,
        from: tokens[operands++],
        radius: 6,
      });
      const owner = levelOwner(term);
      if (roomy && textWidth(owner, 'sans', SMALL_SIZE) < span + 20) {
        sketch.label(`${id}-owner-${index}`, { x: centre(box).x, y: y + height + 8 }, owner, {
          size: SMALL_SIZE,
          anchor: 'middle',
          before: owner,
        });
      }
    }
    x += span + 2 * pad + 3;
  });

  const most = Math.max(...check.left.map(({ value }) => value));
  const numbers = `${most} ${check.relation} ${check.right.value}`;
  const answers = check.passed ? [`${numbers}: yes`, 'yes'] : [`${numbers}: no`, 'no'];
  const answer = answers.find(
    (text) => x + size + textWidth(text, 'bold', size) <= place.x + place.width,
  );
  if (answer)
    sketch.next().label(`${id}-answer`, { x: x + size, y: line }, answer, {
      tone: verdict,
      font: 'bold',
      size,
    });
  // In the roomy layout, the owner of each level is named below its box.
  return y + height + (roomy ? 16 : 4);
}
