/** NASM's preprocessor. It hands out one expanded line at a time. */
import { fail, type LineOrigin, type SourceProblem, type SourceWarning } from '../../diagnostics';
import type { AssemblyJob } from '../../front-end';
import { enforceLimit } from '../../limits';
import type { Bits } from '../../program';
import type { NasmCursor } from '../cursor';
import { movedToken, nasmText, tokenAt, tokenizeNasm, type NasmToken } from '../lexer';
import { CONDITIONAL_DIRECTIVE, runConditional, type Conditional } from './conditions';
import { runDirective } from './directives';
import { functionNamed } from './functions';
import { directiveOf, readNasmLines, type InputFrame, type InputLine } from './input';
import { chooseMacro, MultiLineMacros, substituteParameter, wrongArguments } from './multi-line';
import { pasted } from './paste';
import { predefine } from './predefined';
import { SingleLineMacros, type ExpansionHost } from './single-line';

export interface PreprocessorHost {
  readonly job: AssemblyJob;
  readonly bits: Bits;
  /** Is called when nothing but the main file is open, and no later line of it has been read. */
  beforeMainLine(line: number): void;
  evaluate(tokens: readonly NasmToken[], neededBy: NasmToken): bigint;
  report(problem: SourceProblem, origin?: LineOrigin): void;
  /** Reports an error and stops reading, because the lines after it would give false errors. */
  stop(problem: SourceProblem, origin?: LineOrigin): void;
  /** Counts steps towards the work limit. */
  spend(steps: number): void;
}

/** What reading a line and a token cost, in the steps that the work limit counts. */
const LINE_STEPS = 20;
const TOKEN_STEPS = 4;

const FLOAT_STEPS = 40;
const FAR_EXPONENT_STEPS = 2000;

function stepsFor(tokens: readonly NasmToken[]): number {
  let steps = 0;
  for (const { kind, text } of tokens) {
    steps += TOKEN_STEPS + (text.length >> 3) * TOKEN_STEPS;
    if (kind === 'float')
      steps += /[ep][+-]?[\d_]{3}|.{200}/i.test(text) ? FAR_EXPONENT_STEPS : FLOAT_STEPS;
  }
  return steps;
}

const isSubstituted = ({ kind, text }: NasmToken): boolean =>
  kind === 'parameter' ||
  kind === 'macro-local' ||
  kind === 'indirect' ||
  text === '%?' ||
  text === '%??';

export class Preprocessor implements ExpansionHost {
  readonly macros = new SingleLineMacros(this);
  readonly multiLine = new MultiLineMacros();
  readonly conditionals: Conditional[] = [];
  readonly contexts: { name: string; id: number }[] = [];
  readonly packages = new Set<string>();
  stackFrame = { slot: 4, pointer: 'ebp', argumentOffset: 8, localOffset: 0 };
  /** Why the last line could not call the macro that it names. It may still be an instruction. */
  failedCall?: SourceWarning;
  private readonly frames: InputFrame[] = [];
  private readonly included = new Set<string>();
  private lastId = 0;
  private lineCount = 0;
  private tokenCount = 0;

  constructor(readonly host: PreprocessorHost) {
    const { job } = host;
    predefine(this);
    for (const [name, text] of Object.entries(job.defines)) this.macros.defineText(name, text);
    this.enter({ kind: 'file', lines: readNasmLines(job.main, job.diagnostics), repeats: 0 });
  }

  private get job(): AssemblyJob {
    return this.host.job;
  }

  changingParts(): object[] {
    const lists = [this.frames, this.conditionals, this.contexts];
    return [
      ...[this, this.stackFrame, this.packages, this.included, ...lists, ...lists.flat()],
      ...this.macros.changingParts(),
      ...this.multiLine.changingParts(),
    ];
  }

  /** Takes the main file's lines from the job again, and stays at the same place in them. */
  reopenMain(): void {
    this.frames[0].lines = readNasmLines(this.job.main, this.job.diagnostics);
  }

  get origin(): LineOrigin {
    return this.job.diagnostics.at;
  }

  get frame(): InputFrame {
    return this.frames[this.frames.length - 1];
  }

  get isSkipping(): boolean {
    const { conditionals } = this;
    return conditionals.length > 0 && conditionals[conditionals.length - 1].state !== 'taking';
  }

  /** The next line for the parser, which is never empty. It is undefined at the end of the source. */
  nextLine(): readonly NasmToken[] | undefined {
    this.failedCall = undefined;
    for (let line = this.nextInput(); line; line = this.nextInput()) {
      const directive = directiveOf(line);
      if (directive !== '' && CONDITIONAL_DIRECTIVE.test(directive))
        runConditional(this, directive, line.tokens);
      else if (!this.isSkipping) {
        const tokens = this.process(line.tokens);
        if (tokens.length > 0) return tokens;
      }
    }
    return undefined;
  }

  private nextInput(): InputLine | undefined {
    while (this.frames.length > 0) {
      const { frame } = this;
      const { lines, expansion } = frame;
      if (frame.next < lines.length) {
        const line = lines[frame.next];
        if (this.frames.length === 1 && !this.included.has(line.file))
          this.host.beforeMainLine(line.line);
        frame.next++;
        this.job.diagnostics.at = expansion
          ? { file: line.file, line: line.line, expansion }
          : line;
        enforceLimit('expandedLines', ++this.lineCount);
        this.host.spend(LINE_STEPS + stepsFor(line.tokens));
        return line;
      }
      if (frame.repeats-- > 0) frame.next = 0;
      else {
        for (const { token, origin } of this.conditionals.slice(
          frame.openConditions,
          frame.openConditions + 1,
        )) {
          this.host.stop({ message: `this ${token.text} has no %endif`, place: token }, origin);
        }
        this.leave();
      }
    }
    return undefined;
  }

  private process(written: readonly NasmToken[]): readonly NasmToken[] {
    const tokens = this.substituted(written);
    if (tokens[0]?.kind === 'directive' && runDirective(this, tokens)) return [];
    const expanded = this.macros.expand(tokens);
    return this.callMacro(expanded, expanded.length < tokens.length) ?? expanded;
  }

  /** If the line calls a macro, starts on its body and gives what is left: a label, or nothing. */
  private callMacro(tokens: readonly NasmToken[], hasVanished: boolean): NasmToken[] | undefined {
    if (tokens[0]?.kind !== 'name') return undefined;
    const afterLabel = tokens[1]?.text === ':' ? 2 : 1;
    for (const at of [0, afterLabel]) {
      const name = tokens[at];
      const macros = name?.kind === 'name' ? this.multiLine.named(name.text) : undefined;
      if (!macros) continue;
      const rest = tokens.slice(at + 1);
      const chosen = chooseMacro(macros, rest, hasVanished);
      if (!chosen) {
        if (rest[0]?.text !== ':') this.failedCall ??= wrongArguments(macros, name, rest);
        continue;
      }
      const { macro, args } = chosen;
      const label = at > 0 ? tokens[0] : undefined;
      const invocation = { macro, args, name, label, rotation: 0, id: this.newId() };
      const expansion = { macro: macro.name, caller: this.origin, column: name.column };
      macro.calls++;
      this.enter({ kind: 'macro', lines: macro.lines, repeats: 0, invocation, expansion });
      this.failedCall = undefined;
      return label && !macro.takesLabel ? [label, tokenAt(label, 'sign', ':')] : [];
    }
    return undefined;
  }

  /** Fills in the current macro's parameters, and `%[…]`. */
  substituted(tokens: readonly NasmToken[], depth = 1): readonly NasmToken[] {
    if (!tokens.some(isSubstituted)) return tokens;
    enforceLimit('nesting', depth);
    const { invocation } = this.frame;
    const result: NasmToken[] = [];
    let owesSpace = false;
    for (const token of tokens) {
      let parts: readonly NasmToken[] = [token];
      if (token.kind === 'indirect') {
        this.countTokens(token.length);
        parts = this.macros.expand(
          this.substituted(tokenizeNasm(token.text.slice(2, -1)), depth + 1),
        );
      } else if (invocation && isSubstituted(token)) parts = substituteParameter(token, invocation);
      const spaced: boolean = owesSpace || token.spaced;
      owesSpace = spaced && parts.length === 0;
      if (parts[0] === token && spaced === token.spaced) result.push(token);
      else {
        this.weigh(parts);
        parts.forEach((part, index) =>
          result.push(movedToken(part, token, index === 0 ? spaced : part.spaced)),
        );
      }
    }
    return pasted(result, false);
  }

  enter({
    kind,
    lines,
    repeats,
    invocation,
    expansion,
  }: Omit<InputFrame, 'next' | 'openConditions'>): void {
    this.frames.push({
      kind,
      lines,
      repeats,
      invocation,
      expansion,
      next: 0,
      openConditions: this.conditionals.length,
    });
    enforceLimit('macroDepth', this.frames.length);
  }

  private leave(): void {
    const { kind, invocation, openConditions } = this.frame;
    if (kind === 'macro' && invocation) invocation.macro.calls--;
    this.conditionals.splice(openConditions);
    this.frames.pop();
  }

  /** Leaves the innermost macro or repeated block early. */
  exit(kind: 'macro' | 'repeat', at: NasmToken): void {
    const index = this.frames.findLastIndex((frame) => frame.kind === kind);
    if (index < 0 && kind === 'macro') fail(`${at.text} has a meaning only inside a macro`, at);
    if (index < 0) fail(`${at.text} has a meaning only inside %rep`, at);
    while (this.frames.length > index) this.leave();
  }

  include(name: string, at: NasmToken, once: boolean): void {
    const { origin } = this;
    const file = this.job.sources.open(name, origin.file);
    if (!file) {
      const fix = 'Add that file beside this one, or name its folder with -I.';
      const message = `there is no file named ${name}`;
      return this.host.stop({ id: 'missing-file', message, place: at, fix });
    }
    if (once && this.included.has(file.name)) return;
    this.included.add(file.name);
    enforceLimit('includeDepth', this.frames.filter(({ kind }) => kind === 'file').length);
    this.enter({
      kind: 'file',
      lines: readNasmLines(file, this.job.diagnostics),
      repeats: 0,
      expansion: origin.expansion,
    });
  }

  newId(): number {
    return ++this.lastId;
  }

  evaluate(tokens: readonly NasmToken[], neededBy: NasmToken): bigint {
    return this.host.evaluate(this.macros.expand(tokens), neededBy);
  }

  contextName(token: NasmToken): string {
    const name = token.text.replace(/^%\$+/, '');
    const context = this.contexts.at(name.length + 1 - token.text.length);
    if (!context)
      fail(`${token.text} needs a context, and none is open for it`, token, 'Open one with %push.');
    return `..@${context.id}.${name}`;
  }

  /** Reads the name under which a directive defines or looks for a macro. It may be in pieces. */
  macroName(cursor: NasmCursor): string {
    const isPiece = (token?: NasmToken): boolean =>
      token?.kind === 'name' || token?.kind === 'context-local';
    if (!isPiece(cursor.peek())) cursor.unexpected('macro-name');
    const pieces = [cursor.next('name')];
    for (
      let token;
      (token = cursor.peek()) && !token.spaced && (isPiece(token) || token.kind === 'number');
      cursor.at++
    ) {
      pieces.push(token);
    }
    if (pieces.length > 1)
      return pieces.map((piece) => nasmText(this.macros.expand([piece]))).join('');
    return pieces[0].kind === 'name' ? pieces[0].text : this.contextName(pieces[0]);
  }

  functionNamed(name: NasmToken): ((args: NasmToken[]) => readonly NasmToken[]) | undefined {
    return functionNamed(this, name);
  }

  /**
   * Counts the tokens that an expansion made towards the limits, with what they will cost to parse.
   */
  weigh(tokens: readonly NasmToken[]): void {
    enforceLimit('expandedTokens', (this.tokenCount += tokens.length));
    this.host.spend(stepsFor(tokens));
  }

  countTokens(count: number): void {
    enforceLimit('expandedTokens', (this.tokenCount += count));
    this.host.spend(count * TOKEN_STEPS);
  }
}
