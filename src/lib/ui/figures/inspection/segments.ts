/** Reads the descriptor tables, with no effect on the machine. */
import type { SourceLine } from '../../../assembler/program';
import type { Cpu } from '../../../cpu/cpu';
import { peekDescriptor, tableBounds, type PeekedEntry } from '../../../cpu/inspect';
import type { OperatingMode, SegmentView, TableName } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import {
  baseOf,
  DESCRIPTOR_DB,
  DESCRIPTOR_SIZE,
  dplOf,
  isPresent,
  isTss,
  KIND_ACCESSED,
  KIND_BUSY,
  kindOf,
  limitOf,
} from '../../../x86/descriptor';
import { isNullSelector, usesLdt } from '../../../x86/selector';

/** Where the contents of a hidden cache came from. */
export interface CacheOrigin {
  /**
   * `paragraph` means that the base is the selector times 16, as real mode sets it. `leftover` means
   * that the processor is in real mode and the base is something else, from an earlier load.
   */
  readonly how: 'descriptor' | 'paragraph' | 'leftover';
  /** The descriptor that the selector names no longer says what the cache says. */
  readonly stale: boolean;
  /** The register was loaded in real mode, and PE has been set since. */
  readonly protectedSince: boolean;
  /** When the register was loaded. `now` means by the same step that uses it. */
  readonly loaded: { step: number; source?: SourceLine } | 'now' | undefined;
}

export const SEGMENT_REGISTERS = ['cs', 'ss', 'ds', 'es', 'fs', 'gs'] as const;

export const tableOf = (selector: number): TableName => (usesLdt(selector) ? 'ldt' : 'gdt');

/** How many whole entries a table has room for. */
export function entryCount(cpu: Cpu, table: TableName): number {
  // After reset LDTR is null, yet its cache covers the first 64 KB, where no LDT is.
  if (table === 'ldt' && isNullSelector(cpu.ldtr.selector)) return 0;
  const limit = tableBounds(cpu, table)?.limit ?? -1;
  return Math.min(table === 'idt' ? 256 : 8192, Math.floor((limit + 1) / DESCRIPTOR_SIZE));
}

function matchesDescriptor(segment: SegmentView, entry: PeekedEntry | null): boolean {
  if (!entry || !isPresent(entry.high)) return false;
  const { low, high } = entry;
  const setByUse = isTss(segment.kind) ? KIND_BUSY : KIND_ACCESSED;
  return (
    baseOf(low, high) === segment.base &&
    limitOf(low, high) === segment.limit &&
    (kindOf(high) | setByUse) === (segment.kind | setByUse) &&
    dplOf(high) === segment.dpl &&
    Boolean(high & DESCRIPTOR_DB) === segment.big
  );
}

export function cacheOriginOf(
  session: Session,
  segment: SegmentView,
  mode: OperatingMode,
): CacheOrigin {
  const { cpu } = session.machine;
  const held = cpu[segment.register];
  const isNew = held.selector !== segment.selector || held.base !== segment.base;
  const loaded = isNew ? 'now' : session.loadedAt(segment.register);
  const isParagraph = segment.usable && segment.base === segment.selector << 4;
  if (mode !== 'protected') {
    return {
      how: isParagraph ? 'paragraph' : 'leftover',
      stale: false,
      protectedSince: false,
      loaded,
    };
  }
  const stale =
    segment.usable && !isNew && !matchesDescriptor(segment, peekDescriptor(cpu, segment.selector));
  return stale && isParagraph
    ? { how: 'paragraph', stale: false, protectedSince: true, loaded }
    : { how: 'descriptor', stale, protectedSince: false, loaded };
}
