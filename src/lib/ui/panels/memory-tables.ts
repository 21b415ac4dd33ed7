import type { Cpu } from '../../cpu/cpu';
import { peekBytes, peekLinear, physicalOf } from '../../cpu/inspect';
import { eventsOf, type TraceEvent } from '../../cpu/trace';
import { ADDRESS_SPACE, formatAddress, linearAddress, type Address } from '../../x86/address';
import { glyphOf, type CodePage } from '../../x86/code-pages';
import { KIND_32_BIT } from '../../x86/descriptor';
import { hex, hex8, hex16 } from '../../x86/hex';
import { tss16Format, tssFormat } from '../../x86/tss';
import { indexOfKey } from '../debugger/highlight';
import { emptyTable, type GridCell, type GridTable } from './table';

export type AddressSpace = 'physical' | 'linear';

/** Browsers cannot make an element tall enough for all of memory, so a panel scrolls over this much. */
const MEMORY_WINDOW = 0x1_0000;
const STACK_SLOTS = 256;

const hexOrGap = (value: number | null, size: number): string =>
  value === null ? '··'.repeat(size) : hex(value, size * 2);

export function stackTable(cpu: Cpu): GridTable {
  const { ss } = cpu;
  const size = cpu.cs.big ? 4 : 2;
  const digits = ss.big ? 8 : 4;
  const [pointer, frame] = [cpu.esp, cpu.ebp].map((value) => (ss.big ? value : value & 0xffff));
  const prefix = ss.big ? 'E' : '';
  const caption = `SS:${prefix}SP = ${hex16(ss.selector)}:${hex(pointer, digits)}`;
  const room = Math.min(ss.last, ss.big ? Infinity : 0xffff) + 1 - pointer;
  return {
    label: 'Stack',
    caption,
    columns: [
      { title: 'Slot', width: 10 },
      { title: 'Offset', width: digits + 3 },
      { title: 'Value', width: size * 2 + 3 },
      { title: 'Linear' },
    ],
    count: Math.max(0, Math.min(STACK_SLOTS, Math.floor(room / size))),
    follow: 0,
    row(index) {
      const offset = pointer + index * size;
      const linear = linearAddress(ss.base, offset);
      const slot = `${prefix}SP${index > 0 ? `+${index * size}` : ''}`;
      return {
        key: index === 0 ? 'stack' : undefined,
        current: index === 0,
        subject: { title: `The stack at ${slot}`, size, place: { linear } },
        cells: [
          { text: slot, tone: 'muted' },
          { text: hex(offset, digits), tone: 'muted' },
          { text: hexOrGap(peekLinear(cpu, linear, size), size) },
          {
            text: formatAddress(linear) + (offset === frame ? `  ← ${prefix}BP` : ''),
            tone: 'linear',
          },
        ],
      };
    },
  };
}

export function tssTable(cpu: Cpu): GridTable {
  const { tr } = cpu;
  if (tr.selector === 0) return emptyTable('TSS', 'There is no task until LTR loads TR.');
  const { title, fields } = tr.kind & KIND_32_BIT ? tssFormat : tss16Format;
  return {
    label: 'TSS',
    caption: `TR ${hex16(tr.selector)}: ${title} at ${formatAddress(tr.base)}, limit ${hex16(tr.limit)}`,
    columns: [{ title: 'Offset', width: 8 }, { title: 'Field', width: 14 }, { title: 'Value' }],
    count: fields.length,
    row(index) {
      const { label, ranges, sentence } = fields[index];
      const offset = ranges[0].low / 8;
      const size = Math.ceil(ranges[0].width / 8);
      const linear = linearAddress(tr.base, offset);
      return {
        subject: { title: `${label} in the TSS`, size, place: { linear } },
        cells: [
          { text: hex8(offset), tone: 'muted' },
          { text: label, title: sentence },
          { text: hexOrGap(peekLinear(cpu, linear, size), size) },
        ],
      };
    },
  };
}

/** The first data that the instruction about to run reads or writes. */
export function addressInUse(
  events: readonly TraceEvent[],
  space: AddressSpace,
): Address | undefined {
  return eventsOf(events, 'access').find(({ purpose }) => purpose === 'data')?.[space] ?? undefined;
}

export interface MemoryWindow {
  space: AddressSpace;
  address: Address;
  rowSize: number;
  codePage: CodePage;
}

export function memoryTable(
  cpu: Cpu,
  { space, address, rowSize, codePage }: MemoryWindow,
): GridTable {
  const middle = address - (address % (MEMORY_WINDOW / 4));
  const start = Math.max(0, Math.min(middle - MEMORY_WINDOW / 2, ADDRESS_SPACE - MEMORY_WINDOW));
  const rowOf = (at: Address): number => Math.floor((at - start) / rowSize);
  const offsets = Array.from({ length: rowSize }, (_, offset) => offset);
  return {
    label: 'Memory',
    columns: [
      { title: space === 'linear' ? 'Linear' : 'Physical', width: 10 },
      ...offsets.map((offset) => ({
        title: `+${hex(offset)}`,
        width: offset % 4 === 3 ? 3.75 : 3,
      })),
      { title: 'Text' },
    ],
    count: MEMORY_WINDOW / rowSize,
    follow: rowOf(address),
    rowOfKey: (key) => (indexOfKey(key, 'memory') === address ? rowOf(address) : undefined),
    row(index) {
      const first = start + index * rowSize;
      const physical = space === 'linear' ? physicalOf(cpu, first) : first;
      const bytes =
        space === 'linear'
          ? peekBytes(cpu, first, rowSize)
          : offsets.map((offset) => cpu.memory.read(first + offset, 1));
      const cells = bytes.map((byte, offset): GridCell => {
        if (physical === null) return { text: '··', tone: 'muted', title: 'Not mapped' };
        const at = physical + offset;
        return {
          text: hexOrGap(byte, 1),
          tone: byte ? undefined : 'muted',
          key: `memory:${at}`,
          subject: {
            title: `The byte at physical ${formatAddress(at)}`,
            size: 1,
            place: { physical: at },
          },
        };
      });
      const text = bytes.map((byte) => (byte && byte >= 0x20 ? glyphOf(byte, codePage) : '·'));
      return {
        current: index === rowOf(address),
        cells: [
          { text: formatAddress(first), tone: space },
          ...cells,
          { text: text.join(''), tone: 'muted' },
        ],
      };
    },
  };
}
