/** Reads the source once: preprocesses and parses each line, and runs it at once. */
import {
  SourceError,
  type LineOrigin,
  type SourceProblem,
  type SourceWarning,
} from '../diagnostics';
import type { AssemblyJob } from '../front-end';
import { enforceLimit } from '../limits';
import type { Bits } from '../program';
import { NasmCursor } from './cursor';
import { parseExpression } from './expression';
import type { NasmToken } from './lexer';
import { isNasmInstruction } from './parse-instruction';
import { NasmParser, type ParserHost } from './parser';
import type { PassRunner } from './passes';
import { Preprocessor, type PreprocessorHost } from './preprocessor/preprocessor';
import type { NasmStatement } from './statement';

const MOST_ERRORS_READ = 100;
/** What INCBIN costs, in the steps that the work limit counts. */
const FILE_STEPS = 1000;
const FILE_BYTES_IN_STEP = 16;

/** Lines are run as they are read because `%if` and `%assign` may use the labels before them. */
export class NasmReader implements ParserHost, PreprocessorHost {
  readonly statements: NasmStatement[] = [];
  /** Part of the source was not read, so a name that seems undefined may not be. */
  stopped = false;
  private errors = 0;
  private readonly parser: NasmParser;
  private readonly preprocessor: Preprocessor;

  constructor(
    public job: AssemblyJob,
    readonly passes: PassRunner,
  ) {
    passes.symbols.scope = '';
    this.parser = new NasmParser(passes.symbols, passes.externals, this);
    this.preprocessor = new Preprocessor(this);
  }

  get origin(): LineOrigin {
    return this.job.diagnostics.at;
  }

  get bits(): Bits {
    return this.parser.bits;
  }

  /**
   * Every object whose fields or items change after this point, apart from the statements. A
   * checkpoint saves them, so any new state of a reading must be listed here.
   */
  changingParts(): object[] {
    const { parser, preprocessor, passes } = this;
    const ofParser = [parser, parser.float, parser.structures];
    return [
      this,
      this.statements,
      ...ofParser,
      ...preprocessor.changingParts(),
      ...passes.changingParts(),
    ];
  }

  /** Goes on with a job whose source is the same as far as it has been read. */
  continueWith(job: AssemblyJob): void {
    this.job = job;
    this.passes.diagnostics = job.diagnostics;
    this.preprocessor.reopenMain();
  }

  beforeMainLine(line: number): void {
    this.job.checkpoints?.consider(this, line);
  }

  read(): void {
    while (!this.stopped) {
      try {
        const tokens = this.preprocessor.nextLine();
        if (!tokens) return this.parser.finish();
        const { failedCall } = this.preprocessor;
        if (failedCall && tokens.length === 1) this.warnOfLoneCall(failedCall, tokens[0]);
        this.parser.parseLine(tokens);
      } catch (error) {
        if (!(error instanceof SourceError)) throw error;
        this.report(this.preprocessor.failedCall ?? error.problem);
      }
    }
  }

  /** A macro's name without its arguments would silently become a label, so it gets a warning. */
  private warnOfLoneCall(problem: SourceWarning, { text }: NasmToken): void {
    if (!isNasmInstruction(text.toLowerCase())) this.parser.warn(problem);
  }

  add(statement: NasmStatement): void {
    this.statements.push(statement);
    this.passes.run(statement);
  }

  report(problem: SourceProblem, origin = this.origin): void {
    this.parser.add({ origin, body: { kind: 'problem', problem } });
    if (problem.severity !== 'warning' && ++this.errors >= MOST_ERRORS_READ) this.stopped = true;
  }

  stop(problem: SourceProblem, origin = this.origin): void {
    this.report(problem, origin);
    this.stopped = true;
  }

  spend(steps: number): void {
    enforceLimit('work', (this.passes.evaluator.steps += steps));
  }

  evaluate(tokens: readonly NasmToken[], neededBy: NasmToken): bigint {
    const cursor = new NasmCursor([neededBy, ...tokens], 1);
    const expression = parseExpression(cursor, this.parser);
    cursor.expectEnd();
    const value = this.passes.valueNow(expression, neededBy.text, neededBy);
    const { usedAddress, usedUnsettled } = this.passes.evaluator;
    if (usedAddress || usedUnsettled)
      this.parser.add({ body: { kind: 'guard', expression, value } });
    return value;
  }

  readBinary(name: string): Uint8Array | undefined {
    const bytes = this.job.sources.binary(name, this.origin.file);
    this.spend(FILE_STEPS + (bytes?.length ?? 0) / FILE_BYTES_IN_STEP);
    return bytes;
  }

  setSectionMacro(text: string): void {
    this.preprocessor.macros.defineText('__?SECT?__', text);
  }

  usesPackage(name: string): boolean {
    return this.preprocessor.packages.has(name);
  }

  macroNames(): Iterable<string> {
    return this.preprocessor.multiLine.names();
  }
}
