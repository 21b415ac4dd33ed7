/** Explains the exceptions of one step, whatever rule raised them. */
import type { SourceLine } from '../assembler/program';
import { describeOperand, explainCheck, operandValue, ruleText } from '../cpu/rules/describe';
import { type CheckEvent, eventsOf, type ExceptionEvent, type Relation } from '../cpu/trace';
import { describeErrorCode, DF, exceptionText, PF } from '../x86/exceptions';
import { formatAddress } from '../x86/address';
import { hex8 } from '../x86/hex';
import { FaultLeads } from './fault-leads';
import { subjectLabel } from './lead-subjects';
import type { Lead } from './leads';
import { missingLoad } from './missing-load';
import type { Tracer } from './origins';
import { isHardwareInterrupt, type ObservedStep } from './replay';
import type { Cause, ChainLink } from './report';
import { type Explanation, pointAtSuspect, sentences } from './suspicion';
import { misplacedTable } from './table-leads';
import { capitalised, quoted, writerOf } from './wording';

const SLIGHTEST_CAUSE = 0.4;
const WRITERS_SHOWN = 10;
/** What is so when a relation does not hold. */
const OPPOSITES: Record<Exclude<Relation, 'is'>, string> = {
  '=': 'differs from',
  '≠': 'equals',
  '<': 'is not below',
  '≤': 'is above',
  '≥': 'is below',
  '>': 'is not above',
};

function vectorName({ cause, vector }: NonNullable<ExceptionEvent['during']>): string {
  if (cause === 'exception') return exceptionText(vector);
  return cause === 'irq' ? `the IRQ on vector ${hex8(vector)}h` : `INT ${hex8(vector)}h`;
}

/** The rule, and its numbers if they add anything. */
function brokenRule(check: CheckEvent, readBlankEntry: boolean): string {
  const { sentence } = ruleText(check.rule);
  const [operand] = check.left.toSorted((a, b) => b.value - a.value);
  // Which rule an empty descriptor happens to break first says nothing.
  if (readBlankEntry && check.rule !== 'idt-gate-type' && check.fault?.vector !== PF)
    return 'The descriptor that it names is all zeros.';
  if (readBlankEntry) return `${sentence} This entry is all zeros.`;
  if (check.relation === 'is') return `${sentence} This one is ${operandValue(operand)}.`;
  const obvious =
    check.right.id === 'constant' && (check.relation === '=' || check.relation === '≠');
  if (obvious) return sentence;
  return `${sentence} Here ${describeOperand(operand)} ${OPPOSITES[check.relation]} ${describeOperand(check.right)}.`;
}

export class FaultStory {
  readonly moment: ObservedStep;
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
  get source(): SourceLine | undefined {
    const { replay } = this.tracer;
    const { source, physical, linear, step } = this.moment;
    replay.at(step);
    return physical === undefined ? replay.session.locate(linear) : source;
  }

  leadsOf(exception: ExceptionEvent): Lead[] {
    const leads = this.leads.get(exception) ?? this.inspect(exception).all();
    this.leads.set(exception, leads);
    return leads;
  }

  /** Whether the program has no gate at all for the exception whose delivery this one ended. */
  lacksGate(exception: ExceptionEvent): boolean {
    const { rule } = exception.check;
    if (rule === 'vector-in-idt' || this.moment.before.fields.idtr.loadedAt < 0) return true;
    return rule === 'idt-gate-type' && this.inspect(exception).readBlankEntry;
  }

  /** Once the program is off its course, what a check read says nothing, and `withCauses` is false. */
  *chain(withCauses: boolean): Generator<void, ChainLink[]> {
    const { step } = this.moment;
    const { source } = this;
    const links: ChainLink[] = [];
    for (const exception of this.exceptions) {
      yield;
      const { vector, errorCode, check, during } = exception;
      const delivering = during && vector !== DF ? `While delivering ${vectorName(during)}:` : '';
      links.push({
        title: exceptionText(vector, errorCode),
        step,
        source,
        vector,
        errorCode: errorCode ?? undefined,
        rule: check.rule,
        message: sentences(delivering, explainCheck(check)),
        errorCodeMeaning:
          errorCode === null || vector === DF ? undefined : describeErrorCode(vector, errorCode),
        causes: withCauses ? this.causesOf(exception) : [],
      });
    }
    if (this.exceptions.at(-1)?.outcome !== 'shutdown') return links;
    const message =
      'A fault while delivering #DF is a triple fault. The processor stops, and a real PC restarts.';
    return [...links, { title: 'Shutdown', step, source, message, causes: [] }];
  }

  /** `outcome` is a sentence on what became of it. */
  explain(exception: ExceptionEvent, outcome?: string): Explanation {
    const { replay } = this.tracer;
    const { source, moment } = this;
    const leads = this.leadsOf(exception);
    const missing = missingLoad(this.tracer, moment, leads);
    const misplaced = !missing && misplacedTable(replay, moment.step, exception.check);
    const message = sentences(
      this.opening(exception),
      !missing?.readJunk &&
        (misplaced || brokenRule(exception.check, this.inspect(exception).readBlankEntry)),
      missing?.message ?? pointAtSuspect(replay.session.debugInfo, leads, source),
      outcome,
    );
    return {
      message,
      source: missing && source,
      cited: [source, ...(missing?.lines ?? [])],
      leads,
    };
  }

  private inspect({ check }: ExceptionEvent): FaultLeads {
    return new FaultLeads(this.tracer, this.moment, check);
  }

  private causesOf(exception: ExceptionEvent): Cause[] {
    return this.leadsOf(exception)
      .filter(({ origins, weight }) => origins.length > 0 && weight >= SLIGHTEST_CAUSE)
      .sort((a, b) => b.weight - a.weight)
      .map(({ what, origins }) => ({
        what: subjectLabel(what),
        writers: origins
          .slice(0, WRITERS_SHOWN)
          .map((origin) => writerOf(this.tracer.replay, origin)),
      }));
  }

  private opening({ vector, errorCode, during, address }: ExceptionEvent): string {
    const { replay } = this.tracer;
    const { debugInfo } = replay.session;
    const { step, before } = this.moment;
    const previous = !this.source && step > 0 && replay.moment(step - 1).source;
    const line = previous
      ? `the instruction after ${quoted(debugInfo, previous)}, which is outside the program,`
      : quoted(debugInfo, this.source);
    const fault =
      exceptionText(vector, errorCode) +
      (address === null ? '' : ` for address ${formatAddress(address)}`);
    if (during?.cause === 'exception') {
      return `The ${exceptionText(during.vector)} of ${line} could not reach its handler: ${fault}.`;
    }
    if (isHardwareInterrupt(this.moment) && during) {
      return `${capitalised(vectorName(during))} came before ${line} and could not reach its handler: ${fault}.`;
    }
    const turnedPagingOn =
      this.moment.physical === undefined &&
      vector === PF &&
      before.fields.controlLoadedAt[0] === step - 1;
    if (turnedPagingOn)
      return `Paging is on, but the running code is not mapped: fetching ${line} raised ${fault}.`;
    return `${capitalised(line)} raised ${fault}.`;
  }
}
