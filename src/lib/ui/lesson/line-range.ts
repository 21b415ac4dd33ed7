import { findSymbol, spanAt, type Program, type SourceLine } from '../../assembler/program';

export interface LineRange extends SourceLine {
  last: number;
}

/** The line that a name stands for: for a label alone on its line, the code or data after it. */
function lineOf(program: Program, name: string): SourceLine | undefined {
  const symbol = findSymbol(program, name);
  if (symbol?.offset === undefined) return symbol;
  const span = spanAt(program, symbol.offset);
  const follows = span && span.file === symbol.file && span.line >= symbol.line;
  return follows ? span : symbol;
}

/** The lines of `label`, or of `first..next`, which stops short of `next`. */
export function lineRange(program: Program, target: string): LineRange | undefined {
  const [from, to] = target.split('..');
  const first = lineOf(program, from);
  if (!first) return undefined;
  const { file, line } = first;
  if (to === undefined) return { file, line, last: line };
  const next = findSymbol(program, to);
  if (next?.file !== file || next.line <= line) return undefined;
  const lines = program.files[file].split('\n');
  let last = next.line - 1;
  while (last > line && /^\s*(;|$)/.test(lines[last - 1])) last--;
  return { file, line, last };
}
