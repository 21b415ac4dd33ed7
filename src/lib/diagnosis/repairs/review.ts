/** Takes a closer look at a repaired run that ended cleanly. A repair that works by accident leaves loose ends. */
import type { Span } from '../../assembler/program';
import type { Repair } from '../report';
import { placeKey } from '../suspects/listing';
import { fixedPointers, isLooseEnd, isOddRead, registerOddities } from '../suspects/register-use';
import type { Inquiry } from '../symptoms/symptom';
import { oddEntries } from '../symptoms/tables';
import type { Clues } from '../weights';
import type { Case } from './proposal';
import { lineBefore } from './trial';

export interface Review {
  /** Whether the watchers, or the failed test, have nothing against it. */
  isAccepted: boolean;
  clues: Clues;
  /** Correct programs are a little untidy too, so this counts only against a tidier repair. */
  untidiness?: number;
}

const LINES_AROUND = 4;
const MOST_COUNTED = 3;
/** The instructions that programs write as bytes. Any other data that runs is an accident. */
const SPELLED_OUT = /^(jmp|call|int|i?ret|mov|l[gi]dt)/;

export function reviewOf(
  { suspects, listing }: Case,
  { logbook, debugInfo, replay, sourceMap }: Inquiry,
  repair: Repair,
): Omit<Review, 'isAccepted'> {
  const { steps, read, written } = logbook;
  const all = registerOddities(debugInfo, steps).filter(({ summary }) =>
    debugInfo.isUserCode(summary.source),
  );
  const loose = all.filter(isLooseEnd).flatMap(({ summary }) => summary.source ?? []);
  const near = loose.filter(
    ({ file, line }) => file === repair.file && Math.abs(line - repair.line) <= LINES_AROUND,
  );
  const stillLoose = new Set(loose.map((source) => listing.at(lineBefore(repair, source))));
  const wereLoose = [...suspects.values()].filter(({ clues }) => clues.unused || clues.unset);
  const kept = wereLoose.filter(({ line }) => stillLoose.has(line)).length;
  const runsData = steps.some(
    ({ span, mnemonic }) => span?.kind === 'data' && !SPELLED_OUT.test(mnemonic),
  );
  const oddities =
    near.length + oddEntries(replay.at(replay.now).cpu, sourceMap).length + Number(runsData);
  const unread = debugInfo.spans.filter(
    (span) => span.kind === 'data' && debugInfo.isUserCode(span) && !read.has(span),
  );
  const linesOf = (spans: Span[]): number => new Set(spans.map(placeKey)).size;
  const wasted = unread.filter((span) => written.has(span));
  return {
    clues: {
      oddities: Math.min(oddities, MOST_COUNTED),
      odditiesKept: Math.min(kept, MOST_COUNTED),
      odditiesCured: Math.min(wereLoose.length - kept, MOST_COUNTED),
      pointerFixed: Number(fixedPointers(steps).length > 0),
    },
    untidiness: all.filter(isOddRead).length + linesOf(unread) + linesOf(wasted),
  };
}
