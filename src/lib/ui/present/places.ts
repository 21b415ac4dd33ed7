/** The places that a lesson's prose runs to. Each link adds its own, and a presentation lists them. */
import type { Goal } from '../../debugger/goals';
import type { DebuggerView } from '../debugger/debugger-view.svelte';

export interface ProsePlace {
  view: DebuggerView;
  goal: Goal;
  visit: number;
  /** Whether the instruction there is run too. */
  after: boolean;
  /** The link in the prose. */
  element: Element;
}

export const prosePlaces = new Set<ProsePlace>();
