/** Reads the source once: preprocesses and parses each line, and runs it at once. */
import { SourceError, type Origin, type Problem } from '../diagnostics';
import type { Job } from '../front-end';
import { enforceLimit } from '../limits';
import type { Bits } from '../program';
import { Cursor } from './cursor';
import { parseExpression } from './expression';
import type { Token } from './lexer';
import { isInstruction } from './parse-instruction';
import { Parser, type ParserHost } from './parser';
import type { Passes } from './passes';
import { Preprocessor, type PreprocessorHost } from './preprocessor/preprocessor';
import type { Statement } from './statement';

const MOST_ERRORS_READ = 100;
/** What INCBIN costs, in the steps that the work limit counts. */
const FILE_STEPS = 1000;
const FILE_BYTES_IN_STEP = 16;

/** Lines are run as they are read because `%if` and `%assign` may use the labels before them. */
export class Reader implements ParserHost, PreprocessorHost {
  readonly statements: Statement[] = [];
  /** Part of the source was not read, so a name that seems undefined may not be. */
  stopped = false;
  private errors = 0;
  private readonly parser: Parser;
  private readonly preprocessor: Preprocessor;

  constructor(
    private readonly job: Job,
    private readonly passes: Passes,
  ) {
    passes.symbols.scope = '';
    this.parser = new Parser(passes.symbols, passes.externals, this);
    this.preprocessor = new Preprocessor(job, this);
  }

  get origin(): Origin {
    return this.job.diagnostics.at;
  }

  get bits(): Bits {
    return this.parser.bits;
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

  /** A macro's name with no arguments would pass as a label. */
  private warnOfLoneCall(problem: Problem, { text }: Token): void {
    if (!isInstruction(text.toLowerCase())) this.parser.warn(problem);
  }

  add(statement: Statement): void {
    this.statements.push(statement);
    this.passes.run(statement);
  }

  report(problem: Problem, origin = this.origin): void {
    this.parser.add({ origin, body: { kind: 'problem', problem } });
    if (problem.severity !== 'warning' && ++this.errors >= MOST_ERRORS_READ) this.stopped = true;
  }

  stop(problem: Problem, origin = this.origin): void {
    this.report(problem, origin);
    this.stopped = true;
  }

  spend(steps: number): void {
    enforceLimit('work', (this.passes.evaluator.steps += steps));
  }

  evaluate(tokens: readonly Token[], user: Token): bigint {
    const cursor = new Cursor([user, ...tokens], 1);
    const expression = parseExpression(cursor, this.parser);
    cursor.expectEnd();
    const value = this.passes.valueNow(expression, user.text, user);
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
