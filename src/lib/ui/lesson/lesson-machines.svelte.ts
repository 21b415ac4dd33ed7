import { getContext, setContext } from 'svelte';
import { provideMachines } from '../machine/context';
import { MachineView } from '../machine/machine-view.svelte';
import type { LessonMachine } from './lesson-module';

const KEY = Symbol('lesson');

/** The machines of one page, and which of them stands beside the text. */
export class LessonMachines {
  activeId: string | undefined;
  readonly #views: Record<string, MachineView>;

  /** Call while the page's component is set up. */
  constructor(readonly machines: LessonMachine[]) {
    this.#views = Object.fromEntries(
      machines.map(({ id, program, options }) => [id, new MachineView(program, options)]),
    );
    this.activeId = $state(machines.at(0)?.id);
    setContext(KEY, this);
    provideMachines((id) => this.view(id ?? machines[0].id));
  }

  get active(): LessonMachine | undefined {
    return this.machines.find(({ id }) => id === this.activeId);
  }

  view(id: string): MachineView {
    return this.#views[id];
  }

  /** Takes each machine to its starting label. Returns the function that stops them all. */
  start(): () => void {
    const views = Object.values(this.#views);
    for (const view of views) void view.reset();
    return () => views.forEach((view) => view.pause());
  }
}

export function useLessonMachines(): LessonMachines {
  return getContext(KEY);
}
