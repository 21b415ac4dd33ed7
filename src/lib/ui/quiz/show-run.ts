import type { Program } from '$lib/assembler/program';
import { replayEdits, type LoggedEdit } from '$lib/exercise/replay';
import type { DebuggerView } from '$lib/ui/debugger/debugger-view.svelte';
import { lineKey } from '$lib/ui/debugger/highlight';

/** Puts a run that was judged elsewhere into the machine on the page, at one of its steps. */
export async function showRun(
  view: DebuggerView,
  program: Program,
  edits: readonly LoggedEdit[],
  step: number,
): Promise<void> {
  await view.load(program);
  replayEdits(view.session, edits);
  view.seek(step);
  const { currentLine, debugInfo } = view.session;
  view.reveal(
    currentLine && debugInfo.isUserCode(currentLine) ? lineKey(debugInfo, currentLine) : '',
  );
}
