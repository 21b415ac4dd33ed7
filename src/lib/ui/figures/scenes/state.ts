import { counted } from '../../../base/plural';
import {
  eventsOf,
  type OperatingMode,
  type TlbFlushEvent,
  type TraceEvent,
} from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { FIGURE_NAMES, type StateFigureId } from '../figure-ids';
import { HopList, type Scene } from '../scene';

/** A figure that needs no facts from the trace, because its layout reads the machine. */
export interface StateModel {
  readonly layout: 'bit-fields' | 'system-map' | 'address-spaces';
}

export interface TlbModel {
  readonly layout: 'tlb';
  /** The step's lookups and flushes appear at hop 1. */
  readonly events: readonly TraceEvent[];
}

export interface ModesModel {
  readonly layout: 'modes';
  readonly from: OperatingMode;
  /** Reached at hop 1, unless it is `from`. */
  readonly to: OperatingMode;
}

const MODE_NAMES: Readonly<Record<OperatingMode, string>> = {
  real: 'real mode',
  protected: 'protected mode',
  v86: 'virtual-8086 mode',
  smm: 'system management mode',
};

const CAPTIONS: Readonly<Record<StateModel['layout'], string>> = {
  'bit-fields': 'Click a bit, or type a value, and see what becomes of the instruction.',
  'system-map':
    'A few registers lead to every table that the processor uses, and the tables lead to the segments.',
  'address-spaces':
    'Segments are windows on the linear address space, and the bands show where that space lies in physical memory. Small stretches are drawn large: click one to zoom.',
};

/** The scene of a figure that has something to show at every step. It is `main` if the step changes it. */
export function stateScene(
  figure: StateFigureId,
  events: readonly TraceEvent[],
  session: Session,
): Scene {
  if (figure === 'tlb') return tlbScene(events);
  if (figure === 'modes') return modesScene(events, session);
  const hops = [{ narration: CAPTIONS[figure], checks: [] }];
  return { figure, title: FIGURE_NAMES[figure], rank: 'side', hops, model: { layout: figure } };
}

function tlbScene(events: readonly TraceEvent[]): Scene<TlbModel> {
  const flush = eventsOf(events, 'tlb-flush').at(0);
  const pages = eventsOf(events, 'access').flatMap((access) => access.pages);
  const hits = pages.filter(({ tlb }) => tlb === 'hit');
  const list = new HopList();
  list.add('The TLB remembers recent translations. Changing a page table does not change it.');
  if (flush) list.add(flushSentence(flush));
  else if (pages.length > 0) {
    const lookups = counted(pages.length, 'lookup', 'lookups');
    const found = counted(hits.length, 'hit', 'hits');
    const walks = counted(pages.length - hits.length, 'walk', 'walks');
    list.add([
      `This step makes ${lookups}: ${found}, and ${walks}.`,
      hits.some((page) => page.stale) &&
        'A stale entry is used: the tables say something else by now.',
    ]);
  }
  const rank = flush && pages.length > 0 ? 'main' : 'side';
  return {
    figure: 'tlb',
    title: flush ? 'TLB flush' : 'TLB',
    rank,
    hops: list.hops,
    model: { layout: 'tlb', events },
  };
}

function flushSentence({ scope, linear }: TlbFlushEvent): string {
  if (scope === 'page')
    return `INVLPG drops the page of ${formatAddress(linear ?? 0)}, and nothing else.`;
  return scope === 'all'
    ? 'This step empties the TLB, so each page will be walked afresh.'
    : 'Loading CR3 drops every entry that is not global.';
}

function modesScene(events: readonly TraceEvent[], session: Session): Scene<ModesModel> {
  const { cpu } = session.machine;
  const changes = eventsOf(events, 'mode');
  const from = changes.at(0)?.from ?? (cpu.inSmm ? 'smm' : cpu.mode);
  const to = changes.at(-1)?.to ?? from;
  const list = new HopList();
  list.add(`The processor is in ${MODE_NAMES[from]}.`);
  if (to !== from) {
    const byPe =
      from !== 'smm' &&
      to !== 'smm' &&
      events.some((event) => event.kind === 'system-register' && event.register === 'cr0');
    list.add([
      `This step takes it to ${MODE_NAMES[to]}.`,
      byPe && 'No segment register changes: each keeps its hidden cache until it is loaded again.',
    ]);
  }
  const rank = to === from ? 'side' : 'main';
  return {
    figure: 'modes',
    title: 'Mode',
    rank,
    hops: list.hops,
    model: { layout: 'modes', from, to },
  };
}
