/** Runs statements: moves through the sections, defines symbols and, in the last pass, writes bytes. */
import {
  fail,
  outermost,
  SourceError,
  type Diagnostics,
  type LineOrigin,
  type ColumnRange,
  type SourceProblem,
} from '../diagnostics';
import { OutputSection } from '../layout';
import { enforceLimit } from '../limits';
import { ContentEmitter, isAllReserved } from './contents';
import { Evaluator, isRegister, plainNumber, type LocationCounter, type Sum } from './evaluate';
import type { NasmExpression } from './expression';
import { linkedValue } from './operands';
import { FlatSection } from './sections';
import type { SectionBody, NasmStatement } from './statement';
import { NasmSymbolTable, type SectionBase, type NasmSymbol } from './symbols';
import { undefinedSymbol } from './undefined-symbol';

/** What an error costs, in the steps that the work limit counts. */
const ERROR_STEPS = 300;
const NUMERIC_ATTRIBUTES = ['start', 'vstart', 'align', 'valign'] as const;

function checkedAlignment(value: number, place?: ColumnRange): number {
  if (value < 1 || !Number.isInteger(Math.log2(value)))
    fail(`an alignment must be a power of two, and ${value} is not`, place);
  return value;
}

export class PassRunner {
  readonly symbols = new NasmSymbolTable();
  readonly externals = new Set<NasmSymbol>();
  readonly evaluator = new Evaluator();
  readonly sections = new Map<string, FlatSection>();
  org?: number;
  /** A symbol that this pass gave a new value. */
  changed?: NasmSymbol;
  pass = 0;
  private isLast = false;
  private readonly contents = new ContentEmitter(this.evaluator, (problem) => this.report(problem));
  private readonly reportedNames = new Set<NasmSymbol>();

  constructor(
    public diagnostics: Diagnostics,
    private readonly start: LineOrigin,
  ) {}

  changingParts(): object[] {
    const { symbols, evaluator, sections } = this;
    return [
      ...[this, this.externals, this.reportedNames, evaluator, evaluator.location],
      ...[symbols, symbols.all, ...symbols.all.values()],
      sections,
      ...[...sections.values()].flatMap((section) => [section, section.base, section.loadBase]),
    ];
  }

  /** Only the last pass reports problems: an earlier one may be working with wrong values. */
  begin(isLast = false): void {
    this.pass++;
    this.isLast = isLast;
    this.changed = undefined;
    this.org = undefined;
    for (const section of this.sections.values()) {
      section.position = 0;
      if (isLast) section.contents = new OutputSection();
    }
    this.evaluator.location = this.section('.text', this.start);
    this.evaluator.onUndefined = (symbol, place) => {
      if (!isLast || this.diagnostics.isFull) return;
      if (this.diagnostics.isTrial)
        return this.report({ message: `${symbol.name} is not defined` });
      if (this.reportedNames.has(symbol)) return;
      this.reportedNames.add(symbol);
      this.report({ ...undefinedSymbol(symbol, this.symbols, this.externals), place });
    };
  }

  /** Returns false if the statement is a guard that no longer holds. */
  run(statement: NasmStatement): boolean {
    const { evaluator } = this;
    if (statement.size !== undefined && !this.isLast) {
      evaluator.location.position += statement.size;
      return true;
    }
    this.diagnostics.at = statement.origin;
    enforceLimit('work', ++evaluator.steps);
    try {
      return this.execute(statement);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      evaluator.steps += ERROR_STEPS;
      this.report(error.problem);
      return true;
    }
  }

  /** The value of an expression that cannot wait for a later pass. */
  valueNow(expression: NasmExpression, neededBy: string, place?: ColumnRange): bigint {
    return plainNumber(this.sumNow(expression, neededBy), neededBy, place);
  }

  private sumNow(expression: NasmExpression, neededBy: string): Sum {
    const { evaluator } = this;
    const { onUndefined } = evaluator;
    evaluator.onUndefined = (symbol, place) => {
      this.reportedNames.add(symbol);
      const { fix = 'Define it on an earlier line.' } =
        this.reportedNames.size > 100 ? {} : undefinedSymbol(symbol, this.symbols, this.externals);
      fail(
        `${neededBy} needs the value of ${symbol.name}, which is not defined before this line`,
        place,
        fix,
      );
    };
    try {
      evaluator.watch();
      return evaluator.evaluate(expression);
    } finally {
      evaluator.onUndefined = onUndefined;
    }
  }

  private report(problem: SourceProblem): void {
    if (this.isLast) this.diagnostics.report(problem);
  }

  private execute(statement: NasmStatement): boolean {
    const { body, label, place } = statement;
    const { location } = this.evaluator;
    switch (body?.kind) {
      case undefined:
        if (label) this.define(label, location.base, location.position, 'label', statement);
        break;
      case 'equ':
        if (label) this.equate(label, body.expression, statement);
        break;
      case 'problem':
        this.report(body.problem);
        break;
      case 'guard':
        return this.valueNow(body.expression, 'the preprocessor') === body.value;
      case 'section':
        this.enterSection(body, statement.origin);
        break;
      case 'absolute':
        this.evaluator.location = this.locationOf(this.sumNow(body.expression, 'absolute'), place);
        break;
      case 'org':
        this.setOrg(Number(this.valueNow(body.expression, 'org', place)), place);
        break;
      case 'sectalign': {
        const alignment = checkedAlignment(
          Number(this.valueNow(body.expression, 'align', place)),
          place,
        );
        if (location instanceof FlatSection)
          location.align = Math.max(location.align ?? 0, alignment);
        break;
      }
      default:
        this.place(statement, location);
    }
    return true;
  }

  private place(statement: NasmStatement, location: LocationCounter): void {
    if (!this.isLast) {
      location.position += this.contents.measure(statement);
      return;
    }
    const { body, place } = statement;
    const isSection = location instanceof FlatSection;
    const target = isSection ? location.contents : new OutputSection();
    const start = isSection ? location.position : 0;
    target.position = start;
    try {
      this.contents.emit(statement, target);
    } finally {
      location.position += statement.size ?? target.position - start;
    }
    if (statement.field?.origin)
      target.noteFields(start, statement.origin, [statement.field.origin]);
    if (target.position === start || (body?.kind === 'data' && isAllReserved(body.items))) return;
    if (!isSection) {
      fail(
        'a struc or absolute block only names offsets, and cannot hold code or data',
        place,
        'Use resb, resw or resd here, or end the block first.',
      );
    }
    if (location.nobits && !statement.filler) {
      const message = `section ${location.name} is not stored in the file, so these bytes are lost`;
      const fix = 'Move them to .data or .text.';
      this.report({
        id: 'bytes-not-stored',
        subject: location.name,
        severity: 'warning',
        message,
        place,
        fix,
      });
    }
  }

  private setOrg(address: number, place?: ColumnRange): void {
    if (this.org !== undefined && this.org !== address) {
      fail(
        'a NASM program has only one org',
        place,
        'To move on to an address, pad with times address-($-$$) db 0, or start a section with vstart=.',
      );
    }
    this.org = address;
  }

  private locationOf({ number, terms }: Sum, place?: ColumnRange): LocationCounter {
    const [term] = terms;
    if (!term) return { position: Number(number) };
    if (terms.length > 1 || isRegister(term.of) || term.times !== 1n)
      fail('this is neither a number nor an address', place);
    return { base: term.of, position: Number(number) };
  }

  private equate(
    symbol: NasmSymbol,
    expression: NasmExpression | undefined,
    statement: NasmStatement,
  ): void {
    const { evaluator } = this;
    const { place } = statement;
    let value: [SectionBase | undefined, bigint, NasmSymbol['state']] = [undefined, 0n, 'broken'];
    try {
      if (!expression) return;
      evaluator.watch();
      const sum = evaluator.evaluate(expression);
      if (sum.terms.some(({ of }) => isRegister(of))) {
        fail(
          'equ names a number, and a register is none',
          place,
          `To give a register another name, write %define ${symbol.name} and the register.`,
        );
      }
      linkedValue(sum, undefined, place);
      const isFixed = !evaluator.usedAddress && !evaluator.usedUnsettled;
      const state = sum.unknown && this.pass > 1 ? 'broken' : isFixed ? 'fixed' : 'derived';
      value = [this.locationOf(sum, place).base, sum.number, state];
    } finally {
      this.define(symbol, ...value, statement);
    }
  }

  private define(
    symbol: NasmSymbol,
    base: SectionBase | undefined,
    offset: number | bigint,
    state: NasmSymbol['state'],
    { origin, place }: Pick<NasmStatement, 'origin' | 'place'>,
  ): void {
    const isSame =
      symbol.base === base &&
      (symbol.offset === offset || BigInt(symbol.offset) === BigInt(offset));
    if (symbol.pass === this.pass) {
      if (isSame || !this.isLast || !symbol.origin) return;
      const { file, line } = outermost(symbol.origin);
      const message =
        file === outermost(origin).file
          ? `${symbol.name} is already defined, at line ${line}`
          : `${symbol.name} is already defined, at ${file}:${line}`;
      const isFromMacro =
        origin.expansion &&
        symbol.origin.line === origin.line &&
        symbol.origin.file === origin.file;
      const fix = isFromMacro
        ? 'Write %% before a label in a macro, so that each call gets its own.'
        : 'Rename one of them. A label that starts with a dot is local to the label before it.';
      return this.report({ message, place, fix });
    }
    if (!isSame || symbol.pass === 0 || (symbol.state === 'broken') !== (state === 'broken'))
      this.changed = symbol;
    symbol.base = base;
    symbol.offset = offset;
    symbol.state = state;
    symbol.pass = this.pass;
    symbol.origin = origin;
  }

  private section(name: string, origin: LineOrigin): FlatSection {
    let section = this.sections.get(name);
    if (!section) {
      enforceLimit('sections', this.sections.size + 1);
      section = new FlatSection(name, origin);
      this.sections.set(name, section);
      for (const [suffix, base] of [
        ['start', section.loadBase],
        ['vstart', section.base],
      ] as const) {
        Object.assign(this.symbols.named(`section.${name}.${suffix}`), { base, pass: this.pass });
      }
    }
    return section;
  }

  private enterSection({ name, attributes }: SectionBody, origin: LineOrigin): void {
    const section = this.section(name, origin);
    this.evaluator.location = section;
    for (const { name: attribute, value, place } of attributes) {
      const numeric = NUMERIC_ATTRIBUTES.find((known) => known === attribute);
      if (numeric && typeof value === 'object') {
        const number = Number(this.valueNow(value, `${attribute}=`, place));
        const isAlignment = numeric.endsWith('align');
        section[numeric] = isAlignment
          ? Math.max(section[numeric] ?? 0, checkedAlignment(number, place))
          : number;
      } else if (
        (attribute === 'follows' || attribute === 'vfollows') &&
        typeof value === 'string'
      ) {
        section[attribute] = value;
      } else if (attribute === 'nobits' || attribute === 'progbits')
        section.nobits = attribute === 'nobits';
      else {
        const fix = /^use(16|32)$/.test(attribute)
          ? `Write bits ${attribute.slice(3)} on a line of its own.`
          : undefined;
        this.report({
          id: 'unknown-section-attribute',
          subject: attribute,
          severity: 'warning',
          message: `a flat binary's section has no attribute ${attribute}, so it is ignored`,
          place,
          fix,
        });
      }
    }
  }
}
