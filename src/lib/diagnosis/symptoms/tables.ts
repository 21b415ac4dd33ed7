/** Looks at the descriptor tables as a reader would, to see whether they hold what they should. */
import { type Span, spanAt } from '../../assembler/program';
import type { Cpu } from '../../cpu/cpu';
import { peekEntry, peekLinear, physicalOf } from '../../cpu/inspect';
import type { SourceMap } from '../../debugger/source-map';
import { FIRMWARE_DATA_END } from '../../pc/firmware/data-area';
import type { Address } from '../../x86/address';
import { DESCRIPTOR_SIZE, dplOf, isGate, isPresent, isSegment, kindOf } from '../../x86/descriptor';
import { SELECTOR_TI } from '../../x86/selector';

export const TABLES = ['gdtr', 'idtr'] as const;
export type TableRegister = (typeof TABLES)[number];

const ENTRIES_SAMPLED = 64;
const MOST_LABELS = 2000;

/** How many entries at an address look right for a table, before the second that looks wrong. */
export function soundEntries(cpu: Cpu, register: TableRegister, base: Address): number {
  let sound = 0;
  for (let index = 0, unsound = 0; index < ENTRIES_SAMPLED && unsound < 2; index++) {
    const high = peekLinear(cpu, base + index * DESCRIPTOR_SIZE + 4, 4) ?? 0;
    const fits = register === 'gdtr' ? isSegment(kindOf(high)) && index > 0 : isGate(kindOf(high));
    if (isPresent(high) && fits && high !== 0xffffffff) sound++;
    else if (high !== 0) unsound++;
    else if (register === 'gdtr' && index === 1) break;
  }
  // The vectors of the BIOS have the bits of code descriptors.
  return register === 'gdtr' && base < FIRMWARE_DATA_END && peekLinear(cpu, base, 4) ? 0 : sound;
}

/** Raises a limit until it covers the present entries that follow it. */
export function limitOfFilled(cpu: Cpu, register: TableRegister, limit: number): number {
  const high = peekLinear(cpu, cpu[register].base + limit + 5, 4) ?? 0;
  const goesOn = isPresent(high) && limit < 256 * DESCRIPTOR_SIZE;
  return goesOn ? limitOfFilled(cpu, register, limit + DESCRIPTOR_SIZE) : limit;
}

/** The label of the program's data that looks most like a GDT or an IDT. */
export function likeliestTable(
  cpu: Cpu,
  sourceMap: SourceMap,
  register: TableRegister,
): { name: string; address: Address } | undefined {
  const { debugInfo } = sourceMap;
  const tables = debugInfo.symbols.slice(0, MOST_LABELS).flatMap(({ name, offset }) => {
    const isData = offset !== undefined && spanAt(debugInfo, offset)?.kind !== 'code';
    const address = isData ? sourceMap.addressOf(offset) : undefined;
    return address === undefined
      ? []
      : [{ name, address, score: soundEntries(cpu, register, address) }];
  });
  const [best] = tables.sort((a, b) => b.score - a.score || b.address - a.address);
  return best?.score > 1 ? best : undefined;
}

/** The data of the first entry of a table that does not end where a line of the source ends. */
function oddEntry(cpu: Cpu, sourceMap: SourceMap, register: TableRegister): Span[] {
  const { base, limit, loadedAt } = cpu[register];
  const start = sourceMap.loadedOffsetAt(physicalOf(cpu, base) ?? -1);
  if (loadedAt < 0 || start === undefined) return [];
  const table = sourceMap.debugInfo.spans.filter(({ offset }) => offset >= start);
  if (table.at(0)?.offset !== start) return [];
  let entry: Span[] = [];
  for (const [index, span] of table.entries()) {
    if (span.kind !== 'data' || (entry.length === 0 && span.offset >= start + limit)) break;
    entry.push(span);
    if (span.line === table.at(index + 1)?.line) continue;
    const size = span.offset + span.length - entry[0].offset;
    if (size % DESCRIPTOR_SIZE === 0) entry = [];
    else if (size > DESCRIPTOR_SIZE) break;
  }
  return entry;
}

export const oddEntries = (cpu: Cpu, sourceMap: SourceMap): Span[] =>
  TABLES.flatMap((register) => oddEntry(cpu, sourceMap, register));

/** A selector for each descriptor of the GDT and the LDT, with its DPL as the RPL. */
export function selectorsInUse(cpu: Cpu): number[] {
  return (['gdt', 'ldt'] as const).flatMap((table) => {
    const indicator = table === 'ldt' ? SELECTOR_TI : 0;
    return Array.from({ length: ENTRIES_SAMPLED }, (_, index) => peekEntry(cpu, table, index))
      .flatMap((entry) => (entry && isPresent(entry.high) ? [entry] : []))
      .map(({ index, high }) => index * DESCRIPTOR_SIZE + indicator + dplOf(high));
  });
}
