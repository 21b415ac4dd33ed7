import { getContext, setContext } from 'svelte';
import type { DebuggerView } from './debugger-view.svelte';

const KEY = Symbol('machine');

/** Finds a page's machine by its id. With no id, it gives the one that the text is about. */
type MachineFinder = (id?: string) => DebuggerView;

export function provideMachines(find: MachineFinder): void {
  setContext(KEY, find);
}

/** Call while a component is set up. */
export function useMachine(id?: string): DebuggerView {
  const find = getContext<MachineFinder | undefined>(KEY);
  if (!find) throw new Error('This component needs a machine on its page.');
  return find(id);
}
