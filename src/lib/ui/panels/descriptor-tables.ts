import { counted } from '../../base/plural';
import type { Cpu } from '../../cpu/cpu';
import { peekEntry, peekLinear, tableBounds } from '../../cpu/inspect';
import { VECTOR_SIZE } from '../../cpu/rules/interrupts';
import { eventsOf, type TableName, type TraceEvent } from '../../cpu/trace';
import { formatAddress } from '../../x86/address';
import {
  baseOf,
  DESCRIPTOR_DB,
  DESCRIPTOR_SIZE,
  dplOf,
  isCallGate,
  isGate,
  isPresent,
  isSegment,
  KIND_32_BIT,
  kindName,
  kindOf,
  limitOf,
  TASK_GATE,
} from '../../x86/descriptor';
import { exceptionInfo, VECTOR_COUNT } from '../../x86/exceptions';
import { GATE_PARAMETER_COUNT, gateOffsetOf, gateSelectorOf } from '../../x86/gate';
import { hex8, hex16, hex32 } from '../../x86/hex';
import { SELECTOR_TI } from '../../x86/selector';
import { indexOfKey } from '../debugger/highlight';
import type { Topic } from '../lesson/topics';
import { emptyTable, type GridCell, type GridRow, type GridTable, withoutColumn } from './table';

const DPL_COLUMN = 3;

function describeEntry(low: number, high: number): GridCell[] {
  const kind = kindOf(high);
  const count = isCallGate(kind) ? high & GATE_PARAMETER_COUNT : 0;
  const name = kindName(kind);
  const type = isSegment(kind)
    ? `${name}, ${high & DESCRIPTOR_DB ? 32 : 16}-bit`
    : count > 0
      ? `${name}, count ${count}`
      : name;
  const offset = hex32(gateOffsetOf(low, high, (kind & KIND_32_BIT) !== 0));
  const place = isGate(kind)
    ? `→ ${hex16(gateSelectorOf(low))}${kind === TASK_GATE ? '' : `:${offset}`}`
    : `${formatAddress(baseOf(low, high))} ${hex32(limitOf(low, high))}`;
  return [
    { text: place },
    { text: String(dplOf(high)) },
    isPresent(high) ? { text: type } : { text: `not present: ${type}`, tone: 'fail' },
  ];
}

function entryRow(cpu: Cpu, table: TableName, index: number): GridRow {
  const entry = peekEntry(cpu, table, index);
  const selector = index * DESCRIPTOR_SIZE + (table === 'ldt' ? SELECTOR_TI : 0);
  const vector = `${hex8(index)} ${exceptionInfo(index)?.mnemonic ?? ''}`;
  const name: GridCell = { text: table === 'idt' ? vector : hex16(selector), tone: 'selector' };
  const remark = (text: string): GridCell[] => [
    { text, tone: 'muted' },
    { text: '' },
    { text: '' },
  ];
  const head: GridCell[] = [{ text: String(index), tone: 'muted' }, name];
  if (!entry) return { cells: [...head, ...remark('not mapped')] };

  const { low, high, linear } = entry;
  const isNull = table === 'gdt' && index === 0;
  const isEmpty = low === 0 && high === 0;
  const rest = isNull || isEmpty ? remark(isNull ? 'null' : 'empty') : describeEntry(low, high);
  const title = `${table.toUpperCase()} entry ${index}`;
  return {
    subject: { title, format: 'entry', size: DESCRIPTOR_SIZE, place: { linear } },
    cells: [...head, ...rest],
  };
}

function vectorRow(cpu: Cpu, vector: number): GridRow {
  const linear = cpu.idtr.base + vector * VECTOR_SIZE;
  const pointer = peekLinear(cpu, linear, VECTOR_SIZE) ?? 0;
  return {
    subject: { title: `Vector ${hex8(vector)}h`, size: VECTOR_SIZE, place: { linear } },
    cells: [
      { text: hex8(vector), tone: 'selector' },
      { text: formatAddress(linear), tone: 'muted' },
      { text: `${hex16(pointer >>> 16)}:${hex16(pointer & 0xffff)}` },
    ],
  };
}

/** The GDT, the LDT or the IDT, which in real mode is the table of vectors. */
export function descriptorTable(
  cpu: Cpu,
  table: TableName,
  events: readonly TraceEvent[],
  untaught: readonly Topic[] = [],
): GridTable {
  const label = table.toUpperCase();
  const bounds = tableBounds(cpu, table);
  if (!bounds || (table === 'ldt' && cpu.ldtr.selector === 0)) {
    return emptyTable(label, 'There is no LDT: LDTR is null.');
  }
  if (table === 'gdt' && cpu.gdtr.loadedAt < 0) {
    return emptyTable(label, 'There is no GDT until LGDT says where it is.');
  }
  // A program loads its IDT before it leaves real mode, and the student then wants to see the IDT.
  const holdsVectors =
    table === 'idt' && (cpu.idtr.loadedAt < 0 || (cpu.mode === 'real' && bounds.base === 0));
  const entrySize = holdsVectors ? VECTOR_SIZE : DESCRIPTOR_SIZE;
  const count = Math.min(
    Math.floor((bounds.limit + 1) / entrySize),
    table === 'idt' ? VECTOR_COUNT : 8192,
  );
  const used = [...eventsOf(events, 'descriptor'), ...eventsOf(events, 'gate')]
    .filter((event) => event.table === table)
    .map(({ index }) => index);
  const contents = holdsVectors
    ? counted(count, 'real-mode vector', 'real-mode vectors')
    : counted(count, 'entry', 'entries');
  const whole: GridTable = {
    label,
    caption: `Base ${formatAddress(bounds.base)}, limit ${hex16(bounds.limit)}: ${contents}`,
    columns: holdsVectors
      ? [{ title: 'Vector', width: 8 }, { title: 'At', width: 11 }, { title: 'Handler' }]
      : [
          { title: '#', width: String(count).length + 1.5 },
          { title: table === 'idt' ? 'Vector' : 'Selector', width: 7.5 },
          {
            title: table === 'idt' ? 'Handler' : 'Base and limit',
            width: table === 'idt' ? 17 : 18.5,
          },
          { title: 'DPL', width: 4 },
          { title: 'Type' },
        ],
    count,
    row: (index) => ({
      ...(holdsVectors ? vectorRow(cpu, index) : entryRow(cpu, table, index)),
      key: `${table}:${index}`,
      current: used.includes(index),
    }),
    follow: used[0],
    rowOfKey: (key) => indexOfKey(key, table),
  };
  return untaught.includes('privilege') && !holdsVectors ? withoutColumn(whole, DPL_COLUMN) : whole;
}
