/** Records of memory and of the page tables, which a lab keeps with `let` and compares later. */
import type { Cpu } from '../../../cpu/cpu';
import { walkPages } from '../../../cpu/inspect';
import type { Address } from '../../../x86/address';
import { PAGE_FRAME, PAGE_PRESENT, PAGE_SIZE } from '../../../x86/page-entry';
import { pagingMode } from '../../../x86/paging-modes';
import { ExpressionError } from '../error';
import { listType, member, NUMBER, recordType, spend, type Builtin, type Scope } from '../types';

/** A search through more changes than these would reach the limit on work before it could name the first. */
const CHANGES_LISTED = 10_000;
const BYTES_PER_WORK = 8;
const PAGE_MAP_WORK = 20_000;
const ENTRIES = 1024;
const ENTRY_SIZE = 4;
/** P, R/W and U/S. */
const RIGHTS = 0x7;

interface Region {
  readonly start: Address;
  readonly bytes: Uint8Array;
}

function readRegion(start: Address, length: number, scope: Scope): Uint8Array {
  const { bytes } = scope.session.machine.memory;
  if (start < 0 || length < 0 || start + length > bytes.length)
    throw new ExpressionError('A region has to lie in RAM.');
  spend(scope, length / BYTES_PER_WORK);
  return bytes.slice(start, start + length);
}

function changedBytes({ start, bytes }: Region, scope: Scope): bigint[] {
  const now = readRegion(start, bytes.length, scope);
  const changes: bigint[] = [];
  for (let index = 0; index < now.length && changes.length < CHANGES_LISTED; index++) {
    if (now[index] !== bytes[index]) changes.push(BigInt(start + index));
  }
  return changes;
}

/** By directory index: the frame and rights of each page in those 4 MB, or 0 for an absent page. */
type PageMap = Map<number, Uint32Array>;

function pagesUnder(cpu: Cpu, directoryIndex: number): Uint32Array {
  const [directory, table] = walkPages(cpu, directoryIndex * ENTRIES * PAGE_SIZE).entries;
  return new Uint32Array(ENTRIES).map((_, index) => {
    // With no table, the directory entry maps a 4 MB page itself.
    if (!table) return (directory.low & (PAGE_FRAME | RIGHTS)) + index * PAGE_SIZE;
    const entry = cpu.memory.read(table.address + index * ENTRY_SIZE, ENTRY_SIZE);
    return entry & PAGE_PRESENT ? entry & (PAGE_FRAME | (directory.low & RIGHTS)) : 0;
  });
}

function readPageMap(scope: Scope): PageMap {
  const { cpu } = scope.session.machine;
  if (pagingMode(cpu.cr4).id !== '32-bit')
    throw new ExpressionError('pageMap reads 32-bit page tables, not PAE.');
  spend(scope, PAGE_MAP_WORK);
  const directory = walkPages(cpu, 0).entries[0].address;
  const map: PageMap = new Map();
  for (let index = 0; index < ENTRIES; index++) {
    const entry = cpu.memory.read(directory + index * ENTRY_SIZE, ENTRY_SIZE);
    if (entry & PAGE_PRESENT) map.set(index, pagesUnder(cpu, index));
  }
  return map;
}

function changedPages(before: PageMap, scope: Scope): bigint[] {
  const now = readPageMap(scope);
  const absent = new Uint32Array(ENTRIES);
  const changes: bigint[] = [];
  for (const table of [...new Set([...before.keys(), ...now.keys()])].sort((a, b) => a - b)) {
    const [old, current] = [before.get(table) ?? absent, now.get(table) ?? absent];
    for (let index = 0; index < ENTRIES && changes.length < CHANGES_LISTED; index++) {
      if (old[index] !== current[index])
        changes.push(BigInt((table * ENTRIES + index) * PAGE_SIZE));
    }
  }
  return changes;
}

export const CHANGE_FUNCTIONS: Record<string, Builtin> = {
  region: {
    parameters: { physical: 'number', length: 'number' },
    type: recordType<Region>('region of memory', {
      changes: member(
        listType(NUMBER),
        'The physical addresses whose bytes differ now',
        changedBytes,
      ),
    }),
    doc: 'A copy of physical memory. Keep it with let, and ask later for its changes',
    call: ([physical, length], scope): Region => ({
      start: Number(physical),
      bytes: readRegion(Number(physical), Number(length), scope),
    }),
  },
  pageMap: {
    parameters: {},
    type: recordType<PageMap>('map of the pages', {
      changes: member(
        listType(NUMBER),
        'The linear addresses of the pages that have another frame or other rights now',
        changedPages,
      ),
    }),
    doc: 'The frame and rights of every page. Keep it with let, and ask later for its changes',
    call: (_, scope) => readPageMap(scope),
  },
};
