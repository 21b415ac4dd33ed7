/** Slips with a whole table, which its other entries give away. */
import type { Span } from '../assembler/program';
import { peekEntry, peekLinear, physicalOf } from '../cpu/inspect';
import { type CheckEvent, eventsOf } from '../cpu/trace';
import {
  ACCESS_BYTE_OFFSET,
  baseOf,
  DESCRIPTOR_P,
  DESCRIPTOR_SIZE,
  dplOf,
  isCode,
  isGate,
  isSegment,
  kindOf,
} from '../x86/descriptor';
import { VECTOR_COUNT } from '../x86/exceptions';
import { hex8 } from '../x86/hex';
import { PAGE_SIZE } from '../x86/page-entry';
import { rplOf } from '../x86/selector';
import { operandAccesses } from './flow';
import { type Lead, lineLead, shallowLead } from './leads';
import type { Tracer } from './origins';
import type { ObservedStep, Replay } from './replay';
import { memorySpot } from './spots';
import {
  ENTRIES_SAMPLED,
  type EntryExtent,
  holdsEntries,
  type GlobalTable,
  VECTOR_TABLE_LIMIT,
} from './table-leads';
import { capitalised, lineName, lineText, quoted } from './wording';

/** A data line of the wrong size moves every entry after it. */
export function oddLineLeads({ replay }: Tracer, step: number, entry: EntryExtent): Lead[] {
  const { sourceMap } = replay.history;
  replay.at(step);
  const sizes = new Map<string, { span: Span; size: number }>();
  for (
    let address = Math.max(entry.first, entry.physical - PAGE_SIZE);
    address < Math.max(entry.physical, Math.min(entry.end, entry.physical + 2 * DESCRIPTOR_SIZE));
  ) {
    const span = sourceMap.spanAt(address);
    if (span?.kind !== 'data') return [];
    const key = `${span.line} ${span.file}`;
    sizes.set(key, { span, size: (sizes.get(key)?.size ?? 0) + span.length });
    address += span.length;
  }
  // The last line may reach beyond the stretch that was looked at.
  const lines = [...sizes.values()];
  const last = lines.length - 1;
  const odd = lines.filter(
    ({ size }, index) => index < last && size !== DESCRIPTOR_SIZE && size < 3 * DESCRIPTOR_SIZE,
  );
  const whole = lines.filter(({ size }) => size === DESCRIPTOR_SIZE);
  if (odd.length !== 1 || whole.length === 0) return [];
  const { file, line } = odd[0].span;
  return [lineLead({ id: 'shifted-entry', value: odd[0].size }, { file, line }, 1.1)];
}

/** With no null descriptor first, every selector names the entry after the one meant. */
export function nullEntryLeads({ replay }: Tracer, step: number, entry: EntryExtent): Lead[] {
  const { cpu, memory } = replay.at(step);
  const high = memory.read(entry.first + 4, 4);
  const isGdt = physicalOf(cpu, cpu.gdtr.base) === entry.first;
  if (!isGdt || !(high & DESCRIPTOR_P) || !isCode(kindOf(high))) return [];
  const source = replay.session.locate(entry.first);
  const says = `The GDT begins with the code descriptor of ${lineName(replay.session.debugInfo, source)}, but entry 0 is never used: put eight zero bytes first.`;
  return [lineLead('first-gdt-entry', source, 1.3, says)];
}

/** A limit of one or four bytes moves the base that follows it. */
export function oddLimitLeads(
  { replay }: Tracer,
  step: number,
  register: `${GlobalTable}r`,
): Lead[] {
  const { loadedAt } = replay.at(step).cpu[register];
  if (loadedAt < 0 || holdsEntries(replay, step, register === 'gdtr' ? 'gdt' : 'idt')) return [];
  const [{ physical }] = operandAccesses(replay.moment(loadedAt), false);
  const { debugInfo, sourceMap } = replay.session;
  const span = sourceMap.spanAt(physical ?? -1);
  const isLimit = span?.kind === 'data' && span.offset === sourceMap.offsetAt(physical ?? -1);
  if (!isLimit || (span.length !== 1 && span.length !== 4)) return [];
  const says = `L${register.slice(0, 3).toUpperCase()} reads a limit of 2 bytes and then a base of 4, but ${quoted(debugInfo, span)} makes the limit ${span.length}: write it with DW.`;
  return [lineLead('limit-size', span, 2, says)];
}

/** LGDT was given the IDT, or LIDT the GDT or the vectors of real mode. */
export function swappedTableLeads(
  { replay }: Tracer,
  step: number,
  register: `${GlobalTable}r`,
): Lead[] {
  const other: GlobalTable = register === 'gdtr' ? 'idt' : 'gdt';
  const { cpu } = replay.at(step);
  const { base, limit, loadedAt } = cpu[register];
  const count = Math.min(Math.ceil(limit / DESCRIPTOR_SIZE), ENTRIES_SAMPLED);
  const entries = Array.from(
    { length: count },
    (_, index) => peekLinear(cpu, base + index * DESCRIPTOR_SIZE + 4, 4) ?? 0,
  ).filter((high) => high & DESCRIPTOR_P);
  const fits = (high: number): boolean =>
    other === 'idt' ? isGate(kindOf(high)) : isSegment(kindOf(high));
  const isOther =
    entries.filter(fits).length >= 2 && entries.length - entries.filter(fits).length <= 1;
  const isVectorTable = register === 'idtr' && base === 0 && limit === VECTOR_TABLE_LIMIT;
  if (loadedAt < 0 || !(isVectorTable || (isOther && replay.session.locate(base)))) return [];
  const { source } = replay.moment(loadedAt);
  const says = `${capitalised(quoted(replay.session.debugInfo, source))} gives it the ${isVectorTable ? 'vector table of real mode' : other.toUpperCase()}. LGDT takes the limit and base of the GDT, and LIDT those of the IDT.`;
  return [lineLead({ id: 'table-in', value: register.toUpperCase() }, source, 2, says)];
}

/** A vector has no gate, but the same digits read in the other radix have one: `20` for `20h`. */
export function otherRadixLeads(tracer: Tracer, { events, step, source }: ObservedStep): Lead[] {
  const [{ vector, cause }] = eventsOf(events, 'interrupt');
  const { cpu } = tracer.replay.at(step);
  const { debugInfo } = tracer.replay.session;
  const readings = [Number(vector.toString(16)), parseInt(String(vector), 16)];
  const gates = readings.flatMap((other) => {
    const gate = other !== vector && other < VECTOR_COUNT && peekEntry(cpu, 'idt', other);
    const place =
      gate && gate.high & DESCRIPTOR_P && physicalOf(cpu, gate.linear + ACCESS_BYTE_OFFSET);
    return place ? [{ other, place }] : [];
  });
  return gates.flatMap(({ other, place }) => {
    const lead = shallowLead(tracer, 'vector', memorySpot(place, 1), step, 1.3);
    const filler = lead.origins[0].source;
    if (!filler || !debugInfo.isUserCode(filler)) return [];
    const says = `That is vector ${hex8(vector)}h, or ${vector} in decimal, but ${lineName(debugInfo, filler)} fills gate ${hex8(other)}h, or ${other}. Write both numbers the same way.`;
    const isOwnNumber =
      cause === 'software' && !lineText(debugInfo, filler).match(new RegExp(`\\b${other}\\b`));
    return [
      { ...lead, says },
      ...(isOwnNumber ? [lineLead('int-operand', source, 1.4, says)] : []),
    ];
  });
}

/** The selector of another descriptor for the same memory, with the type and ring that a check wanted. */
export function fittingTwin(
  replay: Replay,
  moment: ObservedStep,
  check: CheckEvent,
): number | undefined {
  const read = eventsOf(moment.events.slice(0, moment.events.indexOf(check)), 'descriptor').at(-1);
  const operands = [...check.left, check.right];
  const levels = operands.filter(({ level }) => level && level.role !== 'dpl');
  const aboutDpl = operands.some(({ level }) => level?.role === 'dpl');
  if (read?.table !== 'gdt' || !isSegment(kindOf(read.high))) return undefined;
  if (check.relation !== 'is' && !aboutDpl) return undefined;
  const { cpu } = replay.at(moment.step);
  const ring = aboutDpl
    ? Math.max(...levels.map(({ value }) => value))
    : read.role === 'code' && eventsOf(moment.events, 'gate').length > 0
      ? 0
      : Math.max(cpu.cpl, rplOf(read.selector ?? 0));
  for (let index = 1; index < ENTRIES_SAMPLED; index++) {
    const twin = peekEntry(cpu, 'gdt', index);
    if (!twin || index === read.index || !(twin.high & DESCRIPTOR_P)) continue;
    const kind = kindOf(twin.high);
    const fits = aboutDpl
      ? isSegment(kind) && isCode(kind) === isCode(kindOf(read.high))
      : (check.right.value >>> kind) & 1;
    const sameMemory = baseOf(twin.low, twin.high) === baseOf(read.low, read.high);
    if (fits && sameMemory && dplOf(twin.high) === ring) return index * DESCRIPTOR_SIZE + ring;
  }
  return undefined;
}
