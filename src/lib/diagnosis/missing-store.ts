/** Leads for a value that no store put in place: the store is missing, or went astray. */
import { sameLine } from '../assembler/program';
import { DESCRIPTOR_SIZE } from '../x86/descriptor';
import { type Lead, leadOf, leadThrough, lineLead, noteLead } from './leads';
import type { Note } from './logbook';
import type { ValueOrigin, Tracer } from './origins';
import { linesNaming } from './source-lines';
import { loadedSpot, registerSpots } from './spots';

/** Far enough to reach the same field of the next descriptor. */
const NEIGHBOURHOOD = 10;
/** The stores that fill one entry lie this close together. */
const STEPS_APART = 4;
const STORES_COMPARED = 32;
const NEAR_ENTRIES = 8 * DESCRIPTOR_SIZE;
const NAMINGS_CITED = 3;

/** The stores around one that hit an entry, which themselves fell outside it. */
export function strayStoreLeads(
  { logbook }: Tracer,
  first: number,
  before: number,
  weight: number,
): Lead[] {
  const stores = logbook.stores(before);
  const isInside = (physical: number): boolean =>
    physical >= first && physical < first + DESCRIPTOR_SIZE;
  const hits = stores
    .filter(({ physical }) => isInside(physical))
    .slice(-STORES_COMPARED)
    .map(({ note }) => note);
  const strays = stores.filter(
    ({ physical, note }) =>
      !isInside(physical) &&
      hits.some(
        (hit) =>
          Math.abs(hit.step - note.step) <= STEPS_APART &&
          // Where a macro fills each entry, the calls beside it are not meant for this one.
          (sameLine(hit.source, note.source) ||
            !hits.some((other) => other !== hit && sameLine(other.source, hit.source))),
      ),
  );
  const isSameCall = (note: Note): boolean =>
    hits.some(({ source }) => sameLine(source, note.source));
  return strays
    .slice(-2)
    .map(({ note }) => noteLead('stray-store', note, isSameCall(note) ? 1.6 * weight : weight));
}

/**
 * The user's latest store of something like a page entry or a descriptor: it may have missed
 * its place.
 */
export function lastEntryStoreLeads(
  tracer: Tracer,
  isEntry: (value: number) => boolean,
  before: number,
  weight: number,
): Lead[] {
  const { logbook, replay } = tracer;
  const { debugInfo } = replay.session;
  const store = logbook
    .stores(before)
    .findLast(
      ({ note, size, value }) => debugInfo.isUserCode(note.source) && size === 4 && isEntry(value),
    );
  if (!store) return [];
  const { note, segment } = store;
  const address = [
    ...registerSpots(note.use.addressing),
    ...(segment.base ? [loadedSpot(segment.register)] : []),
  ];
  const what = 'last-stored-address';
  const lead = leadThrough(tracer, what, replay.moment(note.step), address, weight);
  return [{ ...lead, lacksStore: true }];
}

/** Stores whose value was replaced before anything had read it. One may be meant for another place. */
function overwrittenLeads({ logbook }: Tracer, near: number, before: number): Lead[] {
  const stores = logbook
    .stores(before)
    .filter(({ physical }) => Math.abs(physical - near) < NEAR_ENTRIES)
    .slice(0, STORES_COMPARED);
  const twice = stores.filter((store) =>
    stores.some(
      (other) => other.physical === store.physical && other.note.step !== store.note.step,
    ),
  );
  const firstPlace = twice.filter(({ physical }) => physical === twice[0].physical).slice(0, 2);
  return firstPlace.map(({ note }) => noteLead('place-filled-twice', note, 0.4));
}

function leadsFor(
  tracer: Tracer,
  { spot, span }: ValueOrigin,
  before: number,
  meant?: number,
): Lead[] {
  if (spot?.kind !== 'memory') return [];
  const [place] = spot.bytes;
  const { logbook, replay } = tracer;
  const distance = ({ physical }: { physical: number }): number => Math.abs(physical - place);
  const near = logbook
    .stores(before)
    .filter((store) => distance(store) <= NEIGHBOURHOOD && store.note.source)
    .sort((a, b) => distance(a) - distance(b));
  const [nearest] = near;
  replay.at(before);
  const intoLine = (replay.session.sourceMap.offsetAt(place) ?? 0) - (span?.offset ?? 0);
  const entry = place - (intoLine % DESCRIPTOR_SIZE);
  const naming = span ? linesNaming(replay.session.debugInfo, span) : [];
  const pointer = nearest ? registerSpots(nearest.note.use.addressing) : [];
  return [
    ...near
      .slice(0, 3)
      .map(({ note }, rank) => noteLead('neighbour-value', note, 0.42 - rank / 12)),
    ...(nearest ? strayStoreLeads(tracer, entry, before, 0.3) : []),
    ...(nearest ? logbook.between(nearest.note.step - 2, nearest.note.step) : []).map((note) =>
      noteLead('preparation', note, 0.3),
    ),
    ...logbook
      .stores(before)
      .filter(({ value, size }) => meant && size > 1 && (value & 0xffff) === (meant & 0xffff))
      .slice(0, 2)
      .map(({ note }) => noteLead('store-elsewhere', note, 0.45)),
    ...overwrittenLeads(tracer, place, before),
    leadOf(tracer, 'neighbour-address', pointer, nearest?.note.step ?? 0, 0.36),
    ...naming.slice(0, NAMINGS_CITED).map((source) => lineLead('use-of-name', source, 0.25)),
  ];
}

/** For the first zero among the leads that is waiting for its store. `meant` is its value, if known. */
export function missingStoreLeads(
  tracer: Tracer,
  leads: Lead[],
  before: number,
  meant?: number,
): Lead[] {
  const waiting = leads
    .filter(({ weight }) => weight >= 1)
    .flatMap(({ origins }) => origins)
    .find(({ unfilled }) => unfilled);
  return waiting
    ? leadsFor(tracer, waiting, before, meant).map((lead) => ({ ...lead, lacksStore: true }))
    : [];
}
