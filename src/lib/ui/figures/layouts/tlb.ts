import { plural } from '../../../base/plural';
import type { Cpu } from '../../../cpu/cpu';
import { isPagingOn, isStale, walkPages } from '../../../cpu/inspect';
import type { TlbEntry } from '../../../cpu/state/tlb';
import { eventsOf, type AccessEvent, type PageTranslation } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress, type Address } from '../../../x86/address';
import { PAGE_SIZE } from '../../../x86/page-entry';
import { left, rect, right } from '../drawing/geometry';
import { SMALL_SIZE, type Sketch, type Wording } from '../drawing/sketch';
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

const MOST_LINES = 10;
const PITCH = 27;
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
  if (dropped) return ['dropped', 'fail'];
  if (flushing && entry) return [entry.global ? ['kept: it is global', 'global'] : 'kept', 'pass'];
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
    drawWrappedText(sketch, 'empty', { x: 0, y: 12 }, width, why, { size: 13 });
    sketch.say(why);
    return;
  }
  const flushing = model.events.some(({ kind }) => kind === 'tlb-flush');
  const priority = (line: Line): number =>
    4 * Number(Boolean(line.lookup)) +
    2 * Number(Boolean(line.stale)) +
    Number(Boolean(line.dropped) !== Boolean(line.entry?.global));
  const lines = all
    .toReversed()
    .sort((a, b) => priority(b) - priority(a))
    .slice(0, MOST_LINES)
    .sort((a, b) => a.page - b.page || a.side.localeCompare(b.side));

  const askWidth = wide ? 130 : 46;
  const x = askWidth + (wide ? 44 : 16);
  const outcomeWidth = wide ? 190 : 72;
  const entryWidth = Math.min(400, width - x - outcomeWidth - (wide ? 14 : 4));
  const outcomeX = x + entryWidth + (wide ? 14 : 4);
  sketch.heading('asks', { x: 0, y: 8 }, wide ? 'This step asks for' : 'Asks', {
    tone: 'linear',
  });
  sketch.heading('entries', { x, y: 8 }, wide ? 'TLB: page → frame, rights' : 'Page → frame', {
    tone: 'tlb',
  });

  lines.forEach((line, index) => {
    const { side, page, entry, stale, dropped, lookup } = line;
    const id = `${side}-${pageNumber(page)}`;
    const y = 24 + index * PITCH;
    const place = rect(x, y, entryWidth, PITCH - 4);
    const outcomePlace = rect(outcomeX, y, outcomeWidth, PITCH - 4);
    const size = wide ? 12 : SMALL_SIZE;
    const look = { anchor: 'start', size, tone: 'tlb' } as const;
    if (entry) {
      const pair = `${pageNumber(page)} → ${pageNumber(entry.frame)}`;
      const rights = [
        entry.user ? 'user' : 'supervisor',
        entry.writable ? 'writable' : 'read-only',
        entry.global && 'global',
      ]
        .filter(Boolean)
        .join(', ');
      const use = SIDE_NAMES[side];
      const letters = `${entry.user ? 'U' : 'S'}${entry.writable ? 'W' : 'R'}${entry.global ? 'G' : ''}`;
      sketch
        .at(0)
        .box(
          id,
          place,
          [`${pair} ${use}, ${rights}`, `${pair} ${use} ${letters}`, `${pair} ${letters}`],
          { ...look, tone: stale ? 'warn' : 'tlb' },
        );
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
        radius: 12,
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
      const ask = sketch.box(`${id}-ask`, rect(0, y, askWidth, PITCH - 4), request, {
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
    if (dropped) sketch.change(id, { ghost: true });
    const outcome = outcomeOf(line, flushing);
    if (outcome)
      sketch.box(`${id}-verdict`, outcomePlace, outcome[0], {
        tone: outcome[1],
        font: 'sans',
        size,
        radius: 12,
        fill: 'strong',
      });
  });
  const omitted = all.length - lines.length;
  if (omitted > 0) {
    sketch
      .at(0)
      .label(
        'more',
        { x, y: 34 + lines.length * PITCH },
        plural(omitted, { one: `and ${omitted} more entry`, other: `and ${omitted} more entries` }),
        { size: SMALL_SIZE },
      );
  }
}
