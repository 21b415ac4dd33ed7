/** Puts the names and numbers of a program into the holes of a line that may be missing. */
import type { ProgramSymbol } from '../../assembler/program';
import { makesCode, neighbours, tokenize } from '../suspects/listing';
import { type Clues, scoreOf } from '../weights';
import { writeLike } from './numbers';
import type { Case } from './proposal';

/** In the text, `_` stands for any name or number, and `~` for a name that the run points at. */
export type Template = [text: string, clues: Clues];

const HOLE = /(?<![\w.])[_~](?!\w)/;
const NAMES_TRIED = 6;

export class TemplateFiller {
  private readonly known = new Map<string, Template[]>();
  /** The likeliest come first. */
  private readonly names: { symbol: ProgramSymbol; isCode: boolean; clues: Clues }[];

  constructor(private readonly context: Case) {
    const { listing } = context;
    this.names = listing.debugInfo.symbols
      .filter((symbol) => listing.debugInfo.isUserCode(symbol) || symbol.kind === 'constant')
      .map((symbol) => {
        const line = listing.at(symbol);
        const first =
          line && [line, ...neighbours(line, 'next', 2)].find(({ spans }) => spans.length > 0);
        return {
          symbol,
          isCode: symbol.kind === 'label' && !!first && makesCode(first),
          clues: context.symbolClues(symbol),
        };
      })
      .sort((a, b) => scoreOf(b.clues) - scoreOf(a.clues));
  }

  /** A missing line often looks like its neighbour, with another name in it. */
  analogies(code: string): string[] {
    const names = tokenize(code).filter(
      (token) => token.start > 0 && this.context.listing.symbolsOf(token).length > 0,
    );
    return names
      .slice(0, 2)
      .map(({ start }) => code.slice(0, start) + code.slice(start).replace(/^.[\w@?$]*/, '~'));
  }

  fill(template: string): Template[] {
    const texts = this.known.get(template) ?? this.fillHole(template);
    this.known.set(template, texts);
    return texts;
  }

  private fillHole(template: string): Template[] {
    const { isTasm, wanted } = this.context;
    const hole = HOLE.exec(template);
    if (!hole) return [[template, {}]];
    const [before, after] = [template.slice(0, hole.index), template.slice(hole.index + 1)];
    if (HOLE.test(after)) return [];
    const [isOpen, jumps, inMemory] = [
      hole[0] === '_',
      /^(j|call|loop)/.test(before),
      before.endsWith('['),
    ];
    const sizes = { fword: /^l[gi]dt/, dword: /, e/, byte: /l$/, word: /$/ };
    const [size] = Object.entries(sizes).find(([, pattern]) => pattern.test(template)) ?? [];
    const needsSize = isTasm && inMemory && !/(byte|word|ptr) \[$/i.test(before);
    const start = needsSize ? before.replace(/\[$/, `${size} ptr [`) : before;
    const named = this.names
      .filter(
        ({ isCode, clues }) =>
          (jumps ? isCode : !inMemory || !isCode) && (isOpen || scoreOf(clues) > 0),
      )
      .map(({ symbol, clues }): Template => {
        const needsOffset = isTasm && isOpen && symbol.kind === 'label' && !jumps && !inMemory;
        return [
          `${start}${needsOffset ? 'offset ' : ''}${symbol.name}${after}`,
          { ...clues, guessedName: 1 },
        ];
      });
    const values = isOpen && !jumps ? [...new Set(wanted.map((pair) => BigInt(pair.wanted)))] : [];
    const numbered = values.map((value): Template => [
      before + writeLike('0h', value) + after,
      { guessedName: 1 },
    ]);
    return [...named.slice(0, NAMES_TRIED), ...numbered.slice(0, NAMES_TRIED)];
  }
}
