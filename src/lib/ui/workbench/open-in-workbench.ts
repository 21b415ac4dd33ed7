/** Opens a program from another page in the workbench. Import this lazily. */
import { goto } from '$app/navigation';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { sitePath, withIndex } from '../shell/site-path';
import { writeProgramLink, type SharedProgram } from './project/link';
import { projectOf } from './project/machine-options';

export function linkTo(shared: SharedProgram): string {
  return new URL(withIndex(sitePath('/workbench/')) + writeProgramLink(shared), location.href).href;
}

/** A page in another site's frame stays where it is, and the workbench gets a tab of its own. */
export async function openInWorkbench(shared: SharedProgram): Promise<void> {
  if (window.top === window) await goto(linkTo(shared));
  else window.open(linkTo(shared), '_blank', 'noopener');
}

export function openMachineInWorkbench(
  { session, options, codePage, watches }: DebuggerView,
  isTask: boolean,
): Promise<void> {
  const project = projectOf(session.program, { ...options, codePage });
  return openInWorkbench({
    project: { ...project, breakpoints: session.breakpoints, watches, ...(isTask && { isTask }) },
    moment: session.moment,
  });
}
