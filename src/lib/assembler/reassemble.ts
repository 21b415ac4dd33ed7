/** Assembles a program again, with changes. Import this lazily. */
import { assemble, type AssembleOptions, type Assembly } from './assemble';
import { attempt, type Attempt } from './attempt';
import type { LineOrigin } from './diagnostics';
import { withLowerLimits } from './limits';
import { Checkpoints } from './nasm/checkpoints';
import { sameLine, type Program, type ProgramInputs, type SourceLine, type Span } from './program';
import { programOf } from './program-of';
import { Sources, type LineEdit } from './sources';
import { isBlank } from './whole-file';

/** An edit may make the work and the output this many times as large, plus the allowances below. */
const MOST_GROWTH = 3;
const EXTRA_STEPS = 50_000;
const EXTRA_BYTES = 0x100000;

// What a unit of `Reassembler.work` pays for.
const STEPS_IN_A_UNIT = 16;
const SKIPPED_STEPS_IN_A_UNIT = 200;
const BYTES_IN_A_UNIT = 1000;

/** The options that made the program, with some files changed. */
function optionsOf(
  { mainFile: main, dialect, files, inputs = {} }: Program,
  changed: Record<string, string> = {},
): AssembleOptions & ProgramInputs {
  const different = new Map(Object.entries(changed).filter(([name, text]) => text !== files[name]));
  const contents = new Map([...Object.entries({ ...files, ...inputs.binaries }), ...different]);
  const losslessTexts = Object.fromEntries(
    Object.entries(inputs.losslessTexts ?? {}).filter(([name]) => !different.has(name)),
  );
  return { ...inputs, main, dialect, losslessTexts, readFile: (name) => contents.get(name) };
}

/** Assembles a program again with some of its files changed. It keeps its kind. */
export function reassemble(program: Program, changed: Record<string, string>): Assembly {
  return assemble({ ...optionsOf(program, changed), kind: program.kind });
}

/** The line of the outermost macro call, and then the line in each macro's body. */
function callChain({ file, line, expansion }: LineOrigin): SourceLine[] {
  return [...(expansion ? callChain(expansion.caller) : []), { file, line }];
}

/** Assembles many versions of one program, each with one line changed. It gives no diagnostics. */
export class Reassembler {
  /** Whether the unchanged source gives the program's bytes. It is false if there is no source. */
  readonly isFaithful: boolean;
  private readonly options: AssembleOptions;
  private readonly original: Attempt;
  private readonly limits: { work: number; outputBytes: number };
  private readonly checkpoints = new Checkpoints();
  private units = 0;

  constructor(private readonly program: Program) {
    this.options = optionsOf(program);
    this.original = this.attemptWith(new Sources(this.options));
    const bytes = this.original.output?.bytes;
    this.isFaithful =
      bytes?.length === program.bytes.length &&
      bytes.every((byte, offset) => byte === program.bytes[offset]);
    const { offset = 0, length = 0 } = program.spans.at(-1) ?? {};
    this.limits = {
      work: this.original.steps * MOST_GROWTH + EXTRA_STEPS,
      outputBytes: (offset + length) * MOST_GROWTH + EXTRA_BYTES,
    };
  }

  /** The work done so far. It does not depend on the clock, but a unit takes about a microsecond. */
  get work(): number {
    return this.units;
  }

  /**
   * The program with one line replaced, as `assemble` would make it. It is undefined if there is no
   * such line, if there is any error, or if the edit makes far more work or output.
   */
  withEdit(edit: LineEdit): Program | undefined {
    if (!this.hasLine(edit)) return undefined;
    const sources = new Sources(this.options, [edit], this.original.sources);
    const edited = withLowerLimits(this.limits, () => this.attemptWith(sources));
    const program = programOf(edited, this.options);
    const main = sources.opened.get(this.options.main);
    return program?.spans.length === 0 && main && isBlank(main) ? undefined : program;
  }

  /**
   * The lines of macro bodies, outermost first, and of a structure's fields that made a span of the
   * original program. Part of a span may be given, to ask about those bytes only.
   */
  definitionLines(span: Span): SourceLine[] {
    const lines: SourceLine[] = [];
    for (const { offset, length, origin, fields = [] } of this.original.output?.expansions ?? []) {
      if (offset >= span.offset + span.length || offset + length <= span.offset) continue;
      const [call, ...inMacros] = callChain(origin);
      if (!sameLine(call, span)) continue;
      for (const line of [...inMacros, ...fields.flatMap(callChain)]) {
        if (!lines.some((known) => sameLine(known, line))) lines.push(line);
      }
    }
    return lines;
  }

  private hasLine({ file, line }: SourceLine): boolean {
    const text = this.original.sources.opened.get(file)?.text;
    return text !== undefined && line >= 1 && line <= text.split('\n').length;
  }

  private attemptWith(sources: Sources): Attempt {
    const result = attempt(this.options, this.program.dialect, sources, this.checkpoints);
    const size = result.output?.bytes.length ?? 0;
    const { steps, skipped } = result;
    this.units += Math.ceil(
      (steps - skipped) / STEPS_IN_A_UNIT +
        skipped / SKIPPED_STEPS_IN_A_UNIT +
        size / BYTES_IN_A_UNIT,
    );
    return result;
  }
}
