import { Session } from '../../../src/lib/debugger/session';
import { buildProject } from '../../../src/lib/ui/workbench/project/build';
import { machineOptions } from '../../../src/lib/ui/workbench/project/machine-options';
import type { Project } from '../../../src/lib/ui/workbench/project/project';

export const utf8 = (text: string) => new TextEncoder().encode(text);

/** The first file is the main one. */
export function projectWith(files: Record<string, string | Uint8Array>, rest = {}): Project {
  const list = Object.entries(files).map(([name, content]) => ({ name, content }));
  return { title: 'test', files: list, main: list[0].name, breakpoints: [], ...rest };
}

export function sessionOf(project: Project) {
  const { program, diagnostics } = buildProject(project);
  if (!program) throw new Error(diagnostics[0].message);
  return new Session(program, machineOptions(project, program));
}

export function finish(session: Session) {
  session.run(1_000_000, { kind: 'end' });
  const rows = session.machine.screen().map((row) => row.trimEnd());
  return { end: session.end, screen: rows.join('\n').trimEnd() };
}
