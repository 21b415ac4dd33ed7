/** Tells from a source's text which assembler it was written for, and from an image what it is. */
import type { Problem } from './diagnostics';
import type { Dialect, ProgramKind } from './program';

export type Syntax = Dialect | 'fasm' | 'gnu';

/** Lines that only one assembler takes, with how sure a sign each is. */
const SIGNS: Record<Syntax, [pattern: RegExp, weight: number][]> = {
  nasm: [
    [/^%(i?x?define|i?assign|i?macro|include|rep|use|ifn?def)\b/, 5],
    [/^\[\s*(bits|org|section|segment|cpu|map)\b|^(bits|cpu)\s+\w+$/, 5],
    [/^(section|segment)\s+\.|^section\s|\b(vstart|align)\s*=/, 5],
    [/^(\S+\s+)?(res[bwdqt]|incbin|istruc)\s|^endstruc$/, 5],
    [/^(\S+\s+)?times\s|\$\$|\b0x[\da-f]/, 2],
    [/^\.[a-z_]\w*:|\b(byte|d?word)\s*\[/, 1],
  ],
  tasm: [
    [/^\.(model|code|data\??|stack|radix|startup|exit|8086|[1-6]86[pc]?|[23]87)(\s|$)/, 5],
    [/^(ideal|masm|jumps|locals|p[2-6]86[pn]?|codeseg|dataseg)$|^(assume|model)\s+\w/, 5],
    [/^[^\s%]+\s+(segment|ends|proc|endp|struct?|macro|record)(\s|$)|^(endm|endp|ends)\b(?!:)/, 5],
    [/^end\s+[\w@$?]+$|^end$/, 2],
    [/\b(byte|[dfq]?word|near|far)\s+ptr\b|[,\s]offset\s+[a-z_@]/, 2],
  ],
  fasm: [
    [
      /^format\s+(binary|mz|pe|elf|coff|ms)|^virtual(\s+at\b|$)|^end\s+(if|virtual|repeat|while)$/,
      20,
    ],
    [/^(macro|struc)\s+\w.*\{|^\{$/, 10],
    [/^(\S+\s+)?r[bwdq]\s+[\w($]|^include\s+""|^(\S+\s+)?file\s+""/, 5],
    [/^@@:|\s@[bf]$|\b[pf]word\s*\[/, 1],
  ],
  gnu: [
    [/^\.(code16|code32|code16gcc|intel_syntax|att_syntax|globl|global|section)(\s|$)/, 20],
    [/^(\S+:\s*)?\.(byte|word|long|quad|asciz|ascii|fill|set|equ|org|space|skip)\s+[-\w"(.]/, 5],
    [/^[a-z]+\s.*%(e?[abcd]x|[abcd][lh]|e?[sd]i|e?[sb]p|[c-gs]s|cr\d)\b/, 5],
  ],
};

const LINES_EXAMINED = 600;
const CHARACTERS_EXAMINED = 200;

interface CodeLine {
  line: number;
  code: string;
}

/** The first lines that hold code, in lower case, with comments dropped and strings emptied. */
function codeLines(text: string): CodeLine[] {
  const lines: CodeLine[] = [];
  for (const [index, whole] of text.split('\n').entries()) {
    const code = whole
      .slice(0, CHARACTERS_EXAMINED)
      .replace(/"[^"]*"|'[^']*'|;.*/g, (match) => (match.startsWith(';') ? '' : '""'))
      .trim();
    if (code !== '') lines.push({ line: index + 1, code: code.toLowerCase() });
    if (lines.length === LINES_EXAMINED) break;
  }
  return lines;
}

export interface Detection {
  syntax: Syntax;
  /** The line that shows it best. */
  line: number;
  /** It rests on more than hints. */
  isSure: boolean;
}

const SURE_SCORE = 5;

/** The likeliest syntax. With no sign at all, NASM. */
export function detectSyntax(text: string): Detection {
  const lines = codeLines(text);
  let best: Detection = { syntax: 'nasm', line: 1, isSure: false };
  let bestScore = 0;
  for (const [syntax, signs] of Object.entries(SIGNS)) {
    let score = 0;
    let line = 0;
    for (const [pattern, weight] of signs) {
      const found = lines.find(({ code }) => pattern.test(code));
      if (!found) continue;
      score += weight;
      line ||= found.line;
    }
    if (score <= bestScore) continue;
    best = { syntax: syntax as Syntax, line, isSure: score >= SURE_SCORE };
    bestScore = score;
  }
  return best;
}

const OTHER_ASSEMBLERS: Partial<Record<Syntax, Problem>> = {
  fasm: {
    message: 'this looks like FASM syntax, which is not supported',
    fix: 'NASM is close: write %include for include, resb for rb, %macro for macro { } and .local labels for @@, and leave out format.',
  },
  gnu: {
    message: 'this looks like GNU assembler (AT&T) syntax, which is not supported',
    fix: 'Rewrite it for NASM: movw $1, %ax becomes mov ax, 1; .code16 becomes bits 16; .word becomes dw.',
  },
};

/** What to say, in place of an error on every line, of a source for another assembler. */
export function foreignSyntax({ syntax, isSure }: Detection): Problem | undefined {
  return isSure ? OTHER_ASSEMBLERS[syntax] : undefined;
}

const COM_ORIGIN = 0x100;
const SECTOR_SIZE = 512;
const ROM_SIZES = [0x10000, 0x20000];
const RESET_VECTOR_FROM_END = 16;
const JUMP_OPCODES = [0xe9, 0xea, 0xeb];

/** What a flat binary is, given the address that its first byte was assembled for. */
export function detectKind(bytes: Uint8Array, origin: number): ProgramKind {
  if (origin === COM_ORIGIN) return 'com';
  if (bytes[SECTOR_SIZE - 2] === 0x55 && bytes[SECTOR_SIZE - 1] === 0xaa) return 'boot';
  if (bytes[0] === 0x4d && bytes[1] === 0x5a) return 'exe';
  const atReset = bytes[bytes.length - RESET_VECTOR_FROM_END];
  return ROM_SIZES.includes(bytes.length) && JUMP_OPCODES.includes(atReset) ? 'rom' : 'boot';
}
