/** Runs the diagnosis for a page. It brings in the diagnosis and the assembler, so import it lazily. */
import { diagnoseInSlices, type FailedTest } from '../../diagnosis/diagnose';
import type { Diagnosis, DiagnosisProgress } from '../../diagnosis/report';
import type { Session } from '../../debugger/session';
import { SLICE_MS, type SlicedJob } from '../debugger/job-scheduler';

/** The listeners are called between slices, when the session is back in its place. */
export interface DiagnosisListener {
  /** The job ends as soon as this gives false. */
  isWanted(): boolean;
  onProgress(progress: DiagnosisProgress): void;
  onDone(diagnosis: Diagnosis): void;
}

export function* diagnosisJob(
  session: Session,
  failedTest: FailedTest | undefined,
  listener: DiagnosisListener,
): SlicedJob {
  let deadline = 0;
  const news: DiagnosisProgress[] = [];
  const slices = diagnoseInSlices(session, () => performance.now() >= deadline, {
    failedTest,
    onProgress: (progress) => void news.push(progress),
  });
  try {
    while (listener.isWanted()) {
      deadline = performance.now() + SLICE_MS;
      const slice = slices.next();
      if (slice.done) return listener.onDone(slice.value);
      const latest = news.splice(0).at(-1);
      if (latest) listener.onProgress(latest);
      yield 'more';
    }
  } catch (error) {
    // The job has to end, or the page would show its progress for ever.
    reportError(error);
  }
}
