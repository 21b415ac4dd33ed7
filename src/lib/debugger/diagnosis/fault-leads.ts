/** The leads of a failed check: one for each value that it read, whatever the rule. */
import { peekEntry } from '../../cpu/inspect';
import { ESP } from '../../cpu/registers';
import { describeOperand } from '../../cpu/rules/describe';
import {
  type AccessEvent,
  type CheckEvent,
  eventsOf,
  type Operand,
  type Source,
} from '../../cpu/trace';
import { DESCRIPTOR_P, DESCRIPTOR_SIZE } from '../../x86/descriptor';
import { ALL_FLAGS, eflagsFormat } from '../../x86/eflags';
import { findField } from '../../x86/field';
import { PAGE_SIZE } from '../../x86/page-entry';
import type { LoadedRegister } from '../session';
import { dataInputs } from './flow';
import { arrivalLead, type Lead, leadOf, leadThrough, loopCountLead } from './leads';
import type { Tracer } from './origins';
import type { Moment } from './replay';
import {
  isSegmentName,
  loadedSpot,
  memorySpot,
  registerSpot,
  registerSpots,
  type Spot,
} from './spots';

const COMPARED = 1;
/** Where two values disagree, the table is more often wrong than the instruction that uses it. */
const COMPARED_OPERAND = 0.8;
const CURRENT_RING = 0.45;
const CONTEXT = 0.4;
const NEIGHBOUR = 0.95;
const ENTRIES_SAMPLED = 64;

type MemorySource = Extract<Source, { from: 'memory' }>;

function flagMask(field = ''): number {
  const [range] = findField(eflagsFormat, field)?.ranges ?? [];
  return range ? ((1 << range.width) - 1) << range.low : ALL_FLAGS;
}

function spotOf(source: Source): Spot | undefined {
  if (source.from === 'memory') return { kind: 'memory', bytes: source.bytes };
  if (source.from === 'cache') return loadedSpot(source.register, source.field);
  if (source.from !== 'register') return undefined;
  const { register, field } = source;
  if (register === 'eflags') return { kind: 'flags', mask: flagMask(field) };
  if (isSegmentName(register)) return loadedSpot(register);
  return /^(cr[0234]|[gi]dtr)$/.test(register)
    ? loadedSpot(register as LoadedRegister, field)
    : undefined;
}

function nameOf(operand: Operand): string {
  const { source } = operand;
  const text = `the ${describeOperand(operand)}`;
  if (source.from === 'cache' && source.register.length === 2 && source.register !== 'tr') {
    return `${text} of ${source.register.toUpperCase()}`;
  }
  if (source.from !== 'memory' || source.holder.startsWith('p')) return text;
  const holders: Record<string, string> = { idt: 'the gate', tss: 'the TSS', stack: 'the stack' };
  return `${text} in ${holders[source.holder] ?? `the ${source.holder.toUpperCase()} entry`}`;
}

/** The entry that a source is a field of, if it lies in a table. */
function entryOf(source: MemorySource): { physical: number; size: number } | undefined {
  const [first] = source.bytes;
  if (first === undefined || ['tss', 'stack', 'smram'].includes(source.holder)) return undefined;
  if (source.linear === null) return { physical: first, size: 4 };
  return {
    physical: first - ((first - source.linear) & (DESCRIPTOR_SIZE - 1)),
    size: DESCRIPTOR_SIZE,
  };
}

export class FaultLeads {
  private readonly access: AccessEvent | undefined;

  constructor(
    private readonly tracer: Tracer,
    private readonly moment: Moment,
    private readonly check: CheckEvent,
  ) {
    this.access = eventsOf(moment.events, 'access').findLast(({ checks }) =>
      checks.includes(check),
    );
  }

  /** Whether the check looked at a table entry that the program never filled. */
  get readBlankEntry(): boolean {
    const entry = this.entry();
    return entry !== undefined && this.isBlank(entry.physical, entry.size);
  }

  all(): Lead[] {
    const { left, right, context } = this.check;
    const blank = this.readBlankEntry;
    const compared = [...left, right].flatMap((operand) => {
      const unfilled = blank && operand.source.from === 'memory';
      return this.follow(operand, unfilled ? CONTEXT : this.weightOf(operand));
    });
    const around = context.flatMap((operand) =>
      this.follow(operand, this.contextWeight(operand, blank)),
    );
    const leads = [
      ...compared,
      ...around,
      ...(blank ? this.neighbour() : []),
      ...this.addressing(),
    ];
    return leads.filter(
      (lead, index) => leads.findIndex(({ what }) => what === lead.what) === index,
    );
  }

  private weightOf({ source, level }: Operand): number {
    if (source.from === 'instruction') return COMPARED_OPERAND;
    return level?.role === 'cpl' && source.from === 'register' ? CURRENT_RING : COMPARED;
  }

  /** An entry that nobody filled puts the blame on the way there. */
  private contextWeight({ source }: Operand, blank: boolean): number {
    const table = source.from === 'register' && /^([gi]dt)r$/.exec(source.register)?.[1];
    if (table) return this.holdsEntries(table as 'gdt' | 'idt') ? CONTEXT : 1.5 * COMPARED;
    return blank ? COMPARED_OPERAND : CONTEXT;
  }

  private follow(operand: Operand, weight: number): Lead[] {
    const { tracer, moment, access } = this;
    const what = nameOf(operand);
    const spot = spotOf(operand.source);
    if (spot) return [leadOf(tracer, what, [spot], this.readAt(spot), weight)];
    if (operand.source.from !== 'instruction') return [];
    if (access?.purpose === 'fetch') return arrivalLead(tracer, moment.step, weight);
    if (access?.purpose === 'stack') {
      return [
        leadOf(
          tracer,
          'the stack pointer',
          [registerSpot(ESP, 0b11)],
          this.readAt(registerSpot(ESP)),
          weight,
        ),
      ];
    }
    if (access && access.purpose !== 'data') return [];
    const inputs = access ? registerSpots(moment.registerUse.addressing) : dataInputs(moment);
    return [leadThrough(tracer, what, moment, inputs, weight)];
  }

  /** After a task switch, the registers that a check read are those that this very step loaded. */
  private readAt(spot: Spot): number {
    const { events, step } = this.moment;
    const earlier = events.slice(0, events.indexOf(this.check));
    const switched = eventsOf(earlier, 'task').some(({ phase }) => phase === 'commit');
    return switched && spot.kind !== 'memory' ? step + 1 : step;
  }

  /** What else went into the address of a faulting access. */
  private addressing(): Lead[] {
    const { tracer, moment, access } = this;
    const lead = (what: string, spot: Spot): Lead[] => [
      leadOf(tracer, what, [spot], moment.step, CONTEXT),
    ];
    if (!access || access.pages.length === 0) return [];
    const base =
      { descriptor: 'gdtr', idt: 'idtr', tss: 'tr' }[access.purpose as string] ??
      access.segment?.register;
    const upper = access.pages.at(-1)?.entries.slice(0, -1) ?? [];
    const hasBase = access.segment === null || access.segment.base !== 0;
    const stackSwitch = eventsOf(moment.events, 'stack-switch').at(-1);
    const newStack = access.purpose === 'stack' && stackSwitch && spotOf(stackSwitch.source);
    return [
      ...(base && hasBase
        ? lead(`the base of ${base.toUpperCase()}`, loadedSpot(base as LoadedRegister, 'base'))
        : []),
      ...upper.flatMap(({ level, address }) =>
        lead(`the ${level.toUpperCase()}`, memorySpot(address, 4)),
      ),
      ...(newStack
        ? [leadOf(tracer, 'the stack pointer in the TSS', [newStack], moment.step, 1.2 * COMPARED)]
        : []),
    ];
  }

  private entry(): ReturnType<typeof entryOf> {
    const { source } =
      [...this.check.left, this.check.right].find((operand) => operand.source.from === 'memory') ??
      {};
    return source?.from === 'memory' ? entryOf(source) : undefined;
  }

  private isBlank(physical: number, size: number): boolean {
    const { memory } = this.tracer.replay.at(this.moment.step);
    const low = memory.read(physical, 4);
    return (
      physical >= memory.size || (low === 0 && (size === 4 || memory.read(physical + 4, 4) === 0))
    );
  }

  private holdsEntries(table: 'gdt' | 'idt'): boolean {
    const { cpu } = this.tracer.replay.at(this.moment.step);
    const entries = Array.from({ length: ENTRIES_SAMPLED }, (_, index) =>
      peekEntry(cpu, table, index),
    );
    return entries.some(
      (entry) => entry && entry.high & DESCRIPTOR_P && entry.high >>> 0 !== 0xffffffff,
    );
  }

  /** The code that filled the nearest entry may have stopped short, or filled the wrong one. */
  private neighbour(): Lead[] {
    const { tracer, moment } = this;
    const entry = this.entry();
    if (!entry) return [];
    const { physical, size } = entry;
    const table = eventsOf(moment.events, 'descriptor').findLast(
      ({ linear }) => (linear - physical) % PAGE_SIZE === 0,
    );
    const first =
      physical - (size === DESCRIPTOR_SIZE && table ? table.index * size : physical % PAGE_SIZE);
    const end =
      first +
      Math.min(PAGE_SIZE, size === DESCRIPTOR_SIZE && table ? table.tableLimit + 1 : PAGE_SIZE);
    for (let distance = size; distance < PAGE_SIZE; distance += size) {
      const filled = [physical - distance, physical + distance].find(
        (address) => address >= first && address < end && !this.isBlank(address, size),
      );
      if (filled === undefined) continue;
      const weight = distance === size ? NEIGHBOUR : CONTEXT * 1.5;
      const lead = leadOf(
        tracer,
        'the nearest entry that was filled',
        [memorySpot(filled, size)],
        moment.step,
        weight,
      );
      const store = lead.origins.find(({ by }) => by === 'instruction')?.step;
      if (store === undefined) return [lead];
      const storing = tracer.replay.moment(store);
      const pointers = registerSpots(storing.registerUse.addressing);
      return [
        ...loopCountLead(tracer, store, weight * 1.5),
        leadThrough(
          tracer,
          'the place of the nearest entry that was filled',
          storing,
          pointers,
          weight,
        ),
        { ...lead, weight: weight / 2 },
      ];
    }
    return [];
  }
}
