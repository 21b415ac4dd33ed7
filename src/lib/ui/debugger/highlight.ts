import type { SourceLine } from '../../assembler/program';
import type { DebugInfo } from '../../debugger/debug-info';

/** `line:58`, `line:58-62`, or in a file other than the main one, `line:7@boot.inc`. */
export function lineKey(
  { mainFile }: Pick<DebugInfo, 'mainFile'>,
  { file, line, last }: SourceLine & { last?: number },
): string {
  const lines = last && last > line ? `${line}-${last}` : line;
  return `line:${lines}${file === mainFile ? '' : `@${file}`}`;
}

export function linesOfKey(
  key: string | undefined,
): { file?: string; line: number; last: number } | undefined {
  const match = /^line:(\d+)(?:-(\d+))?(?:@(.+))?$/.exec(key ?? '');
  if (!match) return undefined;
  return { file: match[3], line: Number(match[1]), last: Number(match[2] ?? match[1]) };
}

/** Whether `highlight` covers the thing with `key`. Two ranges of lines match if they overlap. */
export function isLit(key: string | undefined, highlight: string | undefined): boolean {
  if (key === undefined || highlight === undefined) return false;
  const [a, b] = [linesOfKey(key), linesOfKey(highlight)];
  if (!a || !b) return key === highlight;
  return a.file === b.file && a.line <= b.last && b.line <= a.last;
}

/** The number in a key of the given kind: 4 for `gdt:4`. */
export function indexOfKey(key: string | undefined, kind: string): number | undefined {
  return key?.startsWith(`${kind}:`) ? Number(key.slice(kind.length + 1)) : undefined;
}
