import { tick, untrack } from 'svelte';
import { counted } from '../../base/plural';
import type { FailedTest } from '../../diagnosis/diagnose';
import type { Diagnosis } from '../../diagnosis/report';
import type { FailedLabTest } from '../../exercise/lab/failed-test';
import { lineKey } from '../debugger/highlight';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { JobScheduler } from '../debugger/job-scheduler';

/** After this long, a run may be a hang, and the page offers to look for mistakes. */
const LONG_RUN_MS = 2000;

/** A diagnosis with what is needed to make it again. */
export interface RunDiagnosis extends Diagnosis {
  step: number;
  failedTest?: FailedLabTest;
  /** It is false until every repair has been tried. */
  complete: boolean;
}

/** Diagnoses a run when it ends, and opens and closes the report. Create it while a component is set up. */
export class Investigation {
  open = $state(false);
  /** How much of the search is done, from 0 to 1. It is undefined when there is no search. */
  progress = $state<number>();
  /** The result for a screen reader. It is set once, when the search ends. */
  announcement = $state('');
  #ranLong = $state(false);
  #searches = 0;
  readonly #scheduler = new JobScheduler(() => {});

  constructor(private readonly view: () => DebuggerView) {
    const endedAt = $derived.by(() => {
      const { running, live, stuck } = view();
      const ended = stuck || (live.end && live.end !== 'waiting-for-key');
      return !running && ended ? live.position : undefined;
    });
    $effect(() => {
      void [view().trace, view().running];
      if (endedAt === undefined) this.open = false;
      else untrack(() => this.#atEnd());
    });
    $effect(() => {
      if (!view().running) return;
      this.#ranLong = false;
      const timer = setTimeout(() => (this.#ranLong = true), LONG_RUN_MS);
      return () => clearTimeout(timer);
    });
    $effect(() => () => {
      this.#searches++;
      this.#scheduler.stop();
    });
  }

  /** The words for the button that opens the report, if there is anything to report. */
  get summary(): string | undefined {
    const { diagnosis, running } = this.view();
    if (!diagnosis || running) return undefined;
    const { chain, findings } = diagnosis;
    if (chain.length > 0) return 'Crash report';
    if (findings.length === 0) return undefined;
    return counted(findings.length, 'likely mistake', 'likely mistakes');
  }

  /** Whether the run has no end to diagnose, but may hang, or may wait in a handler for a key. */
  get mayBeStuck(): boolean {
    const { live } = this.view();
    if (live.end === 'waiting-for-key') return live.exceptions.length > 0;
    return this.#ranLong && !live.end && live.position > 0;
  }

  /** Diagnoses the run up to the present step, and opens the report whatever is found. */
  async show(failedTest?: FailedTest): Promise<void> {
    this.view().pause();
    await this.#diagnose(true, failedTest);
  }

  /** Goes back to the step of a diagnosis that was cut short, and makes it again. */
  async resume({ step, failedTest }: RunDiagnosis): Promise<void> {
    const view = this.view();
    if (view.session.position !== step) view.seek(step);
    // The move may start a diagnosis of its own, which this one has to follow.
    await tick();
    await this.show(failedTest);
  }

  toggle(): void {
    if (this.open) this.open = false;
    else this.#bringForward();
  }

  #bringForward(): void {
    this.open = true;
    this.view().reveal('machine');
    this.#showLine();
  }

  /** The source scrolls to the likeliest line, but on a phone the report keeps the only card. */
  #showLine(): void {
    const view = this.view();
    const source = view.diagnosis?.findings.at(0)?.source;
    if (source) view.revealed = { key: lineKey(view.session.debugInfo, source) };
  }

  get #hasCrashed(): boolean {
    const { session, stuck, diagnosis } = this.view();
    return session.end === 'shutdown' || stuck || !!diagnosis?.chain.length;
  }

  #atEnd(): void {
    const { diagnosis, session } = this.view();
    const known = diagnosis?.step === session.position ? diagnosis : undefined;
    if (!known?.complete) void this.#diagnose(false, known?.failedTest);
    else if (this.#hasCrashed) this.#bringForward();
  }

  /** It gives up if the machine moves, or another diagnosis begins. */
  async #diagnose(wasAsked: boolean, failedTest?: FailedTest): Promise<void> {
    const view = this.view();
    const { trace, session } = view;
    const step = session.position;
    const search = ++this.#searches;
    const isWanted = (): boolean =>
      search === this.#searches && view === this.view() && view.trace === trace && !view.running;
    const publish = ({ chain, findings }: Diagnosis, complete: boolean): void => {
      const isFirst = !view.diagnosis;
      view.diagnosis = { chain, findings, step, failedTest, complete };
      if (isFirst && !wasAsked && this.#hasCrashed) this.#bringForward();
      else if (this.open) this.#showLine();
    };
    view.diagnosis = undefined;
    this.progress = 0;
    this.announcement = '';
    try {
      // A pause closes the report, so the report opens only after that has taken effect.
      await tick();
      if (wasAsked) this.#bringForward();
      const { diagnosisJob } = await import('./diagnosis-job');
      if (!isWanted()) return;
      const job = diagnosisJob(session, failedTest, {
        isWanted,
        onProgress: (progress) => {
          // The first findings stay as they are during the search, so that they can be read.
          if (!view.diagnosis) publish(progress, false);
          this.progress = progress.done;
        },
        onDone: (diagnosis) => {
          publish(diagnosis, true);
          const first = diagnosis.findings.at(0);
          if (first) this.announcement = `${first.happened} ${first.advice}`.replaceAll('`', '');
          else if (wasAsked) this.announcement = 'No mistake was found.';
        },
      });
      await this.#scheduler.start(job);
    } finally {
      if (search === this.#searches) this.progress = undefined;
    }
  }
}
