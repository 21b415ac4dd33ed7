import type { Program } from '$lib/assembler/program';
import { replayEdits, type LoggedEdit } from '$lib/exercise/replay';
import type { DebuggerView } from '$lib/ui/debugger/debugger-view.svelte';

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
  const { currentLine } = view.session;
  view.reveal(currentLine?.file === program.mainFile ? `line:${currentLine.line}` : '');
}
