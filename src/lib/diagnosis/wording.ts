/** Puts lines and writes into words. */
import type { SourceLine } from '../assembler/program';
import { type DebugInfo, linesOfFile } from '../debugger/debug-info';
import { REGISTER_NAMES } from '../cpu/state/registers';
import { eventsOf } from '../cpu/trace';
import { serviceName } from '../pc/firmware/service-name';
import { hex } from '../x86/hex';
import type { ValueOrigin } from './origins';
import type { ObservedStep, Replay } from './replay';
import type { Writer } from './report';
import { registerPart, type Spot, spotName } from './spots';

const LONGEST_QUOTE = 56;
const BEFORE_COMMENT = /^(?:[^;'"]|'[^']*'|"[^"]*")*/;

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
export function lineName(debugInfo: DebugInfo, source: SourceLine | undefined): string {
  if (!source) return 'an instruction with no source';
  const file = source.file === debugInfo.mainFile ? '' : ` of ${source.file.split('/').at(-1)}`;
  return `line ${source.line}${file}`;
}

const splitFiles = new WeakMap<DebugInfo, Map<string, string[]>>();

export function cachedLines(debugInfo: DebugInfo, file: string): string[] {
  const files = splitFiles.get(debugInfo) ?? new Map<string, string[]>();
  const lines = files.get(file) ?? linesOfFile(debugInfo, file);
  splitFiles.set(debugInfo, files.set(file, lines));
  return lines;
}

/** The code of a line. An assembler's comment is left out. */
export function lineText(debugInfo: DebugInfo, { file, line }: SourceLine): string {
  const text = cachedLines(debugInfo, file)[line - 1] ?? '';
  const code = debugInfo.dialectOf(file) && BEFORE_COMMENT.exec(text)?.[0];
  return (code ?? text).trim().replace(/\s+/g, ' ');
}

/** The code of a line in backticks, cut short if it is long. It is empty if there is no code. */
function quotedCode(debugInfo: DebugInfo, source: SourceLine | undefined): string {
  const text = source ? lineText(debugInfo, source) : '';
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return short && `\`${short}\``;
}

/** ``line 89 `mov ecx, 4` ``. */
export function quoted(debugInfo: DebugInfo, source: SourceLine | undefined): string {
  const code = quotedCode(debugInfo, source);
  return code ? `${lineName(debugInfo, source)} ${code}` : lineName(debugInfo, source);
}

/** What a register held after a step, in the width of its name. */
function valueAfter(replay: Replay, step: number, spot: Spot): string {
  if (spot.kind !== 'register') return '';
  const { shift, size } = registerPart(spot.index, spot.bytes);
  const value = replay.at(step + 1).cpu[REGISTER_NAMES[spot.index]];
  return ` to ${hex((value >>> shift) % 256 ** size, size * 2)}`;
}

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

type Words = Pick<Writer, 'text' | 'textAfterLine'>;

function wordsOf(replay: Replay, { spot, by, step, source, role }: ValueOrigin): Words {
  const { debugInfo } = replay.session;
  const line = quoted(debugInfo, source);
  const ofLine = (predicate: string): Words => ({
    text: `${capitalised(line)} ${predicate}`,
    textAfterLine: source && `${quotedCode(debugInfo, source)} ${predicate}`.trimStart(),
  });
  if (!spot) return ofLine(role === 'made' ? 'gives it.' : 'uses it.');
  const name = spotName(spot);
  if (by === 'nobody') return { text: neverWritten(spot) };
  if (by === 'edit') return { text: `You edited ${name}.` };
  if (by === 'data')
    return source ? ofLine(`holds ${name}.`) : { text: `The program's file holds ${name}.` };
  if (step === undefined) return { text: `The BIOS set ${name} before the program started.` };
  const moment = replay.moment(step);
  const verb = { memory: 'wrote', register: 'set', flags: 'changed', loaded: 'loaded' }[spot.kind];
  const deed = `${verb} ${name}${valueAfter(replay, step, spot)}`;
  const service = moment.pcEvents.find((event) => event.kind === 'service');
  if (service)
    return {
      text: `${capitalised(serviceName(service))}${source ? `, called at ${line},` : ''} ${deed}.`,
    };
  if (role === 'marked' && spot.kind === 'loaded')
    return ofLine(`loaded ${name} in real mode, which keeps its limit and type.`);
  if (role === 'marked')
    return { text: `The processor turned an accessed, dirty or busy bit in ${name}, at ${line}.` };
  if (by === 'processor') return { text: `The processor ${deed} as it took an interrupt.` };
  if (spot.kind === 'loaded' && wasCleared(moment, spot.register))
    return ofLine(`changed the ring, which made ${name} null: load it again.`);
  return ofLine(`${deed}.`);
}

export function writerOf(replay: Replay, origin: ValueOrigin): Writer {
  const { by, step, source } = origin;
  return { by, step, source, ...wordsOf(replay, origin) };
}
