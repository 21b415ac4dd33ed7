import type { Cpu } from '../../cpu/cpu';
import { isPagingOn, isStale, walkPages } from '../../cpu/inspect';
import { mapsPage } from '../../cpu/memory/page-walk';
import { eventsOf, type PageEntryView, type TraceEvent } from '../../cpu/trace';
import { ADDRESS_SPACE, formatAddress, type Address } from '../../x86/address';
import { hex, hex32 } from '../../x86/hex';
import {
  PAGE_ACCESSED,
  PAGE_DIRTY,
  PAGE_GLOBAL,
  PAGE_PRESENT,
  PAGE_SIZE,
  PAGE_USER,
  PAGE_WRITABLE,
} from '../../x86/page-entry';
import { pagingMode, type PageLevel, type PagingModeId } from '../../x86/paging-modes';
import { indexOfKey } from '../debugger/highlight';
import { emptyTable, type GridCell, type GridRow, type GridTable } from './table';

const DIRECTORY_CAPTIONS: Readonly<Record<PagingModeId, (cr3: string) => string>> = {
  '32-bit': (cr3) => `Directory, CR3 ${cr3}`,
  pae: (cr3) => `Directories of PDPT ${cr3}`,
};

/** The panel shows the last two levels of the paging mode. These are their places from the end. */
const DIRECTORY = -2;
const TABLE = -1;

function levelAt(cpu: Cpu, place: number): PageLevel {
  const { levels } = pagingMode(cpu.cr4);
  return levels[levels.length + place];
}

/** How many bytes of linear addresses one directory entry covers. */
export function directorySpan(cpu: Cpu): number {
  return 2 ** levelAt(cpu, DIRECTORY).shift;
}

/** The page of the data that the next instruction uses, or else the page of its code. */
export function pageInUse(events: readonly TraceEvent[]): Address | undefined {
  const accesses = eventsOf(events, 'access').filter(({ pages }) => pages.length > 0);
  const access = accesses.find(({ purpose }) => purpose === 'data') ?? accesses.at(0);
  return access && access.pages[0].linear - (access.pages[0].linear % PAGE_SIZE);
}

function rightsCell(level: PageLevel, entry: PageEntryView): GridCell {
  const { low, format } = entry;
  if (!(low & PAGE_PRESENT)) return { text: 'absent', tone: 'muted' };
  const isPage = mapsPage(level, entry);
  const words = [
    format === level.large?.format && `${2 ** (level.shift - 20)}M`,
    low & PAGE_USER ? 'U' : 'S',
    low & PAGE_WRITABLE ? 'W' : 'R',
    low & PAGE_ACCESSED && 'A',
    isPage && low & PAGE_DIRTY && 'D',
    isPage && low & PAGE_GLOBAL && 'G',
  ];
  const title = 'User or Supervisor, Writable or Read-only, Accessed, Dirty, Global';
  return { text: words.filter(Boolean).join(' '), title };
}

function entryRow(cpu: Cpu, place: number, linear: Address): GridRow {
  const level = levelAt(cpu, place);
  const { mode, entries } = walkPages(cpu, linear);
  const entry = entries.find((each) => each.level === level.id);
  if (!entry) {
    return { cells: [{ text: '' }, { text: 'none', tone: 'muted' }, { text: '' }] };
  }
  const { index, low, high, address, format } = entry;
  const first = formatAddress(linear);
  const isDirectory = place === DIRECTORY;
  const title = isDirectory
    ? `Directory entry ${index}, for ${first}`
    : `Table entry ${index}, for ${first}`;
  // Only one digit of the high doubleword holds an address, so the others show only if they are set.
  const highDigits = mode.entrySize === 4 ? '' : hex(high, high > 0xf ? 8 : 1);
  return {
    key: `${level.id}:${index}`,
    subject: { title, format, size: mode.entrySize, place: { physical: address } },
    cells: [
      { text: String(index), tone: 'muted', title: `Linear ${first}` },
      {
        text: highDigits + hex32(low),
        tone: low & PAGE_PRESENT ? (isDirectory ? 'pde' : 'pte') : 'muted',
      },
      rightsCell(level, entry),
    ],
  };
}

const COLUMNS = [{ title: '#', width: 5 }, { title: 'Entry', width: 10 }, { title: 'Bits' }];

/** If the paging mode has several directories, they follow one another in this table. */
export function directoryTable(cpu: Cpu, shown: number): GridTable {
  const label = 'Page directory';
  const span = directorySpan(cpu);
  return {
    label,
    caption: DIRECTORY_CAPTIONS[pagingMode(cpu.cr4).id](hex32(cpu.cr3)),
    columns: COLUMNS,
    count: ADDRESS_SPACE / span,
    row: (index) => ({ ...entryRow(cpu, DIRECTORY, index * span), current: index === shown }),
    follow: shown,
    rowOfKey: (key) => indexOfKey(key, 'pde'),
  };
}

export function pageTable(cpu: Cpu, directoryIndex: number, inUse: Address | undefined): GridTable {
  const label = 'Page table';
  const span = directorySpan(cpu);
  const first = directoryIndex * span;
  const { entries, physical } = walkPages(cpu, first);
  const table = entries.find(({ level }) => level === levelAt(cpu, TABLE).id)?.table;
  if (table === undefined) {
    const [from, to] = [first, first + span - 1].map(formatAddress);
    return emptyTable(
      label,
      physical === null
        ? `Linear ${from} to ${to} has no page table.`
        : `Linear ${from} to ${to} is one page, at ${formatAddress(physical)}.`,
    );
  }
  const used = inUse !== undefined && inUse >= first && inUse < first + span;
  const follow = used ? (inUse - first) / PAGE_SIZE : undefined;
  return {
    label,
    caption: `Table ${formatAddress(table)}, for ${formatAddress(first)}`,
    columns: COLUMNS,
    count: span / PAGE_SIZE,
    row: (index) => ({
      ...entryRow(cpu, TABLE, first + index * PAGE_SIZE),
      current: index === follow,
    }),
    follow,
    rowOfKey: (key) => indexOfKey(key, 'pte'),
  };
}

export function tlbTable(cpu: Cpu, inUse: Address | undefined): GridTable {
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
          { text: formatAddress(page), tone: 'linear' },
          { text: formatAddress(frame), tone: 'physical' },
          { text: side === 'code' ? 'code' : 'data' },
          { text: words.filter(Boolean).join(', '), tone: stale ? 'fail' : undefined },
        ],
      };
    },
  };
}
