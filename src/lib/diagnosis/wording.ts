/** Puts lines and writes into words. */
import type { Program, SourceLine } from '../assembler/program';
import { REGISTER_NAMES } from '../cpu/state/registers';
import { eventsOf } from '../cpu/trace';
import { hex } from '../x86/hex';
import type { Origin } from './origins';
import type { Moment, Replay } from './replay';
import type { Writer } from './report';
import { registerName, type Spot, spotName } from './spots';

const LONGEST_QUOTE = 56;

/** The instruction that gives each of these registers its first value. */
const LOADERS: Record<string, string | undefined> = {
  gdtr: 'LGDT',
  idtr: 'LIDT',
  ldtr: 'LLDT',
  tr: 'LTR',
  cr3: 'MOV CR3',
};

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** `line 48`, with the file's name if it is an included one. */
export function lineName(program: Program, source: SourceLine | undefined): string {
  if (!source) return 'an instruction with no source';
  const file = source.file === program.mainFile ? '' : ` of ${source.file.split('/').at(-1)}`;
  return `line ${source.line}${file}`;
}

const splitFiles = new WeakMap<Program, Map<string, string[]>>();

export function linesOf(program: Program, file: string): string[] {
  const files = splitFiles.get(program) ?? new Map<string, string[]>();
  const lines = files.get(file) ?? program.files[file]?.split('\n') ?? [];
  splitFiles.set(program, files.set(file, lines));
  return lines;
}

/** The code of a line, without its comment. */
export function lineText(program: Program, { file, line }: SourceLine): string {
  const text = linesOf(program, file)[line - 1] ?? '';
  return (/^(?:[^;'"]|'[^']*'|"[^"]*")*/.exec(text)?.[0] ?? text).trim().replace(/\s+/g, ' ');
}

/** ``line 89 `mov ecx, 4` ``. */
export function quoted(program: Program, source: SourceLine | undefined): string {
  const text = source ? lineText(program, source) : '';
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return short ? `${lineName(program, source)} \`${short}\`` : lineName(program, source);
}

/** What a register held after a step, in the width of its name. */
function valueAfter(replay: Replay, step: number, spot: Spot): string {
  if (spot.kind !== 'register') return '';
  const name = registerName(spot.index, spot.bytes);
  const value = replay.at(step + 1).cpu[REGISTER_NAMES[spot.index]];
  if (name.length === 3) return ` to ${hex(value, 8)}`;
  if (name.endsWith('H')) return ` to ${hex((value >> 8) & 0xff, 2)}`;
  return ` to ${name.endsWith('L') ? hex(value & 0xff, 2) : hex(value & 0xffff, 4)}`;
}

/** Whether a step nulled a segment register, as a change of ring does. */
export function wasCleared({ events }: Moment, register: string): boolean {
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

function sentence(replay: Replay, { spot, by, step, source, role }: Origin): string {
  const line = quoted(replay.session.program, source);
  if (!spot) return `${capitalised(line)} ${role === 'made' ? 'gives it' : 'uses it'}.`;
  const name = spotName(spot);
  if (by === 'nobody') return neverWritten(spot);
  if (by === 'edit') return `You edited ${name}.`;
  if (by === 'data') return `${capitalised(source ? line : "the program's file")} holds ${name}.`;
  if (step === undefined) return `The BIOS set ${name} before the program started.`;
  const moment = replay.moment(step);
  const verb = { memory: 'wrote', register: 'set', flags: 'changed', loaded: 'loaded' }[spot.kind];
  const deed = `${verb} ${name}${valueAfter(replay, step, spot)}`;
  const service = moment.pcEvents.find((event) => event.kind === 'service');
  if (service)
    return `${capitalised(service.name)}${source ? `, called at ${line},` : ''} ${deed}.`;
  if (role === 'marked' && spot.kind === 'loaded') {
    return `${capitalised(line)} loaded ${name} in real mode, which keeps its limit and type.`;
  }
  if (role === 'marked')
    return `The processor turned an accessed, dirty or busy bit in ${name}, at ${line}.`;
  if (by === 'processor') return `The processor ${deed} as it took an interrupt.`;
  if (spot.kind === 'loaded' && wasCleared(moment, spot.register)) {
    return `${capitalised(line)} changed the ring, which made ${name} null: load it again.`;
  }
  return `${capitalised(line)} ${deed}.`;
}

export function writerOf(replay: Replay, origin: Origin): Writer {
  const { by, step, source } = origin;
  return { by, step, source, text: sentence(replay, origin) };
}
