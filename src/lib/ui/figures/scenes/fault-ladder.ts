import { ruleText } from '../../../cpu/rules/describe';
import { eventsOf, type CodePlace, type ExceptionEvent, type TraceEvent } from '../../../cpu/trace';
import { describeErrorCode, DF, exceptionInfo, exceptionText, PF } from '../../../x86/exceptions';
import { Story, type Scene } from '../scene';
import { interruptName, placeText } from './phrases';

export interface LadderModel {
  readonly layout: 'fault-ladder';
  /** Rung n appears at hop n + 1, and the ending at the hop after the last. */
  readonly rungs: readonly ExceptionEvent[];
  readonly ending: string;
  readonly shutdown: boolean;
}

export function ladderScene(events: readonly TraceEvent[]): Scene<LadderModel> | undefined {
  const rungs = eventsOf(events, 'exception');
  const last = rungs.at(-1);
  if (!last) return undefined;
  const shutdown = last.outcome === 'shutdown';
  const handler: CodePlace | undefined = eventsOf(
    events.slice(events.indexOf(last)),
    'transfer',
  ).at(0)?.to;
  const ending = shutdown
    ? 'Shutdown'
    : handler
      ? `Handler at ${placeText(handler)}`
      : 'The handler runs';

  const story = new Story();
  const { at, during } = rungs[0];
  story.tell(
    during
      ? `The processor sets out to deliver ${interruptName(during)}.`
      : `The processor runs the instruction at ${placeText(at)}.`,
  );
  for (const rung of rungs) story.tell(rungSentence(rung), [rung.check]);
  story.tell(
    shutdown
      ? 'A fault while delivering #DF is a triple fault. The processor gives up, and a PC restarts.'
      : `${exceptionText(last.vector)} is delivered${handler ? ` to its handler at ${placeText(handler)}` : ''}.${resumeSentence(last)}`,
  );
  const title = shutdown
    ? 'Triple fault'
    : last.vector === DF
      ? 'Double fault'
      : exceptionText(last.vector, last.errorCode);
  const model = { layout: 'fault-ladder', rungs, ending, shutdown } as const;
  return { figure: 'fault-ladder', title, rank: 'main', hops: story.hops, model };
}

function rungSentence({ vector, errorCode, check, during }: ExceptionEvent): string {
  const name = exceptionText(vector, errorCode);
  const { sentence } = ruleText(check.rule);
  if (vector === DF) return `${sentence} The processor drops both and raises ${name}.`;
  const lead = during
    ? `Delivering ${interruptName(during)} raises ${name}.`
    : `It raises ${name}.`;
  const code =
    errorCode === null || (errorCode === 0 && vector !== PF)
      ? ''
      : ` The error code ${vector === PF ? 'tells of' : 'names'} ${describeErrorCode(vector, errorCode)}.`;
  return `${lead} ${sentence}${code}`;
}

function resumeSentence({ vector }: ExceptionEvent): string {
  const type = exceptionInfo(vector)?.type;
  if (type === 'fault') return ' It is a fault, so IRET will try the same instruction again.';
  if (type === 'trap') return ' It is a trap, so IRET will go on with the next instruction.';
  return type === 'abort' ? ' It is an abort, so the program cannot be resumed.' : '';
}
