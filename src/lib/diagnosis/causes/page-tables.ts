/** The loop that fills a page table, held against what the processor found when it walked the tables. */
import { groupBy } from '../../base/lists';
import { eventsOf, type PageTranslation } from '../../cpu/trace';
import { formatAddress } from '../../x86/address';
import { hex } from '../../x86/hex';
import { PAGE_FRAME, PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import { PAGING_MODES } from '../../x86/paging-modes';
import { dataInputs } from '../flow';
import { type Lead, leadOf, leadThrough, lineLead, noteLead } from '../leads';
import type { Note, Touch } from '../logbook';
import type { Inquiry } from '../review';
import { loadedSpot, memorySpot, registerSpots } from '../spots';
import { pointAtSuspect, sentences } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';
import type { RootCause, Symptom } from './cause';

type Store = Touch & { note: Note };

/** P, R/W, U/S, PWT and PCD: all that a program sets in the entries of its first table. */
const USUAL_BITS = 0x1f;
const STEPS_OF_SET_UP = 4;
const LOOP_BODY_STEPS = 12;

/** The first two rounds of the last loop before paging that began with something like an entry. */
function fillingLoop({ tracer, debugInfo }: Inquiry, before: number): [Store, Store] | undefined {
  const stores = tracer.logbook.stores(before).filter(({ paged }) => !paged);
  const rounds = groupBy(stores, ({ note }) => note.linear);
  const loop = [...rounds.values()].findLast(([first, second]) => {
    const bits = first.value & PAGE_OFFSET;
    const loops = second && second.note.step - first.note.step < LOOP_BODY_STEPS;
    const isOwn = debugInfo.isUserCode(first.note.source);
    const looksLikeEntry =
      bits > 0 ? bits <= USUAL_BITS : second?.value - first.value === PAGE_SIZE;
    return loops && isOwn && looksLikeEntry && first.physical >= PAGE_SIZE;
  });
  return loop && [loop[0], loop[1]];
}

function flaw(
  { tracer, replay, debugInfo }: Inquiry,
  { step }: Symptom,
  { entries, cr3, mode }: PageTranslation,
  [first, second]: [Store, Store],
): { words: string; leads: Lead[] } | undefined {
  const store = replay.moment(first.note.step);
  const filler = `The loop at ${lineName(debugInfo, store.source)}`;
  const size = PAGING_MODES[mode].entrySize;
  const table = (first.physical & PAGE_FRAME) >>> 0;
  const pointer = registerSpots(store.registerUse.addressing);
  const start = leadThrough(tracer, 'first-entry-address', store, pointer);
  const value = leadOf(tracer, 'first-entry', dataInputs(store), store.step);
  // The sums and shifts of the loop that change some of the registers that the store uses.
  const stepping = (registers: number): Lead[] =>
    tracer.logbook.between(store.step + 1, second.note.step).map((note) => {
      const steps = note.use.written & registers && !/^(mov|or)$/.test(note.mnemonic);
      return noteLead('entry-stride', note, steps ? 1 : 0.4);
    });
  const stride = second.physical - first.physical;
  if (first.size !== 4 || stride !== size) {
    const words = `${filler} writes ${first.size} of the ${size} bytes of an entry, and moves on by ${stride}. Store a doubleword, and move on by ${size}.`;
    return {
      words,
      leads: [
        noteLead('size', first.note, first.size === 4 ? 0.8 : 2),
        ...stepping(store.registerUse.addressing),
      ],
    };
  }
  const rise = second.value - first.value;
  if (rise !== PAGE_SIZE && !(rise % PAGE_SIZE === 0 && entries.length === 1)) {
    const words = `${filler} makes each entry ${hex(Math.abs(rise), 1)}h ${rise < 0 ? 'less' : 'more'} than the last, but pages lie 1000h apart: add 1000h.`;
    return {
      words,
      leads: [
        ...stepping(store.registerUse.read & ~store.registerUse.addressing),
        noteLead('store', first.note, 0.5),
      ],
    };
  }
  const directory = leadOf(tracer, { id: 'value-in', value: 'CR3' }, [loadedSpot('cr3')], step);
  const link = tracer.logbook
    .stores(step)
    .find(
      ({ value, physical }) => (value ^ table) >>> 0 < PAGE_SIZE && (physical ^ table) >= PAGE_SIZE,
    );
  if (link && mode === '32-bit' && (link.physical ^ cr3) & PAGE_FRAME) {
    const words = `${capitalised(quoted(debugInfo, link.note.source))} puts the directory's entry in the page at ${formatAddress(link.physical & PAGE_FRAME)}, but CR3 holds ${formatAddress(cr3)}.`;
    const load = replay.moment(replay.moment(step).before.fields.controlLoadedAt[3]);
    const given = leadThrough(tracer, { id: 'value-in', value: 'CR3' }, load, dataInputs(load));
    return {
      words,
      leads: [given, lineLead('cr3-load', load.source, 0.5), noteLead('entry', link.note, 0.45)],
    };
  }
  if (table === (cr3 & PAGE_FRAME) >>> 0) {
    const words = `${filler} fills ${formatAddress(table)} as a page table, and CR3 names that page as the directory. They need a page each.`;
    return { words, leads: [start, directory] };
  }
  const setUp = tracer.logbook
    .between(store.step - STEPS_OF_SET_UP, store.step)
    .filter(({ instruction }) => !instruction?.repeat)
    .map((note) => noteLead('loop-set-up', note, 0.4));
  if (!link && entries.length === 1 && entries[0].low === 0) {
    const words = `${filler} fills a page table at ${formatAddress(table)}, but nothing enters it in the directory. Store its address, with bit 0 set, at ${formatAddress(entries[0].address)}.`;
    return {
      words,
      leads: [noteLead('table', first.note, 1), ...setUp, { ...directory, weight: 0.3 }],
    };
  }
  const pte = entries.find(({ level }) => level === 'pte');
  const isFirstTable = pte && entries[0].index === 0;
  if (isFirstTable && first.physical !== pte.table) {
    const upper = leadOf(
      tracer,
      { id: 'page-entry', value: 'PDE' },
      [memorySpot(entries[0].address, 4)],
      step,
      0.9,
    );
    const words = `${filler} starts at ${formatAddress(first.physical)}, but the processor looks for the table at ${formatAddress(pte.table)}, a multiple of 1000h.`;
    return { words, leads: [start, upper, { ...directory, weight: 0.4 }, ...setUp] };
  }
  if (isFirstTable && first.value >= PAGE_SIZE) {
    const words = `${filler} starts with frame ${formatAddress(first.value & PAGE_FRAME)}, so the program's own pages move when paging starts. Start with frame 0.`;
    return { words, leads: [value] };
  }
  if (pte && pte.low !== 0 && !(first.value & 1)) {
    const words = `${filler} makes entries with P = 0, from ${quoted(debugInfo, value.origins[0]?.source)}. Set bit 0.`;
    return { words, leads: [{ ...value, weight: 3 }, ...setUp] };
  }
  return undefined;
}

/** Only for a run that goes wrong at the first fetch after PG is set: the tables have never worked. */
export function misfilledPageTable(inquiry: Inquiry, symptom: Symptom): RootCause | undefined {
  const { replay, debugInfo } = inquiry;
  const { step } = symptom;
  const { events, before } = replay.moment(step);
  const [page] = eventsOf(events, 'access')[0]?.pages ?? [];
  const [switched, , , loadedCr3] = before.fields.controlLoadedAt;
  if (!page || switched !== step - 1 || loadedCr3 < 0) return undefined;
  const loop = fillingLoop(inquiry, step);
  const found = loop && flaw(inquiry, symptom, page, loop);
  if (!found) return undefined;
  const { words, leads } = found;
  const { note } = loop[0];
  const message = sentences(words, pointAtSuspect(debugInfo, leads, note.source));
  return { id: 'page-table-fill', step: note.step, message, leads, cited: [note.source] };
}
