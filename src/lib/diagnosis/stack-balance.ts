/** Pairs calls with returns and pushes with pops, to find the one that has no partner. */
import type { SourceLine } from '../assembler/program';
import type { DebugInfo } from '../debugger/debug-info';
import { ESP } from '../cpu/state/registers';
import { dataInputs } from './flow';
import type { Logbook, Note } from './logbook';
import type { Tracer } from './origins';
import type { ObservedStep } from './replay';
import { type Explanation, sentences } from './suspicion';
import { capitalised, quoted } from './wording';

/** Slots further apart than this lie on different stacks. */
const SAME_STACK = 256;
const NOTES_SEARCHED_FOR_JUMP = 1000;

function isNearCall({ mnemonic, instruction }: Note): boolean {
  return mnemonic === 'call' && instruction?.operands[0].kind !== 'far';
}

/** The near calls that have not returned before a step, the outermost first. */
export function openCalls(logbook: Logbook, before: number): Note[] {
  let open: Note[] = [];
  for (const note of logbook.between(0, before)) {
    const { slot, mnemonic } = note;
    if (slot === undefined || !/^(call|ret|push)/.test(mnemonic)) continue;
    open = open.filter((call) => slot < (call.slot ?? 0) || slot > (call.slot ?? 0) + SAME_STACK);
    if (isNearCall(note)) open.push(note);
  }
  return open;
}

/** What a push or pop moves, such that partners agree. */
function cargoOf({ mnemonic, instruction }: Note): string {
  const { kind, value } = instruction?.operands[0] ?? {};
  return `${/^(?:push|pop)([af]?)/.exec(mnemonic)?.[1]} ${kind} ${value} ${instruction?.operandSize}`;
}

/** The pushes and pops between two steps that no other undoes, the latest first. */
export function unpaired(logbook: Logbook, entry: number, exit: number): Note[] {
  const seen = new Set<number>();
  const left: Note[] = [];
  for (const note of logbook.between(entry + 1, exit)) {
    if (seen.has(note.linear) || !note.source) continue;
    seen.add(note.linear);
    const { mnemonic, instruction, step } = note;
    const [target] = instruction?.operands ?? [];
    const adjusts = /^(add|sub)$/.test(mnemonic) && target?.kind === 'register';
    if (mnemonic.startsWith('push') || (adjusts && target.value === ESP)) left.push(note);
    if (!mnemonic.startsWith('pop')) continue;
    // A push and a pop in a row are a move, as in `push 10h`, `pop es`.
    const partner = left.findLastIndex(
      (push) =>
        push.mnemonic.startsWith('push') &&
        (cargoOf(push) === cargoOf(note) ||
          (push.step === step - 1 && target?.kind === 'segment' && push.slot === note.slot)),
    );
    if (partner >= 0) left.splice(partner, 1);
    else left.push(note);
  }
  return left.reverse();
}

/** Names the push or pop that is alone, if there is just one. */
export function imbalance(debugInfo: DebugInfo, alone: Note[]): string {
  const movers = alone.filter(({ mnemonic }) => /^p/.test(mnemonic));
  if (movers.length !== 1) return 'Every push needs a pop of the same size, and every pop a push.';
  const [{ source, mnemonic }] = movers;
  const partner = mnemonic.startsWith('push') ? 'pop' : 'push';
  return `${capitalised(quoted(debugInfo, source))} has no ${partner} to match it: add one.`;
}

/** The step that put there what a near RET takes from the stack, or -1. */
export function pushedAt(tracer: Tracer, ret: ObservedStep): number {
  const [slot] = dataInputs(ret);
  return (slot && tracer.lastWrites(slot, ret.step)[0].step) ?? -1;
}

/** For a near RET that took something other than a return address. `goes` is the first sentence. */
export function explainReturn(tracer: Tracer, ret: ObservedStep, goes: string): Explanation {
  const { replay, logbook } = tracer;
  const { debugInfo } = replay.session;
  const call = openCalls(logbook, ret.step).at(-1);
  const alone = call ? unpaired(logbook, call.step, ret.step) : [];
  const lineAt = (step: number): SourceLine | undefined =>
    step < 0 ? undefined : replay.moment(step).source;
  const pusher = lineAt(pushedAt(tracer, ret));
  const took = `What it took from the stack is no return address${pusher ? `: ${quoted(debugInfo, pusher)} put it there` : ''}.`;
  const notes = logbook.between(call?.step ?? 0, ret.step).slice(-NOTES_SEARCHED_FOR_JUMP);
  const jumps = notes
    .filter(
      ({ mnemonic, instruction }) =>
        mnemonic === 'jmp' && instruction?.operands[0].kind === 'relative',
    )
    .filter(
      ({ step, linear }) =>
        step > 0 && notes.filter((other) => other.linear === linear).length === 1,
    )
    .reverse();
  if (call && alone.length > 0) {
    return {
      message: sentences(goes, took, imbalance(debugInfo, alone)),
      source: ret.source,
      cited: [
        ...alone.slice(0, 2).map(({ source }) => source),
        lineAt(ret.step - 1),
        lineAt(call.step + 1),
        jumps.at(0)?.source,
        ...alone.map(({ source }) => source),
        call.source,
      ],
    };
  }
  const advice =
    !call && jumps.length > 0
      ? `No CALL is waiting for it. If ${quoted(debugInfo, jumps[0].source)} enters a procedure, make it a CALL.`
      : imbalance(debugInfo, []);
  return {
    message: sentences(goes, took, advice),
    source: ret.source,
    cited: [jumps.at(0)?.source, pusher, lineAt(ret.step - 1), call?.source, jumps.at(1)?.source],
  };
}
