/** The errors and warnings for an unknown word in the place of an instruction. */
import { fail } from '../diagnostics';
import { CANDIDATES } from '../encoder/candidates';
import { fixForName, nearestName } from '../spelling';
import { isLaterInstruction, laterInstruction } from '../unsupported';
import type { NasmCursor } from './cursor';
import type { NasmToken } from './lexer';
import { DECLARATIONS, RESERVATIONS } from './parse-data';
import { DIRECTIVES } from './parse-directive';
import { isNasmInstruction, PREFIXES, STRING_STEMS } from './parse-instruction';
import type { NasmParser } from './parser';

const TASM_WORDS =
  /^(proc|endp|ends|macro|endm|assume|label|record|struct|\.model|\.code|\.data|\.stack|end)$/;
const PREPROCESSOR_WORDS = /^(include|define|assign|ifdef|ifndef|endif|endmacro|endrep)$/;

function keywords(): string[] {
  const instructions = [...CANDIDATES.keys()].filter(isNasmInstruction);
  return [
    ...instructions,
    ...DECLARATIONS.keys(),
    ...RESERVATIONS.keys(),
    ...PREFIXES.keys(),
    ...DIRECTIVES.keys(),
    'times',
    'equ',
    'incbin',
  ];
}

function fixFor(word: string, written: string, macros: Iterable<string>): string | undefined {
  if (STRING_STEMS.has(word))
    return `Give the size in the name: ${word}b, ${word}w or ${word}d, with no operands.`;
  if (PREPROCESSOR_WORDS.test(word)) return `NASM writes it with a percent sign: %${word}.`;
  if (TASM_WORDS.test(word))
    return 'That is TASM and MASM syntax, and this file is being read as NASM. Choose the other dialect, or rewrite the line.';
  return fixForName(written, macros) ?? fixForName(word, keywords());
}

/**
 * Fails at the unknown word, or at the next word if the first one looks like a label with no colon.
 */
export function refuseUnknownWord(
  cursor: NasmCursor,
  parser: NasmParser,
  macros: Iterable<string>,
): never {
  const names = [...macros];
  const first = cursor.next('instruction');
  const word = first.text.toLowerCase();
  if (isLaterInstruction(word)) fail(laterInstruction(word), first);
  const second = cursor.peek();
  if (cursor.sees('=')) {
    parser.add({ label: parser.symbols.named(first.text), body: { kind: 'equ' } });
    fail(
      "NASM does not define names with '='",
      second,
      `Write ${first.text} equ value, or use %assign.`,
    );
  }
  const message = `${first.text} is not an instruction, a directive or a macro`;
  if (parser.isTrial) fail(message, first);
  const fix = fixFor(word, first.text, names);
  const secondWord = cursor.word();
  const hasMore = cursor.peek(1) !== undefined && !cursor.sees(',', 1);
  if (
    second &&
    secondWord &&
    cursor.at === 1 &&
    (TASM_WORDS.test(secondWord) || (hasMore && !fix))
  ) {
    const secondFix = fixFor(secondWord, second.text, names);
    if (secondFix || isLaterInstruction(secondWord)) {
      parser.add({ label: parser.symbols.label(first.text), place: first });
      if (isLaterInstruction(secondWord)) fail(laterInstruction(secondWord), second);
      fail(`${second.text} is not an instruction, a directive or a macro`, second, secondFix);
    }
  }
  fail(message, first, fix);
}

/** NASM takes a lone unknown word as a label, which hides a mistyped `ret` or `cli`. */
export function warnOfLoneLabel(token: NasmToken, parser: NasmParser): void {
  const word = token.text.toLowerCase();
  const nearest =
    !parser.isTrial && parser.guessesLeft-- > 0 ? nearestName(word, keywords()) : undefined;
  parser.warn({
    id: 'lone-label',
    subject: token.text,
    message: `${token.text} is not an instruction, so it is taken as a label`,
    fix: nearest
      ? `Did you mean ${nearest}? If it is a label, put a colon after it.`
      : 'If it is a label, put a colon after it.',
    place: token,
  });
}
