import { isPagingOn, walkPages } from '../../../cpu/inspect';
import type { TlbEntry } from '../../../cpu/state/tlb';
import type { PageEntryView } from '../../../cpu/trace';
import type { Address } from '../../../x86/address';
import { findField, joinDoublewords, writeField } from '../../../x86/field';
import { findFormat } from '../../../x86/formats';
import {
  largePdeFormat,
  linearAddressFormat,
  paeLinearAddressFormat,
  pteFormat,
} from '../../../x86/page-entry';
import { pagingMode } from '../../../x86/paging-modes';
import { ExpressionError } from '../error';
import {
  BOOLEAN,
  listType,
  member,
  NUMBER,
  recordType,
  spend,
  TEXT,
  type Builtin,
  type Members,
  type Scope,
} from '../types';
import { packedWith, type Packed } from './bit-fields';
import { writePhysical } from './memory';

interface PageEntry extends Packed {
  readonly view: PageEntryView;
}

function frameAddress({ format, raw }: PageEntry): bigint | undefined {
  const frame = findField(format, 'frame');
  return frame && raw & writeField(frame, 0n, -1);
}

const PAGE_ENTRY = packedWith<PageEntry>('page entry', [pteFormat, largePdeFormat], {
  base: member(
    NUMBER,
    'The frame in place: the physical address of the page or table',
    frameAddress,
  ),
  index: member(NUMBER, 'Its number in its table', ({ view }) => view.index),
  address: member(NUMBER, 'The physical address of the entry itself', ({ view }) => view.address),
});

/** The walk starts at CR3 even while paging is off, so tables can be judged before they are used. */
function entryAt(
  level: PageEntryView['level'],
  linear: Address,
  { session }: Scope,
): PageEntry | null {
  const view = walkPages(session.machine.cpu, linear).entries.find(
    (entry) => entry.level === level,
  );
  const format = view && findFormat(view.format);
  return view && format ? { raw: joinDoublewords(view.low, view.high), format, view } : null;
}

function walkTo(level: PageEntryView['level'], tableName: string): Builtin {
  return {
    parameters: { address: 'address' },
    type: PAGE_ENTRY,
    doc: `The ${tableName} entry for an address, or none if the walk does not read one`,
    call: ([linear], scope) => entryAt(level, Number(linear), scope),
    write([linear], value, scope) {
      const entry = entryAt(level, Number(linear), scope);
      if (!entry)
        throw new ExpressionError(`The walk for that address reads no ${tableName} entry.`);
      writePhysical(scope.session, entry.view.address, value, entry.format.bits / 8);
    },
  };
}

const TLB_WORK = 1000;

const TLB_ENTRY = recordType<TlbEntry>('TLB entry', {
  side: member(TEXT, '"code" or "data"', ({ side }) => side),
  linear: member(NUMBER, 'The first linear address of the page', ({ page }) => page),
  physical: member(NUMBER, 'Its first physical address', ({ frame }) => frame),
  writable: member(BOOLEAN, 'R/W at every level', ({ writable }) => writable),
  user: member(BOOLEAN, 'U/S at every level', ({ user }) => user),
  dirty: member(BOOLEAN, 'Whether the dirty bit is known to be set', ({ dirty }) => dirty),
  global: member(BOOLEAN, 'Whether it outlives a load of CR3', ({ global }) => global),
});

export const PAGING_NAMES: Members = {
  tlb: member(listType(TLB_ENTRY), 'What the TLB holds; empty with paging off', (_, scope) => {
    const { cpu } = scope.session.machine;
    spend(scope, TLB_WORK);
    return isPagingOn(cpu) ? cpu.tlb.entries() : [];
  }),
};

export const PAGING_FUNCTIONS: Record<string, Builtin> = {
  pdpte: walkTo('pdpte', 'page-directory-pointer'),
  pde: walkTo('pde', 'page-directory'),
  pte: walkTo('pte', 'page-table'),
  split: {
    parameters: { address: 'address' },
    type: packedWith('linear address', [linearAddressFormat, paeLinearAddressFormat]),
    doc: 'A linear address with its indexes, as CR4.PAE now divides it',
    call: ([raw], { session }) => ({
      raw,
      format: pagingMode(session.machine.cpu.cr4).addressFormat,
    }),
  },
};
