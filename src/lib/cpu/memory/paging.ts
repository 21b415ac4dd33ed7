/** Linear to physical, through the TLB (SDM vol. 3, 4.6 to 4.10). */
import type { Address } from '../../x86/address';
import { CR0_PG, CR0_WP, CR4_PGE } from '../../x86/control-registers';
import {
  PAGE_ACCESSED,
  PAGE_DIRTY,
  PAGE_GLOBAL,
  PAGE_OFFSET,
  PAGE_PRESENT,
  PAGE_SHIFT,
  PAGE_SIZE,
  PAGE_USER,
  PAGE_WRITABLE,
} from '../../x86/page-entry';
import { formatHasReservedBits, PAGING_MODES } from '../../x86/paging-modes';
import type { CpuState } from '../state/cpu-state';
import { readPageEntry, rootTable, walkPages, type PageWalk } from './page-walk';
import {
  PRESENT_RULES,
  pageAllowsUser,
  pageIsWritable,
  pageReservedBitsClear,
  pdpteReservedBitsClear,
} from '../rules/paging';
import {
  TLB_DIRTY,
  TLB_GLOBAL,
  TLB_SIZE_SHIFT,
  TLB_SUPERVISOR_WRITABLE,
  TLB_UNPAGED,
  TLB_USER,
  TLB_WRITABLE,
  USER_TAG,
  WRITE_TAG,
  serves,
  type TlbEntry,
} from '../state/tlb';
import type { AccessEvent, PageEntryView, PageTranslation, TlbFlushEvent } from '../trace';

const UNPAGED_RIGHTS =
  TLB_UNPAGED |
  TLB_USER |
  TLB_WRITABLE |
  TLB_SUPERVISOR_WRITABLE |
  TLB_DIRTY |
  (PAGE_SHIFT << TLB_SIZE_SHIFT);

/**
 * The physical address for an access, before the A20 gate. `tlbIndex` is the address's place in the
 * TLB, and `tag` is the kind of access. A page fault sets CR2.
 */
export function translate(
  cpu: CpuState,
  tlbIndex: number,
  linear: Address,
  tag: number,
  event: AccessEvent | null,
): number {
  const { tlb } = cpu;
  const held = tlb.holds(tlbIndex, linear);
  const offset = linear & PAGE_OFFSET;
  if (!(cpu.cr0 & CR0_PG)) {
    if (!held) fill(cpu, tlbIndex, linear, linear - offset, UNPAGED_RIGHTS);
    return linear;
  }
  if (held && serves(tlb.rights(tlbIndex), tag)) {
    event?.pages.push(describeHit(cpu, tlbIndex, linear, tag));
    return tlb.frame(tlbIndex) + offset;
  }

  const walk = walkPages(cpu, linear);
  if (cpu.memory.watchesReads) noteReads(cpu, entriesWithRights(walk), walk.mode.entrySize);
  const described = event && describe(cpu, linear, held ? 'rewalk' : 'miss', walk);
  if (described) event.pages.push(described);
  // A page fault drops the entry for its address, so the handler's repair is seen (4.10.4.1).
  if (held) tlb.flushEntry(tlbIndex);
  const cr2 = cpu.cr2;
  cpu.cr2 = linear;
  checkWalk(cpu, walk, tag);
  cpu.cr2 = cr2;

  const physical = walk.physical!;
  markUsed(cpu, walk, tag);
  fill(cpu, tlbIndex, linear, physical - offset, rightsOf(cpu, walk));
  if (described) described.physical = physical;
  return physical;
}

/** The entries that have access rights and an accessed bit. */
function entriesWithRights({ mode, entries }: PageWalk): PageEntryView[] {
  return entries.filter((_, depth) => !mode.levels[depth].loadedWithCr3);
}

/** Panels use the same walk, so the walk itself cannot tell a watch that the processor has read. */
function noteReads({ memory }: CpuState, entries: PageEntryView[], size: number): void {
  for (const { address } of entries) memory.noteRead(memory.applyA20(address), size);
}

function checkWalk(cpu: CpuState, walk: PageWalk, tag: number): void {
  for (const entry of walk.entries) {
    PRESENT_RULES[entry.level].enforce(cpu, entry, tag);
    if (formatHasReservedBits(walk.mode, entry)) pageReservedBitsClear.enforce(cpu, entry, tag);
  }
  const entries = entriesWithRights(walk);
  if (tag & USER_TAG) for (const entry of entries) pageAllowsUser.enforce(cpu, entry, tag);
  if (tag & WRITE_TAG && (tag & USER_TAG || cpu.cr0 & CR0_WP)) {
    for (const entry of entries) pageIsWritable.enforce(cpu, entry, tag);
  }
}

/** Accessed and dirty bits are set only once the whole translation is known to be good. */
function markUsed({ memory }: CpuState, walk: PageWalk, tag: number): void {
  const entries = entriesWithRights(walk);
  for (const entry of entries) {
    const dirty = tag & WRITE_TAG && entry === entries[entries.length - 1] ? PAGE_DIRTY : 0;
    entry.bitsSet = (PAGE_ACCESSED | dirty) & ~entry.low;
    if (entry.bitsSet) memory.write(memory.applyA20(entry.address), 1, entry.low | entry.bitsSet);
  }
}

export function rightsOf(cpu: CpuState, walk: PageWalk): number {
  const { entries, pageShift } = walk;
  let allowed = PAGE_USER | PAGE_WRITABLE;
  for (const entry of entriesWithRights(walk)) allowed &= entry.low;
  const leaf = entries[entries.length - 1];
  return (
    (allowed & PAGE_USER ? TLB_USER : 0) |
    (allowed & PAGE_WRITABLE ? TLB_WRITABLE : 0) |
    (allowed & PAGE_WRITABLE || !(cpu.cr0 & CR0_WP) ? TLB_SUPERVISOR_WRITABLE : 0) |
    ((leaf.low | leaf.bitsSet) & PAGE_DIRTY ? TLB_DIRTY : 0) |
    (leaf.low & PAGE_GLOBAL && cpu.cr4 & CR4_PGE ? TLB_GLOBAL : 0) |
    (pageShift << TLB_SIZE_SHIFT)
  );
}

function fill(
  cpu: CpuState,
  tlbIndex: number,
  linear: Address,
  frame: number,
  rights: number,
): void {
  const { memory } = cpu;
  const gated = memory.applyA20(frame);
  cpu.tlb.fill(tlbIndex, linear, frame, rights, gated + PAGE_SIZE <= memory.size ? gated : -1);
}

function describe(
  cpu: CpuState,
  linear: Address,
  tlb: PageTranslation['tlb'],
  { mode, entries, pageShift }: PageWalk,
): PageTranslation {
  const pageSize = 1 << pageShift;
  return {
    linear,
    cr3: cpu.cr3,
    mode: mode.id,
    tlb,
    stale: false,
    entries,
    pageSize,
    physical: null,
  };
}

function describeHit(
  cpu: CpuState,
  tlbIndex: number,
  linear: Address,
  tag: number,
): PageTranslation {
  const walk = walkPages(cpu, linear);
  const { frame, pageSize } = cpu.tlb.entry(tlbIndex);
  const physical = frame + (linear & PAGE_OFFSET);
  const stale = walk.physical !== physical || !serves(rightsOf(cpu, walk) | TLB_DIRTY, tag);
  return { ...describe(cpu, linear, 'hit', walk), stale, pageSize, physical };
}

/** Needed whenever CR3 is loaded, or one of PE, PG, WP, PSE, PAE and PGE changes. */
export function flushTlb(cpu: CpuState, scope: 'all' | 'non-global'): void {
  const before = cpu.trace && cpu.tlb.entries();
  if (scope === 'all') cpu.tlb.flushAll();
  else cpu.tlb.flushNonGlobal();
  if (before) reportFlush(cpu, scope, null, before);
}

function reportFlush(
  cpu: CpuState,
  scope: TlbFlushEvent['scope'],
  linear: Address | null,
  before: TlbEntry[],
): void {
  const keyOf = ({ side, page }: TlbEntry): string => side + page;
  const kept = new Set(cpu.tlb.entries().map(keyOf));
  const dropped = before.filter((entry) => !kept.has(keyOf(entry)));
  cpu.trace?.push({ kind: 'tlb-flush', scope, linear, dropped });
}

export function invalidatePage(cpu: CpuState, linear: Address): void {
  const before = cpu.trace && cpu.tlb.entries();
  cpu.tlb.flushPage(linear);
  if (before) reportFlush(cpu, 'page', linear, before);
}

/** Takes the processor's copy of the four PAE entries, or faults and keeps the old one (4.4.1). */
export function loadPdptes(cpu: CpuState, cr3: number): void {
  const mode = PAGING_MODES.pae;
  const table = rootTable(mode, cr3);
  const entries = [0, 1, 2, 3].map((index) =>
    readPageEntry(cpu, mode, mode.levels[0], table, index),
  );
  noteReads(cpu, entries, mode.entrySize);
  for (const entry of entries) {
    if (entry.low & PAGE_PRESENT) pdpteReservedBitsClear.enforce(cpu, entry);
  }
  cpu.pdptes = entries.flatMap(({ low, high }) => [low, high]);
}
