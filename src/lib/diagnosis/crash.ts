/** A fault that the program cannot handle: the chain of exceptions, and the findings about it. */
import { sameLine } from '../assembler/program';
import { ESP } from '../cpu/state/registers';
import { eventsOf } from '../cpu/trace';
import { resumesAfterReset } from '../pc/firmware/start-up';
import { PAGE_FAULT_PRESENT } from '../x86/error-code';
import { DE, exceptionInfo, exceptionText, PF } from '../x86/exceptions';
import { type ExceptionRecord, LONGEST_HANDLER } from '../debugger/journal';
import { FaultStory } from './fault-story';
import { dataInputs, operandAccesses, stores } from './flow';
import { crashesIntoIncludedHandler } from './included-handlers';
import { leadThrough } from './leads';
import { placesToLoad } from './missing-load';
import type { Tracer } from './origins';
import { causeOf, type ObservedStep, type Replay } from './replay';
import { directiveAbove, userAssemblyFiles } from './source-lines';
import { registerSpots } from './spots';
import {
  type Explanation,
  likeliestLine,
  pointAtSuspect,
  sentences,
  type Suspicion,
} from './suspicion';
import { holdsEntries, ownGateLeads } from './table-leads';
import { capitalised, quoted } from './wording';

export interface Crash {
  /**
   * `repeats`: the same fault comes back for ever. `ends`: DOS ended the program for it.
   * `halts`: an included handler stopped the machine for it.
   */
  kind: 'shutdown' | 'repeats' | 'ends' | 'halts';
  step: number;
}

/** More tries than any handler that means to retry would make. */
const REPEATS_THAT_COUNT = 50;
const HANDLER_STORES_FOLLOWED = 3;
/** The store that removes the cause is most often the handler's last. */
const EARLIER_STORE = 0.4;
const VIDEO_MEMORY = { first: 0xa0000, end: 0xc0000 };
const STEPS_SINCE_EARLIER_FAULT = 200;

/** An interrupt with an empty IDT is the usual way to ask for a triple fault. */
function isDeliberate(moment: ObservedStep): boolean {
  const { idtr } = moment.before.fields;
  const provokes = /^(int|ud2|i?div)/.test(moment.instruction?.form.mnemonic ?? '');
  return idtr.loadedAt >= 0 && idtr.limit < 8 && provokes;
}

export function findCrash(tracer: Tracer): Crash | undefined {
  const { replay } = tracer;
  const { now, session } = replay;
  const { streak } = session.history.journal;
  const { end } = replay.at(now);
  const { exceptions } = session;
  if (streak && streak.count >= REPEATS_THAT_COUNT && streak.first < now) {
    const goesOn = end ? end === 'shutdown' : now - streak.last < LONGEST_HANDLER;
    if (goesOn) return { kind: 'repeats', step: streak.first };
  }
  const last = exceptions.at(-1);
  const fatal = exceptions.findLast(({ event }) => event.outcome === 'shutdown');
  if (
    fatal &&
    (!resumesAfterReset(replay.at(fatal.step)) || !isDeliberate(replay.moment(fatal.step)))
  ) {
    return { kind: 'shutdown', step: fatal.step };
  }
  if (last && end === 'halt' && crashesIntoIncludedHandler(tracer, last.step))
    return { kind: 'halts', step: last.step };
  const endedByDos =
    end === 'exit' && last?.vector === DE && last.event.at.mode === 'real' && now - last.step <= 2;
  return endedByDos ? { kind: 'ends', step: last.step } : undefined;
}

/** #TS, #NP, #SS and #GP. Few programs raise these on purpose. */
function isProtectionFault(vector: number): boolean {
  return exceptionInfo(vector)?.errorCode === 'selector';
}

function shutdownSuspicions(tracer: Tracer, story: FaultStory): Suspicion[] {
  const [first, second] = story.exceptions;
  const { step, before } = story.moment;
  const fault = (outcome?: string): Suspicion => ({
    id: 'unhandled-fault',
    step,
    explain: () => story.explain(first, outcome),
  });
  if (isDeliberate(story.moment)) {
    return [
      fault(
        'To go on after a triple fault, put 05h or 0Ah in CMOS byte 0Fh and a far pointer at 0040:0067.',
      ),
    ];
  }
  if (!second) return [fault()];
  const unmeant = isProtectionFault(first.vector);
  const { debugInfo } = tracer.replay.session;
  // Only a handler of page faults has a use for CR2.
  const awaited =
    first.vector === PF &&
    userAssemblyFiles(debugInfo).some((file) =>
      directiveAbove(debugInfo, /\bcr2\b/i, { file, line: Infinity }),
    );
  if (before.fields.idtr.loadedAt < 0) {
    if (unmeant || story.moment.physical === undefined) return [fault()];
    const explain = (): Explanation => ({
      message: `No LIDT has run, so ${exceptionText(first.vector)} cannot reach a handler. If the program has one, load IDTR once its gates are filled.`,
      cited: [...placesToLoad(tracer, story.moment, 'idtr'), story.source],
    });
    const delivery = { id: 'undelivered-fault', step, explain };
    return awaited ? [delivery, fault()] : [fault(), delivery];
  }
  // Where the running code is not mapped, no handler is either.
  if (first.vector === PF && second.vector === PF && story.moment.physical === undefined)
    return [fault()];
  const lacksGate = story.lacksGate(second);
  if (lacksGate && unmeant && holdsEntries(tracer.replay, step, 'idt')) {
    return [fault(`With no gate for ${exceptionText(first.vector)}, the processor shut down.`)];
  }
  if (
    sameLine(
      likeliestLine(debugInfo, story.leadsOf(first)),
      likeliestLine(debugInfo, story.leadsOf(second)),
    )
  )
    return [fault()];
  const delivery = { id: 'undelivered-fault', step, explain: () => story.explain(second) };
  // A program that has a handler ready for this exception may well have raised it on purpose.
  const hasHandler = awaited || !lacksGate || second.check.rule === 'vector-in-idt';
  const inTransfer =
    first.during !== null ||
    story.moment.before.segments[1].loadedAt < before.fields.controlLoadedAt[0];
  return hasHandler && !(unmeant && inTransfer) ? [delivery, fault()] : [fault(), delivery];
}

/** The steps from a fault to the next one. */
function handlerSteps(replay: Replay, step: number): ObservedStep[] {
  const steps: ObservedStep[] = [];
  for (const moment of replay.between(step + 1, step + LONGEST_HANDLER)) {
    if (causeOf(moment) === 'exception') break;
    steps.push(moment);
  }
  return steps;
}

/** Whether a step did work of its own, beyond keeping registers and the stack in order. */
function computes({ registerUse }: ObservedStep): boolean {
  return registerUse.written !== 0 && ((registerUse.written >>> (ESP * 4)) & 1) === 0;
}

function prints(moment: ObservedStep): boolean {
  return operandAccesses(moment, true).some(
    ({ physical }) =>
      physical !== null && physical >= VIDEO_MEMORY.first && physical < VIDEO_MEMORY.end,
  );
}

function repeatSuspicions(tracer: Tracer, story: FaultStory): Suspicion[] {
  const { replay } = tracer;
  const { debugInfo } = replay.session;
  const [first] = story.exceptions;
  const { step } = story.moment;
  const handler = handlerSteps(replay, step);
  const exit = handler.findLast((moment) => eventsOf(moment.events, 'transfer').length > 0);
  const outcome = !exit
    ? 'That is inside the handler of the same exception, so it faults again and again.'
    : `${exit.source ? 'The handler' : "The BIOS's handler"} returns to it with nothing changed, so it faults for ever.`;
  const explainFault = (): Explanation => {
    const explanation = story.explain(first, outcome);
    return { ...explanation, cited: [story.source, exit?.source] };
  };
  const explainHandler = (): Explanation | undefined => {
    if (!exit?.source) return undefined;
    const lastStores = handler
      .filter((moment) => stores(moment) && !prints(moment))
      .filter((store, index, all) => !sameLine(store.source, all[index + 1]?.source))
      .slice(-HANDLER_STORES_FOLLOWED)
      .reverse();
    const leads = lastStores.flatMap((store, age) => [
      leadThrough(
        tracer,
        'handler-store-address',
        store,
        registerSpots(store.registerUse.addressing),
        EARLIER_STORE ** age,
      ),
      leadThrough(
        tracer,
        'handler-store-value',
        store,
        dataInputs(store),
        0.9 * EARLIER_STORE ** age,
      ),
    ]);
    const message = sentences(
      `${capitalised(quoted(debugInfo, exit.source))} returns to the instruction that raised ${exceptionText(first.vector)}, but its cause is still there.`,
      'A handler has to remove the cause, or move the saved instruction pointer past it.',
      pointAtSuspect(debugInfo, leads, exit.source),
    );
    return {
      message,
      cited:
        lastStores.length > 0
          ? [lastStores[0].source]
          : [
              exit.source,
              ...handler
                .filter(computes)
                .slice(-2)
                .map(({ source }) => source),
              handler[0].source,
            ],
      leads,
    };
  };
  const fault = { id: 'repeating-fault', step, explain: explainFault };
  const mending = { id: 'handler-changes-nothing', step, explain: explainHandler };
  // A handler that writes something on a page fault is there to mend it.
  return first.vector === PF && handler.some(stores) ? [mending, fault] : [fault, mending];
}

/** A handler that was written for one cause can make things worse when it is given another. */
export function earlierFault(tracer: Tracer, before: number): Suspicion[] {
  const suspicious = ({ vector, errorCode = 0, event }: ExceptionRecord): boolean =>
    vector === PF
      ? (errorCode & PAGE_FAULT_PRESENT) !== 0 || event.address === event.linear
      : isProtectionFault(vector);
  const earlier = tracer.replay.history.journal.exceptions.find(
    (record) =>
      record.step < before &&
      before - record.step < STEPS_SINCE_EARLIER_FAULT &&
      suspicious(record),
  );
  if (!earlier) return [];
  const explain = (): Explanation => {
    const story = new FaultStory(tracer, earlier.step);
    return story.explain(story.exceptions[0], 'Its handler ran, and things went wrong soon after.');
  };
  return [{ id: 'earlier-fault', step: earlier.step, explain }];
}

/** The likeliest first. */
export function crashSuspicions(
  tracer: Tracer,
  { kind, step }: Crash,
  story: FaultStory,
): Suspicion[] {
  if (kind === 'shutdown') return shutdownSuspicions(tracer, story);
  if (kind === 'repeats') return repeatSuspicions(tracer, story);
  const outcome =
    kind === 'ends'
      ? 'DOS ended the program for it.'
      : 'The program has no handler of its own for it, so the included one stopped the machine.';
  const explain = (): Explanation => {
    const explanation = story.explain(story.exceptions[0], outcome);
    const gates = kind === 'halts' ? ownGateLeads(tracer, step) : [];
    return { ...explanation, leads: [...(explanation.leads ?? []), ...gates] };
  };
  return [{ id: 'unhandled-fault', step, explain }];
}
