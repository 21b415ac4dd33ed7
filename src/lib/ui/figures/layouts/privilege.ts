import {
  describeCheck,
  describeOperand,
  isPrivilegeCheck,
  ruleText,
} from '../../../cpu/rules/describe';
import type { Operand } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { hex16 } from '../../../x86/hex';
import { indexOf, isNullSelector } from '../../../x86/selector';
import { centre, rect } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import { RING_TONES, type Tone } from '../drawing/tones';
import { tableOf } from '../looks/segments';
import { entryCells, selectorCells, tableRows } from '../parts/entries';
import { blankCells, drawLookup, inEntryAt, markChecks } from '../parts/lookup';
import { selectorSource } from '../parts/selector-source';
import type { Scene } from '../scene';
import { upper } from '../scenes/phrases';
import type { PrivilegeModel, Weighing } from '../scenes/privilege';

const CORE = 42;
const BAND = 28;
const RADIUS = CORE + 3 * BAND;
const TOKEN = 30;
/** Each level of a comparison has a spoke of its own, so that equal levels do not collide. */
const SPOKES = [-150, 90, -30].map((degrees) => (degrees * Math.PI) / 180);

/** The rings, with the levels of each comparison moving from them into the inequality. */
export function drawPrivilege(
  sketch: Sketch,
  scene: Scene<PrivilegeModel>,
  session: Session,
): void {
  const { weighings, fault, outcome, at } = scene.model;
  const { wide, width } = sketch;
  const { y, sources } = drawSubject(sketch, scene, session);
  const middle = { x: wide ? RADIUS + Math.round(width * 0.04) : width / 2, y: y + RADIUS };
  drawRings(sketch, middle);

  const x = wide ? middle.x + RADIUS + Math.round(width * 0.07) : 0;
  const roomy = wide && weighings.length <= 2;
  const pitch = roomy ? 92 : 58;
  let next = wide ? middle.y - (weighings.length * pitch + 30) / 2 : middle.y + RADIUS + 14;
  weighings.forEach((weighing, index) => {
    const following = weighings[index + 1];
    const until = following && Math.min(following.gathered, following.judged) - 1;
    const tokens = drawTokens(sketch, `token-${index}`, weighing, middle, until, sources);
    const place = rect(x, next, width - x, pitch);
    next = Math.max(
      next + pitch,
      drawInequality(sketch, `test-${index}`, weighing, place, tokens, roomy),
    );
  });

  sketch.at(at.outcome, { surprise: true });
  const text = `${fault ? '✗' : '✓'} ${outcome}`;
  const box = rect(
    x,
    next + 2,
    Math.min(width - x, Math.max(160, textWidth(text, 'bold', 13) + 32)),
    30,
  );
  if (fault) sketch.next();
  sketch.box('outcome', box, [text, text.replace('Control passes to', 'On to')], {
    tone: fault ? 'fail' : 'pass',
    fill: 'strong',
    font: 'bold',
    size: 13,
  });
}

/** The selector and its descriptor. Returns the y below them, and the cells that levels set out from. */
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
    : blankCells('base', 'limit', 'type', 'DPL', 'P');
  const subject = selectorSource(selector, session.preview().events, cpu);
  const places = drawLookup(sketch, {
    id: 'entry',
    y: 0,
    tone: 'descriptor',
    key: {
      name: 'Selector',
      value: hex16(selector),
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
    const disc = rect(middle.x - radius, middle.y - radius, 2 * radius, 2 * radius);
    sketch.box(tone, disc, '', { tone, radius, fill: 'area' });
    const at = { x: middle.x, y: middle.y - radius + (ring ? BAND / 2 : 11) };
    sketch.label(`${tone}-name`, at, `ring ${ring}`, { tone, anchor: 'middle', size: SMALL_SIZE });
  }
}

function toneOf({ level }: Operand): Tone {
  return !level || level.role === 'required' ? 'ink' : level.role;
}

/** Puts each level of a comparison on its ring, and returns where. */
function drawTokens(
  sketch: Sketch,
  id: string,
  { check, gathered }: Weighing,
  middle: Point,
  until: number | undefined,
  sources: Partial<Record<string, Point>>,
): Point[] {
  if (!isPrivilegeCheck(check)) return [];
  sketch.at(gathered, { surprise: true });
  const operands = [...check.left, check.right];
  return operands.map((operand, index) => {
    const angle = SPOKES[index === operands.length - 1 ? 2 : index];
    const distance = operand.value ? CORE + (operand.value - 0.5) * BAND : 22;
    const at = {
      x: middle.x + Math.cos(angle) * distance,
      y: middle.y + Math.sin(angle) * distance,
    };
    const name = operand.name.split(' ').at(-1) || 'need';
    const tone = toneOf(operand);
    const look = {
      tone,
      fill: 'strong',
      radius: TOKEN / 2,
      size: name.length > 3 ? 10 : 11,
      until,
      from: sources[tone],
    } as const;
    sketch.box(
      `${id}-${index}`,
      rect(at.x - TOKEN / 2, at.y - TOKEN / 2, TOKEN, TOKEN),
      name,
      look,
    );
    return at;
  });
}

/** Returns the y below it. */
function drawInequality(
  sketch: Sketch,
  id: string,
  { check, judged }: Weighing,
  place: Rect,
  tokens: readonly Point[],
  roomy: boolean,
): number {
  const verdict: Tone = check.passed ? 'pass' : check.fault ? 'fail' : 'warn';
  sketch.at(judged, { surprise: true }).next();
  const title = `${check.passed ? '✓' : '✗'} ${ruleText(check.rule).title}`;
  const y = sketch.paragraph(`${id}-title`, { x: place.x, y: place.y + 8 }, place.width, title, {
    tone: verdict,
    font: 'bold',
  });
  if (tokens.length === 0) {
    return (
      sketch.paragraph(`${id}-text`, { x: place.x, y: y + 4 }, place.width, describeCheck(check), {
        font: 'mono',
        tone: 'ink',
      }) + 4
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
  sketch.at(judged, { surprise: true });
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
      });
    } else {
      const box = rect(x, y - 3, span, height);
      sketch.box(`${id}-term-${operands}`, box, text, {
        tone: toneOf(term),
        size,
        from: tokens[operands++],
        radius: 6,
      });
      const owner = term.level?.of ?? '';
      if (roomy && textWidth(owner, 'sans', SMALL_SIZE) < span + 20) {
        sketch.label(`${id}-owner-${index}`, { x: centre(box).x, y: y + height + 8 }, owner, {
          size: SMALL_SIZE,
          anchor: 'middle',
        });
      }
    }
    x += span + 2 * pad + 3;
  });

  const most = Math.max(...check.left.map(({ value }) => value));
  const answers = [
    `${most} ${check.relation} ${check.right.value}: ${check.passed ? 'yes' : 'no'}`,
    check.passed ? 'yes' : 'no',
  ];
  const answer = answers.find(
    (text) => x + size + textWidth(text, 'bold', size) <= place.x + place.width,
  );
  if (answer)
    sketch
      .next()
      .label(`${id}-answer`, { x: x + size, y: line }, answer, {
        tone: verdict,
        font: 'bold',
        size,
      });
  return y + height + 4;
}
