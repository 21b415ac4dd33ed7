import { peekLinear } from '../../../cpu/inspect';
import type { TssPlace, TssValue } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { FLAG_NT } from '../../../x86/eflags';
import { hex, hex16 } from '../../../x86/hex';
import { TSS_LINK } from '../../../x86/tss';
import { centre, elbowPath, rect, splitWidth, top } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { SMALL_SIZE, TEXT_SIZE, type Sketch } from '../drawing/sketch';
import { drawWrappedText } from '../drawing/wrap-text';
import { backLinkChain } from '../inspection/tasks';
import { drawFailure } from '../parts/outcome';
import { UNREACHED, type Scene } from '../scene';
import { faultText, upper } from '../scenes/phrases';
import type { TaskModel } from '../scenes/task-switch';

const LONGEST_CHAIN = 10;
const BAR_HEIGHT = 26;
const STATUS_HEIGHT = 22;
/** The fields of a wide block by group and row: the place in the code, the general registers, the segments, the tables. */
const GROUPS = [
  [['ip', 'flags']],
  [
    ['ax', 'cx'],
    ['dx', 'bx'],
    ['sp', 'bp'],
    ['si', 'di'],
  ],
  [
    ['cs', 'ss', 'ds'],
    ['es', 'fs', 'gs'],
  ],
  [['ldt', 'cr3']],
];
const ROWS = GROUPS.flatMap((rows, group) => rows.map((fields) => ({ fields, group })));
/** A narrow block has one field in each row. */
const ORDER = GROUPS.flat(2);

/** `eax` of a 32-bit TSS and `ax` of a 16-bit one take the same place. */
const slotOf = ({ field }: TssValue): string => (ORDER.includes(field) ? field : field.slice(1));
const isDrawn = (value: TssValue): boolean => ORDER.includes(slotOf(value));

/** The place of a field in a block, whose height is that of one row. */
function cellOf({ wide }: Sketch, block: Rect, slot: string): Rect {
  const row = ROWS.findIndex(({ fields }) => fields.includes(slot));
  const { fields, group } = ROWS[row];
  const y = block.y + (wide ? row : ORDER.indexOf(slot)) * block.height + group * 4;
  const width = block.width / (wide ? fields.length : 1);
  return rect(block.x + (wide ? fields.indexOf(slot) * width : 0), y, width, block.height);
}

/** A task that is entered with a back link gets NT in addition to its saved flags. */
function asLoaded(saved: TssValue, { at }: TaskModel): TssValue {
  const nested = saved.field.endsWith('flags') && at.link !== UNREACHED;
  return nested ? { ...saved, value: saved.value | FLAG_NT } : saved;
}

/** Draws how the registers are saved in one TSS and loaded from another. */
export function drawTaskSwitch(
  sketch: Sketch,
  { model }: Scene<TaskModel>,
  session: Session,
): void {
  const { from, to, saved, loaded, at } = model;
  const { wide, width } = sketch;
  const gap = wide ? Math.max(24, Math.round((width - 600) / 6)) : 4;
  const gutter = wide ? 0 : 46;
  const blockWidth = Math.floor((width - gutter - 2 * gap) / 3);
  const statusTop = wide ? 36 : 50;
  const gridTop = statusTop + (wide ? 32 : 54);
  const rowHeight = wide
    ? Math.max(21, Math.min(28, Math.floor((sketch.roomHeight - 142) / 8)))
    : 21;
  const [old, cpu, next] = [0, 1, 2].map((i) =>
    rect(gutter + i * (blockWidth + gap), gridTop, blockWidth, rowHeight),
  );
  const cell = (block: Rect, value: TssValue): Rect => cellOf(sketch, block, slotOf(value));
  const wording = ({ field, value, size }: TssValue): string[] => {
    const digits = hex(value, size * 2);
    return wide ? [`${upper(field)} ${digits}`, `${upper(field).slice(0, 3)} ${digits}`] : [digits];
  };
  const look = {
    radius: 0,
    size: wide && blockWidth >= 240 ? TEXT_SIZE : SMALL_SIZE,
    anchor: wide ? 'start' : 'middle',
  } as const;

  drawStatus(
    sketch,
    model,
    session,
    [old, cpu, next].map((block) => ({ ...block, y: statusTop })),
  );
  for (const value of saved.filter(isDrawn)) {
    sketch.at(0).box(`cpu-old-${value.field}`, cell(cpu, value), wording(value), {
      ...look,
      tone: 'blue',
      until: at.load - 1,
    });
    sketch.at(at.save).box(`old-${value.field}`, cell(old, value), wording(value), {
      ...look,
      tone: 'blue',
      from: centre(cell(cpu, value)),
    });
  }
  for (const value of loaded.filter(isDrawn)) {
    sketch
      .at(0)
      .box(`new-${value.field}`, cell(next, value), wording(value), { ...look, tone: 'tss' });
    sketch
      .at(at.load, { surprise: true })
      .box(`cpu-new-${value.field}`, cell(cpu, value), wording(asLoaded(value, model)), {
        ...look,
        tone: 'tss',
        from: centre(cell(next, value)),
      });
    sketch.say(
      `${upper(value.field)} becomes ${hex(asLoaded(value, model).value, value.size * 2)}.`,
    );
  }
  if (wide && saved.length > 0) {
    const flow = (from: Rect): Point[] =>
      [4, gap - 4].map((dx) => ({ x: from.x - dx, y: gridTop + 3 * rowHeight + 4 }));
    sketch.at(at.save).arrow('save', flow(cpu), 'blue');
    sketch.at(at.load).arrow('load', flow(next), 'tss');
    const name = (text: string, from: Rect, hop: number, tone: 'blue' | 'tss'): void => {
      const above = { x: from.x - gap / 2, y: flow(from)[0].y - 14 };
      const look = { tone, size: SMALL_SIZE, anchor: 'middle', before: text } as const;
      if (gap >= 36) sketch.at(hop).label(`flow-${tone}`, above, text, look);
    };
    name('save', cpu, at.save, 'blue');
    name('load', next, at.load, 'tss');
  }
  const all = [...loaded, ...saved];
  ORDER.forEach((slot, index) => {
    const value = all.find((each) => slotOf(each) === slot);
    if (wide || !value) return;
    sketch
      .at(0)
      .label(`name-${index}`, { x: 0, y: centre(cell(old, value)).y }, upper(value.field), {
        font: 'mono',
        size: SMALL_SIZE,
      });
  });
  const last = cellOf(sketch, old, ORDER[ORDER.length - 1]);
  const barTop = (all.length ? last.y + last.height : gridTop) + 10;
  const bar = rect(0, barTop, next.x + next.width, BAR_HEIGHT);
  drawCommitPoint(sketch, model, bar);
  drawChain(sketch, model, session, bar.y + bar.height + 13);
  sketch.say(
    `From TSS ${hex16(from.selector)} at ${formatAddress(from.base)} to TSS ${hex16(to.selector)} at ${formatAddress(to.base)}.`,
  );
}

/** Draws the busy bits, back links, TR and NT, above the three blocks. */
function drawStatus(
  sketch: Sketch,
  model: TaskModel,
  session: Session,
  blocks: readonly Rect[],
): void {
  const { from, to, cause, loaded, at } = model;
  const { cpu } = session.machine;
  const { wide } = sketch;
  const pair = ({ x, y, width }: Rect): Rect[] =>
    [0, 1].map((i) =>
      wide
        ? rect(x + i * (width / 2 + 2), y, width / 2 - 2, STATUS_HEIGHT)
        : rect(x, y + i * 24, width, STATUS_HEIGHT),
    );
  const look = { radius: 11, size: SMALL_SIZE, fill: 'plain', tone: 'ink' } as const;
  const changed = { fill: 'strong', tone: 'orange' } as const;

  const task = (id: string, name: string, tss: TssPlace, block: Rect, wasBusy: boolean): Rect[] => {
    const tone = id === 'old' ? 'blue' : 'tss';
    const places = pair(block);
    sketch.at(0).heading(id, { x: block.x, y: 8 }, wide ? `${name} ${hex16(tss.selector)}` : name, {
      tone,
      before: name,
    });
    sketch.label(
      `${id}-base`,
      wide ? { x: block.x + block.width, y: 8 } : { x: block.x, y: 24 },
      wide ? `${tss.bits}-bit at ${formatAddress(tss.base)}` : hex16(tss.selector),
      { size: SMALL_SIZE, anchor: wide ? 'end' : 'start' },
    );
    sketch.box(`${id}-busy`, places[0], `busy ${Number(wasBusy)}`, look);
    sketch.box(
      `${id}-link`,
      places[1],
      `link ${hex16(peekLinear(cpu, tss.base + TSS_LINK, 2) ?? 0)}`,
      look,
    );
    for (const { selector, busy, hop } of model.busy) {
      if (selector >> 3 === tss.selector >> 3)
        sketch.at(hop).change(`${id}-busy`, { text: `busy ${Number(busy)}`, ...changed });
    }
    return places;
  };
  const [oldBusy, oldLink] = task('old', 'Old TSS', from, blocks[0], true);
  const [newBusy, newLink] = task('new', 'New TSS', to, blocks[2], cause === 'iret');

  const [tr, nt] = pair(blocks[1]);
  sketch.at(0).heading('cpu', { x: blocks[1].x, y: 8 }, 'Processor', { tone: 'ink' });
  sketch.box('tr', tr, `TR ${hex16(from.selector)}`, { ...look, key: 'reg:tr' });
  sketch.box('nt', nt, `NT ${cpu.eflags & FLAG_NT ? 1 : 0}`, look);
  if (at.commit !== UNREACHED)
    sketch.at(at.commit).change('tr', { text: `TR ${hex16(to.selector)}`, ...changed });
  const flags = loaded.find(({ field }) => field.endsWith('flags'));
  const nested = (flags ? asLoaded(flags, model).value : cpu.eflags) & FLAG_NT;
  if (nested !== (cpu.eflags & FLAG_NT))
    sketch.at(at.load).change('nt', { text: `NT ${nested ? 1 : 0}`, ...changed });

  const chain = (tail: Rect, head: Rect): void =>
    sketch.arrow(
      'chain',
      elbowPath(top(tail), { y: blocks[0].y - 14 }, { x: top(head).x }, { y: head.y }),
      'orange',
      { surprise: true },
    );
  if (at.link !== UNREACHED) {
    sketch.at(at.link).change('new-link', { text: `link ${hex16(from.selector)}`, ...changed });
    chain(wide ? newLink : newBusy, oldBusy);
  } else if (cause === 'iret') {
    sketch.at(0);
    chain(wide ? oldLink : oldBusy, newBusy);
  }
}

/** Draws the chain of back links after the switch, if it leads on to a task that is not drawn above. */
function drawChain(sketch: Sketch, model: TaskModel, session: Session, y: number): void {
  const { from, to, loaded, at, fault } = model;
  const { cpu } = session.machine;
  const nests = at.link !== UNREACHED;
  const newFlags = loaded.find(({ field }) => field.endsWith('flags'))?.value ?? 0;
  const further = nests ? backLinkChain(cpu, from, cpu.eflags) : backLinkChain(cpu, to, newFlags);
  if (fault || further.length === 0) return;
  const chain = [to.selector, ...(nests ? [from.selector] : []), ...further].map(hex16);
  const shown = chain.length > LONGEST_CHAIN ? [...chain.slice(0, LONGEST_CHAIN), '…'] : chain;
  const text = `Back links: ${shown.join(' → ')}`;
  sketch.at(at.end, { surprise: true });
  drawWrappedText(sketch, 'waiting', { x: 0, y }, sketch.width, text, {
    font: 'mono',
    tone: 'orange',
  });
  sketch.say(`The back links lead through these tasks: ${shown.join(', ')}.`);
}

/** Draws the commit point, and says on each side of it which task a fault belongs to. */
function drawCommitPoint(sketch: Sketch, { fault, at }: TaskModel, place: Rect): void {
  const [before, point, after] = splitWidth(place.width, sketch.wide ? [4, 1.4, 4] : [3, 2, 3]);
  const sides = [
    rect(0, place.y, before - 4, place.height),
    rect(before + point + 4, place.y, after - 4, place.height),
  ];
  const look = { font: 'sans', radius: 13 } as const;
  sketch
    .at(0)
    .box('before-commit', sides[0], ['A fault here belongs to the old task', 'old task’s faults'], {
      ...look,
      tone: 'blue',
      until: fault && at.commit === UNREACHED ? at.end - 1 : undefined,
    });
  sketch
    .at(at.commit)
    .box('commit', rect(before, place.y, point, place.height), ['commit point', 'commit'], {
      font: 'bold',
      tone: 'orange',
      fill: 'strong',
    });
  sketch.box(
    'after-commit',
    sides[1],
    ['A fault here belongs to the new task', 'new task’s faults'],
    { ...look, tone: 'tss', until: fault && at.end - 1 },
  );
  if (!fault) return;
  const side = sides[at.commit === UNREACHED ? 0 : 1];
  const exception = faultText(fault);
  const text = [
    at.commit === UNREACHED ? `✗ ${exception} in the old task` : `✗ ${exception} in the new task`,
    `✗ ${exception}`,
  ];
  sketch
    .at(at.end, { surprise: true })
    .box('fault', side, text, { font: 'bold', radius: 13, tone: 'fail', fill: 'strong' });
  drawFailure(sketch, sketch.wide ? side : place, fault);
}
