/** Finds the likely mistakes in a run, and tests them by repairing them. docs/diagnosis.md has the method. */
import type { Program, SourceLine } from '../assembler/program';
import type { Session } from '../debugger/session';
import type { MachineSnapshot } from '../pc/machine';
import { findingsOf } from './findings';
import { RepairSearch } from './repairs/search';
import type { Diagnosis, DiagnosisProgress } from './report';
import { Replay, type Work } from './slice/replay';
import { lineSeeds } from './slice/slice';
import { chainOf } from './symptoms/faults';
import { findSymptoms } from './symptoms/find-symptoms';
import { findHang } from './symptoms/stalls';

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
  /** Is called before each repair that is tried, with the findings as they were before the first. */
  onProgress?(progress: DiagnosisProgress): void;
}

function* investigate(
  replay: Replay,
  { repairs = true, failedTest, onProgress }: DiagnoseOptions,
): Work<Diagnosis> {
  const examination = yield* findSymptoms(replay, function* (inquiry, found) {
    const step = Math.max(replay.now - 1, 0);
    if (!failedTest) return found.length === 0 ? yield* findHang(inquiry) : undefined;
    const why = 'The program does not do what the check asks for.';
    const seeds = lineSeeds(failedTest.source, 2);
    return { id: 'failed-check', step, happened: failedTest.message, why, seeds };
  });
  const { inquiry, crash, symptoms } = examination;
  const chain = crash
    ? yield* chainOf(inquiry, crash.step, !symptoms.some(({ derails }) => derails))
    : [];
  if (symptoms.length === 0) return { chain, findings: [] };
  const search = yield* RepairSearch.open(examination, failedTest?.passes);
  const findings = findingsOf(search);
  if (repairs)
    yield* search.run((done) =>
      onProgress?.({ chain, findings, repairsTried: search.tried, done }),
    );
  return { chain, findings: search.tried > 0 ? findingsOf(search) : findings };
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
