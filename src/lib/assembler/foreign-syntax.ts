/** The syntax of other assemblers, and advice on what to write instead. */
import type { SourceProblem } from './diagnostics';
import type { Dialect } from './program';

export type ForeignSyntax = 'fasm' | 'gnu' | 'emu8086';

interface Construct {
  /** Matches a line in lower case, with its comment dropped and its strings emptied. */
  pattern: RegExp;
  /** How strongly a match suggests this syntax. */
  weight: number;
  advice: string;
  /** TASM has it too, or it is a common mistake, so one such line does not prove the syntax. */
  isShared: boolean;
}

function construct(pattern: RegExp, weight: number, advice: string): Construct {
  return { pattern, weight, advice, isShared: false };
}

function shared(pattern: RegExp, weight: number, advice: string): Construct {
  return { pattern, weight, advice, isShared: true };
}

// prettier-ignore
export const FOREIGN_CONSTRUCTS: Record<ForeignSyntax, Construct[]> = {
  fasm: [
    construct(/^format\s+(binary|mz|pe|elf|coff|ms)/, 20, 'For NASM, leave out format, entry, stack and heap, and write a .COM program with org 100h or a boot sector with org 7C00h.'),
    construct(/^virtual(\s+at\b|$)|^end\s+virtual$/, 20, 'For NASM, write absolute or struc for virtual.'),
    construct(/^end\s+(if|repeat|while)$/, 20, 'For NASM, write %if … %endif for if … end if, and %rep … %endrep for repeat.'),
    construct(/^macro\s+\w.*\{|^\{$/, 10, 'For NASM, write %macro name count … %endmacro for macro name { … }, with %1 and %2 for its arguments.'),
    construct(/^struc\s+\w.*\{/, 10, 'For NASM, write struc name … endstruc for struc name { … }.'),
    construct(/^(rept|irps?)\s.*\{/, 10, 'For NASM, write %rep count … %endrep for rept count { … }.'),
    construct(/^(\S+\s+)?r[bwdqt]\s+[\w($]/, 5, 'For NASM, write resb, resw, resd and resq for rb, rw, rd and rq.'),
    construct(/^(\S+\s+)?file\s+""/, 5, 'For NASM, write incbin for file.'),
    shared(/^include\s+""/, 4, 'For NASM, write %include for include.'),
    construct(/(?<!ptr)\s[pf]word\s*(\[|[\w.$]+\s*:)/, 4, 'For NASM, leave out fword and pword, or write far for them in a jump or call through memory.'),
    construct(/^(\S+\s+)?(d[pf]\s+[^,]+:|d[wd]\s+[^,]+:|r[pf]\s+\d)/, 1, 'For NASM, write a far pointer as its offset and then its selector, as in dd offset and dw selector.'),
    construct(/^(\S+\s+)?du\s+[\w"]/, 2, "For NASM, write dw __?utf16?__('text') for du."),
    shared(/^label\s+[\w.]+(\s+at\b|\s+\w+$|$)/, 1, 'For NASM, write name: or name equ address for label.'),
    shared(/^@@:|[\s,]@[bfr]$/, 1, 'For NASM, write a local label such as .again for @@, @b and @f.'),
    shared(/^[\w.]+\s*=/, 0, 'For NASM, write name equ value or %assign name value for name = value.'),
    shared(/\s(shl|shr|and|or|xor|mod)\s+[\w($]+\)?\s*($|[,)\]+-])/, 0, 'For NASM, write <<, >>, &, |, ^ and % for the operators shl, shr, and, or, xor and mod.'),
  ],
  gnu: [
    construct(/^(\S+:\s*)?[a-z]+\s.*%(e?[abcd]x|[abcd][lh]|e?[sd]i|e?[sb]p|[c-gs]s|cr\d)\b/, 5, 'For NASM, put the destination first and leave out %, $ and the size letter, so that movw $1, %ax becomes mov ax, 1.'),
    construct(/^\.(code16|code32|code16gcc)(\s|$)/, 20, 'For NASM, write bits 16 or bits 32 for .code16 or .code32.'),
    construct(/^\.(intel_syntax|att_syntax|globl|global|section)(\s|$)/, 20, 'For NASM, leave out .intel_syntax and .global, and write section for .section.'),
    construct(/^(\S+:\s*)?\.(byte|word|short|int|long|quad|asciz|ascii|string)\s+[-\w"(.]/, 5, 'For NASM, write db, dw, dd and dq for .byte, .word, .long and .quad, and db for .ascii and .asciz.'),
    construct(/^(\S+:\s*)?\.(fill|org|space|skip|zero)\s+[-\w(.]/, 5, 'For NASM, write times count db 0 for .fill, .space and .org.'),
    construct(/^\.(set|equ)\s+\w+\s*,/, 5, 'For NASM, write name equ value for .set and .equ.'),
    construct(/^\.(macro|rept|include)\s+[\w"]|^#\s*(include|define)\s/, 3, 'For NASM, write %macro, %rep, %include and %define for their forms with a dot or #.'),
    construct(/^\d+:|^(j[a-z]+|loop)\s+\d[bf]$/, 2, 'For NASM, write a local label such as .again for 1:, 1b and 1f.'),
  ],
  emu8086: [
    construct(/^#[\w-]+(=.*)?#$/, 0, 'For TASM, leave out the lines between # signs, since this machine has none of the devices that they start.'),
    construct(/^include\s+emu8086/, 0, 'For TASM, leave out emu8086.inc, and print and read with INT 21h in place of its macros.'),
  ],
};

/** The name of each assembler, and the supported dialect that is nearest to it. */
export const FOREIGN_ASSEMBLERS: Record<ForeignSyntax, { name: string; nearest: Dialect }> = {
  fasm: { name: 'FASM', nearest: 'nasm' },
  gnu: { name: 'GNU assembler', nearest: 'nasm' },
  emu8086: { name: 'emu8086', nearest: 'tasm' },
};
const MOST_ADVICE = 5;

/** Names the syntax of some lines of code, and says what to change in them. */
export function foreignProblem(syntax: ForeignSyntax, lines: string[]): SourceProblem | undefined {
  const advice = FOREIGN_CONSTRUCTS[syntax]
    .filter(({ pattern }) => lines.some((code) => pattern.test(code)))
    .map((found) => found.advice);
  if (advice.length === 0) return undefined;
  const { name } = FOREIGN_ASSEMBLERS[syntax];
  return {
    message: `this looks like ${name} syntax, which is not supported`,
    fix: advice.slice(0, MOST_ADVICE).join(' '),
  };
}
