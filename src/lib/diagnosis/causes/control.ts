/** Control that goes on where it should have turned: a missing return, or a wrong one. */
import { sameLine, type Span, spanAt } from '../../assembler/program';
import { peekDescriptor, peekEntry } from '../../cpu/inspect';
import { eventsOf } from '../../cpu/trace';
import {
  baseOf,
  isInterruptGate,
  isPresent,
  isTrapGate,
  KIND_32_BIT,
  kindOf,
} from '../../x86/descriptor';
import { VECTOR_COUNT } from '../../x86/exceptions';
import { gateOffsetOf, gateSelectorOf } from '../../x86/gate';
import { hex8 } from '../../x86/hex';
import type { Note } from '../logbook';
import type { Inquiry } from '../review';
import { procedureEndBetween } from '../source-lines';
import { explainReturn, openCalls, pushedAt } from '../stack-balance';
import { capitalised, lineName, quoted } from '../wording';
import type { RootCause, Symptom } from './cause';

const STEPS_SEARCHED = 3000;
const RETURNS_SEARCHED = 6;

/** The vector of each handler, by its linear address. */
function handlersAt({ replay }: Inquiry, step: number): Map<number, number> {
  // Back in real mode, the handlers are still where the IDT had them.
  const { mode, controlLoadedAt } = replay.at(step).cpu;
  const { cpu } = replay.at(mode === 'real' ? Math.max(controlLoadedAt[0], 0) : step);
  const handlers = new Map<number, number>();
  for (let vector = 0; vector < VECTOR_COUNT && cpu.idtr.loadedAt >= 0; vector++) {
    const gate = peekEntry(cpu, 'idt', vector);
    const kind = kindOf(gate?.high ?? 0);
    if (!gate || !isPresent(gate.high) || !(isInterruptGate(kind) || isTrapGate(kind))) continue;
    const code = peekDescriptor(cpu, gateSelectorOf(gate.low));
    const offset = gateOffsetOf(gate.low, gate.high, (kind & KIND_32_BIT) !== 0);
    if (code) handlers.set((baseOf(code.low, code.high) + offset) >>> 0, vector);
  }
  return handlers;
}

/** Pairs of steps where the processor simply went on from one line to the next. */
function fallsThrough({ debugInfo }: Inquiry, notes: Note[]): [Note, Note][] {
  const latestOfSpan = new Map<Span | undefined, Note>();
  return notes.flatMap((next, index): [Note, Note][] => {
    const previous = notes[index - 1];
    const { span } = next;
    latestOfSpan.set(span, next);
    if (!span || !next.source || previous?.step !== next.step - 1) return [];
    // A call or a service returns to the next line, perhaps past text that follows the call.
    const above = spanAt(debugInfo, span.offset - 1);
    const caller = above?.kind === 'code' ? above : spanAt(debugInfo, (above?.offset ?? 0) - 1);
    const returns = /^(ret|iret)/.test(previous.mnemonic) || !previous.source;
    const last = returns ? latestOfSpan.get(caller) : previous;
    const follows = returns
      ? /^(call|int)$/.test(last?.mnemonic ?? '') && sameLine(caller, above)
      : previous.linear + (previous.instruction?.length ?? 0) === next.linear &&
        !/^(jmp|call)/.test(previous.mnemonic) &&
        !previous.interrupts;
    return last && follows && !sameLine(last.source, next.source) ? [[last, next]] : [];
  });
}

function runsOnCause({ debugInfo }: Inquiry, [last, next]: [Note, Note], into: string): RootCause {
  const end = procedureEndBetween(debugInfo, last.source, next.source);
  const message = `After ${quoted(debugInfo, last.source)} the processor runs on${end ? ' past the end of the procedure,' : ''} into ${into} at ${lineName(debugInfo, next.source)}. A RET, an IRET, a jump or an exit is missing there.`;
  return {
    id: 'runs-on',
    step: last.step,
    message,
    source: last.source,
    cited: [end, next.source],
  };
}

export function missingReturn(inquiry: Inquiry, { step }: Symptom): RootCause | undefined {
  const { tracer, debugInfo } = inquiry;
  const handlers = handlersAt(inquiry, step);
  const { logbook } = tracer;
  const isStillInside = (note: Note): boolean => {
    const call = openCalls(logbook, note.step).at(-1);
    return call !== undefined && openCalls(logbook, step - 1).includes(call);
  };
  const pair = fallsThrough(inquiry, logbook.between(0, step + 1)).find(
    ([last, next]) =>
      (handlers.has(next.linear) || procedureEndBetween(debugInfo, last.source, next.source)) &&
      (step - last.step < STEPS_SEARCHED || isStillInside(last)),
  );
  if (!pair) return undefined;
  const vector = handlers.get(pair[1].linear);
  const into = vector === undefined ? 'the code' : `the handler of vector ${hex8(vector)}h`;
  return runsOnCause(inquiry, pair, into);
}

/** For a run that does not end: a procedure that runs on into its own caller starts it all again. */
export function endlessReentry(inquiry: Inquiry): RootCause | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const pair = fallsThrough(inquiry, tracer.logbook.notes).find(
    ([last, next]) =>
      procedureEndBetween(debugInfo, last.source, next.source) &&
      openCalls(tracer.logbook, last.step).some(
        (call) => replay.moment(call.step + 1).linear === next.linear,
      ),
  );
  return pair && runsOnCause(inquiry, pair, 'the procedure that called it');
}

/** A RET that found no return address, and yet landed on code or faulted. */
export function strayReturn(inquiry: Inquiry, { step }: Symptom): RootCause | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const returns = tracer.logbook
    .between(step - STEPS_SEARCHED, step + 1)
    .filter(({ mnemonic, source }) => mnemonic === 'ret' && debugInfo.isUserCode(source));
  for (const note of returns.slice(-RETURNS_SEARCHED)) {
    const call = openCalls(tracer.logbook, note.step).at(-1);
    if (call?.slot === note.slot) continue;
    const ret = replay.moment(note.step);
    const pushed = pushedAt(tracer, ret);
    const pusher = pushed < 0 ? '' : replay.moment(pushed).instruction?.form.mnemonic;
    // A RET from an interrupt has a finding of its own.
    if (pushed >= 0 && eventsOf(replay.moment(pushed).events, 'transfer').length > 0) continue;
    const isMeant = pusher === 'call' ? note.step < step : pushed === note.step - 1;
    if (isMeant || (pusher === 'call' && !call)) continue;
    const goes = `${capitalised(quoted(debugInfo, ret.source))} does not go back to its caller.`;
    return { id: 'unbalanced-stack', step: note.step, ...explainReturn(tracer, ret, goes) };
  }
  return undefined;
}

/** A POP into a segment register that faults on its procedure's return address. */
export function strayPop(
  { tracer, replay, debugInfo }: Inquiry,
  { step }: Symptom,
): RootCause | undefined {
  const [pop] = tracer.logbook.between(step, step + 1);
  const call = pop?.mnemonic === 'pop' && openCalls(tracer.logbook, step).at(-1);
  if (!call || call.slot !== pop.slot) return undefined;
  const message = `${capitalised(quoted(debugInfo, pop.source))} takes the return address of ${quoted(debugInfo, call.source)} from the stack. It has no push to match it: add one at the start of the procedure.`;
  const cited = [replay.moment(call.step + 1).source, call.source];
  return { id: 'unbalanced-stack', step, message, source: pop.source, cited };
}
