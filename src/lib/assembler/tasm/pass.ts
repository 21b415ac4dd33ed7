/** The state of a TASM assembly: what lasts for one pass, and what lasts for all of them. */
import { fail, type LineOrigin, type SourceProblem, type SourceWarning } from '../diagnostics';
import { isMnemonic } from '../encoder/candidates';
import type { EncodedInstruction } from '../encoder/encode';
import type { AssemblyJob } from '../front-end';
import { enforceLimit } from '../limits';
import type { Bits } from '../program';
import { REGISTERS_BY_NAME, type Register } from '../registers';
import type { TasmCursor } from './cursor';
import { keywordSet, type TasmToken } from './lexer';
import { makeLine, type TasmLine, type LineReader } from './lines';
import { relocationsOf, type DataPiece } from './pieces';
import { offsetInFrame, type SegmentFrame, type TasmSegment, type SegmentOrder } from './segments';
import {
  TasmSymbolTable,
  type SymbolDefinition,
  type SymbolMeaning,
  type Signature,
} from './symbols';
import { NEAR, type DataType } from './types';
import type { TasmValue } from './value';
import type { ControlBlock } from './control-flow';
import type { MemoryModel } from './model';
import type { Procedure } from './procedures';
import type { OpenStructure } from './structures';

/** A directive as it was written: `name keyword operands`. */
export interface TasmStatement {
  name?: TasmToken;
  keyword: TasmToken;
  operands: TasmCursor;
  line: TasmLine;
  reader: LineReader;
}

export type TasmDirective = (pass: Pass, statement: TasmStatement) => void;

/** The state that all passes share. */
export interface AssemblyState {
  job: AssemblyJob;
  /** Assembles lines in the given pass. */
  run(pass: Pass, lines: TasmLine[]): void;
  files: Map<string, TasmLine[]>;
  frames: Map<string, SegmentFrame>;
  /** The instructions that have only register operands. Their bytes are the same anywhere. */
  registerForms: Map<string, EncodedInstruction>;
  hintsSought: number;
  /** The program is a flat file, in which nothing can be relocated. */
  isFlat: boolean;
  /** As in MASM 6, a processor named after .MODEL does not make segments 32-bit. */
  modelSetsWidth: boolean;
}

interface PassReport {
  problem: SourceProblem;
  origin: LineOrigin;
  /** A name with no definition. Likely spellings are sought only after the last pass. */
  undefinedName?: TasmToken;
}

const MOST_REPORTS = 1000;
/** Bytes that take about as long to copy as one step of other work. */
const BYTES_IN_A_STEP = 24;
const OPERATOR_WORDS = keywordSet(
  'type size length mask width high low offset seg this label name short',
);

/** The state of one reading of the source, from its first line to END. */
export class Pass {
  readonly number: number;
  readonly symbols: TasmSymbolTable;
  readonly reports: PassReport[] = [];
  /** Names whose own definition failed. Their uses are not reported as well. */
  readonly failed = new Set<string>();
  /** Labels that stand outside any segment. As in TASM, they do no harm until they are used. */
  readonly strayLabels = new Map<string, LineOrigin>();
  /** An undefined name is reported only once, and so is a segment that no register is assumed to. */
  readonly reportedNames = new Set<string>();
  readonly reportedFrames = new Set<string>();
  line: TasmLine;
  /** END was read. */
  ended = false;
  /** Part of the source could not be read, so undefined names are not reported. */
  incomplete = false;
  /** Something other than a symbol needs another pass. */
  unsettled = false;

  ideal = false;
  /** The source uses a directive that MASM lacks. Where the two differ, TASM is followed. */
  needsTasm = false;
  radix = 10;
  /** 0 for the 8086, 1 for the 80186, and so on. */
  processor = 0;
  longJumps = false;
  smart = true;
  warnings = true;
  /** These two are set by OPTION SEGMENT and OPTION PROLOGUE. */
  defaultBits?: Bits;
  prologues = true;
  /** The names that EXTRN says are in another module. */
  readonly externals = new Set<string>();

  readonly segments: TasmSegment[] = [];
  /** Segments that are open, the innermost last. */
  readonly open: TasmSegment[] = [];
  segmentOrder: SegmentOrder = 'source';
  readonly assumed = new Map<Register, SegmentFrame>();
  /** ASSUME has named CS. Until then CS follows the open segment, as in MASM 6. */
  assumesCs = false;
  /** The type that each register points to, from `ASSUME bx:PTR type`. */
  readonly pointsTo = new Map<Register, DataType>();
  model?: MemoryModel;
  entry?: TasmValue;

  readonly procedures: Procedure[] = [];
  readonly structures: OpenStructure[] = [];
  readonly controlBlocks: ControlBlock[] = [];
  /** Where each jump stood and whether it was long, in this pass and the one before. */
  readonly jumps: { at: number; long: boolean }[] = [];
  readonly earlierJumps: Pass['jumps'];
  anonymousLabels = 0;
  private madeNames = 0;

  macroDepth = 0;
  includeDepth = 0;
  expandedLines = 0;
  /** Set by EXITM, until the expansion has been left. */
  exiting = false;

  constructor(
    readonly unit: AssemblyState,
    earlier?: Pass,
  ) {
    this.number = (earlier?.number ?? 0) + 1;
    this.symbols = new TasmSymbolTable(this.number, earlier?.symbols);
    this.earlierJumps = earlier?.jumps ?? [];
    this.line = makeLine('', { file: unit.job.main.name, line: 1 });
  }

  spend(steps: number): void {
    enforceLimit('work', (this.unit.job.work.steps += steps));
  }

  spendOnBytes(count: number): void {
    this.spend(count / BYTES_IN_A_STEP);
  }

  report(problem: SourceProblem, undefinedName?: TasmToken): void {
    if (this.reports.length >= MOST_REPORTS) return;
    const { origin, generated } = this.line;
    this.reports.push({
      problem: generated ? { ...problem, place: undefined } : problem,
      origin,
      undefinedName,
    });
  }

  warn(warning: SourceWarning): void {
    if (this.warnings && this.reports.length < MOST_REPORTS / 2) {
      this.report({ ...warning, severity: 'warning' });
    }
  }

  /** Assembles lines that a directive stands for. */
  generate(texts: string[], origin = this.line.origin): void {
    const lines = texts.map((text): TasmLine => {
      this.spend(text.length);
      return { text, tokens: makeLine(text, origin).tokens, origin, generated: true };
    });
    this.unit.run(this, lines);
  }

  /** A name that no other label has, like those that LOCAL gives. */
  makeName(): string {
    return `??${(this.madeNames++).toString(16).toUpperCase().padStart(4, '0')}`;
  }

  /**
   * The register that a word names. A program for the 8086 is free to call a variable `fs` or
   * `st1`.
   */
  register(key: string): Register | undefined {
    const register = REGISTERS_BY_NAME.get(key);
    return register && (isOf8086(register) || !this.symbols.find(key)) ? register : undefined;
  }

  define(
    token: TasmToken,
    meaning: SymbolMeaning,
    options: Pick<SymbolDefinition, 'redefinable' | 'scope'> = {},
  ): void {
    const register = REGISTERS_BY_NAME.get(token.key);
    if (register && (isOf8086(register) || (this.processor >= 3 && register.class === 'general'))) {
      fail(`${token.text} is a register, so it cannot be a name`, token, 'Choose another name.');
    }
    if (token.key === '$') fail('$ is the current address, so it cannot be a name', token);
    if (OPERATOR_WORDS.has(token.key) || (isMnemonic(token.key) && token.key !== 'pause')) {
      const message = `${token.text} is a reserved word, used here as a name`;
      this.warn({ id: 'reserved-word', subject: token.text, message, place: token });
    }
    const { redefinable, scope } = options;
    const { origin } = this.line;
    this.symbols.define(token, {
      name: token.text,
      meaning,
      origin,
      pass: this.number,
      redefinable,
      scope,
    });
  }

  get bits(): Bits {
    return this.open.at(-1)?.bits ?? this.model?.bits ?? this.unstatedBits;
  }

  /** The size of a segment or model that has no USE16 or USE32. IDEAL mode never makes it 32. */
  get unstatedBits(): Bits {
    return this.defaultBits ?? (this.processor >= 3 && !this.ideal ? 32 : 16);
  }

  /** The segment that code and data go into. */
  get segment(): TasmSegment {
    const segment = this.open.at(-1);
    if (segment) return segment;
    const fix = this.model
      ? 'Put .CODE or .DATA above it.'
      : 'Put it between `name SEGMENT` and `name ENDS`, or begin with .MODEL SMALL and .CODE.';
    this.incomplete = this.ended = true;
    return fail('this is outside any segment', this.line.tokens[0], fix);
  }

  /** `$`, as a label of the given type. */
  here(type = NEAR): TasmValue {
    const structure = this.structures.at(-1);
    if (structure) return { number: structure.position };
    const { segment } = this;
    return { number: segment.section.position, segment, type, isAddress: true };
  }

  /** Gives a name to the current address. */
  defineHere(name: TasmToken, type: DataType, scope?: string, signature?: Signature): void {
    if (this.open.length === 0) this.strayLabels.set(name.key, this.line.origin);
    else this.define(name, { kind: 'value', value: this.here(type), signature }, { scope });
  }

  /**
   * The segment or group that an offset counts from when no register decides, as in OFFSET and
   * data.
   */
  frameOf(segment: TasmSegment, written?: SegmentFrame): SegmentFrame {
    if (written || !segment.group) return written ?? segment;
    const isUsedAlone = !this.ideal && !this.model && [...this.assumed.values()].includes(segment);
    return isUsedAlone ? segment : segment.group;
  }

  /** A value's number as the running program sees it. */
  offsetOf({ number, segment, frame }: TasmValue): number {
    return segment ? number + offsetInFrame(this.frameOf(segment, frame), segment) : number;
  }

  emit(piece: DataPiece, kind: 'code' | 'data' | 'padding'): void {
    const { section, relocations, bits } = this.segment;
    const { bytes, length, count } = piece;
    enforceLimit('outputBytes', length * count);
    if (!bytes) return section.reserve(length * count, this.line.origin, bits);
    if (piece.relocations.length > 0) {
      for (const offset of relocationsOf(piece, section.position)) relocations.push(offset);
      enforceLimit('relocations', relocations.length);
    }
    this.spendOnBytes(Math.max(0, section.position - section.filledSize) + length * count);
    section.emit(bytes, kind, this.line.origin, bits, count);
  }
}

function isOf8086({ class: kind, size, index }: Register): boolean {
  return kind === 'general' ? size < 4 : kind === 'segment' && index < 4;
}
