import { formatList } from '../../../base/lists';
import { counted } from '../../../base/plural';
import { isPagingOn } from '../../../cpu/inspect';
import type { PhysicalMemory } from '../../../cpu/memory/physical-memory';
import type {
  AccessEvent,
  AccessPurpose,
  CheckEvent,
  PageEntryView,
  PageTranslation,
  SegmentLoadEvent,
  SegmentView,
  TraceEvent,
} from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { ADDRESS_SPACE, formatAddress } from '../../../x86/address';
import { isExpandDown, kindName } from '../../../x86/descriptor';
import { rawOfBytes } from '../../../x86/field';
import { hex, hex8, hex16, hex32 } from '../../../x86/hex';
import { PAGE_ACCESSED, PAGE_DIRTY, PAGE_SIZE } from '../../../x86/page-entry';
import type { PageLevelId } from '../../../x86/paging-modes';
import { indexOf, isNullSelector } from '../../../x86/selector';
import type { Topic } from '../../lesson/topics';
import { cacheOriginOf, tableOf, type CacheOrigin } from '../inspection/segments';
import { decodeEntry } from '../inspection/page-entries';
import { HopList, UNREACHED, type Scene, type Sentences } from '../scene';
import { operandOf, type MemoryOperand, type SegmentReason } from './memory-operand';
import { faultAmong, faultSentence, offsetText, pageSizeText, upper } from './phrases';

type Stage = 'offset' | 'cache' | 'linear' | 'split' | 'tlb' | PageLevelId | 'physical' | 'value';

export interface TranslationModel {
  readonly layout: 'translation';
  readonly access: AccessEvent;
  /** The offset, with as many digits as the code or the segment calls for. */
  readonly offset: string;
  readonly operand: MemoryOperand;
  readonly origin: CacheOrigin | undefined;
  /** Paging is on, whether or not the access gets that far. */
  readonly paging: boolean;
  /** Paging is on and the segment is flat, so the segment adds nothing worth a stage of its own. */
  readonly foldable: boolean;
  readonly page: PageTranslation | undefined;
  readonly fault: CheckEvent | undefined;
  /** The hop of each stage. */
  readonly at: Record<Stage | 'fault', number>;
}

/** What the scenes of an access need to know about the step that makes it. */
export interface AccessContext {
  /** The events of the episode that the access is in. */
  readonly events: readonly TraceEvent[];
  readonly session: Session;
  readonly untaught: readonly Topic[];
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
  { events, session, untaught }: AccessContext,
  rank: Scene['rank'],
): Scene<TranslationModel>[] {
  const { cpu } = session.machine;
  const { segment } = access;
  const origin = segment ? cacheOriginOf(session, segment, access.mode) : undefined;
  const offset = offsetText(access.offset ?? 0, cpu.cs.big || Boolean(segment?.big));
  const operand = operandOf(access, events);
  const paging = access.pages.length > 0 || (access.physical === null && isPagingOn(cpu));
  const foldable = paging && origin?.how === 'descriptor' && !origin.stale && isFlat(segment);
  const pages = access.pages.length > 0 ? access.pages : [undefined];
  return pages.map((page, index) => {
    const list = new HopList();
    const isLast = index === pages.length - 1;
    const model: TranslationModel = {
      layout: 'translation',
      access,
      offset,
      operand,
      origin,
      paging,
      foldable,
      page,
      fault: isLast ? faultAmong(access.checks) : undefined,
      at: {
        offset: 0,
        cache: UNREACHED,
        linear: UNREACHED,
        split: UNREACHED,
        tlb: UNREACHED,
        pdpte: UNREACHED,
        pde: UNREACHED,
        pte: UNREACHED,
        physical: UNREACHED,
        value: UNREACHED,
        fault: UNREACHED,
      },
    };
    addSegmentHops(list, model, untaught);
    if (page) addWalkHops(list, model, page);
    addOutcomeHop(list, model, untaught);
    if (isLast && access.bytes.length > 0)
      model.at.value = list.add(valueSentences(model, cpu.memory));
    const title = index > 0 ? 'Its second page' : titleOf(model);
    return { figure: 'translation', title, rank, hops: list.hops, model };
  });
}

/** Whether a segment covers the whole linear address space, from 0 up. */
function isFlat(segment: SegmentView | null): boolean {
  if (!segment?.usable || isExpandDown(segment.kind)) return false;
  return segment.base === 0 && segment.limit === ADDRESS_SPACE - 1;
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

function addSegmentHops(list: HopList, model: TranslationModel, untaught: readonly Topic[]): void {
  const { access, offset, operand, origin, foldable, page, at } = model;
  const { segment, linear } = access;
  const runsOn =
    page &&
    page.linear !== linear &&
    `The access runs on into the next page, at ${formatAddress(page.linear)}.`;
  if (!segment || !origin) {
    at.linear = list.add([
      accessSentence(access, offset),
      'It finds its own tables without a segment register.',
      runsOn,
    ]);
    return;
  }
  const name = upper(segment.register);
  list.add([
    accessSentence(access, offset),
    reasonSentence(operand.reason, name),
    !foldable && selectorSentence(segment, origin),
  ]);
  if (operand.terms.length > 1) at.offset = list.add(sumSentences(operand, offset));
  const checks = access.checks.filter((check) => !isPageCheck(check));
  if (foldable && linear !== null) {
    const flat = `${name} is a flat segment: its base is 0, so the linear address equals the offset, ${formatAddress(linear)}.`;
    at.cache = at.linear = list.add([flat, runsOn], checks);
    return;
  }
  const cached = untaught.includes('hidden-caches') ? baseSentences : cacheSentences;
  at.cache = list.add(cached(segment, origin), linear === null ? [] : checks);
  if (linear === null) return;
  at.linear = list.add([
    `Base ${formatAddress(segment.base)} + offset ${offset} = linear address ${formatAddress(linear)}.`,
    runsOn,
  ]);
}

function reasonSentence(reason: SegmentReason, name: string): string {
  switch (reason) {
    case 'code':
      return 'Code always comes from CS.';
    case 'stack':
      return 'The stack is always in SS.';
    case 'string':
      return 'The destination of a string instruction is always in ES.';
    case 'override':
      return `A prefix of the instruction chooses ${name}.`;
    case 'default':
      return 'DS is the default segment for data.';
    default:
      return `An address that starts from ${reason} uses SS by default.`;
  }
}

function sumSentences({ terms, cutTo }: MemoryOperand, offset: string): Sentences {
  const sumOf = (key: 'name' | 'text'): string =>
    terms.map((term, index) => (index > 0 ? `${term.sign} ${term[key]}` : term[key])).join(' ');
  return [
    `The offset is ${sumOf('name')}, which is ${sumOf('text')} = ${offset}.`,
    cutTo !== undefined && `Only the low ${cutTo} bits of the sum are kept.`,
  ];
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

/** The same facts as `cacheSentences`, for a reader who has not met the hidden cache. */
function baseSentences(segment: SegmentView, { how, stale }: CacheOrigin): Sentences {
  const name = upper(segment.register);
  const selector = hex16(segment.selector);
  const [base, limit] = [formatAddress(segment.base), hex32(segment.limit)];
  if (!segment.usable) return 'A null selector names no segment.';
  if (how === 'paragraph')
    return `The segment starts at ${selector} × 16 = ${base}. That address is its base.`;
  if (how === 'leftover')
    return `The base is not ${selector} × 16: ${name} still has the base ${base} from before.`;
  return [
    `The descriptor that ${name} was loaded from describes the segment: base ${base}, limit ${limit}, ${kindName(segment.kind)}.`,
    stale && 'The table says something else by now, which counts only at the next load.',
  ];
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

function addOutcomeHop(
  list: HopList,
  { access, page, fault, at }: TranslationModel,
  untaught: readonly Topic[],
): void {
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
        : unpagedSentence(access, untaught),
      page && page.tlb !== 'hit' && afterWalkSentence(page),
      page !== access.pages.at(-1) && 'No byte moves until the next page is translated too.',
      access.wrapped &&
        `The closed A20 gate clears bit 20, so memory sees ${formatAddress(access.physical ?? 0)}.`,
    ],
    rest,
  );
}

function unpagedSentence({ mode, wrapped }: AccessEvent, untaught: readonly Topic[]): string {
  if (mode === 'real') {
    return wrapped
      ? 'In real mode the linear address goes out as it is.'
      : 'In real mode the linear address is the physical address.';
  }
  if (untaught.includes('paging')) {
    return wrapped
      ? 'The linear address goes out as it is.'
      : 'The linear address goes to memory as it is, so it is the physical address too.';
  }
  return wrapped
    ? 'Paging is off, so the linear address goes out as it is.'
    : 'Paging is off, so the linear address is the physical address.';
}

/** The most bytes that make one number. More are a structure, such as the saved state of the x87. */
export const WIDEST_VALUE = 10;

function valueSentences({ access, operand }: TranslationModel, memory: PhysicalMemory): Sentences {
  const { bytes, write, purpose, size } = access;
  const physical = access.physical ?? 0;
  const listed = bytes.map(hex8).join(' ');
  const value = hex(rawOfBytes(bytes), size * 2);
  const { register } = operand;
  if (write && !memory.isRam(physical)) return 'No RAM is at this address, so the write is lost.';
  const absent = memory.locate(physical) < 0 && 'No memory is at this address, so it reads as FF.';
  if (purpose === 'fetch')
    return [absent, `Memory answers with ${listed}, which the processor decodes.`];
  if (size > WIDEST_VALUE) {
    return write
      ? `The ${size} bytes go to memory from this address up.`
      : `The ${size} bytes come from memory, from this address up.`;
  }
  if (write) {
    if (size === 1)
      return register
        ? `The byte ${value} goes from ${register} to memory.`
        : `The byte ${value} goes to memory.`;
    return [
      register ? `The value ${value} comes from ${register}.` : `The value is ${value}.`,
      `Its lowest byte goes to the lowest address, so memory now holds ${listed}.`,
    ];
  }
  if (size === 1)
    return [
      absent,
      register ? `The byte there, ${value}, goes into ${register}.` : `The byte there is ${value}.`,
    ];
  return [
    absent,
    `The bytes there are ${listed}.`,
    register
      ? `The lowest address holds the lowest byte, so ${register} gets ${value}.`
      : `The lowest address holds the lowest byte, so the value is ${value}.`,
  ];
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

export function paragraphScene(
  load: SegmentLoadEvent,
  untaught: readonly Topic[],
): Scene<ParagraphModel> {
  const { register, selector, base, limit } = load.after;
  const [name, value, start] = [upper(register), hex16(selector), formatAddress(base)];
  const list = new HopList();
  if (untaught.includes('hidden-caches')) {
    list.add(`${name} gets ${value}. In this mode nothing is checked.`);
    list.add(`${value} × 16 = ${start} becomes the base of ${name}, where its segment starts.`);
  } else {
    list.add(`${name} gets ${value}. In this mode no table is read and nothing is checked.`);
    list.add([
      `${value} × 16 = ${start} becomes the base in the hidden cache of ${name}.`,
      limit === load.before.limit
        ? `The limit stays ${hex32(limit)}.`
        : `The limit becomes ${hex32(limit)}.`,
    ]);
  }
  const model = { layout: 'paragraph', load } as const;
  return { figure: 'translation', title: `Load ${name}`, rank: 'main', hops: list.hops, model };
}
