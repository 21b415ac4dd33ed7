/** Finds the likely mistakes in a run, and tests them by repairing them. docs/diagnosis.md has the method. */
import type { Program, SourceLine } from '../assembler/program';
import { Reassembler } from '../assembler/reassemble';
import type { Session } from '../debugger/session';
import type { MachineSnapshot } from '../pc/machine';
import { findingOf } from './findings';
import { Case } from './repairs/proposal';
import { proposalsFor, type RankedLine, RepairSearch } from './repairs/search';
import { Trials } from './repairs/trial';
import type { Diagnosis, DiagnosisProgress, Finding } from './report';
import { Replay, type Work } from './slice/replay';
import { lineSeeds } from './slice/slice';
import { Listing } from './suspects/listing';
import { findSuspects } from './suspects/suspects';
import { chainOf } from './symptoms/faults';
import { findSymptoms } from './symptoms/find-symptoms';
import { possibleHang } from './symptoms/stalls';
import type { Symptom } from './symptoms/symptom';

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

const MOST_FINDINGS = 5;

/** The first finding explains the likeliest line. The other symptoms follow, each with its nearest line. */
function findingsOf(
  { inquiry, symptoms, suspects }: Case,
  ranking: RankedLine[],
  hasTried: boolean,
): Finding[] {
  const suspect = ranking.length > 0 ? suspects.get(ranking[0].line) : undefined;
  const fault = symptoms.find(({ check, step }) => check && step === inquiry.crashStep);
  const first =
    suspect?.link?.symptom ?? symptoms.find(({ derails }) => derails) ?? fault ?? symptoms[0];
  const others = symptoms
    .filter((symptom) => symptom !== first)
    .map((symptom) => {
      const own = ranking
        .filter(({ line }) => suspects.get(line)?.link?.symptom === symptom)
        .map((line) => ({ ...line, confirmed: undefined }));
      return findingOf(inquiry, symptom, {
        ranking: own,
        suspect: own[0] && suspects.get(own[0].line),
        hasTried: false,
      });
    });
  const consequence = first.check ? undefined : fault;
  return [findingOf(inquiry, first, { ranking, suspect, hasTried }, consequence), ...others].slice(
    0,
    MOST_FINDINGS,
  );
}

function* investigate(
  replay: Replay,
  { repairs = true, failedTest, onProgress }: DiagnoseOptions,
): Work<Diagnosis> {
  const { session, now } = replay;
  const { inquiry, crash, symptoms } = yield* findSymptoms(replay);
  const derailing = symptoms.find(({ derails }) => derails);
  const chain = crash ? yield* chainOf(inquiry, crash.step, !derailing) : [];
  const last = Math.max(now - 1, 0);
  if (failedTest && !crash) {
    const why = 'The program does not do what the check asks for.';
    symptoms.push({
      id: 'failed-check',
      step: last,
      happened: failedTest.message,
      why,
      seeds: lineSeeds(failedTest.source, 2),
    });
  }
  const hang = symptoms.length === 0 && (yield* possibleHang(inquiry));
  if (hang) symptoms.push({ id: 'endless-wait', step: last, ...hang } satisfies Symptom);
  if (symptoms.length === 0) return { chain, findings: [] };

  const wentWrong = derailing?.step ?? crash?.step ?? symptoms[0].step;
  const end = derailing?.step ?? crash?.step ?? last;
  const isAssembled =
    session.program.spans.length > 0 && session.program.spans === session.debugInfo.spans;
  const reassembler = isAssembled ? new Reassembler(session.program) : undefined;
  yield;
  const listing = new Listing(session.debugInfo);
  const suspects = yield* findSuspects(
    inquiry,
    symptoms,
    [wentWrong, end],
    listing,
    (span) => reassembler?.definitionLines(span) ?? [],
  );
  const context = new Case(inquiry, symptoms, listing, suspects);
  const candidates = yield* proposalsFor(context, isAssembled);
  const search = new RepairSearch(
    context,
    candidates,
    new Trials(replay, wentWrong, end, crash?.step),
    failedTest?.passes,
  );
  const findings = findingsOf(context, search.ranking(), false);
  // A run that was edited by hand cannot be had again from a repaired source.
  if (!repairs || !reassembler?.isFaithful || (session.edits.length > 0 && !failedTest))
    return { chain, findings };

  const report = (done: number): void =>
    onProgress?.({ chain, findings, repairsTried: search.tried, done });
  report(0);
  yield* search.run(reassembler, report);
  return { chain, findings: findingsOf(context, search.ranking(), true) };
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
  const work = investigate(new Replay(session), options);
  let place: MachineSnapshot | undefined;
  for (;;) {
    const piece = history.excursion(() => {
      if (place) machine.restore(place);
      let next = work.next();
      while (!next.done && !isDue()) next = work.next();
      if (!next.done) place = machine.snapshot();
      return next;
    });
    if (piece.done) return piece.value;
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
