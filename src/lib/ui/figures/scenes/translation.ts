import type {
  AccessEvent,
  CheckEvent,
  PageEntryView,
  PageTranslation,
  SegmentLoadEvent,
  SegmentView,
} from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { kindName } from '../../../x86/descriptor';
import { hex16, hex32 } from '../../../x86/hex';
import { PAGE_ACCESSED, PAGE_DIRTY, PAGE_SIZE } from '../../../x86/page-entry';
import { indexOf, isNullSelector } from '../../../x86/selector';
import { cacheOriginOf, tableOf, type CacheOrigin } from '../inspection/segments';
import { decodeEntry } from '../inspection/page-entries';
import { NEVER, Story, type Scene } from '../scene';
import { counted, faultAmong, faultSentence, offsetText, pageSizeText, upper } from './phrases';

export type Level = PageEntryView['level'];

export interface TranslationModel {
  readonly layout: 'translation';
  readonly access: AccessEvent;
  /** The offset, with as many digits as the code or the segment calls for. */
  readonly offset: string;
  readonly origin: CacheOrigin | undefined;
  readonly page: PageTranslation | undefined;
  readonly fault: CheckEvent | undefined;
  /** The hop of each stage. */
  readonly at: Record<'cache' | 'linear' | 'split' | 'tlb' | Level | 'physical' | 'fault', number>;
}

/** A segment register loaded in real or virtual-8086 mode. */
export interface ParagraphModel {
  readonly layout: 'paragraph';
  readonly load: SegmentLoadEvent;
}

const TABLES = { descriptor: 'descriptor', idt: 'vector', tss: 'TSS' } as const;
const RIGHTS = ['us', 'rw'];
export const LEVEL_NAMES: Readonly<Record<Level, string>> = {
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
    const story = new Story();
    const at = { cache: NEVER, linear: NEVER, split: NEVER, tlb: NEVER, physical: NEVER };
    const stages = { ...at, pdpte: NEVER, pde: NEVER, pte: NEVER, fault: NEVER };
    const fault = index === pages.length - 1 ? faultAmong(access.checks) : undefined;
    const model = {
      layout: 'translation',
      access,
      offset,
      origin,
      page,
      fault,
      at: stages,
    } as const;
    tellSegment(story, model);
    if (page) tellWalk(story, model, page);
    tellOutcome(story, model);
    const title = index > 0 ? 'Its second page' : titleOf(model);
    return { figure: 'translation', title, rank, hops: story.hops, model };
  });
}

function titleOf({ access, offset }: TranslationModel): string {
  const { purpose, write, segment, linear } = access;
  const verb = purpose === 'fetch' ? 'Fetch' : write ? 'Write' : 'Read';
  if (segment) return `${verb} ${upper(segment.register)}:${offset}`;
  const what = purpose in TABLES ? TABLES[purpose as keyof typeof TABLES] : purpose;
  return `${verb} ${what} at ${hex32(linear ?? 0)}`;
}

const isPageCheck = (check: CheckEvent): boolean => check.rule.startsWith('page-');

function tellSegment(
  story: Story,
  { access, offset: where, origin, page, at }: TranslationModel,
): void {
  const { segment, linear, size, write, purpose } = access;
  const verb = purpose === 'fetch' ? 'fetches' : write ? 'writes' : 'reads';
  const doing = `The processor ${verb} ${counted(size, 'byte')}`;
  if (!segment || !origin) {
    at.linear = story.tell(
      `${doing} at linear address ${hex32(linear ?? 0)}. It finds its own tables without a segment register.`,
    );
    return;
  }
  const name = upper(segment.register);

  story.tell(`${doing} at offset ${where} of ${name}. ${selectorSentence(segment, origin)}`);
  const checks = access.checks.filter((check) => !isPageCheck(check));
  at.cache = story.tell(cacheSentence(segment, origin), linear === null ? [] : checks);
  if (linear === null) return;
  const sum = `Base ${hex32(segment.base)} + offset ${where} = linear address ${hex32(linear)}.`;
  const straddles = page && page.linear !== linear;
  at.linear = story.tell(
    straddles ? `${sum} The access runs on into the next page, at ${hex32(page.linear)}.` : sum,
  );
}

function selectorSentence({ register, selector }: SegmentView, { how }: CacheOrigin): string {
  const holds = `${upper(register)} holds ${hex16(selector)}`;
  if (how !== 'descriptor') return `${holds}.`;
  if (isNullSelector(selector)) return `${holds}, the null selector.`;
  return `${holds}, which names entry ${indexOf(selector)} of the ${upper(tableOf(selector))}.`;
}

function cacheSentence(segment: SegmentView, origin: CacheOrigin): string {
  const name = upper(segment.register);
  const facts = `base ${hex32(segment.base)}, limit ${hex32(segment.limit)}`;
  if (!segment.usable)
    return `A null selector names no segment, so the cache of ${name} is unusable.`;
  if (origin.how === 'leftover') {
    return `The base is not ${hex16(segment.selector)} × 16: the hidden cache of ${name} still holds ${facts} from before, and the cache decides.`;
  }
  if (origin.how === 'paragraph') {
    const still = origin.protectedSince
      ? ' PE is set now, but the cache stays until the next load.'
      : '';
    return `Loading ${name} made its base ${hex16(segment.selector)} × 16 = ${hex32(segment.base)}. The base and the limit are kept in a hidden cache.${still}`;
  }
  const stale = origin.stale ? ' The table says something else by now, but the cache decides.' : '';
  return `No table is read now. Loading ${name} copied the descriptor into a hidden cache: ${facts}, ${kindName(segment.kind)}.${stale}`;
}

/** An access that straddles two pages has checks for each. */
function isOfPage({ context }: CheckEvent, page: PageTranslation | undefined): boolean {
  return context.every(({ id, value }) => id !== 'linear-address' || value === page?.linear);
}

/** The checks that one entry answers by itself, as against the rights of the whole walk. */
function checksOfEntry({ checks }: AccessEvent, { level }: PageEntryView): CheckEvent[] {
  return checks.filter(
    ({ passed, left: [{ source }] }) =>
      passed &&
      source.from === 'memory' &&
      source.holder === level &&
      !RIGHTS.includes(source.field ?? ''),
  );
}

function tellWalk(story: Story, { access, at }: TranslationModel, page: PageTranslation): void {
  const indexes = page.entries.map(
    ({ level, index }) => `entry ${index} of the ${LEVEL_NAMES[level]}`,
  );
  at.split = story.tell(
    `Paging cuts the linear address into fields, which choose ${indexes.join(' and ')}. The low bits are the offset in the page.`,
  );
  at.tlb = story.tell(tlbSentence(page));
  for (const entry of page.entries) {
    at[entry.level] =
      page.tlb === 'hit'
        ? at.tlb
        : story.tell(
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

function entrySentence(entry: PageEntryView, page: PageTranslation): string {
  const subject = `Entry ${entry.index} of the ${LEVEL_NAMES[entry.level]}`;
  const { present, target, mapsPage } = decodeEntry(entry);
  if (!present) return `${subject} has P = 0: the walk ends here.`;
  if (mapsPage) {
    const size =
      page.pageSize > PAGE_SIZE
        ? `has PS = 1, so it maps a whole ${pageSizeText(page.pageSize)} page`
        : 'maps the page';
    return `${subject} ${size} to the frame at ${hex32(target)}.`;
  }
  if (entry.level === 'pdpte') {
    return `${subject}, read when CR3 was loaded, points at the page directory at ${hex32(target)}.`;
  }
  return `${subject} points at the page table at ${hex32(target)}.`;
}

function tellOutcome(story: Story, { access, page, fault, at }: TranslationModel): void {
  const told = new Set(story.hops.flatMap((hop) => hop.checks));
  const rest = access.checks.filter((check) => !told.has(check) && isOfPage(check, page));
  const physical = page ? page.physical : access.physical;
  if (fault || physical === null) {
    at.fault = story.tell(fault ? faultSentence(fault) : 'The access is abandoned.', rest);
    return;
  }
  const reached = page
    ? `The frame and the offset join into physical address ${hex32(physical)}.${afterWalk(page)}`
    : `${access.mode === 'real' ? 'In real mode' : 'Paging is off, so'} the linear address ${access.wrapped ? 'goes out as it is' : 'is the physical address'}.`;
  const wrapped = access.wrapped
    ? ` The closed A20 gate clears bit 20, so memory sees ${hex32(access.physical ?? 0)}.`
    : '';
  at.physical = story.tell(reached + wrapped, rest);
}

function afterWalk({ tlb, entries }: PageTranslation): string {
  if (tlb === 'hit') return '';
  const set = entries.reduce((bits, { bitsSet }) => bits | bitsSet, 0);
  const names = [set & PAGE_ACCESSED && 'accessed', set & PAGE_DIRTY && 'dirty'].filter(Boolean);
  const marked = set ? `The processor marks the page ${names.join(' and ')}, and the` : 'The';
  return ` ${marked} TLB keeps the translation.`;
}

export function paragraphScene(load: SegmentLoadEvent): Scene<ParagraphModel> {
  const { register, selector, base, limit } = load.after;
  const name = upper(register);
  const story = new Story();
  story.tell(
    `${name} gets ${hex16(selector)}. In this mode no table is read and nothing is checked.`,
  );
  story.tell(
    `${hex16(selector)} × 16 = ${hex32(base)} becomes the base in the hidden cache of ${name}. The limit ${limit === load.before.limit ? 'stays' : 'becomes'} ${hex32(limit)}.`,
  );
  const model = { layout: 'paragraph', load } as const;
  return { figure: 'translation', title: `Load ${name}`, rank: 'main', hops: story.hops, model };
}
