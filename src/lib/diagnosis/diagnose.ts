/** Finds the likely mistakes in a run, and explains a crash. docs/diagnosis.md says how it works. */
import { type Program, sameLine, type SourceLine } from '../assembler/program';
import type { MachineSnapshot } from '../pc/machine';
import type { Session } from '../debugger/session';
import type { RootCause } from './causes/cause';
import { findCauses } from './causes/find-causes';
import { crashSuspicions, earlierFault, findCrash } from './crash';
import { FaultStory } from './fault-story';
import { Tracer } from './origins';
import { Replay } from './replay';
import type { Diagnosis, DiagnosisProgress, Finding } from './report';
import { type Inquiry, runWatchers } from './review';
import { type Explanation, findingOf, type Suspicion } from './suspicion';
import { watchA20, watchDescriptorCaches, watchTlb } from './watchers/aliasing';
import { watchDataBase } from './watchers/bases';
import { watchCode } from './watchers/code';
import { watchFrames } from './watchers/frames';
import { missingEndsOfInterrupt, watchIrqVectors } from './watchers/irqs';
import { watchUnloadedData } from './watchers/loading';
import {
  watchFarJump,
  watchPagingSwitch,
  watchRealModeCalls,
  watchReturnToRealMode,
  watchVectorTable,
} from './watchers/modes';
import { stalls, watchLoopCounts } from './watchers/stalls';
import type { Reach } from './write-search';

/** In order of priority: if two report at the same step, the first wins. */
const WATCHERS = [
  watchFarJump,
  watchA20,
  watchUnloadedData,
  watchCode,
  watchDataBase,
  watchTlb,
  watchDescriptorCaches,
  watchFrames,
  watchIrqVectors,
  watchRealModeCalls,
  watchReturnToRealMode,
  watchVectorTable,
  watchPagingSwitch,
  watchLoopCounts,
];

const REACH: Reach = { memory: 300_000, registers: 8000 };
const MOST_FINDINGS = 5;
/** The crash itself is never pushed out of the first three. */
const MOST_BEFORE_CRASH = 2;
/** A closer look may clear the first few of a kind. */
const LOOKS_PER_KIND = 8;

interface Explained extends Suspicion {
  explanation: Explanation;
}

/** Work that may be put aside wherever it yields. */
type Work<Result> = Generator<void, Result>;

/** One of each kind, up to the one that put the program off its course. */
function* explainAll(suspicions: Suspicion[]): Work<Explained[]> {
  const explained: Explained[] = [];
  for (const suspicion of suspicions) {
    yield;
    const explanation = !explained.some(({ id }) => id === suspicion.id) && suspicion.explain();
    if (explanation) explained.push({ ...suspicion, explanation });
    if (suspicion.derails && explained.some(({ id }) => id === suspicion.id)) break;
  }
  return explained;
}

/** What the watchers notice in the run, and what is wrong with its end. */
function* notice(inquiry: Inquiry, noticed: Suspicion[]): Work<void> {
  const derailed = (): boolean => noticed.some(({ derails }) => derails);
  const watchers = [inquiry.tracer.logbook, ...WATCHERS.map((watch) => watch(inquiry))];
  yield* runWatchers(inquiry, watchers, derailed);
  if (derailed()) return;
  yield* inquiry.replay.approach(inquiry.replay.now);
  noticed.push(...missingEndsOfInterrupt(inquiry));
  yield;
  if (inquiry.crashStep === undefined) noticed.push(...stalls(inquiry));
}

/** Puts the causes of the first symptom before it, as far as there is room, and the rest after. */
function* withCauses(inquiry: Inquiry, found: Explained[], symptoms: Explained[]): Work<Finding[]> {
  const { debugInfo } = inquiry;
  const findings = found.map((each) => findingOf(debugInfo, each, each.explanation));
  const place = found.findIndex((each) => symptoms.includes(each));
  if (place < 0) return findings;
  const isNews = (cause: RootCause): boolean =>
    !findings.some(
      ({ id, step, source }, index) =>
        id === cause.id ||
        (index < place && step === cause.step) ||
        (id === 'runs-no-code' && sameLine(source, cause.source)),
    );
  // The first fault may have been meant, and then the cause lies between it and the next symptom.
  const steps = new Set(found.filter((each) => symptoms.includes(each)).map(({ step }) => step));
  let causes: RootCause[] = [];
  for (const step of steps) {
    const leads = symptoms.flatMap((each) => (each.step === step && each.explanation.leads) || []);
    const more = (yield* findCauses(inquiry, { step, leads })).filter(isNews);
    if (causes.length === 0 || more.some(({ doubtful }) => !doubtful)) causes = more;
    if (causes.some(({ doubtful }) => !doubtful)) break;
  }
  const room = Math.max(MOST_BEFORE_CRASH - place, 0);
  const ahead = causes.filter(({ doubtful }) => !doubtful).slice(0, room);
  const behind = causes.filter((cause) => !ahead.includes(cause));
  const told = (cause: RootCause): Finding => findingOf(debugInfo, cause, cause);
  const ordered = findings.toSpliced(place, 0, ...ahead.map(told));
  return ordered.toSpliced(
    Math.max(place + ahead.length + 1, MOST_BEFORE_CRASH),
    0,
    ...behind.map(told),
  );
}

function* investigate(replay: Replay): Work<Diagnosis> {
  const tracer = new Tracer(replay, REACH);
  const latest = replay.session.exceptions.at(-1);
  if (latest) yield* replay.approach(latest.step);
  yield* replay.approach(replay.now);
  const crash = findCrash(tracer);
  const noticed: Suspicion[] = [];
  const { machine, debugInfo, sourceMap } = replay.session;
  const inquiry: Inquiry = {
    tracer,
    replay,
    machine,
    image: machine.image,
    debugInfo,
    sourceMap,
    crashStep: crash?.step,
    suspect(suspicion) {
      const looks = noticed.filter(({ id }) => id === suspicion.id).length;
      if (suspicion.derails || looks < LOOKS_PER_KIND) noticed.push(suspicion);
    },
  };
  yield* notice(inquiry, noticed);
  const mistakes = yield* explainAll(noticed);
  const derailing = noticed.find(
    ({ id, derails }) => derails && mistakes.some((found) => found.id === id),
  );
  const wentWrong = derailing?.step ?? crash?.step;
  const earlier = wentWrong === undefined ? [] : yield* explainAll(earlierFault(tracer, wentWrong));
  const story = crash && new FaultStory(tracer, crash.step);
  const lineOf = (each: Explained): SourceLine | undefined =>
    findingOf(debugInfo, each, each.explanation).source;
  const isNews = (fault: Explained): boolean =>
    !mistakes.some((each) => each.step === fault.step && sameLine(lineOf(each), lineOf(fault)));
  const faults =
    story && !derailing
      ? (yield* explainAll(crashSuspicions(tracer, crash, story))).filter(isNews)
      : [];
  // The mistakes nearest a crash are its likeliest causes. Then time decides: causes come first.
  const nearest = crash ? mistakes.slice(earlier.length - MOST_BEFORE_CRASH) : mistakes;
  const causes = [...nearest, ...earlier];
  // A handler with work of its own that then returns wrongly was expecting its fault.
  const expected =
    derailing?.id === 'unbalanced-stack' && derailing.step > (earlier[0]?.step ?? 0) + 1;
  if (!expected) causes.sort((a, b) => a.step - b.step);
  const found = [...new Set([...causes, ...faults, ...mistakes])];
  const symptoms = [...earlier, ...faults, ...mistakes.filter(({ id }) => id === derailing?.id)];
  const findings = yield* withCauses(inquiry, found, symptoms);
  const chain = story ? yield* story.chain(crash.step === wentWrong) : [];
  return {
    chain,
    findings: findings.slice(0, MOST_FINDINGS),
  };
}

/** A check of the program's work that failed, such as one of a lab. The session stands at the failure. */
export interface FailedTest {
  /** What the check found, in whole sentences. */
  message: string;
  /** The line that the check itself points at. */
  source?: SourceLine;
  /** Runs the check on a repaired program. It may yield wherever it can pause. */
  passes(program: Program): Generator<unknown, boolean>;
}

export interface DiagnoseOptions {
  /** With false, no repair is tried, so the diagnosis is quick and every finding is `possible`. */
  repairs?: boolean;
  failedTest?: FailedTest;
  /** Is called once the first findings are known, and then after each repair that is tried. */
  onProgress?(progress: DiagnosisProgress): void;
}

/**
 * Does the work of `diagnose` in slices, so that a page does not freeze. Once `isDue` returns true, it
 * puts the session back as it was and yields. Do not resume it after the session has moved or changed.
 */
export function* diagnoseInSlices(
  session: Session,
  isDue: () => boolean,
  options: DiagnoseOptions = {},
): Work<Diagnosis> {
  const { machine, history } = session;
  const work = investigate(new Replay(session));
  let place: MachineSnapshot | undefined;
  for (;;) {
    const piece = history.excursion(() => {
      if (place) machine.restore(place);
      let next = work.next();
      while (!next.done && !isDue()) next = work.next();
      if (!next.done) place = machine.snapshot();
      return next;
    });
    if (piece.done) {
      options.onProgress?.({ ...piece.value, repairsTried: 0, done: 1 });
      return piece.value;
    }
    yield;
  }
}

/** Finds the likely mistakes in the run up to the present step. The session is left as it is. */
export function diagnose(session: Session, options: DiagnoseOptions = {}): Diagnosis {
  const slices = diagnoseInSlices(session, () => false, options);
  for (;;) {
    const { done, value } = slices.next();
    if (done) return value;
  }
}
