/** Leads from what lies around a failed check: values that it did not read, but that brought it about. */
import { eventsOf } from '../cpu/trace';
import { CR0_PE } from '../x86/control-registers';
import { DESCRIPTOR_SIZE } from '../x86/descriptor';
import { PAGE_PRESENT, PAGE_SIZE } from '../x86/page-entry';
import { PF } from '../x86/exceptions';
import type { LoadedRegister } from '../debugger/session';
import {
  COMPARED,
  COMPARED_OPERAND,
  CONTEXT,
  OWN_RING,
  type FailedCheck,
  NEARBY,
  POINTS_NOWHERE,
  spotOf,
} from './failed-check';
import { operandAccesses } from './flow';
import { lastJumpLead, type Lead, leadThrough, noteLead, portLead, shallowLead } from './leads';
import { lastEntryStoreLeads, strayStoreLeads } from './missing-store';
import { physicalBytesOf, loadedSpot, memorySpot } from './spots';
import { filledEntryLeads, isBlank, tableEndLeads } from './table-leads';
import { nullEntryLeads, oddLineLeads, otherRadixLeads } from './table-slips';

/** A little more than context: the line next to the one that made the value. */
const BESIDE = 0.35;

const TABLE_REGISTERS: Record<string, LoadedRegister | undefined> = {
  descriptor: 'gdtr',
  idt: 'idtr',
  tss: 'tr',
};

const isPageEntry = (value: number): boolean => value > PAGE_SIZE && (value & PAGE_PRESENT) !== 0;

/**
 * An instruction that its ring may not use is likelier to be in the wrong place than the ring to
 * be wrong.
 */
function wayHere(failed: FailedCheck): Lead[] {
  const { tracer, moment, check } = failed;
  const [{ level, source }] = check.left;
  const isOwnRing = level?.role === 'cpl' && source.from === 'register';
  if (!isOwnRing || check.right.source.from === 'memory' || check.left.length > 1) return [];
  const remedy = 'Leave it to ring 0, and ask for it through a gate.';
  return [
    { ...leadThrough(tracer, 'instruction', moment, [], COMPARED_OPERAND), remedy },
    ...lastJumpLead(tracer, moment.step, CONTEXT),
  ];
}

/** A field may be wrong because the code that built the rest of its entry left it out. */
function aroundEntry(failed: FailedCheck): Lead[] {
  const { tracer, entry } = failed;
  const { step } = failed.moment;
  if (!entry) return [];
  const isDescriptor = entry.size === DESCRIPTOR_SIZE;
  const layout = isDescriptor
    ? [
        ...oddLineLeads(tracer, step, entry),
        ...nullEntryLeads(tracer, step, entry),
        ...strayStoreLeads(tracer, entry.physical, step, BESIDE),
      ]
    : failed.readBlankEntry
      ? lastEntryStoreLeads(tracer, isPageEntry, step, CONTEXT)
      : [];
  if (failed.readBlankEntry) return [...layout, ...filledEntryLeads(tracer, step, entry)];
  return [
    ...layout,
    shallowLead(tracer, 'rest-of-entry', memorySpot(entry.physical, entry.size), step, NEARBY),
  ];
}

/** A selector that was read from a frame, a gate or a TSS may be off because its neighbours are. */
function aroundSelector(failed: FailedCheck): Lead[] {
  const { tracer, moment } = failed;
  const { left, right, context } = failed.check;
  const sources = [...left, right, ...context].flatMap(({ source }) =>
    source.from === 'memory' ? [source] : [],
  );
  const inTss = sources.find(({ holder }) => holder === 'tss');
  const inGate =
    !failed.entry && sources.find(({ holder }) => holder === 'idt' || holder === 'gdt');
  const leads: Lead[] = [];
  if (inTss && inTss.bytes.length > 0) {
    const [origin] = tracer.lastWrites({ kind: 'memory', bytes: inTss.bytes }, moment.step);
    const misplaced = origin.by === 'nobody' || origin.by === 'service';
    const task = eventsOf(moment.events, 'task')[0];
    leads.push(
      shallowLead(
        tracer,
        'earlier-tss-fields',
        memorySpot(inTss.bytes[0] - 8, 8),
        moment.step,
        NEARBY,
      ),
    );
    leads.push(
      ...(task
        ? descriptorOf(failed, task.to.selector)
        : [
            failed.lead('tss-base', loadedSpot('tr', 'base'), misplaced ? POINTS_NOWHERE : CONTEXT),
          ]),
    );
  }
  if (inGate)
    leads.push(
      shallowLead(
        tracer,
        'rest-of-gate',
        memorySpot(inGate.bytes[0] - 2, 8),
        moment.step,
        COMPARED_OPERAND,
      ),
    );
  if (!sources.some(({ holder }) => holder === 'stack')) return leads;
  const slots = operandAccesses(moment, false).map((access, index) =>
    shallowLead(
      tracer,
      { id: 'frame-slot', value: index + 1 },
      { kind: 'memory', bytes: physicalBytesOf(access) },
      moment.step,
      NEARBY,
    ),
  );
  return [...leads, ...slots];
}

function endOfTable(failed: FailedCheck): Lead[] {
  const { source } = failed.check.right;
  if (source.from !== 'register' || source.field !== 'limit') return [];
  const table = source.register === 'gdtr' ? 'gdt' : 'idt';
  return tableEndLeads(failed.tracer, failed.moment.step, table, OWN_RING);
}

/** A far jump that would land on a line of code if its selector were a real-mode segment. */
function meansRealMode(failed: FailedCheck): boolean {
  const { instruction, before, step } = failed.moment;
  const { replay } = failed.tracer;
  const [target] = instruction?.operands ?? [];
  if (instruction?.form.mnemonic !== 'jmp' || !(before.fields.cr0 & CR0_PE)) return false;
  const [wroteCr0] = before.fields.controlLoadedAt;
  if (wroteCr0 === step - 1 && replay.moment(wroteCr0).before.fields.cr0 === before.fields.cr0)
    return true;
  replay.at(step);
  const span =
    target?.kind === 'far' &&
    replay.session.sourceMap.spanAt(instruction.selector * 16 + target.value);
  return !!span && span.kind === 'code' && span.bits === 16 && span.address === target.value;
}

/** Control bits that no check reads, though they decide which checks are made. */
function modeBits(failed: FailedCheck): Lead[] {
  const { before, step } = failed.moment;
  const [wroteCr0, , , , wroteCr4] = before.fields.controlLoadedAt;
  if (meansRealMode(failed)) {
    const says =
      'It is a jump back to real mode, but PE is still set. Just before it, read CR0, clear bit 0 and write CR0.';
    const written = wroteCr0 === step - 1 ? [failed.lead('cr0-pe-bit', loadedSpot('cr0'), 2)] : [];
    const before = failed.tracer.logbook.between(step - 3, step).reverse();
    return [
      ...written,
      ...before.map((note) => noteLead({ id: 'name', value: 'PE' }, note, 1.5)),
    ].map((lead) => ({
      ...lead,
      says,
    }));
  }
  return wroteCr4 >= 0 && failed.check.fault?.vector === PF
    ? [failed.lead('paging-mode', loadedSpot('cr4'), CONTEXT)]
    : [];
}

/** The interrupt that began the step has no gate. */
function missesGate(failed: FailedCheck): boolean {
  const { check, moment } = failed;
  const isFirst =
    eventsOf(moment.events, 'exception').find(({ during }) => during)?.check === check;
  return (
    isFirst &&
    (check.rule === 'vector-in-idt' || (check.rule === 'idt-gate-type' && failed.readBlankEntry))
  );
}

function vectorOfIrq(failed: FailedCheck): Lead[] {
  const { tracer, moment } = failed;
  const irq = moment.pcEvents.find((event) => event.kind === 'irq')?.irq;
  const isFirst = eventsOf(moment.events, 'exception')[0]?.check === failed.check;
  if (
    irq === undefined ||
    !isFirst ||
    !['vector-in-idt', 'idt-gate-type'].includes(failed.check.rule)
  )
    return [];
  const { baseSetAt, maskSetAt } = tracer.replay.at(moment.step).pics.state;
  return [
    ...portLead(tracer, 'pic-base', baseSetAt[irq >> 3], NEARBY),
    ...portLead(tracer, 'pic-mask', maskSetAt[irq >> 3], CONTEXT),
  ];
}

function descriptorOf(failed: FailedCheck, selector: number): Lead[] {
  const read = eventsOf(failed.moment.events, 'descriptor').find(
    (event) => event.selector === selector,
  );
  const access = eventsOf(failed.moment.events, 'access').find(
    ({ linear }) => linear === read?.linear,
  );
  return access?.physical
    ? [failed.lead('tss-descriptor', memorySpot(access.physical, 8), NEARBY)]
    : [];
}

/** What else went into the address of a faulting access. */
function addressing(failed: FailedCheck): Lead[] {
  const { moment, access } = failed;
  if (!access) return [];
  const stackSwitch = eventsOf(
    moment.events.slice(0, moment.events.indexOf(access)),
    'stack-switch',
  ).at(-1);
  const newStack = access.purpose === 'stack' && stackSwitch && spotOf(stackSwitch.source);
  const leads = newStack ? [failed.lead('tss-stack-pointer', newStack, POINTS_NOWHERE)] : [];
  if (access.pages.length === 0) return leads;
  const register = access.segment
    ? access.segment.base !== 0 && access.segment.register
    : TABLE_REGISTERS[access.purpose];
  if (register) {
    const weight = access.segment ? COMPARED_OPERAND : CONTEXT;
    leads.push(
      failed.lead(
        { id: 'base-of', value: register.toUpperCase() },
        loadedSpot(register, 'base'),
        weight,
      ),
    );
  }
  const upper = access.pages.at(-1)?.entries.slice(0, -1) ?? [];
  const table =
    failed.entry && isBlank(failed.tracer.replay, moment.step, failed.entry.first, 0x1000);
  return [
    ...leads,
    ...upper.map(({ level, address }) =>
      failed.lead(
        { id: 'page-entry', value: level.toUpperCase() },
        memorySpot(address, 4),
        table ? COMPARED : CONTEXT,
      ),
    ),
  ];
}

/** A segment's cache may be as its descriptor says, and the wrong descriptor have been loaded. */
function selectorOfCache(failed: FailedCheck): Lead[] {
  const { source } =
    [...failed.check.left, failed.check.right].find((operand) => operand.source.from === 'cache') ??
    {};
  if (source?.from !== 'cache' || source.register === 'cs') return [];
  const what = { id: 'selector-in', value: source.register.toUpperCase() } as const;
  return [failed.lead(what, loadedSpot(source.register), BESIDE)];
}

export function surroundingLeads(failed: FailedCheck): Lead[] {
  return [
    ...aroundEntry(failed),
    ...aroundSelector(failed),
    ...addressing(failed),
    ...vectorOfIrq(failed),
    ...endOfTable(failed),
    ...modeBits(failed),
    ...wayHere(failed),
    ...selectorOfCache(failed),
    ...(missesGate(failed) ? otherRadixLeads(failed.tracer, failed.moment) : []),
  ];
}
