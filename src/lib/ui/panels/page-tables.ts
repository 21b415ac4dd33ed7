import type { Cpu } from '../../cpu/cpu';
import { isPagingOn, isStale, walkPages } from '../../cpu/inspect';
import { eventsOf, type PageEntryView, type TraceEvent } from '../../cpu/trace';
import { CR4_PAE } from '../../x86/control-registers';
import { hex32, hex64 } from '../../x86/hex';
import {
  PAGE_ACCESSED,
  PAGE_DIRTY,
  PAGE_GLOBAL,
  PAGE_PRESENT,
  PAGE_SIZE,
  PAGE_USER,
  PAGE_WRITABLE,
} from '../../x86/page-entry';
import { indexOfKey } from '../debugger/highlight';
import { emptyTable, type GridCell, type GridRow, type GridTable } from './table';

type Level = 'pde' | 'pte';

/** How many bytes of linear addresses one directory entry covers. */
export function directorySpan(cpu: Cpu): number {
  return cpu.cr4 & CR4_PAE ? 0x20_0000 : 0x40_0000;
}

/** The page that the instruction about to run is most concerned with: its data, or else its code. */
export function pageInUse(events: readonly TraceEvent[]): number | undefined {
  const accesses = eventsOf(events, 'access').filter(({ pages }) => pages.length > 0);
  const access = accesses.find(({ purpose }) => purpose === 'data') ?? accesses.at(0);
  return access && access.pages[0].linear - (access.pages[0].linear % PAGE_SIZE);
}

function rights({ low, level, format }: PageEntryView): GridCell {
  if (!(low & PAGE_PRESENT)) return { text: 'absent', tone: 'muted' };
  const large = /([24])mb$/.exec(format);
  const mapsPage = level === 'pte' || large;
  const words = [
    large && `${large[1]}M`,
    low & PAGE_USER ? 'U' : 'S',
    low & PAGE_WRITABLE ? 'W' : 'R',
    low & PAGE_ACCESSED && 'A',
    mapsPage && low & PAGE_DIRTY && 'D',
    mapsPage && low & PAGE_GLOBAL && 'G',
  ];
  const title = 'User or Supervisor, Writable or Read-only, Accessed, Dirty, Global';
  return { text: words.filter(Boolean).join(' '), title };
}

function entryRow(cpu: Cpu, level: Level, linear: number): GridRow {
  const entry = walkPages(cpu, linear).entries.find((each) => each.level === level);
  if (!entry) {
    return { cells: [{ text: '' }, { text: 'none', tone: 'muted' }, { text: '' }] };
  }
  const { index, low, high, address, format } = entry;
  const wide = format.startsWith('pae');
  const title = `${level === 'pde' ? 'Directory' : 'Table'} entry ${index}, for ${hex32(linear)}`;
  return {
    key: `${level}:${index}`,
    subject: { title, format, size: wide ? 8 : 4, place: { physical: address } },
    cells: [
      { text: String(index), tone: 'muted', title: `Linear ${hex32(linear)}` },
      {
        text: wide ? hex64(low, high).replace(/^0{7}/, '') : hex32(low),
        tone: low & PAGE_PRESENT ? level : 'muted',
      },
      rights(entry),
    ],
  };
}

const COLUMNS = [{ title: '#', width: 5 }, { title: 'Entry', width: 10 }, { title: 'Bits' }];

/** Under PAE, the four directories one after another. */
export function directoryTable(cpu: Cpu, shown: number): GridTable {
  const label = 'Page directory';
  const span = directorySpan(cpu);
  const pointers = cpu.cr4 & CR4_PAE ? 'Directories of PDPT' : 'Directory, CR3';
  return {
    label,
    caption: `${pointers} ${hex32(cpu.cr3)}`,
    columns: COLUMNS,
    count: 2 ** 32 / span,
    row: (index) => ({ ...entryRow(cpu, 'pde', index * span), current: index === shown }),
    follow: shown,
    rowOfKey: (key) => indexOfKey(key, 'pde'),
  };
}

export function pageTable(cpu: Cpu, directoryIndex: number, inUse: number | undefined): GridTable {
  const label = 'Page table';
  const span = directorySpan(cpu);
  const first = directoryIndex * span;
  const { entries, physical } = walkPages(cpu, first);
  const table = entries.find(({ level }) => level === 'pte')?.table;
  if (table === undefined) {
    const range = `${hex32(first)} to ${hex32(first + span - 1)}`;
    const fate = physical === null ? 'has no page table' : `is one page, at ${hex32(physical)}`;
    return emptyTable(label, `Linear ${range} ${fate}.`);
  }
  const used = inUse !== undefined && inUse >= first && inUse < first + span;
  const follow = used ? (inUse - first) / PAGE_SIZE : undefined;
  return {
    label,
    caption: `Table ${hex32(table)}, for ${hex32(first)}`,
    columns: COLUMNS,
    count: span / PAGE_SIZE,
    row: (index) => ({
      ...entryRow(cpu, 'pte', first + index * PAGE_SIZE),
      current: index === follow,
    }),
    follow,
    rowOfKey: (key) => indexOfKey(key, 'pte'),
  };
}

export function tlbTable(cpu: Cpu, inUse: number | undefined): GridTable {
  const entries = cpu.tlb.entries().toSorted((a, b) => a.page - b.page);
  if (entries.length === 0) {
    return emptyTable(
      'TLB',
      isPagingOn(cpu) ? 'The TLB is empty.' : 'Paging is off, so the TLB is not used.',
    );
  }
  const follow = entries.findIndex(({ page }) => page === inUse);
  return {
    label: 'TLB',
    columns: [
      { title: 'Linear page', width: 11 },
      { title: 'Frame', width: 11 },
      { title: 'For', width: 6 },
      { title: 'Rights' },
    ],
    count: entries.length,
    follow: follow < 0 ? undefined : follow,
    row(index) {
      const { page, frame, side, user, writable, dirty, global } = entries[index];
      const stale = isStale(cpu, entries[index]);
      const words = [
        stale && 'stale',
        user ? 'user' : 'supervisor',
        writable ? 'writable' : 'read-only',
        dirty && 'dirty',
        global && 'global',
      ];
      return {
        key: index === follow ? 'tlb' : undefined,
        current: index === follow,
        cells: [
          { text: hex32(page), tone: 'linear' },
          { text: hex32(frame), tone: 'physical' },
          { text: side },
          { text: words.filter(Boolean).join(', '), tone: stale ? 'fail' : undefined },
        ],
      };
    },
  };
}
