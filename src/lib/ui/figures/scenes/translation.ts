import { formatList } from '../../../base/lists';
import { counted } from '../../../base/plural';
import type {
  AccessEvent,
  AccessPurpose,
  CheckEvent,
  PageEntryView,
  PageTranslation,
  SegmentLoadEvent,
  SegmentView,
} from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { kindName } from '../../../x86/descriptor';
import { hex16, hex32 } from '../../../x86/hex';
import { PAGE_ACCESSED, PAGE_DIRTY, PAGE_SIZE } from '../../../x86/page-entry';
import type { PageLevelId } from '../../../x86/paging-modes';
import { indexOf, isNullSelector } from '../../../x86/selector';
import { cacheOriginOf, tableOf, type CacheOrigin } from '../inspection/segments';
import { decodeEntry } from '../inspection/page-entries';
import { HopList, UNREACHED, type Scene, type Sentences } from '../scene';
import { faultAmong, faultSentence, offsetText, pageSizeText, upper } from './phrases';

export interface TranslationModel {
  readonly layout: 'translation';
  readonly access: AccessEvent;
  /** The offset, with as many digits as the code or the segment calls for. */
  readonly offset: string;
  readonly origin: CacheOrigin | undefined;
  readonly page: PageTranslation | undefined;
  readonly fault: CheckEvent | undefined;
  /** The hop of each stage. */
  readonly at: Record<
    'cache' | 'linear' | 'split' | 'tlb' | PageLevelId | 'physical' | 'fault',
    number
  >;
}

/** A segment register loaded in real or virtual-8086 mode. */
export interface ParagraphModel {
  readonly layout: 'paragraph';
  readonly load: SegmentLoadEvent;
}

/** What an access reads or writes, for the title of one that uses no segment register. */
const TARGET_NAMES: Readonly<Record<AccessPurpose, string>> = {
  fetch: 'code',
  data: 'data',
  stack: 'stack',
  descriptor: 'descriptor',
  idt: 'vector',
  tss: 'TSS',
};
/** The ids of the fields of a page entry that hold access rights. */
const RIGHTS = ['us', 'rw'];
const LEVEL_NAMES: Readonly<Record<PageLevelId, string>> = {
  pdpte: 'pointer table',
  pde: 'page directory',
  pte: 'page table',
};

/** One scene for each page that the access touches. */
export function translationScenes(
  access: AccessEvent,
  session: Session,
  rank: Scene['rank'],
): Scene<TranslationModel>[] {
  const origin = access.segment ? cacheOriginOf(session, access.segment, access.mode) : undefined;
  const big = session.machine.cpu.cs.big || Boolean(access.segment?.big);
  const offset = offsetText(access.offset ?? 0, big);
  const pages = access.pages.length > 0 ? access.pages : [undefined];
  return pages.map((page, index) => {
    const list = new HopList();
    const at = {
      cache: UNREACHED,
      linear: UNREACHED,
      split: UNREACHED,
      tlb: UNREACHED,
      pdpte: UNREACHED,
      pde: UNREACHED,
      pte: UNREACHED,
      physical: UNREACHED,
      fault: UNREACHED,
    };
    const fault = index === pages.length - 1 ? faultAmong(access.checks) : undefined;
    const model = { layout: 'translation', access, offset, origin, page, fault, at } as const;
    addSegmentHops(list, model);
    if (page) addWalkHops(list, model, page);
    addOutcomeHop(list, model);
    const title = index > 0 ? 'Its second page' : titleOf(model);
    return { figure: 'translation', title, rank, hops: list.hops, model };
  });
}

function titleOf({ access, offset }: TranslationModel): string {
  const { purpose, write, segment, linear } = access;
  if (segment) {
    const place = `${upper(segment.register)}:${offset}`;
    if (purpose === 'fetch') return `Fetch ${place}`;
    return write ? `Write ${place}` : `Read ${place}`;
  }
  const [target, address] = [TARGET_NAMES[purpose], formatAddress(linear ?? 0)];
  return write ? `Write ${target} at ${address}` : `Read ${target} at ${address}`;
}

const isPageCheck = (check: CheckEvent): boolean => check.rule.startsWith('page-');

function addSegmentHops(
  list: HopList,
  { access, offset, origin, page, at }: TranslationModel,
): void {
  const { segment, linear } = access;
  if (!segment || !origin) {
    at.linear = list.add([
      accessSentence(access, offset),
      'It finds its own tables without a segment register.',
    ]);
    return;
  }
  list.add([accessSentence(access, offset), selectorSentence(segment, origin)]);
  const checks = access.checks.filter((check) => !isPageCheck(check));
  at.cache = list.add(cacheSentences(segment, origin), linear === null ? [] : checks);
  if (linear === null) return;
  at.linear = list.add([
    `Base ${formatAddress(segment.base)} + offset ${offset} = linear address ${formatAddress(linear)}.`,
    page &&
      page.linear !== linear &&
      `The access runs on into the next page, at ${formatAddress(page.linear)}.`,
  ]);
}

function accessSentence(
  { segment, linear, size, write, purpose }: AccessEvent,
  offset: string,
): string {
  const bytes = counted(size, 'byte', 'bytes');
  if (!segment) {
    const address = formatAddress(linear ?? 0);
    return write
      ? `The processor writes ${bytes} at linear address ${address}.`
      : `The processor reads ${bytes} at linear address ${address}.`;
  }
  const name = upper(segment.register);
  if (purpose === 'fetch') return `The processor fetches ${bytes} at offset ${offset} of ${name}.`;
  return write
    ? `The processor writes ${bytes} at offset ${offset} of ${name}.`
    : `The processor reads ${bytes} at offset ${offset} of ${name}.`;
}

function selectorSentence({ register, selector }: SegmentView, { how }: CacheOrigin): string {
  const [name, value] = [upper(register), hex16(selector)];
  if (how !== 'descriptor') return `${name} holds ${value}.`;
  if (isNullSelector(selector)) return `${name} holds ${value}, the null selector.`;
  return `${name} holds ${value}, which names entry ${indexOf(selector)} of the ${upper(tableOf(selector))}.`;
}

function cacheSentences(segment: SegmentView, origin: CacheOrigin): Sentences {
  const name = upper(segment.register);
  const selector = hex16(segment.selector);
  const [base, limit] = [formatAddress(segment.base), hex32(segment.limit)];
  if (!segment.usable)
    return `A null selector names no segment, so the cache of ${name} is unusable.`;
  if (origin.how === 'leftover') {
    return `The base is not ${selector} × 16: the hidden cache of ${name} still holds base ${base}, limit ${limit} from before, and the cache decides.`;
  }
  if (origin.how === 'paragraph') {
    return [
      `Loading ${name} made its base ${selector} × 16 = ${base}. The base and the limit are kept in a hidden cache.`,
      origin.protectedSince && 'PE is set now, but the cache stays until the next load.',
    ];
  }
  return [
    `No table is read now. Loading ${name} copied the descriptor into a hidden cache: base ${base}, limit ${limit}, ${kindName(segment.kind)}.`,
    origin.stale && 'The table says something else by now, but the cache decides.',
  ];
}

/** An access that straddles two pages has checks for each. */
function isOfPage({ context }: CheckEvent, page: PageTranslation | undefined): boolean {
  return context.every(({ id, value }) => id !== 'linear-address' || value === page?.linear);
}

/** The passed checks of one entry. Those of access rights are left out, since they depend on the whole walk. */
function checksOfEntry({ checks }: AccessEvent, { level }: PageEntryView): CheckEvent[] {
  return checks.filter(
    ({ passed, left: [{ source }] }) =>
      passed &&
      source.from === 'memory' &&
      source.holder === level &&
      !RIGHTS.includes(source.field ?? ''),
  );
}

function addWalkHops(list: HopList, { access, at }: TranslationModel, page: PageTranslation): void {
  const entries = page.entries.map(
    ({ level, index }) => `entry ${index} of the ${LEVEL_NAMES[level]}`,
  );
  at.split = list.add(
    `Paging cuts the linear address into fields, which choose ${formatList(entries, 'and')}. The low bits are the offset in the page.`,
  );
  at.tlb = list.add(tlbSentence(page));
  for (const entry of page.entries) {
    at[entry.level] =
      page.tlb === 'hit'
        ? at.tlb
        : list.add(
            entrySentence(entry, page),
            checksOfEntry(access, entry).filter((check) => isOfPage(check, page)),
          );
  }
}

function tlbSentence({ tlb, stale }: PageTranslation): string {
  if (tlb === 'miss') return 'The TLB does not hold this page, so the processor walks the tables.';
  if (tlb === 'rewalk') {
    return 'The TLB holds this page, but without the permission or dirty bit that this access needs, so the processor walks the tables again.';
  }
  return stale
    ? 'The TLB holds this page, so no table is read. The tables have changed since, and the processor goes by its stale copy.'
    : 'The TLB remembers this page, so no table is read. The faint path is the walk that it saves.';
}

function entrySentence(entry: PageEntryView, { pageSize }: PageTranslation): string {
  const { index, level } = entry;
  const { present, target, mapsPage } = decodeEntry(entry);
  const [table, address] = [LEVEL_NAMES[level], formatAddress(target)];
  if (!present) return `Entry ${index} of the ${table} has P = 0: the walk ends here.`;
  if (mapsPage) {
    return pageSize > PAGE_SIZE
      ? `Entry ${index} of the ${table} has PS = 1, so it maps a whole ${pageSizeText(pageSize)} page to the frame at ${address}.`
      : `Entry ${index} of the ${table} maps the page to the frame at ${address}.`;
  }
  return level === 'pdpte'
    ? `Entry ${index} of the ${table}, read when CR3 was loaded, points at the page directory at ${address}.`
    : `Entry ${index} of the ${table} points at the page table at ${address}.`;
}

function addOutcomeHop(list: HopList, { access, page, fault, at }: TranslationModel): void {
  const rest = access.checks.filter(
    (check) => !list.hops.some(({ checks }) => checks.includes(check)) && isOfPage(check, page),
  );
  const physical = page ? page.physical : access.physical;
  if (fault || physical === null) {
    at.fault = list.add(fault ? faultSentence(fault) : 'The access is abandoned.', rest);
    return;
  }
  at.physical = list.add(
    [
      page
        ? `The frame and the offset join into physical address ${formatAddress(physical)}.`
        : unpagedSentence(access),
      page && page.tlb !== 'hit' && afterWalkSentence(page),
      access.wrapped &&
        `The closed A20 gate clears bit 20, so memory sees ${formatAddress(access.physical ?? 0)}.`,
    ],
    rest,
  );
}

function unpagedSentence({ mode, wrapped }: AccessEvent): string {
  if (mode === 'real') {
    return wrapped
      ? 'In real mode the linear address goes out as it is.'
      : 'In real mode the linear address is the physical address.';
  }
  return wrapped
    ? 'Paging is off, so the linear address goes out as it is.'
    : 'Paging is off, so the linear address is the physical address.';
}

function afterWalkSentence({ entries }: PageTranslation): string {
  const set = entries.reduce((bits, { bitsSet }) => bits | bitsSet, 0);
  if (set & PAGE_ACCESSED) {
    return set & PAGE_DIRTY
      ? 'The processor marks the page accessed and dirty, and the TLB keeps the translation.'
      : 'The processor marks the page accessed, and the TLB keeps the translation.';
  }
  return set & PAGE_DIRTY
    ? 'The processor marks the page dirty, and the TLB keeps the translation.'
    : 'The TLB keeps the translation.';
}

export function paragraphScene(load: SegmentLoadEvent): Scene<ParagraphModel> {
  const { register, selector, base, limit } = load.after;
  const name = upper(register);
  const list = new HopList();
  list.add(
    `${name} gets ${hex16(selector)}. In this mode no table is read and nothing is checked.`,
  );
  list.add([
    `${hex16(selector)} × 16 = ${formatAddress(base)} becomes the base in the hidden cache of ${name}.`,
    limit === load.before.limit
      ? `The limit stays ${hex32(limit)}.`
      : `The limit becomes ${hex32(limit)}.`,
  ]);
  const model = { layout: 'paragraph', load } as const;
  return { figure: 'translation', title: `Load ${name}`, rank: 'main', hops: list.hops, model };
}
