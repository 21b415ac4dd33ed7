/** Turns preprocessed lines into statements. */
import {
  fail,
  SourceError,
  type LineOrigin,
  type ColumnRange,
  type SourceProblem,
  type SourceWarning,
} from '../diagnostics';
import type { AssemblyJob } from '../front-end';
import type { Prefixes } from '../instruction';
import type { Bits } from '../program';
import { REGISTERS_BY_NAME } from '../registers';
import { isLaterInstruction } from '../unsupported';
import { NasmCursor } from './cursor';
import { parseExpression, SIZES, type NasmExpression, type ParseContext } from './expression';
import type { FloatSettings } from './float-constants';
import type { NasmToken } from './lexer';
import { DECLARATIONS, parseData, RESERVATIONS } from './parse-data';
import { BRACKETED_ONLY, DIRECTIVES } from './parse-directive';
import { isNasmInstruction, parseInstruction, PREFIXES } from './parse-instruction';
import { fileName } from './preprocessor/strings';
import type { StatementBody, NasmStatement } from './statement';
import type { NasmSymbol, NasmSymbolTable } from './symbols';
import { refuseUnknownWord, warnOfLoneLabel } from './unknown-word';

export interface ParserHost {
  readonly job: AssemblyJob;
  readonly origin: LineOrigin;
  add(statement: NasmStatement): void;
  /** Reports an error and stops reading, because the lines after it would give false errors. */
  stop(problem: SourceProblem): void;
  readBinary(name: string): Uint8Array | undefined;
  setSectionMacro(text: string): void;
  usesPackage(name: string): boolean;
  macroNames(): Iterable<string>;
}

/** A STRUC, or with `start` an ISTRUC, that has not ended yet. */
interface OpenStructure {
  symbol: NasmSymbol;
  start?: NasmSymbol;
  origin: LineOrigin;
  place: ColumnRange;
}

const QUALIFIERS = new Set([
  'short',
  'near',
  'far',
  'strict',
  'long',
  'to',
  'nosplit',
  'seg',
  'wrt',
]);

function startsBody(word: string): boolean {
  if (isNasmInstruction(word) || DECLARATIONS.has(word) || RESERVATIONS.has(word)) return true;
  return PREFIXES.has(word) || word === 'times' || word === 'equ' || word === 'incbin';
}

function refuseKeywordLabel(token: NasmToken, cursor: NasmCursor): void {
  const word = cursor.word();
  if (
    !REGISTERS_BY_NAME.has(word) &&
    !SIZES.has(word) &&
    !QUALIFIERS.has(word) &&
    !PREFIXES.has(word)
  )
    return;
  const message = REGISTERS_BY_NAME.has(word)
    ? `${token.text} is a register, and cannot be a label`
    : `${token.text} is a keyword, and cannot be a label`;
  const isOverride = PREFIXES.has(word) && isNasmInstruction(cursor.word(2));
  fail(message, token, isOverride ? 'As a prefix it takes no colon.' : 'Choose another name.');
}

export class NasmParser implements ParseContext {
  bits: Bits = 16;
  before386 = false;
  float: FloatSettings = { rounding: 'near', flushDenormals: false };
  alignsSection = true;
  alignMode = { mode: 'generic', jumpOver: 8 };
  /** Where ENDSTRUC returns to. */
  userSection: StatementBody = { kind: 'section', name: '.text', attributes: [] };
  readonly structures: OpenStructure[] = [];
  /** The field that AT has named, while the rest of its line is parsed. */
  field?: NasmSymbol;
  /** Guessing at a mistyped word is slow, and only so many warnings are shown. */
  guessesLeft = 100;
  private hiddenLabels = 0;

  constructor(
    readonly symbols: NasmSymbolTable,
    readonly externals: Set<NasmSymbol>,
    private readonly host: ParserHost,
  ) {}

  get origin(): LineOrigin {
    return this.host.origin;
  }

  /** A trial needs no guess at a mistyped word. */
  get isTrial(): boolean {
    return this.host.job.diagnostics.isTrial;
  }

  add({ place, label, times, filler, body, origin = this.origin }: Partial<NasmStatement>): void {
    const { bits, field } = this;
    this.host.add({ origin, bits, place, label, times, filler, field, body, size: undefined });
  }

  warn(warning: SourceWarning): void {
    this.add({ body: { kind: 'problem', problem: { ...warning, severity: 'warning' } } });
  }

  stop(problem: SourceProblem): void {
    this.host.stop(problem);
  }

  rememberSection(body: StatementBody, text: string): void {
    this.userSection = body;
    this.host.setSectionMacro(text);
  }

  usesSmartAlign(): boolean {
    return this.host.usesPackage('smartalign');
  }

  hiddenLabel(): NasmSymbol {
    return this.symbols.named(`..@instance${this.hiddenLabels++}`);
  }

  parseLine(tokens: readonly NasmToken[]): void {
    this.field = undefined;
    if (tokens[0].text !== '[') return this.parseStatement(new NasmCursor(tokens));
    const close = tokens.findIndex(({ text }) => text === ']');
    if (close < 0) fail("this directive has no closing ']'", tokens[0]);
    const cursor = new NasmCursor(tokens.slice(0, close), 1);
    const word = cursor.word();
    if (BRACKETED_ONLY.has(word)) return;
    const directive = DIRECTIVES.get(word) ?? cursor.unexpected('bracketed-directive');
    directive(this, cursor, cursor.next('directive'), true);
  }

  /** Reports what is still open at the end of the source. */
  finish(): void {
    for (const { start, origin, place } of this.structures) {
      const warning: SourceWarning = start
        ? { id: 'unclosed-istruc', message: 'this istruc has no iend' }
        : { id: 'unclosed-struc', message: 'this struc has no endstruc' };
      this.add({
        origin,
        body: { kind: 'problem', problem: { ...warning, severity: 'warning', place } },
      });
    }
  }

  parseStatement(cursor: NasmCursor): void {
    const labelToken = this.parseLabel(cursor);
    const word = cursor.word();
    if (word === 'equ') return this.parseEqu(cursor, labelToken);
    if (labelToken) this.add({ label: this.symbols.label(labelToken.text), place: labelToken });
    const place = cursor.peek();
    if (!place) return;
    const directive = DIRECTIVES.get(word);
    if (directive) {
      cursor.at++;
      return directive(this, cursor, place, false);
    }
    let times: NasmExpression | undefined;
    while (cursor.word() === 'times') {
      cursor.at++;
      times = parseExpression(cursor, this);
    }
    this.add({ place, times, body: this.parseBody(cursor) });
  }

  private parseLabel(cursor: NasmCursor): NasmToken | undefined {
    const token = cursor.peek();
    const word = cursor.word();
    if (!token || word === '') return undefined;
    const hasColon = cursor.sees(':', 1);
    const following = cursor.word(1);
    const namesData =
      following === 'equ' || DECLARATIONS.has(following) || RESERVATIONS.has(following);
    if (!hasColon && startsBody(word)) {
      const isMeantAsLabel =
        namesData && !PREFIXES.has(word) && (cursor.peek(2)?.kind ?? 'sign') !== 'sign';
      if (!isMeantAsLabel) return undefined;
      this.add({ label: this.symbols.named(token.text), body: { kind: 'equ' } });
      fail(`${token.text} is an instruction`, token, 'To use it as a name, put a colon after it.');
    }
    if (hasColon || namesData) refuseKeywordLabel(token, cursor);
    else if (DIRECTIVES.has(word)) return undefined;
    else if (
      isLaterInstruction(word) ||
      (cursor.peek(1) && !startsBody(following) && !DIRECTIVES.has(following))
    ) {
      refuseUnknownWord(cursor, this, this.host.macroNames());
    } else if (!cursor.peek(1)) warnOfLoneLabel(token, this);
    cursor.at += hasColon ? 2 : 1;
    return token;
  }

  private parseEqu(cursor: NasmCursor, labelToken: NasmToken | undefined): void {
    if (!labelToken) fail('equ needs a name before it', cursor.peek(), 'Write NAME equ value.');
    const label = this.symbols.named(labelToken.text);
    let expression: NasmExpression | undefined;
    try {
      cursor.at++;
      while (SIZES.has(cursor.word())) cursor.at++;
      const value = parseExpression(cursor, this);
      if (!cursor.atEnd)
        cursor.unexpected('end-of-line', 'equ names one number. To name other text, use %define.');
      expression = value;
    } finally {
      // Even with no value the name is defined, so that its uses are not errors too.
      this.add({ label, place: labelToken, body: { kind: 'equ', expression } });
    }
  }

  /** Parses an instruction or data, which is anything that TIMES can repeat. */
  parseBody(cursor: NasmCursor): StatementBody {
    const prefixes: Prefixes = {};
    const start = cursor.at;
    for (let prefix; (prefix = PREFIXES.get(cursor.word())); cursor.at++)
      Object.assign(prefixes, prefix);
    if (cursor.atEnd && cursor.at > start) return parseInstruction(cursor, this, '', prefixes);
    const word = cursor.word();
    if (word === '')
      cursor.unexpected(
        'instruction',
        cursor.peek()?.kind === 'number'
          ? 'A label cannot start with a digit. Data needs db, dw or dd before it.'
          : undefined,
      );
    if (!startsBody(word) || word === 'equ' || word === 'times')
      refuseUnknownWord(cursor, this, this.host.macroNames());
    const token = cursor.next('instruction');
    if (isNasmInstruction(word)) return parseInstruction(cursor, this, word, prefixes);
    if (cursor.at > start + 1) {
      const place = cursor.tokens[start];
      this.warn({
        id: 'prefix-before-data',
        subject: place.text,
        message: `${place.text} is a prefix, which data ignores`,
        fix: 'If it is meant as a label, choose another name.',
        place,
      });
    }
    if (word === 'incbin') return this.parseIncbin(cursor);
    const unit = DECLARATIONS.get(word);
    if (unit) return { kind: 'data', items: parseData(cursor, this, unit) };
    const count = parseExpression(cursor, this);
    cursor.expectEnd();
    const size = RESERVATIONS.get(word) ?? 1;
    return {
      kind: 'data',
      items: [{ kind: 'repeat', count, items: [{ kind: 'reserve', size }], place: token }],
    };
  }

  private parseIncbin(cursor: NasmCursor): StatementBody {
    const token = cursor.next('file-name');
    const name = fileName(token);
    const bytes = this.host.readBinary(name);
    if (!bytes) {
      const message = `there is no file named ${name}`;
      const fix = 'Add that file beside this one.';
      throw new SourceError({ id: 'missing-file', message, place: token, fix });
    }
    const skip = cursor.accept(',') ? parseExpression(cursor, this) : undefined;
    const most = cursor.accept(',') ? parseExpression(cursor, this) : undefined;
    cursor.expectEnd();
    return { kind: 'incbin', bytes, skip, most };
  }
}
