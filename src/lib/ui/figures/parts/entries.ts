/** How a selector, a descriptor or a gate looks, wherever it is drawn. */
import type { Cpu } from '../../../cpu/cpu';
import { peekEntry, peekLinear, type PeekedEntry } from '../../../cpu/inspect';
import { VECTOR_SIZE } from '../../../cpu/rules/interrupts';
import type { PageEntryView, TableName } from '../../../cpu/trace';
import { formatAddress, type Address } from '../../../x86/address';
import {
  baseOf,
  dplOf,
  isBusyTss,
  isCallGate,
  isCode,
  isConforming,
  isExpandDown,
  isGate,
  isInterruptGate,
  isPresent,
  isReadable,
  isSegment,
  isTrapGate,
  isTss,
  isWritable,
  KIND_32_BIT,
  kindName,
  kindOf,
  LDT,
  limitOf,
  TASK_GATE,
} from '../../../x86/descriptor';
import { GATE_PARAMETER_COUNT, gateOffsetOf, gateSelectorOf } from '../../../x86/gate';
import { hex, hex8, hex16, hex32 } from '../../../x86/hex';
import { PAGE_SIZE } from '../../../x86/page-entry';
import { indexOf, rplOf } from '../../../x86/selector';
import { cycleAction, inspectAction, type BitFieldSubject } from '../actions';
import type { SketchCell, SketchRow } from '../drawing/sketch';
import { entryCount, tableOf } from '../inspection/segments';
import { entryName, upper } from '../scenes/phrases';

/** The shortest name of a descriptor's type. */
function kindWord(kind: number): string {
  if (isSegment(kind)) return isCode(kind) ? 'code' : 'data';
  if (isTss(kind)) return isBusyTss(kind) ? 'busy TSS' : 'TSS';
  if (isCallGate(kind)) return 'call gate';
  if (isInterruptGate(kind)) return 'int gate';
  if (isTrapGate(kind)) return 'trap gate';
  return { [TASK_GATE]: 'task gate', [LDT]: 'LDT' }[kind] ?? 'reserved';
}

/** `writable data`, or where room is short `data RW`. */
export function kindWordings(kind: number): string[] {
  if (!isSegment(kind)) return [kindName(kind), kindWord(kind)];
  const rights = `${isReadable(kind) ? 'R' : ''}${isWritable(kind) ? 'W' : ''}${isCode(kind) ? 'X' : ''}`;
  const short = isConforming(kind)
    ? `code ${rights} conf`
    : isExpandDown(kind)
      ? `data ${rights} down`
      : `${kindWord(kind)} ${rights}`;
  return [kindName(kind), short];
}

/** The number of the page or frame that holds an address. */
export const pageNumber = (address: Address): string => hex(Math.floor(address / PAGE_SIZE), 5);

export const entrySubject = (entry: PeekedEntry): BitFieldSubject => ({
  title: entryName(entry),
  format: 'entry',
  place: { linear: entry.linear },
});

export const pageEntrySubject = ({
  level,
  index,
  format,
  address,
}: PageEntryView): BitFieldSubject => ({
  title: `${upper(level)} ${index}`,
  format,
  place: { physical: address },
});

export function selectorCells(selector: number, subject?: BitFieldSubject): SketchCell[] {
  return [
    {
      id: 'index',
      name: 'index',
      text: String(indexOf(selector)),
      action: subject && inspectAction(subject),
    },
    {
      id: 'ti',
      name: 'TI',
      text: upper(tableOf(selector)),
      action: subject && cycleAction(subject, 'ti', 'TI'),
    },
    {
      id: 'rpl',
      name: 'RPL',
      text: String(rplOf(selector)),
      key: 'rpl',
      action: subject && cycleAction(subject, 'rpl', 'RPL'),
    },
  ];
}

export function entryCells(entry: PeekedEntry): SketchCell[] {
  const { low, high } = entry;
  const kind = kindOf(high);
  const subject = entrySubject(entry);
  const action = inspectAction(subject);
  const access: SketchCell[] = [
    { id: 'type', name: 'type', text: kindWordings(kind), action },
    {
      id: 'dpl',
      name: 'DPL',
      text: String(dplOf(high)),
      key: 'dpl',
      topic: 'privilege',
      action: cycleAction(subject, 'dpl', 'DPL'),
    },
    {
      id: 'p',
      name: 'P',
      text: isPresent(high) ? '1' : '0',
      action: cycleAction(subject, 'p', 'P'),
    },
  ];
  if (!isGate(kind)) {
    return [
      { id: 'base', name: 'base', text: formatAddress(baseOf(low, high)), action },
      { id: 'limit', name: 'limit', text: hex32(limitOf(low, high)), action },
      ...access,
    ];
  }
  const big = (kind & KIND_32_BIT) !== 0;
  const cells: SketchCell[] = [
    { id: 'selector', name: ['selector', 'sel'], text: hex16(gateSelectorOf(low)), action },
  ];
  if (kind !== TASK_GATE) {
    cells.push({
      id: 'offset',
      name: 'offset',
      text: hex(gateOffsetOf(low, high, big), big ? 8 : 4),
      action,
    });
  }
  if (isCallGate(kind)) {
    cells.push({ id: 'count', name: 'count', text: String(high & GATE_PARAMETER_COUNT), action });
  }
  return [...cells, ...access];
}

const indexText = (table: TableName, index: number): string =>
  table === 'idt' ? hex8(index) : String(index);

export function entryWordings(entry: PeekedEntry, withDpl = true): string[] {
  const { table, index, low, high } = entry;
  const number = indexText(table, index);
  if (table === 'gdt' && index === 0) return [`${number} null`];
  if (low === 0 && high === 0) return [`${number} empty`];
  const type = kindWord(kindOf(high));
  const short = `${number} ${type}`;
  if (!isPresent(high)) return [`${short} P = 0`, short];
  return withDpl ? [`${short} DPL ${dplOf(high)}`, short] : [short];
}

/** An entry of the real-mode vector table, as `21 F000:1234`. */
export function vectorText(cpu: Cpu, base: Address, vector: number): string {
  const pointer = peekLinear(cpu, base + vector * VECTOR_SIZE, VECTOR_SIZE) ?? 0;
  return `${hex8(vector)} ${hex16(pointer >>> 16)}:${hex16(pointer & 0xffff)}`;
}

/** The three indexes to show around a chosen one. */
export function indexesAround(index: number, count = Infinity): number[] {
  const first = Math.max(0, Math.min(index - 1, count - 3));
  return [first, first + 1, first + 2];
}

/** An entry and its neighbours. `known` is the entry as the step read it. */
export function tableRows(
  cpu: Cpu,
  table: TableName,
  chosen: number,
  known?: PeekedEntry,
): SketchRow[] {
  return indexesAround(chosen).map((index) => {
    const entry = (index === chosen && known) || peekEntry(cpu, table, index);
    const number = indexText(table, index);
    const absent = index < entryCount(cpu, table) ? `${number} not mapped` : `${number} past limit`;
    return {
      chosen: index === chosen,
      key: `${table}:${index}`,
      text: entry ? entryWordings(entry) : absent,
      simpler: entry ? { topic: 'privilege', text: entryWordings(entry, false) } : undefined,
      action: entry ? inspectAction(entrySubject(entry)) : undefined,
    };
  });
}
