/** Problems of a file as a whole, which take the place of the errors on its lines. */
import { codeLines, type Detection } from './detect';
import type { Diagnostics, LineOrigin, SourceProblem } from './diagnostics';
import { foreignProblem } from './foreign-syntax';
import type { SourceFile, Sources } from './sources';

const ESCAPE = '\x1b';

export function isBlank({ text }: SourceFile): boolean {
  return text.split('\n').every((line) => /^\s*(;|$)/.test(line));
}

/** Finds a terminal's colour code. One in a string is ignored: many programs print ANSI sequences. */
function colourCode(
  sources: Sources,
  { list }: Diagnostics,
): [SourceProblem, LineOrigin] | undefined {
  for (const [file, { text }] of sources.opened) {
    if (!text.includes(`${ESCAPE}[`)) continue;
    const lines = text.split('\n');
    for (const { line } of list.filter((each) => each.file === file && each.severity === 'error')) {
      const code = lines[line - 1]?.replace(/"[^"]*"|'[^']*'|;.*/g, (part) =>
        ' '.repeat(part.length),
      );
      const column = (code ?? '').indexOf(`${ESCAPE}[`) + 1;
      if (column === 0) continue;
      const message = "this file has a terminal's colour codes in it, such as ESC[0m";
      const fix =
        'It was saved from coloured output. Use the file itself, or copy its text without colours.';
      return [
        { message, fix, place: { column, length: 2 } },
        { file, line },
      ];
    }
  }
  return undefined;
}

export function reportWholeFile(
  main: SourceFile,
  sources: Sources,
  { foreign }: Detection,
  diagnostics: Diagnostics,
): void {
  const instead = (problem: SourceProblem, origin: LineOrigin): void => {
    diagnostics.clear();
    diagnostics.report(problem, origin);
  };
  if (isBlank(main)) {
    const message = main.text.trim() ? 'this file has only comments' : 'this file is empty';
    const fix = 'Write a program in it, or check that it was saved.';
    return instead({ message, fix }, { file: main.name, line: 1 });
  }
  if (diagnostics.errorCount === 0) return;
  const coloured = colourCode(sources, diagnostics);
  if (coloured) return instead(...coloured);
  if (!foreign) return;
  const code = codeLines(main.text).map((line) => line.code);
  const problem = foreignProblem(foreign.syntax, code);
  if (problem) instead(problem, { file: main.name, line: foreign.line });
}
