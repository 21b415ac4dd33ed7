/** Puts the writes behind a value into words. */
import { REGISTER_NAMES } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import { serviceName } from '../../pc/firmware/service-name';
import { hex } from '../../x86/hex';
import { instructionName, lineName, lineNumber, quotedCode } from '../places';
import type { Writer } from '../report';
import type { ValueOrigin } from './origins';
import type { ObservedStep, Replay } from './replay';
import { registerPart, type Spot, spotName } from './spots';

/** The instruction that gives each of these registers its first value. */
const LOADERS: Record<string, string | undefined> = {
  gdtr: 'LGDT',
  idtr: 'LIDT',
  ldtr: 'LLDT',
  tr: 'LTR',
  cr3: 'MOV CR3',
};

/** Whether a step nulled a segment register, as a change of ring does. */
export function wasCleared({ events }: ObservedStep, register: string): boolean {
  return eventsOf(events, 'segment-load').some(
    ({ how, after }) => how === 'cleared' && after.register === register,
  );
}

function neverWritten(spot: Spot): string {
  if (spot.kind === 'memory') return `Nothing has ever written ${spotName(spot)}.`;
  const loader = spot.kind === 'loaded' && LOADERS[spot.register];
  if (loader) return `${spotName(spot)} has never been loaded: no ${loader} has run.`;
  return `${spotName(spot)} still has the value that it started with.`;
}

/** What the instruction `code` did at a step. */
function deed(replay: Replay, { spot, role }: ValueOrigin, step: number, code: string): string {
  const name = spotName(spot);
  if (spot.kind === 'memory') return `${code} wrote ${name}.`;
  if (spot.kind === 'flags') return `${code} changed ${name}.`;
  if (spot.kind === 'register') {
    const { shift, size } = registerPart(spot.index, spot.bytes);
    const value = replay.at(step + 1).cpu[REGISTER_NAMES[spot.index]];
    return `${code} set ${name} to ${hex((value >>> shift) % 256 ** size, size * 2)}.`;
  }
  if (role === 'marked')
    return `${code} loaded ${name} in real mode, which keeps its limit and type.`;
  if (wasCleared(replay.moment(step), spot.register))
    return `${code} changed the ring, which made ${name} null: load it again.`;
  return `${code} loaded ${name}.`;
}

function wordsOf(replay: Replay, origin: ValueOrigin): Pick<Writer, 'text' | 'textAfterLine'> {
  const { debugInfo } = replay.session;
  const { spot, by, step, source, role } = origin;
  const name = spotName(spot);
  const code = source ? quotedCode(debugInfo, source) : '';
  // A page makes the words "Line 48" a link, and puts the sentence after it.
  const afterLine = (sentence: string): Pick<Writer, 'text' | 'textAfterLine'> =>
    source
      ? {
          text: `Line ${lineNumber(debugInfo, source)} ${sentence.trimStart()}`,
          textAfterLine: sentence.trimStart(),
        }
      : { text: sentence };
  if (by === 'nobody') return { text: neverWritten(spot) };
  if (by === 'edit') return { text: `You edited ${name}.` };
  if (by === 'data')
    return afterLine(source ? `${code} holds ${name}.` : `The program's file holds ${name}.`);
  if (step === undefined) return { text: `The BIOS set ${name} before the program started.` };
  const moment = replay.moment(step);
  const event = moment.pcEvents.find((event) => event.kind === 'service');
  if (event) {
    const service = serviceName(event);
    const text = source
      ? `${lineName(debugInfo, source)} called ${service}, which set ${name}.`
      : `A call of ${service} set ${name}.`;
    return { text };
  }
  const instruction = instructionName(debugInfo, moment);
  if (role === 'marked' && spot.kind !== 'loaded')
    return {
      text: `The processor changed an accessed, dirty or busy bit in ${name}, at ${instruction}.`,
    };
  if (by === 'processor' && role !== 'marked')
    return { text: `The processor set ${name} as it took an interrupt.` };
  return afterLine(deed(replay, origin, step, source ? code : instruction));
}

export function writerOf(replay: Replay, origin: ValueOrigin): Writer {
  const { by, step, source } = origin;
  return { by, step, source, ...wordsOf(replay, origin) };
}
