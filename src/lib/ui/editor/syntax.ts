import type { Dialect } from '../../assembler/program';

/** Each has a class `tok-NAME` in the theme. */
export type SyntaxTokenKind =
  'comment' | 'string' | 'label' | 'directive' | 'register' | 'number' | 'keyword';

export interface SyntaxToken {
  text: string;
  kind?: SyntaxTokenKind;
}

const NAME = String.raw`[a-z_.@$?][\w.@$?]*`;
const START = String.raw`(?<![\w.@$?%])`;
const END = String.raw`(?![\w.@$?])`;
const anyOf = (words: string): string => `${START}(?:${words.split(/\s+/).join('|')})${END}`;

/** Directives that may follow the name that they define. */
const DEFINING = {
  nasm: 'd[bwdqt] res[bwdqt] equ times',
  tasm: 'd[bwdfpqt] equ label proc endp segment ends struct? union record macro group',
};
const DIRECTIVES = {
  nasm: String.raw`org bits use16 use32 cpu section segment absolute alignb? incbin struc endstruc
    istruc iend at global extern byte [dqt]?word far near short strict %[a-z]\w*`,
  tasm: String.raw`org assume end endm local include ideal masm model codeseg dataseg stack use16 use32
    public extrn align even rept irpc? exitm if(?:n?def|n?b|e)? else endif jumps dup ptr offset seg
    size type length large small byte [dfpqt]?word far near short uses \.[2-6]86p?
    \.(?:model|code|data|stack|radix|mmx)`,
};
const REGISTERS = String.raw`e?[abcd]x [abcd][lh] e?[sd]i e?[sb]p [c-gs]s [cd]r[0-7] mm[0-7] st[0-7]?`;

/**
 * How source is coloured, as patterns over one line, the first match winning. Shiki gets them as a
 * grammar; the source panel and the editor apply them directly, since students edit programs.
 */
export function syntaxOf(dialect: Dialect): [SyntaxTokenKind, string][] {
  const defining = anyOf(DEFINING[dialect]);
  const instance = dialect === 'tasm' ? String.raw`|\s+${NAME}\s*<` : '';
  return [
    ['comment', ';.*'],
    ['string', `'[^']*'?|"[^"]*"?|\`[^\`]*\`?`],
    ['register', anyOf(REGISTERS)],
    ['label', String.raw`(?<=^\s*)${NAME}(?=:)`],
    ['directive', `${defining}|${anyOf(DIRECTIVES[dialect])}`],
    ['label', String.raw`(?<=^\s*)${NAME}(?=\s+${defining}|\s*=${instance})`],
    ['number', String.raw`${START}\d[\w.]*`],
    ['keyword', String.raw`(?<=^\s*(?:${NAME}:\s*)?(?:(?:repn?[ez]?|lock)\s+)?)${START}${NAME}`],
  ];
}

function tokenizer(dialect: Dialect): (line: string) => SyntaxToken[] {
  const rules = syntaxOf(dialect);
  const pattern = new RegExp(rules.map(([, source]) => `(${source})`).join('|'), 'gi');
  return (line) => {
    const tokens: SyntaxToken[] = [];
    let done = 0;
    for (const match of line.matchAll(pattern)) {
      if (match.index > done) tokens.push({ text: line.slice(done, match.index) });
      const [kind] = rules[match.slice(1).findIndex((group) => group !== undefined)];
      tokens.push({ text: match[0], kind });
      done = match.index + match[0].length;
    }
    return done < line.length ? [...tokens, { text: line.slice(done) }] : tokens;
  };
}

const TOKENIZERS = { nasm: tokenizer('nasm'), tasm: tokenizer('tasm') };
/** The patterns look back along the line, which is slow on a very long line. */
const LONGEST_COLOURED_LINE = 400;

export function syntaxTokens(line: string, dialect: Dialect): SyntaxToken[] {
  return line.length > LONGEST_COLOURED_LINE ? [{ text: line }] : TOKENIZERS[dialect](line);
}
