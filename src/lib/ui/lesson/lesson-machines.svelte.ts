import { getContext, setContext } from 'svelte';
import { provideMachines } from '../debugger/context';
import { DebuggerView } from '../debugger/debugger-view.svelte';
import type { LessonMachine } from './lesson-module';

const KEY = Symbol('lesson');
/** A start that takes longer than this is shown as it runs. */
const LONGEST_START_MS = 1500;

export function viewOf({ id, program, options }: LessonMachine, storageKey?: string): DebuggerView {
  return new DebuggerView(program, options, storageKey && `${storageKey}:${id}`);
}

/** Takes a machine to its opening, with the figure complete, or else to its starting label. */
export async function openMachine(view: DebuggerView, { opening }: LessonMachine): Promise<void> {
  if (!opening) return void (await view.reset());
  const isThere = await view.replay({ step: opening.step, inputs: [] });
  // The student's own version of the program may have been loaded in the meantime.
  if (!isThere || view.session.program !== view.original) return;
  view.show(opening.scene, Infinity);
  view.caption = opening.caption;
}

/** The machines of one page, and which of them is shown beside the text. */
export class LessonMachines {
  /** Whether the machines have run to where they open. Nothing is drawn before that. */
  started = $state(false);
  readonly #views: Record<string, DebuggerView>;
  #activeId = $state<string>();
  /** The reader's last selection. It has no scroll position until the frame after it. */
  #selection: { scrollY?: number } | undefined;

  /** Call while the page's component is set up. With no `storageKey`, edits are not stored. */
  constructor(
    readonly machines: LessonMachine[],
    storageKey?: string,
  ) {
    this.#views = Object.fromEntries(
      machines.map((machine) => [machine.id, viewOf(machine, storageKey)]),
    );
    this.#activeId = machines.at(0)?.id;
    setContext(KEY, this);
    provideMachines((id) => this.view(id ?? machines[0].id));
  }

  get active(): LessonMachine | undefined {
    return this.machines.find(({ id }) => id === this.#activeId);
  }

  view(id: string): DebuggerView {
    return this.#views[id];
  }

  /** Shows a machine because the reader has chosen it, or has acted on its text. */
  select(id: string): void {
    this.#activeId = id;
    const selection: { scrollY?: number } = (this.#selection = {});
    // The action itself may scroll, as a move of the focus does.
    requestAnimationFrame(() => (selection.scrollY = scrollY));
  }

  /**
   * Shows the machine whose text has been scrolled to. The browser reports that late, so a report
   * overrides a selection only if the page has scrolled since the selection.
   */
  followScroll(id: string): void {
    if (this.#selection && (this.#selection.scrollY ?? scrollY) === scrollY) return;
    this.#selection = undefined;
    this.#activeId = id;
  }

  /** Takes each machine to where it opens. Returns the function that stops them all. */
  start(): () => void {
    const views = Object.values(this.#views);
    const show = (): void => void (this.started = true);
    const starts = this.machines.map((machine) => openMachine(this.view(machine.id), machine));
    const stops = this.machines.flatMap(({ id }) => [
      this.view(id).edits.connect(),
      this.view(id).whenRevealed(() => this.select(id)),
    ]);
    const timer = setTimeout(show, LONGEST_START_MS);
    void Promise.all(starts).then(show);
    return () => {
      clearTimeout(timer);
      for (const stop of stops) stop();
      for (const view of views) view.pause();
    };
  }
}

export function useLessonMachines(): LessonMachines {
  return getContext(KEY);
}
