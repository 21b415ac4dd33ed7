/** A change that may repair a program, and what the ways of making one have in common. */
import { type ProgramSymbol, spanAt } from '../../assembler/program';
import { type ListedLine, type Listing, numberValue, shortName } from '../suspects/listing';
import type { Suspect } from '../suspects/suspects';
import type { Examination } from '../symptoms/find-symptoms';
import type { Inquiry, Symptom, WantedValue } from '../symptoms/symptom';
import type { Clues } from '../weights';
import { Usage } from './usage';

export interface Proposal {
  line: ListedLine;
  /** The line's new text. Without one, it stands for all the changes there that nobody thought of. */
  text?: string;
  /** The same change, made from the line on the other side of a gap. */
  other?: { line: ListedLine; text?: string };
  kind: 'number' | 'register' | 'name' | 'word' | 'operands' | 'removal' | 'insertion' | 'unknown';
  /** In several parts, so that proposals can share them. */
  clues: Clues[];
}

export const hasClue = ({ clues }: Proposal, clue: keyof Clues): boolean =>
  clues.some((part) => part[clue]);

/** All that is known of a run that went wrong. */
export class Case {
  readonly inquiry: Inquiry;
  readonly symptoms: Symptom[];
  readonly usage: Usage;
  readonly wanted: WantedValue[];
  /** The numbers in the user's code, with how often each is written. */
  readonly numbers = new Map<bigint, number>();
  readonly isTasm: boolean;

  constructor(
    readonly examination: Examination,
    readonly listing: Listing,
    readonly suspects: Map<ListedLine, Suspect>,
  ) {
    const { debugInfo } = listing;
    ({ inquiry: this.inquiry, symptoms: this.symptoms } = examination);
    this.usage = new Usage(listing);
    this.wanted = this.symptoms
      .flatMap(({ wanted = [] }) => wanted)
      // DOS may load a program anywhere, so no number in it can stand for one of its addresses.
      .filter(({ isAddress }) => !isAddress || !this.inquiry.isDos)
      .filter(
        ({ actual, wanted }) => Number.isInteger(actual) && Number.isInteger(wanted) && wanted >= 0,
      );
    this.isTasm = debugInfo.dialectOf(debugInfo.mainFile) === 'tasm';
    const tokens = listing.lines
      .filter((line) => debugInfo.isUserCode(line))
      .flatMap((line) => line.tokens);
    for (const value of tokens.filter(({ kind }) => kind === 'number').map(numberValue))
      this.numbers.set(value, (this.numbers.get(value) ?? 0) + 1);
  }

  /** What speaks for a symbol as the one that a line should name. */
  symbolClues(symbol: ProgramSymbol): Clues {
    const definition = this.listing.at(symbol);
    const clues = definition && this.suspects.get(definition)?.clues;
    return {
      unusedName: Number(this.listing.unused.includes(symbol)),
      unfilledName: clues?.unfilled ?? 0,
      unreadName: Number(symbol.offset !== undefined && this.isWrittenUnread(symbol.offset)),
    };
  }

  /** Whether the program stored something at or just after a label, and never read it. */
  private isWrittenUnread(offset: number): boolean {
    const { logbook, debugInfo } = this.inquiry;
    const spans = [0, 2]
      .map((byte) => spanAt(debugInfo, offset + byte))
      .filter((span) => span !== undefined);
    return (
      spans.some((span) => logbook.written.has(span)) &&
      !spans.some((span) => logbook.read.has(span))
    );
  }

  /** The name by which a line can refer to a symbol. A local label needs its full name from far away. */
  nameOf(symbol: ProgramSymbol, line: ListedLine): string {
    return this.isTasm || (symbol.file === line.file && Math.abs(symbol.line - line.line) < 8)
      ? shortName(symbol.name)
      : symbol.name;
  }
}

/** A word in the letter case of another. */
export function casedLike(model: string | undefined, word: string): string {
  return model && model !== model.toLowerCase() && model === model.toUpperCase()
    ? word.toUpperCase()
    : word;
}

const GENERAL = /^e?(?:([abcd])[xlh]|([sd]i|[sb]p))$/;

/** One name for all the parts of a register: `a` for AL, AH, AX and EAX. */
export function familyOf(register: string): string {
  const [, letter, pair] = GENERAL.exec(register) ?? [];
  return letter ?? pair ?? register;
}
