/** The leads of a failed check: one for each value that it read, whatever the rule. */
import { peekLinear } from '../cpu/inspect';
import { ECX, ESP } from '../cpu/state/registers';
import type { CheckEvent, CheckOperand } from '../cpu/trace';
import { CR4_PAE } from '../x86/control-registers';
import {
  ACCESS_BYTE_OFFSET,
  DESCRIPTOR_SIZE,
  isGate,
  isPresent,
  isSegment,
  kindOf,
} from '../x86/descriptor';
import { hex16 } from '../x86/hex';
import { PAGE_OFFSET, PAGE_SIZE } from '../x86/page-entry';
import { SELECTOR_RPL } from '../x86/selector';
import { UD } from '../x86/exceptions';
import {
  COMPARED,
  COMPARED_OPERAND,
  CONTEXT,
  OWN_RING,
  FailedCheck,
  NEARBY,
  ODD,
  POINTS_NOWHERE,
  SOUND,
  spotOf,
} from './failed-check';
import { dataInputs } from './flow';
import { sameSubject } from './lead-subjects';
import { arrivalLead, type Lead, leadThrough, msrLead, recast } from './leads';
import { lastEntryStoreLeads, missingStoreLeads } from './missing-store';
import type { Tracer } from './origins';
import { remedyFor } from './remedies';
import type { ObservedStep } from './replay';
import { isSegmentName, memorySpot, registerSpot, registerSpots, type Spot } from './spots';
import { surroundingLeads } from './surrounding-leads';
import { holdsEntries, isBlank } from './table-leads';
import { fittingTwin, oddLimitLeads, swappedTableLeads } from './table-slips';
import { wrongBase } from './wrong-base';

/** No GDT was meant to be longer by 32 entries. */
const FAR_PAST_LIMIT = 0x100;
/** PWT and PCD. */
const CR3_BITS = 0x18;

/** Whether a doubleword may be the upper half of a descriptor for code or data. */
const isSegmentHalf = (value: number): boolean => isPresent(value) && isSegment(kindOf(value));

export class FaultLeads extends FailedCheck {
  /** The selector of a descriptor for the same memory that would have passed. */
  private readonly twin: number | undefined;

  constructor(tracer: Tracer, moment: ObservedStep, check: CheckEvent) {
    super(tracer, moment, check);
    this.twin = this.entry && fittingTwin(tracer.replay, moment, check);
  }

  all(): Lead[] {
    const { left, right, context } = this.check;
    const leads = [
      ...[...left, right].flatMap((operand) => this.follow(operand, this.comparedWeight(operand))),
      ...context.flatMap((operand) => this.follow(operand, this.contextWeight(operand))),
      ...surroundingLeads(this),
    ];
    const distinct = leads.filter(
      (lead, index) =>
        leads.findIndex(
          ({ what, origins }) =>
            sameSubject(what, lead.what) && origins[0]?.step === lead.origins[0]?.step,
        ) === index,
    );
    return [...distinct, ...missingStoreLeads(this.tracer, distinct, this.moment.step)];
  }

  private comparedWeight({ source, level }: CheckOperand): number {
    if (source.from === 'instruction') return COMPARED_OPERAND;
    if (source.from === 'memory' && this.readBlankEntry) return this.blankWeight(source.bytes[0]);
    if (source.from === 'register' && source.field === 'limit')
      return this.limitWeight(source.register);
    if (source.from === 'memory' && source.holder === 'gdt' && this.blamesSelector) return NEARBY;
    return level?.role === 'cpl' && source.from === 'register' ? OWN_RING : COMPARED;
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
    if (register === 'gdtr' && this.check.left[0].value - this.check.right.value > FAR_PAST_LIMIT)
      return SOUND;
    return isPresent(high) && (register === 'gdtr' || isGate(kindOf(high))) ? COMPARED : NEARBY;
  }

  /** A descriptor that serves as code or stack is right, and so is one whose twin would have done. */
  private get blamesSelector(): boolean {
    const { tracer, moment, entry } = this;
    if (entry?.size !== DESCRIPTOR_SIZE) return false;
    const { cs, ss, gdtr } = tracer.replay.at(moment.step).cpu;
    const serves = [cs, ss].some(
      ({ selector, loadedAt }) =>
        gdtr.base + (selector & ~SELECTOR_RPL) === entry.physical && loadedAt > gdtr.loadedAt,
    );
    return serves || this.twin !== undefined;
  }

  /** An entry that nobody filled puts the blame on the way there. */
  private contextWeight({ source, id }: CheckOperand): number {
    const { replay } = this.tracer;
    const { step, before } = this.moment;
    const register = source.from === 'register' ? source.register : '';
    if (register === 'gdtr' || register === 'idtr') {
      if (!holdsEntries(replay, step, register === 'gdtr' ? 'gdt' : 'idt')) return POINTS_NOWHERE;
      return this.readBlankEntry ? CONTEXT : SOUND;
    }
    if (register === 'cr3') {
      const { cr3, controlLoadedAt } = before.fields;
      if (controlLoadedAt[3] < 0 || cr3 < PAGE_SIZE) return POINTS_NOWHERE;
      const isOdd = (cr3 & PAGE_OFFSET & ~CR3_BITS) !== 0 && !(before.fields.cr4 & CR4_PAE);
      return isOdd || isBlank(replay, step, cr3 & ~PAGE_OFFSET, PAGE_SIZE) ? ODD : CONTEXT;
    }
    if (id === 'selector' && this.blamesSelector) return ODD;
    if (source.from === 'instruction') return this.readBlankEntry ? COMPARED_OPERAND : NEARBY;
    return this.readBlankEntry || source.from === 'memory' ? COMPARED_OPERAND : CONTEXT;
  }

  private follow(operand: CheckOperand, weight: number): Lead[] {
    const remedy = this.remedy(operand);
    return this.trails(operand, weight).map((lead) => ({ remedy, ...lead }));
  }

  private remedy(operand: CheckOperand): string | undefined {
    const { tracer, moment, check, entry, twin } = this;
    if (operand.id === 'selector' && twin !== undefined)
      return `Selector ${hex16(twin)} names a descriptor that would do.`;
    if (this.readBlankEntry) return undefined;
    const inEntry = operand.source.from === 'memory' && entry?.size === DESCRIPTOR_SIZE;
    const { memory } = tracer.replay.at(moment.step);
    return remedyFor(
      check,
      operand,
      inEntry ? memory.read(entry.physical + ACCESS_BYTE_OFFSET, 1) : undefined,
    );
  }

  /** The trail of a GDTR or IDTR that points at no table. */
  private tableBase(register: 'gdtr' | 'idtr', plain: Lead): Lead[] {
    const { tracer } = this;
    const { step } = this.moment;
    const slips = [
      ...oddLimitLeads(tracer, step, register),
      ...swappedTableLeads(tracer, step, register),
    ];
    if (slips.length > 0) return [...slips, { ...plain, weight: CONTEXT }];
    const wrong = wrongBase(tracer, register, step);
    const isWorkedOut = plain.origins.slice(1).some(({ by }) => by === 'instruction');
    const isLost = plain.weight >= POINTS_NOWHERE && register === 'gdtr';
    if (!wrong)
      return [plain, ...(isLost ? lastEntryStoreLeads(tracer, isSegmentHalf, step, COMPARED) : [])];
    if (!isWorkedOut) return [{ ...plain, weight: POINTS_NOWHERE, remedy: wrong.statement }];
    return [...wrong.leads, { ...plain, weight: CONTEXT, origins: plain.origins.slice(0, 1) }];
  }

  private trails(operand: CheckOperand, weight: number): Lead[] {
    const { tracer, moment, access } = this;
    const what = { id: 'operand', operand } as const;
    const spot = spotOf(operand.source);
    if (
      spot?.kind === 'loaded' &&
      spot.field === 'base' &&
      (spot.register === 'gdtr' || spot.register === 'idtr')
    )
      return this.tableBase(spot.register, this.lead(what, spot, weight));
    // Few programs store a limit, so a store that hit one may have been meant for another field.
    if (spot?.kind === 'loaded' && spot.field === 'limit' && isSegmentName(spot.register))
      return [recast(this.lead(what, spot, weight), 'placed', 'adjusted')];
    if (spot) return [this.lead(what, spot, weight)];
    if (operand.source.from === 'register' && operand.source.register.startsWith('msr'))
      return msrLead(tracer, what, parseInt(operand.source.register.slice(3), 16), moment.step);
    if (operand.source.from !== 'instruction') return [];
    if (access?.purpose === 'fetch')
      return arrivalLead(tracer, moment.step, this.arrivalWeight(weight));
    if (access?.purpose === 'stack')
      return [this.lead('stack-pointer', registerSpot(ESP, 0b11), weight)];
    if (access && access.purpose !== 'data') return [];
    if (this.check.fault?.vector === UD) return [leadThrough(tracer, what, moment, [], weight)];
    // Delivering the exception uses the stack pointer, and REP its count, whatever the address.
    const { address, repeat } = moment.instruction ?? {};
    const unrelated = [...(address?.base === ESP ? [] : [ESP]), ...(repeat ? [ECX] : [])];
    const pointers = registerSpots(moment.registerUse.addressing).filter(
      (pointer) => pointer.kind !== 'register' || !unrelated.includes(pointer.index),
    );
    const inputs = access ? pointers : [...dataInputs(moment), ...this.spelledSelector(operand)];
    return [leadThrough(tracer, what, moment, inputs, weight)];
  }

  /** The last two bytes of a far jump that is written as data. */
  private spelledSelector({ id }: CheckOperand): Spot[] {
    const { instruction, physical = 0 } = this.moment;
    if (instruction?.operands[0].kind !== 'far' || id === 'offset') return [];
    const first = physical + instruction.length - 2;
    return this.tracer
      .foreignBytes(this.moment)
      .flatMap((spot) =>
        spot.kind === 'memory' && spot.bytes.includes(first) ? [memorySpot(first, 2)] : [],
      );
  }

  /** A fetch that fails is the fault of the jump before it only if that left the program's lines. */
  private arrivalWeight(weight: number): number {
    const { source, linear, step, before } = this.moment;
    if (before.fields.controlLoadedAt[0] === step - 1) return SOUND;
    const { session } = this.tracer.replay;
    this.tracer.replay.at(step);
    const isOutside = !source && session.debugInfo.spans.length > 0 && !session.locate(linear);
    return isOutside ? ODD : Math.min(weight, NEARBY);
  }
}
