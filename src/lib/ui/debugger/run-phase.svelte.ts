import type { DebuggerView } from './debugger-view.svelte';

const LONG_RUN_MS = 300;
const SPACE = 0x20;

/**
 * Decides when the PC's screen takes the figure's place: during a long run and after the end, when
 * there is no instruction to draw. Create it while a component is set up.
 */
export class RunPhase {
  longRun = $state(false);
  /** A program that waited for a key keeps its screen, and with it the focus, as it runs on. */
  #typedAt = $state(false);

  constructor(private readonly view: () => DebuggerView) {
    const waiting = $derived(view().live.end === 'waiting-for-key');
    $effect(() => {
      if (!view().running) return void (this.longRun = this.#typedAt = waiting);
      const timer = setTimeout(() => (this.longRun = true), LONG_RUN_MS);
      return () => clearTimeout(timer);
    });
  }

  get wantsScreen(): boolean {
    const { live, scenes, pinned } = this.view();
    if (this.#typedAt || live.end === 'waiting-for-key') return true;
    // After an exit, a figure of the machine's state would show only what DOS has left.
    const hasFigure = scenes.length > 0 && (live.end !== 'exit' || pinned !== undefined);
    const idle = this.longRun || (live.end !== undefined && !hasFigure);
    return idle && live.machine.screenCells().some((byte, at) => at % 2 === 0 && byte > SPACE);
  }
}
