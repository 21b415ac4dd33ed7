/** Explains the errors on single lines that are in another assembler's syntax. */
import type { Attempt } from './attempt';
import { codeOf } from './detect';
import { reexplain } from './diagnostics';
import {
  FOREIGN_CONSTRUCTS,
  FOREIGN_ASSEMBLERS,
  foreignProblem,
  type ForeignSyntax,
} from './foreign-syntax';

export function explainForeignLines({ dialect, diagnostics, sources }: Attempt): void {
  const linesOf = new Map([...sources.opened].map(([name, { text }]) => [name, text.split('\n')]));
  // Advice for NASM is of no use in a TASM program. A program for emu8086 may be read as either.
  const syntaxes = (Object.keys(FOREIGN_ASSEMBLERS) as ForeignSyntax[]).filter(
    (syntax) => dialect === 'nasm' || FOREIGN_ASSEMBLERS[syntax].nearest === dialect,
  );
  for (const error of diagnostics.list.filter(({ severity }) => severity === 'error')) {
    const { file, line } = error.macroChain.at(-1) ?? error;
    // `codeOf` empties strings. The name of an included file is a hint too, so its opening quote goes.
    const text = linesOf.get(file)?.[line - 1] ?? '';
    const code = codeOf(text.replace(/^(\s*include\s+)["']/i, '$1'));
    const syntax = syntaxes.find((each) =>
      FOREIGN_CONSTRUCTS[each].some(({ pattern, isShared }) => !isShared && pattern.test(code)),
    );
    const problem = syntax && foreignProblem(syntax, [code]);
    if (problem) reexplain(error, problem);
  }
}
