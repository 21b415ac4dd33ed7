/** The symptoms of a crash, and its chain of exceptions. */
import { peekLinear } from '../../cpu/inspect';
import {
  describeCheck,
  describeOperand,
  explainCheck,
  explainFailure,
} from '../../cpu/rules/describe';
import { eventsOf, type ExceptionEvent } from '../../cpu/trace';
import { LONGEST_HANDLER } from '../../debugger/journal';
import { formatAddress } from '../../x86/address';
import { DESCRIPTOR_SIZE, isPresent } from '../../x86/descriptor';
import { PAGE_FAULT_PRESENT } from '../../x86/error-code';
import { describeErrorCode, DF, exceptionInfo, exceptionText, PF } from '../../x86/exceptions';
import { hex8 } from '../../x86/hex';
import { sentences } from '../places';
import type { Cause, ChainLink } from '../report';
import { stores } from '../slice/flow';
import { causeOf, isHardwareInterrupt, type ObservedStep, type Work } from '../slice/replay';
import { further, stepSeeds } from '../slice/slice';
import { writerOf } from '../slice/writers';
import { asksForReset, type Crash } from './crash';
import { FailedCheck, spotOf, stackEvidence } from './failed-check';
import type { Evidence, Inquiry, Symptom } from './symptom';

const WRITERS_SHOWN = 10;
const STEPS_SINCE_EARLIER_FAULT = 200;
const HANDLER_STORES_FOLLOWED = 3;

const OUTCOMES: Record<Crash['kind'], string> = {
  shutdown: 'No handler could run, so the processor shut down.',
  repeats: 'It raises the same exception again and again.',
  ends: 'The program was ended for it.',
  halts: 'Its handler never returned, and the program stopped there.',
};

function raised(
  inquiry: Inquiry,
  moment: ObservedStep,
  { vector, errorCode, during, address }: ExceptionEvent,
): string {
  const instruction = inquiry.name(moment.step);
  const fault = exceptionText(vector, errorCode);
  if (during?.cause === 'exception')
    return `The ${exceptionText(during.vector)} of ${instruction} could not reach its handler, and raised ${fault}.`;
  if (during && isHardwareInterrupt(moment))
    return `An interrupt on vector ${hex8(during.vector)}h came before ${instruction}. It could not reach its handler, and raised ${fault}.`;
  if (moment.physical === undefined && vector === PF)
    return `The running code is not mapped, so fetching ${instruction} raised ${fault}.`;
  if (address !== null)
    return `${instruction} raised ${fault} for the address ${formatAddress(address)}.`;
  return `${instruction} raised ${fault}.`;
}

function faultEvidence(
  inquiry: Inquiry,
  moment: ObservedStep,
  exception: ExceptionEvent,
  outcome?: string,
): Evidence {
  const { check } = exception;
  const { step, instruction } = moment;
  const failed = new FailedCheck(inquiry, moment, check);
  const { seeds, missing = [], wanted } = failed.evidence();
  const pops = /^(pop|i?ret)/.test(instruction?.form.mnemonic ?? '');
  const stack = stackEvidence(
    inquiry,
    step + 1,
    pops ? (inquiry.logbook.openCalls(step).at(-1)?.step ?? 0) : step,
  );
  const unloaded = failed
    .loads()
    .find(({ register, origin }) => origin.by === 'nobody' && !register.endsWith('s'));
  const numbers = failed.readBlankEntry
    ? 'The entry that the processor read is all zeros.'
    : `The processor checked: ${describeCheck(check)}.`;
  return {
    happened: sentences(raised(inquiry, moment, exception), outcome),
    why: sentences(
      explainFailure(check.rule),
      unloaded ? writerOf(inquiry.replay, unloaded.origin).text : numbers,
    ),
    check,
    seeds: [...seeds, ...stack.seeds],
    missing: [...missing, ...(pops ? stack.missing : [])],
    wanted,
  };
}

/** For a handler that returns to a fault without removing its cause. */
function handlerSymptom(inquiry: Inquiry, step: number, vector: number): Symptom[] {
  const handler: ObservedStep[] = [];
  for (const moment of inquiry.replay.between(step + 1, step + LONGEST_HANDLER)) {
    if (causeOf(moment) === 'exception') break;
    handler.push(moment);
  }
  const exit = handler.findLast(({ events }) => eventsOf(events, 'transfer').length > 0);
  if (!exit?.source) return [];
  const lastStores = handler
    .filter(stores)
    .reverse()
    .filter(
      (store, index, all) => all.findIndex(({ linear }) => linear === store.linear) === index,
    );
  return [
    {
      id: 'handler-changes-nothing',
      step,
      happened: `${inquiry.name(exit.step)} returns to the instruction that raised ${exceptionText(vector)}, and that instruction faults again.`,
      why: 'A handler has to remove the cause of a fault, or move the saved instruction pointer past it.',
      seeds: [
        ...lastStores
          .slice(0, HANDLER_STORES_FOLLOWED)
          .flatMap((store, age) => stepSeeds(store.step, age)),
        ...stepSeeds(exit.step, 2),
      ],
      missing: [
        { texts: ['add dword [esp], _', 'add word [bp + 2], _'], from: step, to: exit.step },
      ],
    },
  ];
}

/** The fault itself comes first. */
export function crashSymptoms(inquiry: Inquiry, { kind, step }: Crash): Symptom[] {
  const moment = inquiry.replay.moment(step);
  const [first, second, ...later] = eventsOf(moment.events, 'exception');
  const id = kind === 'repeats' ? 'repeating-fault' : 'unhandled-fault';
  const fault = { id, step, ...faultEvidence(inquiry, moment, first, OUTCOMES[kind]) };
  if (kind === 'repeats') return [fault, ...handlerSymptom(inquiry, step, first.vector)];
  const why =
    'To go on after a triple fault, put 05h or 0Ah in CMOS byte 0Fh and a far pointer at 0040:0067.';
  if (asksForReset(moment)) return [{ ...fault, why }];
  // The program may have meant the fault, and then the mistake is on the way to its handler.
  if (!second) return [{ ...fault, seeds: [...fault.seeds, ...stepSeeds(step, 2)] }];
  const { cpu } = inquiry.replay.at(step);
  const hasGate = (vector: number): boolean =>
    isPresent(peekLinear(cpu, cpu.idtr.base + vector * DESCRIPTOR_SIZE + 4, 4) ?? 0);
  // A program that has a gate only for the double fault means to get there.
  const isMeant =
    !first.errorCode && cpu.idtr.loadedAt >= 0 && hasGate(DF) && !hasGate(first.vector);
  const last = isMeant && later.at(-1);
  const delivery = faultEvidence(inquiry, moment, last || second, OUTCOMES[kind]);
  if (last)
    return [
      { ...fault, seeds: further(fault.seeds, 2) },
      { id: 'undelivered-fault', step, ...delivery },
    ];
  const isSeldomMeant = exceptionInfo(first.vector)?.errorCode === 'selector';
  const seeds = further(delivery.seeds, isSeldomMeant ? 3 : 1);
  return [fault, { id: 'undelivered-fault', step, ...delivery, seeds }];
}

/** A handler that was written for one cause can make things worse when it is given another. */
export function earlierFault(inquiry: Inquiry, before: number): Symptom[] {
  const earlier = inquiry.replay.history.journal.exceptions.find(
    ({ step, vector, errorCode = 0, event }) => {
      if (step >= before || before - step >= STEPS_SINCE_EARLIER_FAULT) return false;
      if (vector === PF)
        return (errorCode & PAGE_FAULT_PRESENT) !== 0 || event.address === event.linear;
      return exceptionInfo(vector)?.errorCode === 'selector';
    },
  );
  if (!earlier) return [];
  const moment = inquiry.replay.moment(earlier.step);
  const [exception] = eventsOf(moment.events, 'exception');
  const evidence = faultEvidence(
    inquiry,
    moment,
    exception,
    'Its handler ran, and the program went wrong soon after.',
  );
  return [
    { id: 'earlier-fault', step: earlier.step, ...evidence, seeds: further(evidence.seeds, 1) },
  ];
}

function causesOf({ tracer, replay }: Inquiry, step: number, { check }: ExceptionEvent): Cause[] {
  return [...check.left, check.right, ...check.context].flatMap((operand) => {
    const spot = spotOf(operand.source);
    const origins = spot ? tracer.trace([spot], step).slice(0, WRITERS_SHOWN) : [];
    const writers = origins.map((origin) => writerOf(replay, origin));
    return writers.length > 0 ? [{ what: describeOperand(operand), writers }] : [];
  });
}

function delivering({ vector, during }: ExceptionEvent): string | undefined {
  if (!during || vector === DF) return undefined;
  if (during.cause === 'exception')
    return `The processor was delivering ${exceptionText(during.vector)}.`;
  return `The processor was delivering the interrupt on vector ${hex8(during.vector)}h.`;
}

/** Once the program is off its course, what a check read says nothing, and `withCauses` is false. */
export function* chainOf(inquiry: Inquiry, step: number, withCauses: boolean): Work<ChainLink[]> {
  const { replay } = inquiry;
  const exceptions = eventsOf(replay.moment(step).events, 'exception');
  const source =
    replay.history.journal.exceptions.find((record) => record.step === step)?.source ??
    replay.moment(step).source;
  const links: ChainLink[] = [];
  for (const exception of exceptions) {
    yield;
    const { vector, errorCode, check } = exception;
    links.push({
      title: exceptionText(vector, errorCode),
      step,
      source,
      vector,
      errorCode: errorCode ?? undefined,
      rule: check.rule,
      message: sentences(delivering(exception), explainCheck(check)),
      errorCodeMeaning:
        errorCode === null || vector === DF ? undefined : describeErrorCode(vector, errorCode),
      causes: withCauses ? causesOf(inquiry, step, exception) : [],
    });
  }
  if (exceptions.at(-1)?.outcome !== 'shutdown') return links;
  const message =
    'A fault while delivering #DF is a triple fault. The processor stops, and a real PC restarts.';
  return [...links, { title: 'Shutdown', step, source, message, causes: [] }];
}
