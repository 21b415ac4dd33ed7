/** How usual a line is between two others, going by the program's own lines and by the idioms. */
import {
  codeOf,
  type ListedLine,
  type Listing,
  numberValue,
  type SourceToken,
  tokenize,
} from '../suspects/listing';
import type { Clues } from '../weights';
import { IDIOMS } from './idioms';

/** One number for a line as it is, and one for its shape: the line without its names and numbers. */
type Forms = readonly number[];

const MOST_FORMS = 1 << 24;
/** A copy of one of these would not assemble. */
const DECLARATION = /^(proc|end\w*|segment|macro|struct?|equ|label)\b|^[=%]/i;
const FILLER = /^(byte|word|dword|fword|qword|ptr|offset|short|near|far)$/;

function formsOf(tokens: SourceToken[]): string[] {
  const [first, ...rest] = tokens.filter(({ key }, index) => index === 0 || !FILLER.test(key));
  if (!first) return ['', ''];
  const operands = (name: (token: SourceToken) => string): string =>
    rest
      .map(name)
      .join('')
      .replace(/[^,:[\]]*_[^,:[\]]*/g, '_')
      .replace(/^(\[_\])$/, '_');
  const exact = rest
    .map((token) => (token.kind === 'number' ? numberValue(token) : token.key))
    .join('');
  const shape = operands(({ kind, key }) =>
    kind === 'register' || kind === 'other' || first.key === 'rep' ? key : '_',
  ).replace(/^([d-gs]s),e?[a-d]x$/, '$1,ax');
  return [exact, shape].map((form, level) => `${first.key} ${form} ${level}`);
}

/** The nearest line in one direction that is more than a label. */
function statementBeside(
  line: ListedLine | undefined,
  direction: 'previous' | 'next',
): ListedLine | undefined {
  return line && line.tokens.length === 0 ? statementBeside(line[direction], direction) : line;
}

export class Usage {
  /** The numbers that the idioms and the program have. */
  readonly numbers = new Set<bigint>();
  private readonly ids = new Map<string, number>();
  /** How often each line, and each pair of lines, is written. */
  private readonly counts = new Map<number, number>();
  /** The texts that stand after a shape or before it, and those that load a register. */
  private readonly related = new Map<string, Set<string>>();
  private readonly known = new Map<string, Forms>();

  constructor(listing: Listing) {
    for (const idiom of IDIOMS.trim().split('\n')) this.learn(idiom.split(' | '));
    this.learn(listing.lines.map(codeOf).filter(Boolean));
  }

  /** The texts that are seen after `above` or before `below`. */
  between(above: ListedLine | undefined, below: ListedLine | undefined): string[] {
    const [[, before], [, after]] = [this.formsAt(above, 'previous'), this.formsAt(below, 'next')];
    return [
      ...(this.related.get(`after ${before}`) ?? []),
      ...(this.related.get(`before ${after}`) ?? []),
    ];
  }

  /** The texts that put a value in a register. */
  loadsOf(register: string): string[] {
    return [...(this.related.get(`load ${register}`) ?? [])];
  }

  /** Gives a function that says how much more usual the program gets with a text between two lines, in place of `old`. */
  gains(
    above: ListedLine | undefined,
    below: ListedLine | undefined,
    old?: ListedLine,
  ): (text: string) => Clues {
    const [a, b] = [this.formsAt(above, 'previous'), this.formsAt(below, 'next')];
    const was = old && this.formsAt(old, 'next');
    const seen = (own: number, form: number, next = 0): number =>
      Number(this.count(form, next) > own);
    return (text) => {
      const lines = text.split('\n');
      const [first, last] = [this.formsOf(lines[0]), this.formsOf(lines[lines.length - 1])];
      const pairs = (level: number): number => {
        if (first[level] === was?.[level]) return 0;
        const now = text
          ? seen(0, a[level], first[level]) + seen(0, last[level], b[level])
          : seen(0, a[level], b[level]);
        return (
          now -
          (was
            ? seen(1, a[level], was[level]) + seen(1, was[level], b[level])
            : seen(1, a[level], b[level]))
        );
      };
      return {
        usualLine: seen(0, first[0]) - (was ? seen(1, was[0]) : 0),
        usualPair: pairs(0),
        usualShapes: pairs(1),
        repeatsLine: Number(!/^d[bwdq]\s/i.test(text) && (first[0] === a[0] || first[0] === b[0])),
      };
    };
  }

  private count(form: number, next = 0): number {
    return this.counts.get(form * MOST_FORMS + next) ?? 0;
  }

  private formsAt(line: ListedLine | undefined, direction: 'previous' | 'next'): Forms {
    const statement = statementBeside(line, direction);
    return this.formsOf(statement ? codeOf(statement) : '');
  }

  private formsOf(text: string): Forms {
    const { ids, known } = this;
    const forms =
      known.get(text) ??
      formsOf(tokenize(text)).map((form) => ids.get(form) ?? ids.set(form, ids.size + 1).size);
    known.set(text, forms);
    return forms;
  }

  private learn(texts: string[]): void {
    const add = (form: number, next = 0): unknown =>
      this.counts.set(form * MOST_FORMS + next, this.count(form, next) + 1);
    const relate = (key: string, text: string): unknown =>
      DECLARATION.test(text) ||
      this.related.set(key, (this.related.get(key) ?? new Set<string>()).add(text));
    texts.forEach((text, index) => {
      const forms = this.formsOf(text);
      const tokens = tokenize(text);
      for (const token of tokens) if (token.kind === 'number') this.numbers.add(numberValue(token));
      if (tokens[0].key === 'mov') relate(`load ${tokens[1]?.key}`, text);
      add(forms[0]);
      if (index === 0) return;
      const above = this.formsOf(texts[index - 1]);
      forms.forEach((form, level) => add(above[level], form));
      relate(`after ${above[1]}`, text);
      relate(`before ${forms[1]}`, texts[index - 1]);
    });
  }
}
