import type { DebuggerView } from '../debugger/debugger-view.svelte';

/**
 * Puts the program in a lenient or a strict machine, and takes that to a step of the present run,
 * with the keys and edits that led there. Resolves to whether it got there.
 */
export function switchLeniency(
  view: DebuggerView,
  lenient: boolean,
  step: number,
): Promise<boolean> {
  const { program, history } = view.session;
  const inputs = history.inputs.filter((input) => input.step <= step);
  void view.load(program, lenient);
  // A lesson's machine has begun to run to its starting label.
  view.seek(0);
  return view.replay({ step, inputs });
}
