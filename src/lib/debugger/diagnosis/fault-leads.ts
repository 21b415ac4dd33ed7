/** The leads of a failed check: one for each value that it read, whatever the rule. */
import { peekLinear } from '../../cpu/inspect';
import { ESP } from '../../cpu/registers';
import { describeOperand } from '../../cpu/rules/describe';
import {
  type AccessEvent,
  type CheckEvent,
  eventsOf,
  type Operand,
  type Source,
} from '../../cpu/trace';
import { DESCRIPTOR_P, DESCRIPTOR_SIZE, isCode, kindOf } from '../../x86/descriptor';
import { SELECTOR_RPL } from '../../x86/selector';
import { ALL_FLAGS, eflagsFormat } from '../../x86/eflags';
import { PF, UD } from '../../x86/exceptions';
import { findField } from '../../x86/field';
import type { LoadedRegister } from '../session';
import { dataInputs, operandAccesses } from './flow';
import {
  arrivalLead,
  type Lead,
  leadOf,
  leadThrough,
  misplacedDataLeads,
  msrLead,
  neighbourLeads,
  portLead,
  shallowLead,
} from './leads';
import type { Tracer } from './origins';
import type { Moment } from './replay';
import {
  bytesOf,
  isSegmentName,
  loadedSpot,
  memorySpot,
  registerSpot,
  registerSpots,
  type Spot,
} from './spots';
import {
  type Entry,
  entryOf,
  filledEntryLeads,
  holdsEntries,
  isBlank,
  oddLineLeads,
  tableEndLeads,
} from './table-leads';

/** A register that points at nothing is likelier than any value that was read through it. */
const POINTS_NOWHERE = 1.5;
const COMPARED = 1;
/** Where two values disagree, the table is more often wrong than the instruction that uses it. */
const COMPARED_OPERAND = 0.8;
const NEARBY = 0.55;
const CURRENT_RING = 0.45;
const CONTEXT = 0.3;

const ACCESS_BYTE = 5;

const HOLDERS: Record<string, string | undefined> = {
  idt: 'in the gate',
  tss: 'in the TSS',
  stack: 'on the stack',
  gdt: 'in the GDT',
  ldt: 'in the LDT',
};
const TABLE_REGISTERS: Record<string, LoadedRegister | undefined> = {
  descriptor: 'gdtr',
  idt: 'idtr',
  tss: 'tr',
};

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
  const { source, name, text } = operand;
  if (source.from === 'register' && source.register === name.toLowerCase())
    return `the value ${text} in ${name}`;
  const isBit = /^(P|TI|WP|\w+\.\S+)$/.test(name);
  const value =
    name === 'type' ? 'the type' : isBit ? `the ${name} bit` : `the ${describeOperand(operand)}`;
  if (source.from === 'cache' && source.register.endsWith('s'))
    return `${value} of ${source.register.toUpperCase()}`;
  return source.from === 'memory' && HOLDERS[source.holder]
    ? `${value} ${HOLDERS[source.holder]}`
    : value;
}

export class FaultLeads {
  /** Whether the check looked at a table entry that the program never filled. */
  readonly readBlankEntry: boolean;
  private readonly access: AccessEvent | undefined;
  private readonly entry: Entry | undefined;

  constructor(
    private readonly tracer: Tracer,
    private readonly moment: Moment,
    private readonly check: CheckEvent,
  ) {
    this.access = eventsOf(moment.events, 'access').findLast(({ checks }) =>
      checks.includes(check),
    );
    const entry = (this.entry = entryOf(moment, check));
    this.readBlankEntry =
      entry !== undefined && isBlank(tracer.replay, moment.step, entry.physical, entry.size);
  }

  all(): Lead[] {
    const { left, right, context } = this.check;
    const leads = [
      ...[...left, right].flatMap((operand) => this.follow(operand, this.comparedWeight(operand))),
      ...context.flatMap((operand) => this.follow(operand, this.contextWeight(operand))),
      ...this.aroundEntry(),
      ...this.aroundSelector(),
      ...this.addressing(),
      ...this.vectorOfIrq(),
      ...this.endOfTable(),
      ...this.modeBits(),
    ];
    leads.push(
      ...neighbourLeads(this.tracer, leads, this.moment.step),
      ...misplacedDataLeads(this.tracer, leads),
    );
    return leads.filter(
      (lead, index) => leads.findIndex(({ what }) => what === lead.what) === index,
    );
  }

  private comparedWeight({ source, level }: Operand): number {
    if (source.from === 'instruction') return COMPARED_OPERAND;
    if (source.from === 'memory' && this.readBlankEntry) return this.blankWeight(source.bytes[0]);
    if (source.from === 'register' && source.field === 'limit')
      return this.limitWeight(source.register);
    if (source.from === 'memory' && source.holder === 'gdt' && this.isInUse()) return NEARBY;
    return level?.role === 'cpl' && source.from === 'register' ? CURRENT_RING : COMPARED;
  }

  /** A store that wiped the entry is suspect, and so is a line that spells out this one entry. */
  private blankWeight(physical: number): number {
    const { tracer, moment } = this;
    const { replay } = tracer;
    const step = tracer.search.memory(physical, moment.step);
    if (step >= 0 && !isBlank(replay, step, physical, 1)) return POINTS_NOWHERE;
    replay.at(moment.step);
    const span = replay.history.sourceMap.spanAt(physical);
    return span?.kind === 'data' && span.length <= DESCRIPTOR_SIZE ? COMPARED_OPERAND : CONTEXT / 2;
  }

  /** A table's limit is short if there is an entry beyond it. Otherwise the selector is too high. */
  private limitWeight(register: string): number {
    const { cpu } = this.tracer.replay.at(this.moment.step);
    const { base } = register === 'gdtr' ? cpu.gdtr : cpu.idtr;
    const high = peekLinear(cpu, base + this.check.left[0].value - 3, 4) ?? 0;
    return high & DESCRIPTOR_P ? COMPARED : NEARBY;
  }

  /** A descriptor that has served as code or stack is right, and it is the selector that should not name it. */
  private isInUse(): boolean {
    const { tracer, moment, entry } = this;
    if (entry?.size !== DESCRIPTOR_SIZE) return false;
    const { cpu, memory } = tracer.replay.at(moment.step);
    const kind = kindOf(memory.read(entry.physical + 4, 4));
    const isStack =
      cpu.mode === 'protected' &&
      (cpu.ss.selector & ~SELECTOR_RPL) === entry.physical - entry.first;
    const [write] = tracer.lastWrites(memorySpot(entry.physical + ACCESS_BYTE, 1), moment.step);
    return write.role === 'marked' && (isCode(kind) || isStack);
  }

  /** An entry that nobody filled puts the blame on the way there. */
  private contextWeight({ source }: Operand): number {
    const { replay } = this.tracer;
    const { step, before } = this.moment;
    const register = source.from === 'register' ? source.register : '';
    if (register === 'gdtr' || register === 'idtr') {
      return holdsEntries(replay, step, register === 'gdtr' ? 'gdt' : 'idt')
        ? CONTEXT
        : POINTS_NOWHERE;
    }
    if (register === 'cr3')
      return isBlank(replay, step, before.fields.cr3 & ~0xfff, 0x1000) ? COMPARED : CONTEXT;
    if (source.from === 'instruction')
      return this.readBlankEntry || this.isInUse() ? COMPARED_OPERAND : NEARBY;
    return this.readBlankEntry || source.from === 'memory' ? COMPARED_OPERAND : CONTEXT;
  }

  private follow(operand: Operand, weight: number): Lead[] {
    const { tracer, moment, access } = this;
    const what = nameOf(operand);
    const spot = spotOf(operand.source);
    if (spot) return [this.lead(what, spot, weight)];
    if (operand.source.from === 'register' && operand.source.register.startsWith('msr'))
      return msrLead(tracer, what, parseInt(operand.source.register.slice(3), 16), moment.step);
    if (operand.source.from !== 'instruction') return [];
    if (access?.purpose === 'fetch')
      return arrivalLead(tracer, moment.step, Math.min(weight, NEARBY));
    if (access?.purpose === 'stack')
      return [this.lead('the stack pointer', registerSpot(ESP, 0b11), weight)];
    if (access && access.purpose !== 'data') return [];
    if (this.check.fault?.vector === UD) return [leadThrough(tracer, what, moment, [], weight)];
    const inputs = access ? registerSpots(moment.registerUse.addressing) : dataInputs(moment);
    return [leadThrough(tracer, what, moment, inputs, weight)];
  }

  /** After a task switch, the registers that a check read are those that this very step loaded. */
  private lead(what: string, spot: Spot, weight: number): Lead {
    const { events, step } = this.moment;
    const earlier = events.slice(0, events.indexOf(this.check));
    const switched = eventsOf(earlier, 'task').some(({ phase }) => phase === 'commit');
    return leadOf(
      this.tracer,
      what,
      [spot],
      switched && spot.kind !== 'memory' ? step + 1 : step,
      weight,
    );
  }

  /** A field may be wrong because the code that built the rest of its entry left it out. */
  private aroundEntry(): Lead[] {
    const { tracer, entry } = this;
    const { step } = this.moment;
    if (!entry) return [];
    const layout = oddLineLeads(tracer, step, entry);
    if (this.readBlankEntry) return [...layout, ...filledEntryLeads(tracer, step, entry)];
    return [
      ...layout,
      shallowLead(
        tracer,
        'the rest of the entry',
        memorySpot(entry.physical, entry.size),
        step,
        NEARBY,
      ),
    ];
  }

  /** A selector that was read from a frame, a gate or a TSS may be off because its neighbours are. */
  private aroundSelector(): Lead[] {
    const { tracer, moment } = this;
    const { left, right, context } = this.check;
    const sources = [...left, right, ...context].flatMap(({ source }) =>
      source.from === 'memory' ? [source] : [],
    );
    const inTss = sources.find(({ holder }) => holder === 'tss');
    const inGate =
      !this.entry && sources.find(({ holder }) => holder === 'idt' || holder === 'gdt');
    const leads: Lead[] = [];
    if (inTss && inTss.bytes.length > 0) {
      const [origin] = tracer.lastWrites({ kind: 'memory', bytes: inTss.bytes }, moment.step);
      const misplaced = origin.by === 'nobody' || origin.by === 'service';
      const task = eventsOf(moment.events, 'task')[0];
      leads.push(
        shallowLead(
          tracer,
          'the fields before it in the TSS',
          memorySpot(inTss.bytes[0] - 8, 8),
          moment.step,
          NEARBY,
        ),
      );
      leads.push(
        ...(task
          ? this.descriptorOf(task.to.selector)
          : [
              this.lead(
                'the base of the TSS',
                loadedSpot('tr', 'base'),
                misplaced ? POINTS_NOWHERE : CONTEXT,
              ),
            ]),
      );
    }
    if (inGate)
      leads.push(
        shallowLead(
          tracer,
          'the rest of the gate',
          memorySpot(inGate.bytes[0] - 2, 8),
          moment.step,
          COMPARED_OPERAND,
        ),
      );
    if (!sources.some(({ holder }) => holder === 'stack')) return leads;
    const slots = operandAccesses(moment, false).map((access, index) =>
      shallowLead(
        tracer,
        `slot ${index + 1} of the frame`,
        { kind: 'memory', bytes: bytesOf(access) },
        moment.step,
        NEARBY,
      ),
    );
    return [...leads, ...slots];
  }

  private endOfTable(): Lead[] {
    const { source } = this.check.right;
    if (source.from !== 'register' || source.field !== 'limit') return [];
    const table = source.register === 'gdtr' ? 'gdt' : 'idt';
    return tableEndLeads(this.tracer, this.moment.step, table, CURRENT_RING);
  }

  /** Control bits that no check reads, though they decide which checks are made. */
  private modeBits(): Lead[] {
    const { before, step, instruction } = this.moment;
    const [wroteCr0, , , , wroteCr4] = before.fields.controlLoadedAt;
    const staysProtected =
      instruction?.form.mnemonic === 'jmp' &&
      wroteCr0 >= 0 &&
      wroteCr0 === step - 1 &&
      this.tracer.replay.moment(wroteCr0).before.fields.cr0 === before.fields.cr0;
    if (staysProtected)
      return [
        this.lead('the PE bit of CR0, which is still set,', loadedSpot('cr0'), POINTS_NOWHERE),
      ];
    return wroteCr4 >= 0 && this.check.fault?.vector === PF
      ? [this.lead('the kind of paging in CR4', loadedSpot('cr4'), CONTEXT)]
      : [];
  }

  private vectorOfIrq(): Lead[] {
    const { tracer, moment } = this;
    const irq = moment.pcEvents.find((event) => event.kind === 'irq')?.irq;
    const isFirst = eventsOf(moment.events, 'exception')[0]?.check === this.check;
    if (
      irq === undefined ||
      !isFirst ||
      !['vector-in-idt', 'idt-gate-type'].includes(this.check.rule)
    )
      return [];
    const { baseSetAt, maskSetAt } = tracer.replay.at(moment.step).pics.state;
    return [
      ...portLead(tracer, 'the first vector of the PIC', baseSetAt[irq >> 3], NEARBY),
      ...portLead(tracer, 'the mask of the PIC', maskSetAt[irq >> 3], CONTEXT),
    ];
  }

  private descriptorOf(selector: number): Lead[] {
    const read = eventsOf(this.moment.events, 'descriptor').find(
      (event) => event.selector === selector,
    );
    const access = eventsOf(this.moment.events, 'access').find(
      ({ linear }) => linear === read?.linear,
    );
    return access?.physical
      ? [this.lead('the descriptor of the TSS', memorySpot(access.physical, 8), NEARBY)]
      : [];
  }

  /** What else went into the address of a faulting access. */
  private addressing(): Lead[] {
    const { moment, access } = this;
    if (!access) return [];
    const stackSwitch = eventsOf(
      moment.events.slice(0, moment.events.indexOf(access)),
      'stack-switch',
    ).at(-1);
    const newStack = access.purpose === 'stack' && stackSwitch && spotOf(stackSwitch.source);
    const leads = newStack
      ? [this.lead('the stack pointer in the TSS', newStack, POINTS_NOWHERE)]
      : [];
    if (access.pages.length === 0) return leads;
    const register = access.segment
      ? access.segment.base !== 0 && access.segment.register
      : TABLE_REGISTERS[access.purpose];
    if (register) {
      const weight = access.segment ? COMPARED_OPERAND : CONTEXT;
      leads.push(
        this.lead(`the base of ${register.toUpperCase()}`, loadedSpot(register, 'base'), weight),
      );
    }
    const upper = access.pages.at(-1)?.entries.slice(0, -1) ?? [];
    const table = this.entry && isBlank(this.tracer.replay, moment.step, this.entry.first, 0x1000);
    return [
      ...leads,
      ...upper.map(({ level, address }) =>
        this.lead(`the ${level.toUpperCase()}`, memorySpot(address, 4), table ? COMPARED : CONTEXT),
      ),
    ];
  }
}
