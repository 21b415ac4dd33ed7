/** The text only suggests a dialect. When a program fails in that one, the other is tried too. */
import type { Attempt } from './attempt';
import type { Detection } from './detect';
import type { Dialect } from './program';

/** The first line of the main file that has a problem, or 0 if it is in another file. */
function firstProblem({ diagnostics }: Attempt, main: string): number {
  return Math.min(...diagnostics.list.map(({ file, line }) => (file === main ? line : 0)));
}

export function attemptLikeliest(
  main: string,
  { dialect, scores }: Detection,
  attemptAs: (dialect: Dialect) => Attempt,
): Attempt {
  const first = attemptAs(dialect);
  const other = dialect === 'nasm' ? 'tasm' : 'nasm';
  const hasHints = scores[other] > 0;
  // A NASM program needs no directive, but a TASM program does. So TASM is tried only with a hint
  // of it.
  if (first.output || first.wentPastLimit || (other === 'tasm' && !hasHints)) return first;
  const second = attemptAs(other);
  // NASM takes any lone word as a label and only warns, even for .CODE and END.
  if (second.output) return hasHints || second.diagnostics.list.length === 0 ? second : first;
  const fitsBetter =
    second.diagnostics.errorCount <= first.diagnostics.errorCount &&
    firstProblem(second, main) > firstProblem(first, main);
  return fitsBetter ? second : first;
}
