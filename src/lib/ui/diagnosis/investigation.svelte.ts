import { untrack } from 'svelte';
import { counted } from '../../base/plural';
import { lineKey } from '../debugger/highlight';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { type SlicedJob, JobScheduler, SLICE_MS } from '../debugger/job-scheduler';

/** Diagnoses a run when it ends, and opens and closes the report. Create it while a component is set up. */
export class Investigation {
  open = $state(false);
  readonly #scheduler = new JobScheduler(() => {});

  constructor(private readonly view: () => DebuggerView) {
    const endedAt = $derived.by(() => {
      const { running, live, stuck } = view();
      const ended = stuck || (live.end && live.end !== 'waiting-for-key');
      return !running && ended ? live.position : undefined;
    });
    $effect(() => {
      void view().trace;
      if (endedAt === undefined) this.open = false;
      else untrack(() => void this.#atEnd());
    });
    $effect(() => () => this.#scheduler.stop());
  }

  /** The words for the button that opens the report, if there is anything to report. */
  get summary(): string | undefined {
    const { chain = [], findings = [] } = this.view().diagnosis ?? {};
    if (chain.length > 0) return 'Crash report';
    if (findings.length === 0) return undefined;
    return counted(findings.length, 'likely mistake', 'likely mistakes');
  }

  async show(): Promise<void> {
    this.view().pause();
    if (await this.#diagnose()) this.#bringForward();
  }

  toggle(): void {
    if (this.open) this.open = false;
    else this.#bringForward();
  }

  #bringForward(): void {
    const view = this.view();
    this.open = true;
    view.reveal('machine');
    // The source scrolls to the likeliest line, but on a phone the report keeps the only card.
    const source = view.diagnosis?.findings.at(0)?.source;
    if (source) view.revealed = { key: lineKey(view.session.debugInfo, source) };
  }

  async #atEnd(): Promise<void> {
    const view = this.view();
    const crashed = view.session.end === 'shutdown' || view.stuck;
    const stillThere = await this.#diagnose();
    if (stillThere && (crashed || view.diagnosis?.chain.length)) this.#bringForward();
  }

  /** Resolves to false if the machine moved, or another diagnosis began, before this one was done. */
  async #diagnose(): Promise<boolean> {
    const view = this.view();
    const { trace, session } = view;
    const { diagnoseInSlices } = await import('../../diagnosis/diagnose');
    let done = false;
    function* job(): SlicedJob {
      let deadline = 0;
      const slices = diagnoseInSlices(session, () => performance.now() >= deadline);
      while (view.trace === trace && !view.running) {
        deadline = performance.now() + SLICE_MS;
        const slice = slices.next();
        if (slice.done) {
          view.diagnosis = slice.value;
          done = true;
          return;
        }
        yield 'more';
      }
    }
    await this.#scheduler.start(job());
    return done;
  }
}
