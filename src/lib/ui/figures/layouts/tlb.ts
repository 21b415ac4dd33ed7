import { plural } from '../../../base/plural';
import type { Cpu } from '../../../cpu/cpu';
import { isPagingOn, isStale, walkPages } from '../../../cpu/inspect';
import type { TlbEntry } from '../../../cpu/state/tlb';
import { eventsOf, type AccessEvent, type PageTranslation } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress, type Address } from '../../../x86/address';
import { PAGE_SIZE } from '../../../x86/page-entry';
import { left, rect, right } from '../drawing/geometry';
import { SMALL_SIZE, TEXT_INSET, type Sketch, type Wording } from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import { drawWrappedText } from '../drawing/wrap-text';
import { pageNumber } from '../parts/entries';
import type { Scene } from '../scene';
import type { TlbModel } from '../scenes/state';

/** A page that the TLB holds, or that this step looks for, or both. */
interface Line {
  readonly side: TlbEntry['side'];
  readonly page: Address;
  entry?: TlbEntry;
  stale?: boolean;
  dropped?: boolean;
  lookup?: { access: AccessEvent; result: PageTranslation };
}

const ROWS_TOP = 26;
const LEAST_PITCH = 27;
const MOST_PITCH = 36;
/** However low the room is, this many entries are drawn. */
const LEAST_LINES = 6;
const PAIR_WIDTH = 118;
const USE_WIDTH = 268;
/** The characters that the use and each right take, so that they stand in columns. */
const COLUMNS = [6, 12, 11, 0];
const SIDE_NAMES = { code: 'code', data: 'data' };

function linesOf({ events }: TlbModel, cpu: Cpu): Line[] {
  const lines = new Map<string, Line>();
  const lineOf = (side: Line['side'], address: Address): Line => {
    const page = address - (address % PAGE_SIZE);
    const key = side + page;
    const line = lines.get(key) ?? { side, page };
    lines.set(key, line);
    return line;
  };
  for (const entry of cpu.tlb.entries())
    Object.assign(lineOf(entry.side, entry.page), { entry, stale: isStale(cpu, entry) });
  for (const access of eventsOf(events, 'access')) {
    const side = access.purpose === 'fetch' ? 'code' : 'data';
    for (const result of access.pages) lineOf(side, result.linear).lookup ??= { access, result };
  }
  for (const { dropped } of eventsOf(events, 'tlb-flush')) {
    for (const { side, page } of dropped) lineOf(side, page).dropped = true;
  }
  return [...lines.values()];
}

function outcomeOf(
  { lookup, dropped, entry }: Line,
  flushing: boolean,
): [Wording, FigureTone] | undefined {
  if (dropped) return ['dropped', 'orange'];
  if (flushing && entry)
    return entry.global ? [['kept: it is global', 'global'], 'pass'] : ['kept', 'muted'];
  if (!lookup) return undefined;
  const { tlb, stale, physical } = lookup.result;
  if (tlb === 'hit')
    return stale ? [['hit, on a stale entry', 'stale hit'], 'warn'] : ['hit', 'pass'];
  if (physical === null) return [['walk, then page fault', 'fault'], 'fail'];
  return tlb === 'miss'
    ? [['miss: walk and fill', 'miss'], 'orange']
    : [['too few rights: walk again', 'rewalk'], 'orange'];
}

/** Draws the cached translations, and what this step finds in them or does to them. */
export function drawTlb(sketch: Sketch, { model }: Scene<TlbModel>, session: Session): void {
  const { cpu } = session.machine;
  const { wide, width } = sketch;
  const all = linesOf(model, cpu);
  if (all.length === 0) {
    const why = isPagingOn(cpu)
      ? 'The TLB is empty.'
      : 'Paging is off, so the TLB has nothing to remember.';
    const look = { size: 13, anchor: 'middle' } as const;
    drawWrappedText(sketch, 'empty', { x: width / 2, y: 12 }, width, why, look);
    sketch.say(why);
    return;
  }
  const flushing = model.events.some(({ kind }) => kind === 'tlb-flush');
  const priority = (line: Line): number =>
    4 * Number(Boolean(line.lookup)) +
    2 * Number(Boolean(line.stale)) +
    Number(Boolean(line.dropped) !== Boolean(line.entry?.global));
  const room = sketch.roomHeight - ROWS_TOP - 20;
  const lines = all
    .toReversed()
    .sort((a, b) => priority(b) - priority(a))
    .slice(0, Math.max(LEAST_LINES, Math.floor(room / LEAST_PITCH)))
    .sort((a, b) => a.page - b.page || a.side.localeCompare(b.side));

  const fitting = wide ? Math.floor(room / lines.length) : 0;
  const pitch = Math.max(LEAST_PITCH, Math.min(MOST_PITCH, fitting));
  const height = Math.round(pitch * 0.84);
  const [askWidth, outcomeWidth] = wide ? [124, 164] : [46, 72];
  const entryWidth = wide ? PAIR_WIDTH + USE_WIDTH : width - askWidth - outcomeWidth - 20;
  const free = width - askWidth - entryWidth - outcomeWidth;
  const [arrowWidth, gap] = wide ? [Math.min(56, free - 10), free > 80 ? 16 : 10] : [16, 4];
  const askX = (free - arrowWidth - gap) / 2;
  const x = askX + askWidth + arrowWidth;
  const outcomeX = x + entryWidth + gap;
  const isAsked = lines.some(({ lookup }) => lookup);
  if (isAsked)
    sketch.heading('asks', { x: askX, y: 10 }, wide ? 'This step asks for' : 'Asks', {
      tone: 'linear',
    });
  sketch.heading('entries', { x, y: 10 }, wide ? 'TLB: page → frame' : 'Page → frame', {
    tone: 'tlb',
  });
  if (wide)
    sketch.heading('uses', { x: x + PAIR_WIDTH + TEXT_INSET, y: 10 }, 'Use and rights', {
      tone: 'tlb',
    });

  lines.forEach((line, index) => {
    const { side, page, entry, stale, dropped, lookup } = line;
    const id = `${side}-${pageNumber(page)}`;
    const y = ROWS_TOP + index * pitch;
    const place = rect(x, y, wide && entry ? PAIR_WIDTH : entryWidth, height);
    const outcomePlace = rect(outcomeX, y, outcomeWidth, height);
    const size = wide ? 12 : SMALL_SIZE;
    const look = { anchor: 'start', size, tone: 'tlb', radius: 0 } as const;
    if (entry) {
      const pair = `${pageNumber(page)} → ${pageNumber(entry.frame)}`;
      const words = [
        entry.user ? 'user' : 'supervisor',
        entry.writable ? 'writable' : 'read-only',
        ...(entry.global ? ['global'] : []),
      ];
      const rights = words.join(', ');
      const use = SIDE_NAMES[side];
      const letters = `${entry.user ? 'U' : 'S'}${entry.writable ? 'W' : 'R'}${entry.global ? 'G' : ''}`;
      const own = { ...look, tone: stale ? 'warn' : 'tlb' } as const;
      sketch
        .at(0)
        .box(id, place, wide ? pair : [`${pair} ${use} ${letters}`, `${pair} ${letters}`], own);
      const columns = [use, ...words]
        .map((word, i) => word.padEnd(COLUMNS[i], '\u00a0'))
        .join('')
        .trimEnd();
      if (wide)
        sketch.box(`${id}-rights`, rect(x + PAIR_WIDTH, y, USE_WIDTH, height), columns, own);
      sketch.say(
        stale
          ? `Page ${pair}, for ${use}: ${rights}; stale.`
          : `Page ${pair}, for ${use}: ${rights}.`,
      );
    }
    if (stale) {
      const now = walkPages(cpu, page).physical;
      const label =
        now === null
          ? 'stale: now unmapped'
          : now === entry?.frame
            ? 'stale: now fewer rights'
            : `stale: now ${pageNumber(now)}`;
      sketch.box(`${id}-verdict`, outcomePlace, [label, 'stale'], {
        tone: 'warn',
        font: 'sans',
        size,
        radius: height / 2,
      });
    }

    sketch.at(1, { surprise: true });
    if (lookup) {
      const { access, result } = lookup;
      const address = formatAddress(result.linear);
      const request =
        access.purpose === 'fetch'
          ? [`fetch ${address}`, 'fetch']
          : access.write
            ? [`write ${address}`, 'write']
            : [`read ${address}`, 'read'];
      const ask = sketch.box(`${id}-ask`, rect(askX, y, askWidth, height), request, {
        tone: 'linear',
        size,
      });
      sketch.arrow(`${id}-lookup`, [right(ask), left(place)], 'linear', {
        carries: wide ? pageNumber(page) : undefined,
      });
      sketch.next();
      if (!entry)
        sketch.box(
          id,
          place,
          result.physical === null
            ? `${pageNumber(page)} → none`
            : `${pageNumber(page)} → ${pageNumber(result.physical)}`,
          { ...look, fill: result.physical === null ? 'plain' : 'strong' },
        );
    }
    if (dropped) for (const part of [id, `${id}-rights`]) sketch.change(part, { ghost: true });
    const outcome = outcomeOf(line, flushing);
    if (outcome)
      sketch.box(`${id}-verdict`, outcomePlace, outcome[0], {
        tone: outcome[1],
        font: 'sans',
        size,
        radius: height / 2,
        fill: outcome[1] === 'muted' ? 'plain' : 'strong',
      });
  });
  const omitted = all.length - lines.length;
  if (omitted > 0) {
    sketch
      .at(0)
      .label(
        'more',
        { x, y: ROWS_TOP + 8 + lines.length * pitch },
        plural(omitted, { one: `and ${omitted} more entry`, other: `and ${omitted} more entries` }),
        { size: SMALL_SIZE },
      );
  }
}
