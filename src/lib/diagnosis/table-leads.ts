/** Leads from the surroundings of a table entry that failed a check. */
import { peekEntry, peekLinear, physicalOf } from '../cpu/inspect';
import { type CheckEvent, eventsOf } from '../cpu/trace';
import { DESCRIPTOR_P, DESCRIPTOR_SIZE, isCode, isSegment, kindOf } from '../x86/descriptor';
import { FIRST_FREE_VECTOR } from '../x86/exceptions';
import { formatAddress } from '../x86/address';
import { hex8 } from '../x86/hex';
import { FIRMWARE_DATA_END } from '../pc/firmware/data-area';
import { PAGE_SIZE } from '../x86/page-entry';
import { type Lead, leadOf, leadThrough, loopCountLead, shallowLead } from './leads';
import type { Tracer } from './origins';
import type { ObservedStep, Replay } from './replay';
import { memorySpot, registerSpots } from './spots';

/** Physical addresses: of an entry, and of the part of its table that lies near. */
export interface EntryExtent {
  physical: number;
  size: number;
  first: number;
  end: number;
}

export type GlobalTable = 'gdt' | 'idt';

export const VECTOR_TABLE_LIMIT = 0x3ff;
const PAGE_ENTRY_SIZE = 4;
const SECOND_ACCESS_BYTE = DESCRIPTOR_SIZE + 5;
export const ENTRIES_SAMPLED = 64;
const OTHER_ENTRIES_CITED = 8;

/** The entry of a descriptor table or a page table that a check compared a field of. */
export function entryOf({ events }: ObservedStep, check: CheckEvent): EntryExtent | undefined {
  const { source } =
    [...check.left, check.right].find((operand) => operand.source.from === 'memory') ?? {};
  if (source?.from !== 'memory' || ['tss', 'stack', 'smram'].includes(source.holder))
    return undefined;
  const [byte] = source.bytes;
  if (byte === undefined) return undefined;
  if (source.linear === null) {
    const first = byte - (byte % PAGE_SIZE);
    return { physical: byte, size: PAGE_ENTRY_SIZE, first, end: first + PAGE_SIZE };
  }
  const physical = byte - ((byte - source.linear) & (DESCRIPTOR_SIZE - 1));
  const read = eventsOf(events, 'descriptor').findLast(({ linear }) => linear === source.linear);
  const first = physical - (read?.index ?? 0) * DESCRIPTOR_SIZE;
  return {
    physical,
    size: DESCRIPTOR_SIZE,
    first,
    end: first + Math.min((read?.tableLimit ?? 0) + 1, PAGE_SIZE),
  };
}

/** Whether the program never filled an entry, or there is no memory for it. */
export function isBlank(replay: Replay, step: number, physical: number, size: number): boolean {
  const { bytes } = replay.at(step).memory;
  return bytes.subarray(physical, physical + size).every((byte) => byte === 0);
}

/** Whether GDTR or IDTR points at anything like a table. */
export function holdsEntries(replay: Replay, step: number, table: GlobalTable, shift = 0): boolean {
  const { cpu } = replay.at(step);
  const { base, limit } = cpu[`${table}r`];
  // A limit that counts entries instead of bytes must not hide the table.
  const inLimit = Math.ceil(limit / DESCRIPTOR_SIZE);
  const count = Math.min(
    limit < ENTRIES_SAMPLED && limit % DESCRIPTOR_SIZE !== 7 ? limit : inLimit,
    ENTRIES_SAMPLED,
  );
  const highWords = Array.from({ length: count }, (_, index) =>
    peekLinear(cpu, base + shift + index * DESCRIPTOR_SIZE + 4, 4),
  );
  const isEntry = (high: number | null): boolean =>
    high !== null &&
    (high & DESCRIPTOR_P) !== 0 &&
    high !== 0xffffffff &&
    isSegment(kindOf(high)) === (table === 'gdt');
  // The BIOS's vectors and data are no table, though some of them have the right bits.
  const start = replay.history.snapshots.all[0].state.memory.pages[0];
  const isFirmware =
    base + shift < FIRMWARE_DATA_END &&
    start[base + shift + SECOND_ACCESS_BYTE] ===
      cpu.memory.bytes[base + shift + SECOND_ACCESS_BYTE];
  // Gates with a wrong access byte still name a code segment.
  const namesCode = (_: unknown, index: number): boolean => {
    const selector = peekLinear(cpu, base + shift + index * DESCRIPTOR_SIZE + 2, 2) ?? 0;
    const target =
      selector > 0 &&
      selector % DESCRIPTOR_SIZE === 0 &&
      peekEntry(cpu, 'gdt', selector / DESCRIPTOR_SIZE);
    return selector < cpu.gdtr.limit && !!target && isCode(kindOf(target.high));
  };
  return !isFirmware && (highWords.some(isEntry) || (table === 'idt' && highWords.some(namesCode)));
}

/** If a check read through a GDTR or IDTR that points at no table, says so. */
export function misplacedTable(
  replay: Replay,
  step: number,
  check: CheckEvent,
): string | undefined {
  const source = check.context
    .map((operand) => operand.source)
    .find((place) => place.from === 'register' && place.field === 'base');
  const table =
    source?.from === 'register' &&
    (['gdt', 'idt'] as const).find((name) => source.register === `${name}r`);
  const { cpu, state } = replay.at(step);
  if (!table || cpu[`${table}r`].limit < DESCRIPTOR_SIZE || holdsEntries(replay, step, table))
    return undefined;
  const { base } = cpu[`${table}r`];
  const pointsAt = `${table.toUpperCase()}R points at ${formatAddress(base)}, where the program has put no table.`;
  const { sourceMap } = replay.history;
  const { physical } = state.loads[0];
  const origins = sourceMap.debugInfo.spans.map((span) => physical + span.offset - span.address);
  const shift = [...new Set([physical, ...origins])].find(
    (origin) => origin > 0 && holdsEntries(replay, step, table, origin),
  );
  if (shift === undefined || base === 0) return pointsAt;
  return `${pointsAt} That is the table's offset: add its segment × 16, which makes the linear address ${formatAddress(base + shift)}.`;
}

/** A run of filled entries ends before this one: the loop that filled them may have stopped short. */
function shortFill(tracer: Tracer, step: number, last: number, size: number): Lead[] {
  const store = tracer.trace([memorySpot(last, 1)], step).find(({ by }) => by === 'instruction');
  if (store?.step === undefined) return [];
  const storing = tracer.replay.moment(store.step);
  const count = loopCountLead(tracer, store.step, 1.2);
  const pointers = registerSpots(storing.registerUse.addressing);
  return [
    ...count,
    leadThrough(tracer, 'last-filled-entry', storing, [], count.length ? 0.6 : 0.5),
    leadThrough(tracer, 'last-filled-address', storing, pointers, 0.45),
    leadOf(tracer, 'last-filled-value', [memorySpot(last, size)], step, 0.25),
  ];
}

/** For a blank entry: the code that filled others may have stopped short, or filled the wrong one. */
export function filledEntryLeads(tracer: Tracer, step: number, entry: EntryExtent): Lead[] {
  const { physical, size, first, end } = entry;
  const all = Array.from(
    { length: Math.floor((end - first) / size) },
    (_, index) => first + index * size,
  );
  const filled = all.filter(
    (address) => address >= 0 && !isBlank(tracer.replay, step, address, size),
  );
  const runEnd = filled.find((address) => !filled.includes(address + size));
  const startsTable = filled[0] - first <= size && runEnd !== undefined && runEnd < physical;
  const others = filled
    .filter((address) => !startsTable || address > runEnd)
    .sort((a, b) => Math.abs(a - physical) - Math.abs(b - physical))
    .slice(0, OTHER_ENTRIES_CITED);
  // A table that is mostly used up to the entry was meant to reach it. A far entry is another matter.
  const meantToReach = startsTable && physical - runEnd <= 32 * size;
  return [
    ...(meantToReach ? shortFill(tracer, step, runEnd, size) : []),
    ...others.map((address, rank) => {
      const what = { id: 'filled-entry', value: hex8((address - first) / size) } as const;
      return shallowLead(
        tracer,
        what,
        memorySpot(address + (size > 4 ? 5 : 0), 1),
        step,
        (size > 4 || Math.abs(address - physical) === size ? 0.38 : 0.2) - rank / 100,
      );
    }),
  ];
}

/** A limit worked out from the table's length is short if one of the table's last lines is. */
export function tableEndLeads(
  tracer: Tracer,
  step: number,
  table: GlobalTable,
  weight: number,
): Lead[] {
  const { cpu } = tracer.replay.at(step);
  const { base, limit } = cpu[`${table}r`];
  const last = physicalOf(cpu, base + limit);
  if (!last || limit < 2 * DESCRIPTOR_SIZE) return [];
  const what = { id: 'table-length', value: table.toUpperCase() } as const;
  const { origins } = leadOf(
    tracer,
    what,
    [memorySpot(last + 1 - 2 * DESCRIPTOR_SIZE, 2 * DESCRIPTOR_SIZE)],
    step,
  );
  return [
    { what, weight, origins: origins.filter(({ by, depth }) => by === 'data' && depth === 0) },
  ];
}

/** Where an exception reached set-up code, the program may have put its handler on another vector. */
export function ownGateLeads(tracer: Tracer, step: number): Lead[] {
  const { cpu } = tracer.replay.at(step);
  const bytes = Array.from({ length: FIRST_FREE_VECTOR }, (_, vector) =>
    physicalOf(cpu, cpu.idtr.base + vector * DESCRIPTOR_SIZE),
  ).flatMap((physical) => physical ?? []);
  const lead = shallowLead(tracer, 'other-gate', { kind: 'memory', bytes }, step, 0.2);
  return [{ ...lead, origins: lead.origins.filter(({ by }) => by === 'instruction') }];
}
