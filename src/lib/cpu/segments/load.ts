/** Loading segment registers (SDM vol. 3, 3.4.3 and 5.4 to 5.7). */
import { CR0_PE } from '../../x86/control-registers';
import { isConforming } from '../../x86/descriptor';
import { FLAG_VM } from '../../x86/eflags';
import { isNullSelector, SELECTOR_WITHOUT_RPL, usesLdt } from '../../x86/selector';
import type { CpuState } from '../state/cpu-state';
import * as rules from '../rules/segments';
import {
  savedSelectorHasLdt,
  savedSelectorInTable,
  segmentSurvivesReturn,
} from '../rules/transfers';
import type { SegmentRegister, SegmentState } from '../state/segment-register';
import { settleCounters } from '../system/counters';
import type { DescriptorEvent, SegmentLoadEvent, SegmentView } from '../trace';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { markAccessed, readTableEntry } from './descriptor-tables';

/** Present, accessed, writable data of ring 3. */
const V86_ATTRIBUTES = 0xf3;
const V86_LIMIT = 0xffff;

/** Protected mode proper, where a segment register holds a selector and not a paragraph. */
export function usesDescriptors(cpu: CpuState): boolean {
  return (cpu.cr0 & CR0_PE) !== 0 && !(cpu.systemFlags & FLAG_VM);
}

export function readDescriptor(
  cpu: CpuState,
  entry: TableEntry,
  role: DescriptorEvent['role'],
): void {
  if (usesLdt(entry.selector)) rules.selectorHasLdt.enforce(cpu, entry);
  rules.selectorInTable.enforce(cpu, entry);
  readTableEntry(cpu, entry, role);
}

/** For a selector that came out of a TSS, where the same mistakes raise #TS. */
export function readSavedDescriptor(
  cpu: CpuState,
  entry: TableEntry,
  role: DescriptorEvent['role'],
): void {
  if (usesLdt(entry.selector)) savedSelectorHasLdt.enforce(cpu, entry);
  savedSelectorInTable.enforce(cpu, entry);
  readTableEntry(cpu, entry, role);
}

function viewIfObserved(cpu: CpuState, segment: SegmentRegister): SegmentView | null {
  return cpu.trace === null ? null : segment.view();
}

function noteLoad(
  cpu: CpuState,
  segment: SegmentRegister,
  how: SegmentLoadEvent['how'],
  before: SegmentView,
  descriptor: number | null = null,
): void {
  cpu.trace?.push({ kind: 'segment-load', how, before, after: segment.view(), descriptor });
}

/** Fills a register's cache from a descriptor that has passed its checks. */
export function loadFromEntry(
  cpu: CpuState,
  segment: SegmentRegister,
  entry: TableEntry,
  selector: number,
): void {
  const before = viewIfObserved(cpu, segment);
  segment.loadDescriptor(selector, entry.low, entry.high);
  if (before !== null) noteLoad(cpu, segment, 'descriptor', before, entry.address >>> 0);
}

export function loadSegment(cpu: CpuState, segment: SegmentRegister, entry: TableEntry): void {
  markAccessed(cpu, entry);
  loadFromEntry(cpu, segment, entry, entry.selector);
}

export function loadNull(
  cpu: CpuState,
  segment: SegmentRegister,
  selector: number,
  how: 'null' | 'cleared',
): void {
  const before = viewIfObserved(cpu, segment);
  // A lenient processor lets the program use a null selector, and DOSBox gives it the base 0.
  if (cpu.leniency !== null) segment.load(selector, 0, segment.limit, segment.attributes);
  segment.loadUnusable(selector);
  if (before !== null) noteLoad(cpu, segment, how, before);
}

/** A real-mode load sets only the base. Virtual-8086 mode resets the limit and rights as well. */
export function loadParagraph(cpu: CpuState, segment: SegmentRegister, paragraph: number): void {
  const before = viewIfObserved(cpu, segment);
  if (cpu.systemFlags & FLAG_VM) segment.load(paragraph, paragraph << 4, V86_LIMIT, V86_ATTRIBUTES);
  else segment.loadReal(paragraph);
  if (before !== null) noteLoad(cpu, segment, 'paragraph', before);
}

/** A 4 GB segment that no table describes. */
export function loadFixed(
  cpu: CpuState,
  segment: SegmentRegister,
  selector: number,
  base: number,
  attributes: number,
): void {
  const before = viewIfObserved(cpu, segment);
  segment.load(selector, base, 0xffff_ffff, attributes);
  if (before !== null) noteLoad(cpu, segment, 'fixed', before);
}

/** Puts back a register that system management mode saved. */
export function restoreSegment(cpu: CpuState, segment: SegmentRegister, state: SegmentState): void {
  const before = viewIfObserved(cpu, segment);
  segment.restore(state);
  if (before !== null) noteLoad(cpu, segment, 'fixed', before);
}

export function setCpl(cpu: CpuState, cpl: number): void {
  if (cpu.counting === true) settleCounters(cpu);
  cpu.cpl = cpl;
}

/** Goes to the entry point of checked code. The RPL in CS always becomes the new CPL. */
export function enterCode(cpu: CpuState, code: TableEntry, cpl: number): void {
  markAccessed(cpu, code);
  loadFromEntry(cpu, cpu.cs, code, (code.selector & SELECTOR_WITHOUT_RPL) | cpl);
  setCpl(cpu, cpl);
  cpu.eip = code.offset >>> 0;
}

/** MOV, POP, LDS, LES, LFS or LGS into DS, ES, FS or GS. */
function loadDataSegment(cpu: CpuState, segment: SegmentRegister, selector: number): void {
  if (isNullSelector(selector)) return loadNull(cpu, segment, selector, 'null');
  const data = cpu.scratch.other.select(selector, 'instruction', 0);
  readDescriptor(cpu, data, 'data');
  rules.dataIsReadable.enforce(cpu, data);
  if (!isConforming(data.kind)) rules.dataPrivilege.enforce(cpu, data);
  rules.dataIsPresent.enforce(cpu, data);
  cpu.rememberValidated(DescriptorUse.Data, cpu.cpl, data);
  loadSegment(cpu, segment, data);
}

/** MOV, POP or LSS into SS. */
function loadStackSegment(cpu: CpuState, selector: number): void {
  const stack = cpu.scratch.stack.select(selector, 'instruction', 0);
  rules.stackNotNull.enforce(cpu, stack);
  readDescriptor(cpu, stack, 'stack');
  rules.stackRplEqualsCpl.enforce(cpu, stack);
  rules.stackIsWritableData.enforce(cpu, stack);
  rules.stackDplEqualsCpl.enforce(cpu, stack);
  rules.stackIsPresent.enforce(cpu, stack);
  loadSegment(cpu, cpu.ss, stack);
}

/** What an instruction does to put a value in any segment register but CS, in any mode. */
export function loadSelector(cpu: CpuState, segment: SegmentRegister, selector: number): void {
  if (!usesDescriptors(cpu)) loadParagraph(cpu, segment, selector);
  else if (segment === cpu.ss) loadStackSegment(cpu, selector);
  else loadDataSegment(cpu, segment, selector);
}

function clearIfPrivileged(cpu: CpuState, segment: SegmentRegister): void {
  const stays = segment.usable
    ? isConforming(segment.kind) || segmentSurvivesReturn.test(cpu, segment)
    : segment.selector === 0;
  if (!stays) loadNull(cpu, segment, 0, 'cleared');
}

/** After a return, an outer ring must not hold a segment that it could not have loaded. */
export function clearPrivilegedSegments(cpu: CpuState): void {
  clearIfPrivileged(cpu, cpu.es);
  clearIfPrivileged(cpu, cpu.ds);
  clearIfPrivileged(cpu, cpu.fs);
  clearIfPrivileged(cpu, cpu.gs);
}
