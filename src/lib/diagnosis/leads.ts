/** Trails of provenance that may end at the mistake, and how far each is to be trusted. */
import { sameLine, type SourceLine } from '../assembler/program';
import { EAX, ECX } from '../cpu/state/registers';
import { eventsOf } from '../cpu/trace';
import { dataInputs, restoredFrom, type FlowRole } from './flow';
import type { LeadSubject } from './lead-subjects';
import type { Note } from './logbook';
import type { ValueOrigin, Tracer } from './origins';
import { causeOf, isHardwareInterrupt, type ObservedStep } from './replay';
import { registerSpot, type Spot } from './spots';

export interface Lead {
  /** The value that is followed. */
  what: LeadSubject;
  /** About 1 for a value that a check compared, and less for one that only led there. */
  weight: number;
  origins: ValueOrigin[];
  /** What to tell the student if this is the likeliest lead, in place of where it goes back to. */
  says?: string;
  /** How to mend the value. */
  remedy?: string;
  /** It looks for a store that was never made. */
  lacksStore?: boolean;
}

/** How far after a store to look for the jump that ends its loop. */
const LOOP_BODY_STEPS = 12;
const STEPS_SINCE_JUMP = 40;
const WRMSR = 0x300f;

export function leadOf(
  tracer: Tracer,
  what: LeadSubject,
  spots: Spot[],
  before: number,
  weight = 1,
): Lead {
  return { what, weight, origins: tracer.trace(spots, before) };
}

/** Only the writes that put a value where it is. */
export function shallowLead(
  tracer: Tracer,
  what: LeadSubject,
  spot: Spot,
  before: number,
  weight: number,
): Lead {
  const origins = tracer
    .lastWrites(spot, before)
    .flatMap((origin) =>
      origin.role === 'marked' && origin.spot
        ? tracer.lastWrites(origin.spot, origin.step ?? 0)
        : [origin],
    );
  return {
    what,
    weight,
    origins: origins.map((origin) =>
      origin.role === 'copied' || origin.role === 'placed' ? { ...origin, role: 'made' } : origin,
    ),
  };
}

/** A lead that starts with an instruction, and goes on into the values that it read. */
export function leadThrough(
  tracer: Tracer,
  what: LeadSubject,
  moment: ObservedStep,
  inputs: Spot[],
  weight = 1,
): Lead {
  const { step, source } = moment;
  const spots = inputs.length > 0 ? inputs : tracer.foreignBytes(moment);
  const role: FlowRole = spots.length > 0 ? 'copied' : 'made';
  const first: ValueOrigin[] = isHardwareInterrupt(moment)
    ? []
    : [{ by: 'instruction', step, source, role, depth: 0 }];
  return { what, weight, origins: [...first, ...tracer.trace(spots, step, 1)] };
}

/** The same lead, with its instructions of one role weighed as another. */
export function recast(lead: Lead, from: FlowRole, role: FlowRole): Lead {
  const origins = lead.origins.map((origin) =>
    origin.role === from && origin.by === 'instruction' ? { ...origin, role } : origin,
  );
  return { ...lead, origins };
}

/** A lead that is one line, with no trail behind it. */
export function lineLead(
  what: LeadSubject,
  source: SourceLine | undefined,
  weight: number,
  says?: string,
): Lead {
  const line = source && { file: source.file, line: source.line };
  return { what, weight, says, origins: [{ by: 'data', source: line, role: 'made', depth: 0 }] };
}

export function noteLead(what: LeadSubject, { step, source, span }: Note, weight: number): Lead {
  return {
    what,
    weight,
    origins: [{ by: 'instruction', step, source, span, role: 'made', depth: 0 }],
  };
}

export function isConditionalJump({ instruction }: Pick<ObservedStep, 'instruction'>): boolean {
  return instruction !== undefined && /^(j(?!mp)|loop)/.test(instruction.form.mnemonic);
}

/** How control came to the instruction of a step: the step before, and where that got its target. */
export function arrivalLead(tracer: Tracer, step: number, weight = 1): Lead[] {
  if (step === 0) return [];
  const previous = tracer.replay.moment(step - 1);
  const restored = ['eip', 'cs'].flatMap(
    (name) => restoredFrom(tracer.replay, previous, name) ?? [],
  );
  const inputs = restored.length > 0 ? restored : dataInputs(previous);
  const what = eventsOf(previous.events, 'gate').length > 0 ? 'gate-address' : 'address';
  const lead = leadThrough(tracer, what, previous, inputs, weight);
  // The line that raised an exception had no say in where its gate leads.
  return [causeOf(previous) === 'exception' ? { ...lead, origins: lead.origins.slice(1) } : lead];
}

/** The latest jump or call shortly before a step, which brought control to its stretch of code. */
export function lastJumpLead({ logbook }: Tracer, step: number, weight: number): Lead[] {
  const jump = logbook
    .between(step - STEPS_SINCE_JUMP, step)
    .findLast(({ mnemonic }) => mnemonic === 'jmp' || mnemonic === 'call');
  return jump ? [noteLead('last-jump', jump, weight)] : [];
}

/** What decided how often the store of a step was repeated, if it is in a loop. */
export function loopCountLead(tracer: Tracer, step: number, weight: number): Lead[] {
  const what = 'fill-count';
  const store = tracer.replay.moment(step);
  for (const moment of tracer.replay.between(step, step + LOOP_BODY_STEPS)) {
    const { instruction, linear } = moment;
    const [{ value: distance }] = instruction?.operands ?? [{ value: 0 }];
    const goesBackToStore = linear + (instruction?.length ?? 0) + distance <= store.linear;
    if (instruction?.repeat ? moment.step > step : isConditionalJump(moment) && !goesBackToStore)
      return [];
    if (instruction?.repeat || instruction?.form.mnemonic.startsWith('loop')) {
      const lead = leadOf(tracer, what, [registerSpot(ECX, 0b11)], moment.step, weight);
      const setting = lead.origins.filter(({ source }) => !sameLine(source, moment.source));
      return [
        {
          ...lead,
          origins: setting.map((origin) => ({ ...origin, depth: origin.depth - setting[0].depth })),
        },
      ];
    }
    if (!isConditionalJump(moment)) continue;
    const test = tracer.replay.moment(moment.step - 1);
    return [
      leadThrough(tracer, what, test, [], weight),
      leadThrough(tracer, what, test, dataInputs(test), weight),
    ];
  }
  return [];
}

/** The value that WRMSR gave a model-specific register. Only each WRMSR's first run is looked at. */
export function msrLead(tracer: Tracer, what: LeadSubject, msr: number, before: number): Lead[] {
  const { replay } = tracer;
  const { memory } = replay.at(before);
  const write = replay.history.journal.firstRuns
    .filter(({ step, physical }) => step < before && memory.read(physical, 2) === WRMSR)
    .map(({ step }) => replay.moment(step))
    .findLast((moment) => moment.before.registers[ECX] === msr);
  return write ? [leadThrough(tracer, what, write, [registerSpot(EAX)])] : [];
}

/** The value that a step sent to a port. */
export function portLead(tracer: Tracer, what: LeadSubject, step: number, weight = 1): Lead[] {
  if (step < 0) return [];
  const moment = tracer.replay.moment(step);
  if (eventsOf(moment.events, 'port').length === 0 || !moment.source) return [];
  return [leadThrough(tracer, what, moment, dataInputs(moment), weight)];
}
