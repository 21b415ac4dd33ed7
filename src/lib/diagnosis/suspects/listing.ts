/** The lines of a program as tokens. It knows only what NASM and TASM have in common. */
import { type ProgramSymbol, sameLine, type SourceLine, type Span } from '../../assembler/program';
import { groupBy } from '../../base/lists';
import type { DebugInfo } from '../../debugger/debug-info';
import { cachedLines, withoutComment } from '../places';

export interface SourceToken {
  kind: 'number' | 'register' | 'word' | 'other';
  text: string;
  /** The text in lower case. */
  key: string;
  start: number;
}

export interface ListedLine extends SourceLine {
  text: string;
  /** The name that the line defines at its start. */
  label?: SourceToken;
  /** The rest of the code. The first token is the mnemonic, the directive or the macro. */
  tokens: SourceToken[];
  spans: Span[];
  /** The nearest lines above and below that are not blank. */
  previous?: ListedLine;
  next?: ListedLine;
}

const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|[%\w.@?$]+|\S/g;
const NUMBER = /^(0x[\da-f_]+|\d[\da-f_]*h|0b[01_]+|[01_]+b|\d[\d_]*d?)$/;
const REGISTER = /^(e?[abcd]x|[abcd][lh]|e?[sd]i|e?[sb]p|[cdefgs]s|[cd]r\d)$/;
/** A name before one of these needs no colon. */
const DEFINES = /^(d[bwdfqt]|res[bwdq]|equ|=|times|proc|endp|label|macro|segment|ends|struct?)$/;

export function tokenize(code: string): SourceToken[] {
  return [...code.matchAll(TOKEN)].map(({ 0: text, index: start }) => {
    const key = text.toLowerCase();
    const kind =
      /^\d/.test(key) && NUMBER.test(key)
        ? 'number'
        : REGISTER.test(key)
          ? 'register'
          : /^[%\w.@?]/.test(key)
            ? 'word'
            : 'other';
    return { kind, text, key, start };
  });
}

export function numberValue({ key }: SourceToken): bigint {
  const digits = key.replaceAll('_', '');
  if (digits.endsWith('h')) return BigInt(`0x${digits.slice(0, -1)}`);
  if (/^0x|^0b./.test(digits)) return BigInt(digits);
  return BigInt(digits.endsWith('b') ? `0b${digits.slice(0, -1)}` : digits.replace('d', ''));
}

export const placeKey = ({ file, line }: SourceLine): string => `${line} ${file}`;

/** A line without its label and its comment. */
export function codeOf({ text, tokens }: ListedLine): string {
  const last = tokens.at(-1);
  return last ? text.slice(tokens[0].start, last.start + last.text.length) : '';
}

export const makesCode = ({ spans }: ListedLine): boolean =>
  spans.some(({ kind }) => kind === 'code');

/** The lines that follow one another in one direction, the nearest first. */
export function neighbours(
  line: ListedLine,
  direction: 'previous' | 'next',
  count: number,
): ListedLine[] {
  const other = line[direction];
  return other && count > 0 ? [other, ...neighbours(other, direction, count - 1)] : [];
}

export class Listing {
  readonly lines: ListedLine[] = [];
  /** The user's symbols that no line names. A line that is missing may be the one that should. */
  readonly unused: ProgramSymbol[];
  private readonly byPlace = new Map<string, ListedLine>();
  private readonly symbols: Map<string, ProgramSymbol[]>;
  private readonly users = new Map<string, ListedLine[]>();

  constructor(readonly debugInfo: DebugInfo) {
    this.symbols = groupBy(debugInfo.symbols, ({ name }) => shortName(name).toLowerCase());
    const spans = groupBy(debugInfo.spans, placeKey);
    for (const file of debugInfo.files) this.addFile(file, spans);
    // In `pointer: dw pointer - table - 1`, the name only marks the end of the table.
    this.unused = debugInfo.symbols.filter(
      (symbol) =>
        debugInfo.isUserCode(symbol) &&
        this.usersOf(shortName(symbol.name)).every((user) => sameLine(user, symbol)),
    );
  }

  at(source: SourceLine | undefined): ListedLine | undefined {
    return source && this.byPlace.get(placeKey(source));
  }

  /** The symbols that a token stands for: `table.base` may be one name or two. */
  symbolsOf({ kind, key }: Pick<SourceToken, 'kind' | 'key'>): ProgramSymbol[] {
    if (kind !== 'word') return [];
    const whole = this.debugInfo.findSymbol(key);
    return whole ? [whole] : partsOf(key).flatMap((part) => this.symbols.get(part) ?? []);
  }

  /** TASM's `size equ $` is a label, but is used as a number. */
  isConstant(symbol: ProgramSymbol): boolean {
    return symbol.offset === undefined || /^(equ|=)$/.test(this.at(symbol)?.tokens[0]?.key ?? '');
  }

  usersOf(name: string): ListedLine[] {
    return this.users.get(name.toLowerCase()) ?? [];
  }

  private addFile(file: string, spans: Map<string, Span[]>): void {
    const isAssembly = this.debugInfo.dialectOf(file) !== undefined;
    let previous: ListedLine | undefined;
    cachedLines(this.debugInfo, file).forEach((text, index) => {
      const all = isAssembly ? tokenize(withoutComment(text)) : [];
      const source = { file, line: index + 1 };
      if (all.length === 0 && !spans.has(placeKey(source))) return;
      const [first, second] = all;
      const hasColon = first?.kind === 'word' && second?.key === ':';
      const isDefined =
        first && this.symbolsOf(first).some((symbol) => placeKey(symbol) === placeKey(source));
      const hasLabel =
        hasColon ||
        isDefined ||
        (first?.kind === 'word' && first.key !== 'times' && DEFINES.test(second?.key ?? ''));
      const tokens = all.slice(hasColon ? 2 : hasLabel ? 1 : 0);
      const line: ListedLine = {
        ...source,
        text,
        label: hasLabel ? first : undefined,
        tokens,
        spans: spans.get(placeKey(source)) ?? [],
        previous,
      };
      if (previous) previous.next = line;
      previous = line;
      this.lines.push(line);
      this.byPlace.set(placeKey(source), line);
      const names = tokens.flatMap(({ kind, key }) => (kind === 'word' ? partsOf(key) : []));
      for (const name of new Set(names)) this.users.set(name, this.usersOf(name).concat(line));
    });
  }
}

/** A name as a line near its definition writes it: `.loop` for NASM's `main.loop`. */
export function shortName(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('.'), 0));
}

function partsOf(key: string): string[] {
  const [first, ...fields] = key.split('.');
  return [first, ...fields.flatMap((field) => [field, `.${field}`])];
}
