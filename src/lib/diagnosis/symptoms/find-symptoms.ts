/** Finds what is wrong with a run: its crash, and what the watchers notice on the way there. */
import { Tracer } from '../slice/origins';
import type { Replay, Work } from '../slice/replay';
import { further } from '../slice/slice';
import type { Reach } from '../slice/write-search';
import { watchStackInTables, watchTableBases, watchVariables } from './addresses';
import { watchA20, watchDescriptorCaches, watchIoBitmap, watchTlb } from './caches';
import { watchCode } from './code';
import { type Crash, findCrash } from './crash';
import { crashSymptoms, earlierFault } from './faults';
import { watchFrames } from './frames';
import { checkEndsOfInterrupt, watchIrqVectors } from './irqs';
import { watchUnloadedData } from './loading';
import {
  watchFarJump,
  watchFirstTask,
  watchPagingSwitch,
  watchRealModeCalls,
  watchReturnToRealMode,
  watchVectorTable,
} from './modes';
import { runWatchers } from './review';
import { checkEnding, hasStopped, watchLoopCounts } from './stalls';
import { Inquiry, type Symptom } from './symptom';

/** In order of priority: if two report at the same step, the first wins. */
const WATCHERS = [
  watchFarJump,
  watchA20,
  watchUnloadedData,
  watchCode,
  watchVariables,
  watchTlb,
  watchDescriptorCaches,
  watchIoBitmap,
  watchFrames,
  watchIrqVectors,
  watchRealModeCalls,
  watchReturnToRealMode,
  watchVectorTable,
  watchPagingSwitch,
  watchFirstTask,
  watchTableBases,
  watchStackInTables,
  watchLoopCounts,
];

/** After one of these, what the failed check read is seldom where the mistake is. */
const CAUSES_OF_FAULTS = [
  'wrong-base',
  'wrong-segment',
  'data-base-zero',
  'stack-overrun',
  'a20-aliasing',
  'irq-on-exception-vector',
  'never-loaded',
];

const REACH: Reach = { memory: 300_000, registers: 8000 };

export interface Examination {
  inquiry: Inquiry;
  crash: Crash | undefined;
  /** In order of time, with at most one of each kind. It ends where the program went off its course. */
  symptoms: Symptom[];
  /** The step at which the run went wrong, and the last one that was still on its course. */
  wentWrong: number;
  end: number;
}

function* explainAll({ suspicions }: Inquiry): Work<Symptom[]> {
  const symptoms: Symptom[] = [];
  for (const { explain, ...suspicion } of suspicions) {
    yield;
    const evidence = !symptoms.some(({ id }) => id === suspicion.id) && explain();
    if (evidence) symptoms.push({ ...suspicion, ...evidence });
    if (evidence && suspicion.derails) break;
  }
  return symptoms;
}

/** `fallback` gives the symptom of a run that has no crash, such as a test that it failed. */
export function* findSymptoms(
  replay: Replay,
  fallback?: (inquiry: Inquiry, found: Symptom[]) => Work<Symptom | undefined>,
): Work<Examination> {
  const latest = replay.session.exceptions.at(-1);
  if (latest) yield* replay.approach(latest.step);
  yield* replay.approach(replay.now);
  const crash = findCrash(replay, latest !== undefined && hasStopped(replay));
  const inquiry = new Inquiry(new Tracer(replay, REACH), crash?.step);
  yield* runWatchers(inquiry, [inquiry.logbook, ...WATCHERS.map((watch) => watch(inquiry))]);
  yield* replay.approach(replay.now);
  checkEndsOfInterrupt(inquiry);
  if (!crash) checkEnding(inquiry);
  let symptoms = yield* explainAll(inquiry);
  const other = !crash && fallback && (yield* fallback(inquiry, symptoms));
  // Some oddities count only in a run that goes wrong.
  inquiry.fails = !!other || symptoms.some(({ id }) => id === 'endless-wait');
  if (inquiry.fails) symptoms = yield* explainAll(inquiry);
  const derailing = symptoms.find(({ derails }) => derails);
  const wentWrong = derailing?.step ?? crash?.step;
  if (wentWrong !== undefined) symptoms.push(...earlierFault(inquiry, wentWrong));
  if (crash && !derailing) {
    const distance = symptoms.some(({ id }) => CAUSES_OF_FAULTS.includes(id)) ? 3 : 0;
    for (const symptom of crashSymptoms(inquiry, crash))
      symptoms.push({ ...symptom, seeds: further(symptom.seeds, distance) });
  }
  if (other) symptoms.push(other);
  symptoms.sort((a, b) => a.step - b.step);
  const end = wentWrong ?? Math.max(replay.now - 1, 0);
  return { inquiry, crash, symptoms, wentWrong: wentWrong ?? symptoms.at(0)?.step ?? 0, end };
}
