/** A fault that the program cannot handle: the chain of exceptions, and the findings about it. */
import { explainCheck } from '../../cpu/rules/describe';
import { eventsOf, type ExceptionEvent } from '../../cpu/trace';
import { resumesAfterReset } from '../../pc/firmware/start-up';
import { PAGE_FAULT_PRESENT } from '../../x86/error-code';
import { CR0_PE } from '../../x86/control-registers';
import { DE, describeErrorCode, DF, exceptionInfo, exceptionText, PF } from '../../x86/exceptions';
import { hex32, hex8 } from '../../x86/hex';
import { FaultLeads } from './fault-leads';
import { dataInputs, operandAccesses } from './flow';
import { type Lead, leadThrough } from './leads';
import type { Tracer } from './origins';
import { causeOf, isHardwareInterrupt, type Moment, type Replay } from './replay';
import type { ChainLink } from './report';
import { registerSpots } from './spots';
import { holdsEntries } from './table-leads';
import {
  type Explanation,
  likeliestLine,
  pointAtSuspect,
  sameLine,
  sentences,
  type Suspicion,
} from './suspicion';
import { capitalised, quoted, wasCleared, writerOf } from './wording';

export interface Crash {
  /** `repeats`: the same fault comes back for ever. `ends`: DOS ended the program for it. */
  kind: 'shutdown' | 'repeats' | 'ends';
  step: number;
}

/** More tries than any handler that means to retry would make. */
const REPEATS_THAT_COUNT = 50;
const LONGEST_HANDLER = 2000;
const HANDLER_STORES_FOLLOWED = 3;
const COMPARED_LEAD = 0.8;
const SLIGHTEST_CAUSE = 0.4;
const WRITERS_SHOWN = 10;

/** An interrupt with an empty IDT is the usual way to ask for a triple fault. */
function isDeliberate(moment: Moment): boolean {
  const { idtr } = moment.before.fields;
  const provokes = /^(int|ud2|i?div)/.test(moment.instruction?.form.mnemonic ?? '');
  return idtr.loadedAt >= 0 && idtr.limit < 8 && provokes;
}

export function findCrash(replay: Replay): Crash | undefined {
  const { now, session } = replay;
  const { exceptions } = session;
  const { streak } = session.history.journal;
  const { end } = replay.at(now);
  if (streak && streak.count >= REPEATS_THAT_COUNT && streak.first < now) {
    const goesOn = end === 'shutdown' || now - streak.last < LONGEST_HANDLER;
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
  const endedByDos =
    end === 'exit' && last?.vector === DE && last.event.at.mode === 'real' && now - last.step <= 2;
  return endedByDos ? { kind: 'ends', step: last.step } : undefined;
}

/** Explains the exceptions of one step. */
export class FaultStory {
  readonly moment: Moment;
  readonly exceptions: ExceptionEvent[];
  private readonly leads = new Map<ExceptionEvent, Lead[]>();

  constructor(
    private readonly tracer: Tracer,
    step: number,
  ) {
    this.moment = tracer.replay.moment(step);
    this.exceptions = eventsOf(this.moment.events, 'exception');
  }

  /** The line of the instruction, even if its page is gone. */
  get source(): Moment['source'] {
    const { replay } = this.tracer;
    const { source, physical, linear, step } = this.moment;
    replay.at(step);
    return physical === undefined ? replay.session.locate(linear) : source;
  }

  leadsOf(exception: ExceptionEvent): Lead[] {
    const leads =
      this.leads.get(exception) ?? new FaultLeads(this.tracer, this.moment, exception.check).all();
    this.leads.set(exception, leads);
    return leads;
  }

  /** Whether the program has no gate at all for the exception whose delivery this one ended. */
  lacksGate(exception: ExceptionEvent): boolean {
    const { rule } = exception.check;
    if (rule === 'vector-in-idt' || this.moment.before.fields.idtr.loadedAt < 0) return true;
    return (
      rule === 'idt-gate-type' &&
      new FaultLeads(this.tracer, this.moment, exception.check).readBlankEntry
    );
  }

  /** Once the program is off its course, what a check read says nothing, and `withCauses` is false. */
  chain(withCauses: boolean): ChainLink[] {
    const { step } = this.moment;
    const { source } = this;
    const links = this.exceptions.map((exception): ChainLink => {
      const { vector, errorCode, check, during } = exception;
      const delivering = during && vector !== DF ? `While delivering ${vectorName(during)}:` : '';
      return {
        title: exceptionText(vector, errorCode),
        step,
        source,
        vector,
        errorCode: errorCode ?? undefined,
        rule: check.rule,
        message: sentences(delivering, explainCheck(check)),
        errorCodeMeaning:
          errorCode === null || vector === DF ? undefined : describeErrorCode(vector, errorCode),
        causes: (withCauses ? this.leadsOf(exception) : [])
          .filter(({ origins, weight }) => origins.length > 0 && weight >= SLIGHTEST_CAUSE)
          .map(({ what, origins }) => ({
            what,
            writers: origins
              .slice(0, WRITERS_SHOWN)
              .map((origin) => writerOf(this.tracer.replay, origin)),
          })),
      };
    });
    if (this.exceptions.at(-1)?.outcome !== 'shutdown') return links;
    const message =
      'A fault while delivering #DF is a triple fault. The processor stops, and a real PC restarts.';
    return [...links, { title: 'Shutdown', step, source, message, causes: [] }];
  }

  /** `outcome` is a sentence on what became of it. */
  explain(exception: ExceptionEvent, outcome?: string): Explanation {
    const { replay } = this.tracer;
    const { program } = replay.session;
    const { source } = this;
    const leads = this.leadsOf(exception);
    const [missing, ...cited] = this.missingLoad(leads);
    const message = sentences(
      this.opening(exception),
      `${explainCheck(exception.check)}.`,
      missing ?? pointAtSuspect(program, leads, source),
      outcome,
    );
    return { message, source: missing ? source : undefined, cited: [source, ...cited], leads };
  }

  /** No line wrote a wrong value: a register was not loaded. The lines are where that would belong. */
  private missingLoad(leads: Lead[]): [] | [message: string, ...lines: Moment['source'][]] {
    const { replay } = this.tracer;
    const { before, step } = this.moment;
    const lineAt = (at: number): Moment['source'] =>
      at < 0 ? undefined : replay.moment(at).source;
    const inProtectedMode = (at: number): boolean =>
      at >= 0 && (replay.moment(at).before.fields.cr0 & CR0_PE) !== 0;
    for (const { weight, origins } of leads) {
      const [origin] = origins;
      if (weight < COMPARED_LEAD || origin?.spot?.kind !== 'loaded') continue;
      const { register } = origin.spot;
      const { text } = writerOf(replay, origin);
      const loads = before.segments.map(({ loadedAt }) => loadedAt).filter(inProtectedMode);
      if (
        /^[defgs]s$/.test(register) &&
        inProtectedMode(step) &&
        !inProtectedMode(origin.step ?? -1)
      ) {
        const name = register.toUpperCase();
        const message = `${name} still holds its real-mode segment, with a limit of 64 KB. Load ${name} with a data selector after the far jump.`;
        return [
          message,
          ...loads
            .sort((a, b) => b - a)
            .slice(0, 3)
            .map(lineAt),
        ];
      }
      if (origin.by === 'nobody' && !register.endsWith('s'))
        return [text, lineAt(before.segments[1].loadedAt)];
      if (origin.step !== undefined && wasCleared(replay.moment(origin.step), register))
        return [text, origin.source];
    }
    return [];
  }

  private opening({ vector, errorCode, during, address }: ExceptionEvent): string {
    const line = quoted(this.tracer.replay.session.program, this.source);
    const fault =
      exceptionText(vector, errorCode) + (address === null ? '' : ` for address ${hex32(address)}`);
    if (during?.cause === 'exception') {
      return `The ${exceptionText(during.vector)} of ${line} could not reach its handler: ${fault}.`;
    }
    if (isHardwareInterrupt(this.moment) && during) {
      return `${capitalised(vectorName(during))} came before ${line} and could not reach its handler: ${fault}.`;
    }
    return `${capitalised(line)} raised ${fault}.`;
  }
}

function vectorName({ cause, vector }: NonNullable<ExceptionEvent['during']>): string {
  if (cause === 'exception') return exceptionText(vector);
  return cause === 'irq' ? `the IRQ on vector ${hex8(vector)}h` : `INT ${hex8(vector)}h`;
}

function shutdownSuspicions(tracer: Tracer, story: FaultStory): Suspicion[] {
  const [first, second] = story.exceptions;
  const { step, before } = story.moment;
  const name = exceptionText(first.vector);
  const lacksGate = second !== undefined && story.lacksGate(second);
  const reason = lacksGate
    ? `The IDT has no gate for ${name}`
    : `${name} could not be delivered either`;
  const hasIdt = before.fields.idtr.loadedAt >= 0;
  const outcome = isDeliberate(story.moment)
    ? 'To go on after a triple fault, put 05h or 0Ah in CMOS byte 0Fh and a far pointer at 0040:0067.'
    : `${hasIdt ? reason : 'No LIDT has run and there is no handler'}, so the machine shut down.`;
  const fault = { id: 'unhandled-fault', step, explain: () => story.explain(first, outcome) };
  if (!second || !hasIdt || isDeliberate(story.moment)) return [fault];
  const sameCause = sameLine(
    likeliestLine(story.leadsOf(first)),
    likeliestLine(story.leadsOf(second)),
  );
  const isProtectionFault = exceptionInfo(first.vector)?.errorCode === 'selector';
  if (sameCause || (lacksGate && isProtectionFault && holdsEntries(tracer.replay, step, 'idt')))
    return [fault];
  const delivery = { id: 'undelivered-fault', step, explain: () => story.explain(second) };
  // A program that built a gate for this exception may well have raised it on purpose.
  const intendsGate = !lacksGate || second.check.rule === 'vector-in-idt';
  return !intendsGate || first.during ? [fault, delivery] : [delivery, fault];
}

/** The steps from a fault to the next one. */
function handlerSteps(replay: Replay, step: number): Moment[] {
  const steps: Moment[] = [];
  for (const moment of replay.between(step + 1, step + LONGEST_HANDLER)) {
    if (causeOf(moment) === 'exception') break;
    steps.push(moment);
  }
  return steps;
}

function repeatSuspicions(tracer: Tracer, story: FaultStory): Suspicion[] {
  const { replay } = tracer;
  const { program } = replay.session;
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
    const stores = handler.filter((moment) =>
      operandAccesses(moment, true).some(({ purpose }) => purpose === 'data'),
    );
    if (!exit?.source) return undefined;
    const leads = stores
      .slice(-HANDLER_STORES_FOLLOWED)
      .flatMap((store) => [
        leadThrough(
          tracer,
          'the address that the handler writes',
          store,
          registerSpots(store.registerUse.addressing),
        ),
        leadThrough(tracer, 'the value that the handler writes', store, dataInputs(store), 0.9),
      ]);
    const message = sentences(
      `${capitalised(quoted(program, exit.source))} returns to the instruction that raised ${exceptionText(first.vector)}, but its cause is still there.`,
      'A handler has to remove the cause, or move the saved instruction pointer past it.',
      pointAtSuspect(program, leads, exit.source),
    );
    return { message, cited: [exit.source, handler[0].source], leads };
  };
  return [
    { id: 'repeating-fault', step, explain: explainFault },
    { id: 'handler-changes-nothing', step, explain: explainHandler },
  ];
}

/** A handler that was written for one cause can make things worse when it is given another. */
export function earlierFault(tracer: Tracer, before: number): Suspicion[] {
  const earlier = tracer.replay.session.history.journal.exceptions.find(({ step, event }) => {
    const { vector, errorCode, linear, address } = event;
    const pagesOnDemand =
      vector === PF && !((errorCode ?? 0) & PAGE_FAULT_PRESENT) && address !== linear;
    return (
      step < before &&
      before - step < LONGEST_HANDLER / 10 &&
      !pagesOnDemand &&
      exceptionInfo(vector)?.type === 'fault' &&
      (vector === PF || exceptionInfo(vector)?.errorCode === 'selector')
    );
  });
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
  const explain = (): Explanation =>
    story.explain(story.exceptions[0], 'DOS ended the program for it.');
  return [{ id: 'unhandled-fault', step, explain }];
}
