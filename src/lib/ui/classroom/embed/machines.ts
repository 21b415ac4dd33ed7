import { lessons } from 'virtual:lessons';
import { fingerprint } from '$lib/exercise/exchange/checksum';
import { InputError } from '$lib/exercise/exchange/input-error';
import { openMachine, viewOf } from '../../lesson/lesson-machines.svelte';
import { DebuggerView } from '../../debugger/debugger-view.svelte';
import type { PanelId } from '../../panels/panel-ids';

export interface EmbeddedMachine {
  title: string;
  view: DebuggerView;
  panels?: PanelId[];
  /** The program is the work of a lab or an assignment. */
  isTask?: boolean;
}

export async function lessonMachine(
  lesson: string,
  id: string | undefined,
): Promise<EmbeddedMachine> {
  if (!Object.hasOwn(lessons, lesson)) throw new InputError(`There is no lesson "${lesson}".`);
  const { machines, metadata } = await lessons[lesson]();
  const machine = machines.find((each) => id === undefined || each.id === id);
  if (!machine) throw new InputError(`"${metadata.title}" has no such machine.`);
  const view = viewOf(machine, `lesson:${lesson}`);
  void openMachine(view, machine);
  return { title: metadata.title, view, panels: machine.panels };
}

export async function linkedMachine(hash: string): Promise<EmbeddedMachine> {
  const [{ readProgramLink }, { buildProject }, { machineOptions }] = await Promise.all([
    import('../../workbench/project/link'),
    import('../../workbench/project/build'),
    import('../../workbench/project/machine-options'),
  ]);
  const shared = readProgramLink(hash);
  if (!shared) throw new InputError('This link holds no program.');
  const { project, moment } = shared;
  const { program, diagnostics } = buildProject(project);
  if (!program) {
    const error = diagnostics.find(({ severity }) => severity === 'error');
    throw new InputError(`This program does not assemble. Line ${error?.line}: ${error?.message}.`);
  }
  const storageKey = `program:${fingerprint(hash)}`;
  const view = new DebuggerView(program, machineOptions(project, program), storageKey);
  if (moment) void view.replay(moment);
  return { title: project.title, view, isTask: project.isTask };
}
