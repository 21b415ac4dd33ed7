/** The words that can come next in a line of source. */
import { CANDIDATES } from '../../../assembler/encoder/candidates';
import type { Dialect, Program } from '../../../assembler/program';
import { REGISTERS_BY_NAME } from '../../../assembler/registers';
import { hex } from '../../../x86/hex';
import { syntaxTokens } from '../../editor/syntax';

export interface Suggestion {
  label: string;
  detail: string;
}

const DIRECTIVES: Record<Dialect, string> = {
  nasm: `db dw dd dq dt resb resw resd resq equ times org bits section align alignb absolute incbin
    struc endstruc istruc iend at %define %assign %undef %macro %endmacro %if %ifdef %ifndef %elif
    %else %endif %rep %endrep %include %error`,
  tasm: `db dw dd df dq dt equ label org align even assume segment ends group proc endp struc union
    record macro endm local rept irp irpc exitm if ifdef ifndef ifb ifnb else endif include end ideal
    masm jumps model codeseg dataseg .model .code .data .stack .286p .386p .486p .586p .radix`,
};
const OPERATORS: Record<Dialect, string> = {
  nasm: 'byte word dword qword tword far near short strict',
  tasm: `byte word dword fword qword tbyte ptr offset seg size length type dup far near short large
    small use16 use32 uses para public stack`,
};
const NAME = String.raw`[a-z_.@$?][\w.@$?]*`;
const ONLY_LABEL_BEFORE = new RegExp(
  String.raw`^\s*(${NAME}:\s*)?((rep|repn?[ez]|lock)\s+)?$`,
  'i',
);
const ONE_WORD_BEFORE = new RegExp(String.raw`^\s*(${NAME})\s+$`, 'i');
/** Finds the definitions of labels, data, constants and macros even in text that does not assemble. */
const DEFINITION = new RegExp(
  String.raw`^[ \t]*(?:%i?(x?define|assign|macro)[ \t]+(${NAME})|(${NAME})(?::|[ \t]*=|[ \t]+(d[bwdfqt]|res[bwdq]|equ|label|proc|segment|struc|macro)\b))`,
  'gim',
);
const MOST_CHARACTERS_SEARCHED = 500_000;

const listed = (words: Iterable<string>, detail: string): Suggestion[] =>
  [...words].map((label) => ({ label, detail }));

/** The names that the source defines, with the macros apart from the rest. */
function ownNames(
  texts: readonly string[],
  program: Program | undefined,
): { macros: Suggestion[]; others: Suggestion[] } {
  const names = new Map<string, { isMacro: boolean; detail: string }>();
  for (const match of texts.join('\n').slice(0, MOST_CHARACTERS_SEARCHED).matchAll(DEFINITION)) {
    const isMacro = (match[1] ?? match[4])?.toLowerCase() === 'macro';
    names.set(match[2] ?? match[3], { isMacro, detail: isMacro ? 'macro' : 'name' });
  }
  for (const { name, kind, value } of program?.symbols ?? []) {
    const detail = kind === 'label' ? 'label' : `${hex(value)}h`;
    if (names.has(name)) names.set(name, { isMacro: false, detail });
  }
  const select = (wantsMacros: boolean): Suggestion[] =>
    [...names]
      .filter(([, { isMacro }]) => isMacro === wantsMacros)
      .map(([label, { detail }]) => ({ label, detail }));
  return { macros: select(true), others: select(false) };
}

/** `before` is the line up to the word, and `typed` is the word so far. */
export function suggest(
  before: string,
  typed: string,
  dialect: Dialect,
  texts: readonly string[],
  program?: Program,
): Suggestion[] {
  const context = syntaxTokens(`${before}x`, dialect).at(-1)?.kind;
  if (context === 'comment' || context === 'string' || /^\d/.test(typed)) return [];
  const own = ownNames(texts, program);
  const directives = listed(DIRECTIVES[dialect].split(/\s+/), 'directive');
  const isStatement = ONLY_LABEL_BEFORE.test(before);
  const first = ONE_WORD_BEFORE.exec(before)?.[1].toLowerCase();
  const registers = [...REGISTERS_BY_NAME.keys()].filter((name) => !/^(segr|tr)\d/.test(name));
  const reserved = isStatement
    ? [...listed(CANDIDATES.keys(), 'instruction'), ...directives]
    : [
        ...listed(registers, 'register'),
        ...listed(OPERATORS[dialect].split(/\s+/), 'operator'),
        ...(first && !CANDIDATES.has(first) ? directives : []),
      ];
  const inCapitals = /[A-Z]/.test(typed) && typed === typed.toUpperCase();
  return [
    ...(isStatement ? own.macros : own.others),
    ...reserved.map((word) => (inCapitals ? { ...word, label: word.label.toUpperCase() } : word)),
  ];
}
