/** Measures instructions and data in each pass, and writes their bytes in the last pass. */
import { copyBytes, littleEndian, repeatBytes } from '../bytes';
import { fail, type ColumnRange, type SourceProblem } from '../diagnostics';
import { encodeInstruction, truncationWarning, type EncodedInstruction } from '../encoder/encode';
import { isShortReach, SHORT_JUMP_LENGTH } from '../encoder/select';
import type { OutputSection } from '../layout';
import { enforceLimit } from '../limits';
import { plainNumber, type Evaluator } from './evaluate';
import type { NasmExpression } from './expression';
import { linkedValue, OperandResolver, refuseRegisters } from './operands';
import { smartPadding } from './smart-align';
import type { DataItem, InstructionBody, NasmStatement } from './statement';

/** What encoding one instruction costs, in the steps that the work limit counts. */
const ENCODING_STEPS = 60;
const RELATIVE = /^(j|call|loop)/;

/** What a message calls each thing that takes a count. */
const COUNTED_LABELS = {
  times: 'times',
  align: 'align',
  at: 'at',
  iend: 'iend',
  incbin: 'incbin',
  repeat: 'repeated data',
};
type Counted = keyof typeof COUNTED_LABELS;

function refuseNegativeCount(count: bigint, counted: Counted, place?: ColumnRange): never {
  if (counted === 'at')
    fail(
      `the data before this reaches ${-count} bytes into this field`,
      place,
      'Give the fields in order, each with data of its own size.',
    );
  if (counted === 'iend') fail(`the data is ${-count} bytes longer than the structure`, place);
  const fix =
    counted === 'times'
      ? `If this pads to a fixed size, what comes before it is ${-count} bytes too long. Shorten it, or move some of it after the padding.`
      : undefined;
  fail(`${COUNTED_LABELS[counted]} cannot have a negative count, and this is ${count}`, place, fix);
}

export class ContentEmitter {
  private readonly operands: OperandResolver;
  /** Whether the statement being measured may have another size in a later pass. */
  private mayResize = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly report: (problem: SourceProblem) => void,
  ) {
    this.operands = new OperandResolver(evaluator);
  }

  /** The statement's size in this pass. Once that is final, the statement keeps it. */
  measure(statement: NasmStatement): number {
    const { body } = statement;
    if (body?.kind === 'instruction' && body.jumpTarget && !statement.times) {
      const length = this.jumpLength(body);
      if (length) return length;
    }
    this.mayResize = false;
    const size = this.repetitions(statement) * this.sizeOfOne(statement);
    if (!this.mayResize) statement.size = size;
    return size;
  }

  /**
   * Most passes only settle the lengths of jumps, so for speed those are measured without the
   * encoder.
   */
  private jumpLength({ jumpTarget, nearLength }: InstructionBody): number | undefined {
    const { base, position } = this.evaluator.location;
    if (jumpTarget?.pass === 0) return SHORT_JUMP_LENGTH;
    if (jumpTarget?.state !== 'label' || jumpTarget.base !== base) return undefined;
    return isShortReach(Number(jumpTarget.offset) - position - SHORT_JUMP_LENGTH)
      ? SHORT_JUMP_LENGTH
      : nearLength;
  }

  private repetitions({ times, place, filler }: NasmStatement): number {
    return times ? this.count(times, filler ?? 'times', place) : 1;
  }

  private count(expression: NasmExpression, counted: Counted, place?: ColumnRange): number {
    const { evaluator } = this;
    evaluator.watch();
    const sum = evaluator.evaluate(expression);
    this.mayResize ||= evaluator.usedAddress || evaluator.usedUnsettled;
    const count = sum.unknown ? 0n : plainNumber(sum, COUNTED_LABELS[counted], place);
    return count < 0n ? refuseNegativeCount(count, counted, place) : Number(count);
  }

  private sizeOfOne(statement: NasmStatement): number {
    const { body, place } = statement;
    switch (body?.kind) {
      case 'instruction':
        return this.encode(statement, body, 0).bytes.length;
      case 'data':
        return this.sizeOfItems(body.items);
      case 'incbin':
        return this.included(statement).length;
      case 'smart-align':
        return this.count(body.count, 'align', place);
      default:
        return 0;
    }
  }

  private sizeOfItems(items: DataItem[]): number {
    this.evaluator.steps += items.length;
    let size = 0;
    for (const item of items) {
      if (item.kind === 'bytes') size += item.bytes.length;
      else if (item.kind !== 'repeat') size += item.size;
      else
        size += Math.min(
          this.count(item.count, 'repeat', item.place) * this.sizeOfItems(item.items),
          Number.MAX_SAFE_INTEGER,
        );
    }
    return size;
  }

  private included({ body, place }: NasmStatement): Uint8Array {
    if (body?.kind !== 'incbin') return new Uint8Array();
    const rest = body.bytes.subarray(body.skip ? this.count(body.skip, 'incbin', place) : 0);
    return body.most ? rest.subarray(0, this.count(body.most, 'incbin', place)) : rest;
  }

  private encode(
    { bits }: NasmStatement,
    body: InstructionBody,
    ahead: number,
  ): EncodedInstruction {
    if (body.encoded) return body.encoded;
    const { evaluator, operands: resolver } = this;
    const { mnemonic, prefixes, before386 } = body;
    const { base, position } = evaluator.location;
    evaluator.steps += ENCODING_STEPS;
    resolver.watch();
    const operands = body.operands.map((operand) => resolver.resolve(operand));
    const address = (base?.address ?? 0) + position + ahead;
    const encoded = encodeInstruction(
      { mnemonic, operands, prefixes },
      { bits, address, dialect: 'nasm', before386 },
    );
    const isRelative = operands[0]?.kind === 'immediate' && RELATIVE.test(mnemonic);
    this.mayResize ||= resolver.mayResize || (isRelative && mnemonic[0] === 'j');
    if (!resolver.mayChange && !isRelative) body.encoded = encoded;
    if (encoded.bytes.length > SHORT_JUMP_LENGTH) body.nearLength = encoded.bytes.length;
    return encoded;
  }

  /** Writes the statement's bytes. */
  emit(statement: NasmStatement, section: OutputSection): void {
    const { body, origin, bits, filler } = statement;
    const count = this.repetitions(statement);
    if (count === 0) return;
    if (body?.kind === 'instruction') this.emitInstruction(statement, body, count, section);
    else if (body?.kind === 'incbin')
      section.emit(this.included(statement), 'data', origin, bits, count);
    else if (body?.kind === 'smart-align') {
      const size = this.sizeOfOne(statement);
      enforceLimit('outputBytes', size);
      section.emit(smartPadding(size, body.mode, body.jumpOver, bits), 'padding', origin, bits);
    } else if (body?.kind === 'data') {
      const size = this.sizeOfItems(body.items);
      if (isAllReserved(body.items)) return section.reserve(size * count, origin, bits);
      enforceLimit('outputBytes', size * count);
      const bytes = new Uint8Array(size);
      this.fill(bytes, 0, body.items);
      const padsToSize = statement.times !== undefined && this.usesPosition(statement.times);
      section.emit(
        bytes,
        body.isPadding || filler || padsToSize ? 'padding' : 'data',
        origin,
        bits,
        count,
      );
    }
  }

  private usesPosition(expression: NasmExpression): boolean {
    if (expression.kind === 'binary')
      return this.usesPosition(expression.left) || this.usesPosition(expression.right);
    return expression.kind === '$';
  }

  private emitInstruction(
    statement: NasmStatement,
    body: InstructionBody,
    count: number,
    section: OutputSection,
  ): void {
    const { origin, bits, filler } = statement;
    const copies = RELATIVE.test(body.mnemonic) ? 1 : count;
    for (let done = 0, ahead = 0; done < count; done += copies) {
      const { bytes, problems } = this.encode(statement, body, ahead);
      enforceLimit('work', this.evaluator.steps);
      for (const problem of problems) {
        const place = body.operands[problem.operand ?? -1]?.place ?? statement.place;
        // A macro that tests every segment register loads CS on purpose, so there it is only a
        // warning.
        const severity = problem.isEncodable && origin.expansion ? 'warning' : problem.severity;
        this.report({ ...problem, severity, place });
      }
      section.emit(bytes, filler ? 'padding' : 'code', origin, bits, copies);
      if (problems.some(({ severity }) => severity !== 'warning') && done > 0) return;
      ahead += bytes.length;
    }
  }

  /** Returns the offset after the items. */
  private fill(bytes: Uint8Array, start: number, items: DataItem[]): number {
    let at = start;
    for (const item of items) {
      if (item.kind === 'reserve') at += item.size;
      else if (item.kind === 'repeat') {
        const count = this.count(item.count, 'repeat', item.place);
        const length = count === 0 ? 0 : this.fill(bytes, at, item.items) - at;
        const end = at + length * count;
        repeatBytes(bytes, at, length, end);
        at = end;
      } else {
        const part =
          item.kind === 'bytes'
            ? item.bytes
            : this.valueBytes(item.expression, item.size, item.place);
        copyBytes(bytes, at, part);
        at += part.length;
      }
    }
    return at;
  }

  private valueBytes(expression: NasmExpression, size: number, place: ColumnRange): number[] {
    const sum = this.evaluator.evaluate(expression);
    refuseRegisters(sum, place);
    const number = linkedValue(sum, this.evaluator.location.base, place);
    if (BigInt.asIntN(size * 8 + 1, number) !== number)
      this.report({ ...truncationWarning(number, size), place });
    return littleEndian(number, size);
  }
}

export function isAllReserved(items: DataItem[]): boolean {
  return items.every(
    (item) => item.kind === 'reserve' || (item.kind === 'repeat' && isAllReserved(item.items)),
  );
}
