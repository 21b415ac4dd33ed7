/** Addresses that miss what they were meant for, because a base or a segment register is wrong. */
import type { ProgramSymbol, SourceLine } from '../../assembler/program';
import { eventsOf, type SegmentRegisterName } from '../../cpu/trace';
import { CR0_PE } from '../../x86/control-registers';
import { formatAddress } from '../../x86/address';
import { operandAccesses } from '../flow';
import { type Lead, leadOf, lineLead } from '../leads';
import type { Note, Touch } from '../logbook';
import { missingStoreLeads } from '../missing-store';
import type { Inquiry } from '../review';
import { codeAssembledFor, directiveAbove, labelsOn, ORIGIN_DIRECTIVE } from '../source-lines';
import { loadedSpot } from '../spots';
import { pointAtSuspect, sentences } from '../suspicion';
import { swappedTableLeads } from '../table-slips';
import { capitalised, lineText, quoted } from '../wording';
import { wrongBase } from '../wrong-base';
import type { RootCause, Symptom } from './cause';

/** `table + 6` still means the table. */
const LONGEST_FIELD_OFFSET = 64;
/** A segment that was used this shortly before a fault may have given it a wrong value. */
const STEPS_OF_USE = 12;

function isWorkedOut(leads: Lead[]): boolean {
  return leads.some(({ origins }) => origins.some(({ by }) => by === 'instruction'));
}

/** The registers whose bases a step relied on, and those of the data that was used just before. */
function basesUsed({ replay }: Inquiry, step: number): Set<SegmentRegisterName | 'gdtr' | 'idtr'> {
  const { events, before } = replay.moment(step);
  if (!(before.fields.cr0 & CR0_PE)) return new Set();
  const tables = eventsOf(events, 'descriptor').map(({ table }) => `${table}r` as const);
  const tasks = eventsOf(events, 'access').some(({ purpose }) => purpose === 'tss');
  const failed = eventsOf(events, 'access').find(({ physical }) => physical === null);
  const steps =
    failed?.purpose === 'data' ? [...replay.between(step - STEPS_OF_USE, step + 1)] : [];
  const read = steps
    .flatMap((moment) => operandAccesses(moment, false))
    .flatMap(({ segment, purpose }) => (segment && purpose === 'data' ? [segment.register] : []));
  return new Set(['cs', ...tables, ...(tasks ? ['tr' as const] : []), ...read]);
}

export function miscalculatedBase(inquiry: Inquiry, { step }: Symptom): RootCause | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const { eip, bits, physical, linear, source } = replay.moment(step);
  for (const register of basesUsed(inquiry, step)) {
    const { cpu } = replay.at(step);
    const { loadedAt } = cpu[register];
    const isTable = register === 'gdtr' || register === 'idtr';
    if (!isTable && (loadedAt < 0 || !(replay.moment(loadedAt).before.fields.cr0 & CR0_PE)))
      continue;
    const meant = codeAssembledFor(debugInfo, eip, bits);
    const isLost = register === 'cs' && !source && physical === linear && meant.length === 1;
    const address = isLost ? inquiry.sourceMap.addressOf(meant[0].offset) : undefined;
    const base = address === undefined ? undefined : address - eip;
    const wrong = wrongBase(tracer, register, step, base);
    if (!wrong) continue;
    const leads = [...wrong.leads, ...missingStoreLeads(tracer, wrong.leads, step, wrong.meant)];
    if (!isWorkedOut(leads)) continue;
    const message = sentences(wrong.statement, pointAtSuspect(debugInfo, leads, undefined));
    const doubtful = isTable && swappedTableLeads(tracer, step, register).length > 0;
    return { id: 'wrong-base', step: loadedAt, message, leads, doubtful };
  }
  return undefined;
}

interface Miss {
  note: Note;
  touch: Touch;
  label: ProgramSymbol;
  /** The base that would have led to the label. */
  base: number;
}

/** The first line that names a variable, and reaches something else. */
function firstMiss(
  { tracer, replay, debugInfo, sourceMap }: Inquiry,
  end: number,
): Miss | undefined {
  replay.at(end);
  const seen = new Set<number>();
  for (const note of tracer.logbook.between(0, end + 1)) {
    const { instruction, source, linear } = note;
    const [touch] = note.data;
    if (!touch || touch.paged || !source || seen.has(linear)) continue;
    seen.add(linear);
    const { register, base: actual } = touch.segment;
    const named = instruction?.operands.some(({ kind }) => kind === 'memory');
    if (!named || (register !== 'ds' && register !== 'cs')) continue;
    const label = labelsOn(debugInfo, source).find(
      ({ value }) => touch.offset >= value && touch.offset < value + LONGEST_FIELD_OFFSET,
    );
    if (label?.offset === undefined) continue;
    const address = sourceMap.addressOf(label.offset);
    if (address === undefined) continue;
    const base = address - label.value;
    const isCopy = sourceMap.offsetAt(touch.physical) === label.offset + touch.offset - label.value;
    if (base !== actual && !isCopy) return { note, touch, label, base };
  }
  return undefined;
}

/** What to say of the segment register of a miss, and the lines to cite. */
function blame(inquiry: Inquiry, { note, touch, base }: Miss): Lead[] {
  const { tracer, replay, image, debugInfo } = inquiry;
  const { register } = touch.segment;
  const name = register.toUpperCase();
  const { cpu } = replay.at(note.step);
  const { loadedAt } = cpu[register];
  const [switched] = cpu.controlLoadedAt;
  const entered = cpu.cs.loadedAt;
  const isReal = cpu.mode === 'real';
  const followsCode = touch.segment.base === cpu.cs.base;
  const selector = leadOf(
    tracer,
    { id: 'value-in', value: name },
    [loadedSpot(register)],
    note.step,
  );
  const linesFrom = (step: number, count: number, says: string): Lead[] =>
    [...replay.between(step, step + count)].map(({ source }, index) =>
      lineLead({ id: 'name', value: name }, source, 1.2 - index / 10, says),
    );
  const origin = note.source && directiveAbove(debugInfo, ORIGIN_DIRECTIVE, note.source);
  // With any ORG but 100h, a program that was meant as a .COM file is built as an .EXE.
  if (
    isReal &&
    (image.kind === 'exe'
      ? origin && loadedAt < 0 && !/100h/i.test(lineText(debugInfo, origin))
      : followsCode)
  ) {
    const start = image.kind === 'boot' ? '7C00h' : '100h';
    const says = `The labels need ORG ${start}${origin ? `, and there is ${quoted(debugInfo, origin)}: check that line first` : ' above the first instruction'}.`;
    const first: SourceLine = origin ?? debugInfo.spans[0];
    return [lineLead('origin', first, 1.2, says), selector];
  }
  if (loadedAt < 0 && isReal)
    return linesFrom(
      0,
      5,
      `Nothing has loaded ${name} yet: give it the segment of the data first.`,
    );
  if (isReal && loadedAt < switched && switched < entered) {
    const says = `${name} is still as protected mode left it: load it again after the far jump back.`;
    return [...linesFrom(entered + 1, 3, says), selector];
  }
  const wrong = isReal ? undefined : wrongBase(tracer, register, note.step, base);
  const leads = wrong?.leads ?? [];
  const missing = missingStoreLeads(tracer, leads, note.step, base);
  const isAnother = !isWorkedOut(leads) && missing.length === 0;
  return [...leads, ...missing, { ...selector, weight: isAnother ? 2 : 0.4 }];
}

export function wrongSegment(inquiry: Inquiry, symptom: Symptom): RootCause | undefined {
  const { debugInfo } = inquiry;
  const miss = firstMiss(inquiry, symptom.step);
  if (!miss) return undefined;
  const { note, touch, label, base } = miss;
  const leads = blame(inquiry, miss);
  const message = sentences(
    `${capitalised(quoted(debugInfo, note.source))} misses \`${label.name}\`: with base ${formatAddress(touch.segment.base)} in ${touch.segment.register.toUpperCase()} it reaches ${formatAddress(touch.physical)}, not ${formatAddress(base + touch.offset)}.`,
    pointAtSuspect(debugInfo, leads, undefined),
  );
  return { id: 'wrong-segment', step: note.step, message, leads, cited: [note.source] };
}
