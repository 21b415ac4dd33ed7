/** Detects which assembler a source was written for, and what kind of program an image is. */
import { FOREIGN_CONSTRUCTS, type ForeignSyntax } from './foreign-syntax';
import type { Dialect, ProgramKind } from './program';

type DialectHint = [pattern: RegExp, weight: number];

/** Patterns for lines that only one assembler accepts. A higher weight is stronger evidence. */
const DIALECT_HINTS: Record<Dialect, DialectHint[]> = {
  nasm: [
    [/^%(i?x?define|i?assign|i?macro|include|rep|use|ifn?def)\b/, 5],
    [/^\[\s*(bits|org|section|segment|cpu|map)\b|^(bits|cpu)\s+\w+$/, 5],
    [/^(section|segment)\s+\.|^section\s|\b(vstart|align)\s*=/, 5],
    [/^(\S+\s+)?(res[bwdqt]|incbin|istruc)\s|^endstruc$/, 5],
    [/^(\S+\s+)?times\s|\$\$|\b0x[\da-f]/, 2],
    [/^\.[a-z_]\w*(:|\s+(equ|d[bwdq])\s)|^use(16|32)$|^org\s|\b(byte|d?word)\s*\[/, 1],
  ],
  tasm: [
    [
      /^\.(model|code|data\??|stack|radix|startup|exit|8086|[1-6]86[pc]?|[23]87)(\s(?!\s*(:|(equ|d[bwdq]|res[bwdq]|times)\s))|$)/,
      5,
    ],
    [/^(ideal|masm|jumps|locals|p[2-6]86[pn]?|codeseg|dataseg)$|^(assume|model)\s+\w/, 5],
    [/^[^\s%]+\s+(segment|ends|proc|endp|struct?|macro|record)(\s|$)|^(endm|endp|ends)\b(?!:)/, 5],
    [/^end\s+[\w@$?]+$|^end$/, 2],
    [/\b(byte|[dfq]?word|near|far)\s+ptr\b|[,\s]offset\s+[a-z_@]/, 2],
    [/^include\s+[^\s"]/, 2],
  ],
};

const LINES_EXAMINED = 600;
const CHARACTERS_EXAMINED = 200;

interface CodeLine {
  line: number;
  code: string;
}

/** A line in lower case, with its comment dropped and its strings emptied. */
export function codeOf(line: string): string {
  return line
    .slice(0, CHARACTERS_EXAMINED)
    .replace(/"[^"]*"|'[^']*'|;.*/g, (match) => (match.startsWith(';') ? '' : '""'))
    .trim()
    .toLowerCase();
}

/** The first lines that hold code. */
export function codeLines(text: string): CodeLine[] {
  const lines: CodeLine[] = [];
  for (const [index, whole] of text.split('\n').entries()) {
    const code = codeOf(whole);
    if (code !== '') lines.push({ line: index + 1, code });
    if (lines.length === LINES_EXAMINED) break;
  }
  return lines;
}

export interface Detection {
  /** The more likely of the two supported dialects. It is NASM if there is no hint of either. */
  dialect: Dialect;
  /** The total weight of the hints that were found for each dialect. */
  scores: Record<Dialect, number>;
  /** Set when the text is surely for another assembler, with the line that shows it best. */
  foreign?: { syntax: ForeignSyntax; line: number };
}

const SURE_SCORE = 5;

function weigh(hints: DialectHint[], lines: CodeLine[]): { score: number; line: number } {
  const found = hints
    .map(([pattern, weight]) => ({ weight, at: lines.find(({ code }) => pattern.test(code)) }))
    .filter(({ at }) => at)
    .sort((a, b) => b.weight - a.weight);
  return {
    score: found.reduce((sum, { weight }) => sum + weight, 0),
    line: found[0]?.at?.line ?? 1,
  };
}

export function detectSyntax(text: string): Detection {
  const lines = codeLines(text);
  const [nasm, tasm] = [DIALECT_HINTS.nasm, DIALECT_HINTS.tasm].map(
    (hints) => weigh(hints, lines).score,
  );
  const [fasm, gnu] = [FOREIGN_CONSTRUCTS.fasm, FOREIGN_CONSTRUCTS.gnu].map((constructs) =>
    weigh(
      constructs.map(({ pattern, weight }) => [pattern, weight]),
      lines,
    ),
  );
  const [syntax, { score, line }] =
    gnu.score > fasm.score ? (['gnu', gnu] as const) : (['fasm', fasm] as const);
  const isForeign = score >= SURE_SCORE && score > Math.max(nasm, tasm);
  return {
    dialect: tasm > nasm ? 'tasm' : 'nasm',
    scores: { nasm, tasm },
    foreign: isForeign ? { syntax, line } : undefined,
  };
}

export const COM_ORIGIN = 0x100;
const SECTOR_SIZE = 512;
const ROM_SIZES = [0x10000, 0x20000];
const RESET_VECTOR_FROM_END = 16;
const JUMP_OPCODES = [0xe9, 0xea, 0xeb];

export function hasBootSignature(bytes: Uint8Array): boolean {
  return bytes[SECTOR_SIZE - 2] === 0x55 && bytes[SECTOR_SIZE - 1] === 0xaa;
}

/** What a flat binary is, given the address that its first byte was assembled for. */
export function detectKind(bytes: Uint8Array, origin: number): ProgramKind {
  if (origin === COM_ORIGIN) return 'com';
  if (hasBootSignature(bytes)) return 'boot';
  if (bytes[0] === 0x4d && bytes[1] === 0x5a) return 'exe';
  const atReset = bytes[bytes.length - RESET_VECTOR_FROM_END];
  return ROM_SIZES.includes(bytes.length) && JUMP_OPCODES.includes(atReset) ? 'rom' : 'boot';
}
