/** Faults where no line wrote a wrong value: a register that the check read was not loaded. */
import type { SourceLine } from '../assembler/program';
import { peekEntry } from '../cpu/inspect';
import { eventsOf } from '../cpu/trace';
import { CR0_PE } from '../x86/control-registers';
import { DESCRIPTOR_SIZE } from '../x86/descriptor';
import type { LoadedRegister } from '../debugger/session';
import type { Lead } from './leads';
import { loadsSegment } from './logbook';
import type { Tracer } from './origins';
import type { ObservedStep, Replay } from './replay';
import { sentences } from './suspicion';
import { wasCleared, writerOf } from './wording';

export interface MissingLoad {
  message: string;
  /** Where the load would belong. */
  lines: (SourceLine | undefined)[];
  /** The check read through the register, so what it found means nothing. */
  readJunk?: boolean;
}

/** Leads at least this heavy are values that the check compared. */
const COMPARED = 0.8;
const DATA_SEGMENT = /^[defgs]s$/;
const INSTRUCTIONS_SEARCHED = 300;
/** The bits of an access byte that every present interrupt or trap gate has alike, and their value. */
const GATE_MASK = 0x96;
const GATE = 0x86;
/** The S bit and type of an access byte, and those of the descriptors that LTR and LLDT take. */
const KIND_MASK = 0x1f;
const KINDS_TAKEN: Record<string, number[] | undefined> = { tr: [0x01, 0x09], ldtr: [0x02] };

/** What may have been written in place of the instruction that loads a register. */
const LOOK_ALIKES: Record<string, RegExp | undefined> = {
  gdtr: /^sgdt$/,
  idtr: /^sidt$/,
  tr: /^str$/,
  ldtr: /^sldt$/,
};
const HOW_TO_LOAD: Record<string, string | undefined> = {
  gdtr: 'Put LGDT before the line that sets PE.',
  idtr: 'Put LIDT after the gates are filled.',
  ldtr: 'If an LDT is meant, load it with LLDT first. Otherwise keep bit 2 of the selector clear.',
  tr: "Load it with LTR and the TSS's selector first.",
  cr3: "Put the directory's address in CR3 before setting PG.",
};

/** The last instruction that stored a gate, or put a selector that LTR or LLDT takes in AX. */
function preparation(replay: Replay, register: LoadedRegister, before: number): number {
  const storesGate = (step: number): boolean =>
    eventsOf(replay.moment(step).events, 'access').some(
      ({ write, purpose, bytes }) =>
        write && purpose === 'data' && (bytes[Math.min(bytes.length - 1, 1)] & GATE_MASK) === GATE,
    );
  const picksSelector = (step: number): boolean => {
    const { instruction } = replay.moment(step);
    const [target, selector] = instruction?.operands ?? [];
    if (instruction?.form.mnemonic !== 'mov' || target?.kind !== 'register') return false;
    if (selector?.kind !== 'immediate' || selector.value % DESCRIPTOR_SIZE) return false;
    const entry = peekEntry(replay.at(before).cpu, 'gdt', selector.value / DESCRIPTOR_SIZE);
    return KINDS_TAKEN[register]?.includes(((entry?.high ?? 0) >> 8) & KIND_MASK) ?? false;
  };
  if (register !== 'idtr' && !KINDS_TAKEN[register]) return -1;
  const steps = replay.history.journal.firstRuns
    .map(({ step }) => step)
    .filter((step) => step < before)
    .slice(-INSTRUCTIONS_SEARCHED);
  return steps.findLast(register === 'idtr' ? storesGate : picksSelector) ?? -1;
}

function lineAt(replay: Replay, step: number): SourceLine | undefined {
  return step < 0 ? undefined : replay.moment(step).source;
}

/** After what prepares for the load, beside the load of the other table, or before PE is set. */
export function placesToLoad(
  { replay, logbook }: Tracer,
  { step, before }: ObservedStep,
  register: LoadedRegister,
): (SourceLine | undefined)[] {
  const { gdtr, controlLoadedAt } = before.fields;
  const [switched] = controlLoadedAt;
  const readsCr0 = [...replay.between(switched - 3, switched)].find(({ instruction }) =>
    instruction?.operands.some(({ kind }) => kind === 'control'),
  );
  const other = register === 'idtr' ? gdtr : undefined;
  const notes = logbook.between(0, step);
  const latest = (mnemonic: RegExp): number | undefined =>
    notes.findLast((note) => mnemonic.test(note.mnemonic))?.step;
  const lookAlike = LOOK_ALIKES[register];
  const ready =
    register === 'gdtr' ? [logbook.stores(switched).at(-1)?.note.step, latest(/^cli$/)] : [];
  const beforeSwitch = register === 'cr3' && readsCr0 ? [readsCr0.step - 1] : [];
  const steps = [
    lookAlike && latest(lookAlike),
    preparation(replay, register, step),
    ...beforeSwitch,
    ...(register === 'gdtr'
      ? notes.filter(({ mnemonic }) => mnemonic === 'lidt').map((note) => note.step)
      : [other?.loadedAt]),
    readsCr0?.step,
    ...ready,
    switched,
  ];
  return steps.map((at) => lineAt(replay, at ?? -1));
}

export function missingLoad(
  tracer: Tracer,
  moment: ObservedStep,
  leads: Lead[],
): MissingLoad | undefined {
  const { replay } = tracer;
  const { before, step } = moment;
  const isProtected = (at: number): boolean =>
    at >= 0 && (replay.moment(at).before.fields.cr0 & CR0_PE) !== 0;
  for (const { weight, origins } of leads) {
    // A push and a pop of a segment register carry its real-mode value into a load.
    const pushed = origins.slice(1, 3).find(({ spot }) => spot?.kind === 'loaded');
    const isPopped = moment.instruction?.form.mnemonic === 'pop' && pushed !== undefined;
    const origin = isPopped ? pushed : origins[0];
    if ((weight < COMPARED && !isPopped) || origin?.spot?.kind !== 'loaded') continue;
    const { register } = origin.spot;
    if (DATA_SEGMENT.test(register) && isProtected(step) && !isProtected(origin.step ?? -1)) {
      const name = register.toUpperCase();
      const others = tracer.logbook
        .between(before.fields.controlLoadedAt[0], step)
        .filter(loadsSegment)
        .map((note) => note.step);
      const loads = before.segments.map(({ loadedAt }) => loadedAt).filter(isProtected);
      return {
        message: `${name} still holds its real-mode segment, ${isPopped ? 'which is no selector' : 'with a limit of 64 KB'}. Load ${name} with a data selector after the far jump.`,
        lines: [...others.slice(0, 3), ...loads.sort((a, b) => b - a)]
          .slice(0, 4)
          .map((at) => lineAt(replay, at)),
      };
    }
    const message = writerOf(replay, origin).text;
    if (origin.by === 'nobody' && !register.endsWith('s'))
      return {
        message: sentences(message, HOW_TO_LOAD[register]),
        lines: placesToLoad(tracer, moment, register),
        readJunk: register !== 'ldtr',
      };
    if (origin.step !== undefined && wasCleared(replay.moment(origin.step), register)) {
      const earlier = tracer.trace([origin.spot], origin.step).slice(0, 2);
      const next = lineAt(replay, origin.step + 1);
      const loads = tracer.logbook
        .between(origin.step + 1, step)
        .filter(loadsSegment)
        .slice(-2);
      return {
        message,
        lines: [origin.source, next, ...[...loads, ...earlier].map(({ source }) => source)],
      };
    }
  }
  return undefined;
}
