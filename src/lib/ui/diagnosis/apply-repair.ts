import type { Program } from '../../assembler/program';
import type { Repair } from '../../diagnosis/report';
import type { ProgramEditor } from './program-editor';
import { repairedText } from './repair-diff';

/** Makes a repair that was found for `program`. Resolves to the reason if it cannot be made. */
export async function applyRepair(
  editor: ProgramEditor,
  { files }: Pick<Program, 'files'>,
  repair: Repair,
): Promise<string | undefined> {
  const { file, line } = repair;
  const before = editor.textOf(file);
  if (before === undefined) return `${file} is not one of your files, so it cannot be changed.`;
  const changed = Object.keys(files).find(
    (name) => (editor.textOf(name) ?? files[name]) !== files[name],
  );
  if (changed !== undefined)
    return `The repair was not applied, because ${changed} has changed since this run. Run the program again to get a new report.`;
  const after = repairedText(before, repair);
  editor.appliedRepair = { file, line, before, after };
  if (await editor.replaceAndRun(file, after)) return undefined;
  return 'The repaired program could not be loaded.';
}
