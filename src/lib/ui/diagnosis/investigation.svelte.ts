import { untrack } from 'svelte';
import { lineKey } from '../machine/highlight';
import type { MachineView } from '../machine/machine-view.svelte';

/** A run that ends quietly is searched for mistakes unasked only if that is quick. */
const MOST_STEPS_UNASKED = 200_000;

/** When a machine's run is diagnosed, and whether the report is shown. Make it as a component is set up. */
export class Investigation {
  open = $state(false);

  constructor(private readonly view: () => MachineView) {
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
  }

  /** The words for the button that opens the report, if there is anything to report. */
  get summary(): string | undefined {
    const { chain = [], findings = [] } = this.view().diagnosis ?? {};
    if (chain.length > 0) return 'Crash report';
    if (findings.length === 0) return undefined;
    return `${findings.length} likely mistake${findings.length > 1 ? 's' : ''}`;
  }

  async show(): Promise<void> {
    this.view().pause();
    await this.#diagnose();
    this.#bringForward();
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
    if (source) view.revealed = { key: lineKey(view.session.program, source) };
  }

  async #atEnd(): Promise<void> {
    const view = this.view();
    const { end, position } = view.session;
    const crashed = end === 'shutdown' || view.stuck;
    if (!crashed && position > MOST_STEPS_UNASKED) return;
    await this.#diagnose();
    const stillThere = view.session.position === position;
    if (stillThere && (crashed || view.diagnosis?.chain.length)) this.#bringForward();
  }

  async #diagnose(): Promise<void> {
    const view = this.view();
    const { trace } = view;
    const { diagnose } = await import('../../debugger/diagnosis/diagnose');
    if (view.trace === trace && !view.running) view.diagnosis = diagnose(view.session);
  }
}
