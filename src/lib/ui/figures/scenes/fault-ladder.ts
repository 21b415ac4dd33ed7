import { explainFailure } from '../../../cpu/rules/describe';
import { eventsOf, type CodePlace, type ExceptionEvent, type TraceEvent } from '../../../cpu/trace';
import { DF, exceptionInfo, exceptionText, PF } from '../../../x86/exceptions';
import { HopList, type Scene, type Sentences } from '../scene';
import { interruptName, placeText, errorCodeSentence } from './phrases';

export interface LadderModel {
  readonly layout: 'fault-ladder';
  /** The exceptions, drawn as the rungs of a ladder. Rung n appears at hop n + 1, and the ending at the hop after the last. */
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

  const list = new HopList();
  const { at, during } = rungs[0];
  list.add(
    during
      ? `The processor sets out to deliver ${interruptName(during)}.`
      : `The processor runs the instruction at ${placeText(at)}.`,
  );
  for (const rung of rungs) list.add(rungSentences(rung), [rung.check]);
  list.add(
    shutdown
      ? 'A fault while delivering #DF is a triple fault. The processor gives up, and a PC restarts.'
      : deliverySentences(last, handler),
  );
  const title = shutdown
    ? 'Triple fault'
    : last.vector === DF
      ? 'Double fault'
      : exceptionText(last.vector, last.errorCode);
  const model = { layout: 'fault-ladder', rungs, ending, shutdown } as const;
  return { figure: 'fault-ladder', title, rank: 'main', hops: list.hops, model };
}

function rungSentences({ vector, errorCode, check, during }: ExceptionEvent): Sentences {
  const name = exceptionText(vector, errorCode);
  if (vector === DF)
    return [explainFailure(check.rule), `The processor drops both and raises ${name}.`];
  return [
    during ? `Delivering ${interruptName(during)} raises ${name}.` : `It raises ${name}.`,
    explainFailure(check.rule),
    // An error code of 0 says nothing, unless it is that of a page fault.
    errorCode !== null &&
      (errorCode !== 0 || vector === PF) &&
      errorCodeSentence(vector, errorCode),
  ];
}

function deliverySentences({ vector }: ExceptionEvent, handler?: CodePlace): Sentences {
  const name = exceptionText(vector);
  const type = exceptionInfo(vector)?.type;
  return [
    handler
      ? `${name} is delivered to its handler at ${placeText(handler)}.`
      : `${name} is delivered.`,
    type === 'fault' && 'It is a fault, so IRET will try the same instruction again.',
    type === 'trap' && 'It is a trap, so IRET will go on with the next instruction.',
    type === 'abort' && 'It is an abort, so the program cannot be resumed.',
  ];
}
