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

/** The machines of one page, and which of them stands beside the text. */
export class LessonMachines {
  activeId: string | undefined;
  /** Until then nothing is drawn, since a machine's way to its starting label is of no interest. */
  started = $state(false);
  readonly #views: Record<string, DebuggerView>;

  /** Call while the page's component is set up. With no `storageKey`, edits are not stored. */
  constructor(
    readonly machines: LessonMachine[],
    storageKey?: string,
  ) {
    this.#views = Object.fromEntries(
      machines.map((machine) => [machine.id, viewOf(machine, storageKey)]),
    );
    this.activeId = $state(machines.at(0)?.id);
    setContext(KEY, this);
    provideMachines((id) => this.view(id ?? machines[0].id));
  }

  get active(): LessonMachine | undefined {
    return this.machines.find(({ id }) => id === this.activeId);
  }

  view(id: string): DebuggerView {
    return this.#views[id];
  }

  /** Takes each machine to its starting label. Returns the function that stops them all. */
  start(): () => void {
    const views = Object.values(this.#views);
    const show = (): void => void (this.started = true);
    const starts = views.filter(({ options }) => options.start).map((view) => view.reset());
    const stops = views.map(({ edits }) => edits.connect());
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
