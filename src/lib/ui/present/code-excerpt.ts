import { linesOfFile } from '../../debugger/debug-info';
import type { Session } from '../../debugger/session';
import { syntaxTokens, type SyntaxToken } from '../editor/syntax';
import { disassemblyTable } from '../panels/code-tables';

export interface ExcerptLine {
  /** A line number, or the address of an instruction that has no source. */
  place: string;
  tokens: readonly SyntaxToken[];
  isCurrent: boolean;
}

/** The instruction about to run, between its nearest lines that are not blank. */
export function codeExcerpt(session: Session, neighbours: number): ExcerptLine[] {
  const { currentLine, debugInfo } = session;
  const lines = currentLine ? linesOfFile(debugInfo, currentLine.file) : [];
  if (!currentLine || lines.length === 0) {
    const table = disassemblyTable(session);
    return Array.from({ length: Math.min(table.count, neighbours + 1) }, (_, index) => {
      const { cells } = table.row(index);
      return { place: cells[0].text, tokens: cells.at(-1)?.tokens ?? [], isCurrent: index === 0 };
    });
  }
  const dialect = debugInfo.dialectOf(currentLine.file);
  const current = currentLine.line - 1;
  const nearest = (direction: 1 | -1): number[] => {
    const found: number[] = [];
    for (let at = current + direction; at in lines && found.length < neighbours; at += direction)
      if (lines[at].trim()) found.push(at);
    return found;
  };
  return [...nearest(-1).reverse(), current, ...nearest(1)].map((index) => ({
    place: String(index + 1),
    tokens: dialect ? syntaxTokens(lines[index], dialect) : [{ text: lines[index] }],
    isCurrent: index === current,
  }));
}
