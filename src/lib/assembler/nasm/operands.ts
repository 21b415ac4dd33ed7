/** Works out an operand's expressions, and turns the result into an operand for the encoder. */
import { fail, type ColumnRange } from '../diagnostics';
import type { MemoryOperand, ResolvedOperand, ResolvedValue } from '../instruction';
import { ESP_INDEX, type Register } from '../registers';
import { isRegister, type Evaluator, type Sum } from './evaluate';
import type { NasmExpression } from './expression';
import type { OperandSyntax } from './statement';
import type { SectionBase } from './symbols';

/**
 * A sum's value with the section addresses filled in. Only the current section's may be subtracted.
 */
export function linkedValue(sum: Sum, here: SectionBase | undefined, place?: ColumnRange): bigint {
  let { number } = sum;
  let added = 0;
  for (const { of, times } of sum.terms) {
    if (isRegister(of)) continue;
    if (times === 1n ? ++added > 1 : times !== -1n || of !== here) {
      fail(
        'addresses cannot be added together, multiplied, or subtracted across sections',
        place,
        'The difference of two labels in one section is a plain number: write (label - $$).',
      );
    }
    number += times * BigInt(of.address);
  }
  return number;
}

export function refuseRegisters(sum: Sum, place: ColumnRange | undefined, fix?: string): void {
  if (sum.terms.some(({ of }) => isRegister(of))) {
    fail(
      "a register's value is known only when the program runs, so it cannot be used here",
      place,
      fix,
    );
  }
}

const LARGEST_EXACT = BigInt(Number.MAX_SAFE_INTEGER);
const OVERSIZED = 2 ** 40;

/** The encoder needs only the low 32 bits, and to know whether there are more. */
function narrowed(number: bigint): number {
  const isExact = number <= LARGEST_EXACT && number >= -LARGEST_EXACT;
  return isExact ? Number(number) : OVERSIZED + Number(BigInt.asUintN(32, number));
}

export class OperandResolver {
  /** Whether a later pass may change the length of the operands resolved since `watch` was called. */
  mayResize = false;
  /** Whether a later pass may change any of their values. */
  mayChange = false;

  constructor(private readonly evaluator: Evaluator) {}

  watch(): void {
    this.mayResize = false;
    this.mayChange = false;
  }

  resolve(syntax: OperandSyntax): ResolvedOperand {
    const { expression, place, size, distance, strict } = syntax;
    if (expression.kind === 'register' && !syntax.isMemory && !syntax.selector) {
      return { kind: 'register', register: expression.register };
    }
    const sum = this.evaluate(expression);
    if (syntax.isMemory) return this.memory(syntax, sum);
    if (syntax.selector) {
      const selector = this.evaluate(syntax.selector);
      for (const part of [selector, sum]) {
        refuseRegisters(
          part,
          place,
          'Push the selector and the offset, and use retf; or store them and use jmp far [address].',
        );
      }
      return {
        kind: 'far',
        selector: this.value(selector, place),
        offset: this.value(sum, place),
        size,
      };
    }
    const [term] = sum.terms;
    if (
      sum.terms.length === 1 &&
      isRegister(term.of) &&
      term.times === 1n &&
      sum.number === 0n &&
      !sum.unknown
    ) {
      return { kind: 'register', register: term.of };
    }
    refuseRegisters(
      sum,
      place,
      'For the memory at that address, use square brackets. For the sum itself, use lea.',
    );
    const elsewhere = !sum.unknown && term?.of !== this.evaluator.location.base;
    return { kind: 'immediate', value: this.value(sum, place), size, distance, strict, elsewhere };
  }

  private evaluate(expression: NasmExpression): Sum {
    const { evaluator } = this;
    evaluator.watch();
    evaluator.hint = { state: 'none' };
    const sum = evaluator.evaluate(expression);
    const { usedAddress, usedUnsettled } = evaluator;
    this.mayChange ||= usedAddress || usedUnsettled;
    this.mayResize ||=
      usedUnsettled || (usedAddress && sum.terms.every(({ of }) => isRegister(of)));
    return sum;
  }

  private value(sum: Sum, place: ColumnRange): ResolvedValue {
    const number = narrowed(linkedValue(sum, this.evaluator.location.base, place));
    return {
      number,
      relocatable: sum.terms.some(({ of }) => !isRegister(of)),
      unknown: sum.unknown,
    };
  }

  private memory(syntax: OperandSyntax, sum: Sum): MemoryOperand {
    const { size, distance, segment, displacementSize, place } = syntax;
    const registers: { register: Register; scale: number }[] = [];
    for (const { of, times } of sum.terms)
      if (isRegister(of)) registers.push({ register: of, scale: Number(times) });
    if (registers.length > 1)
      registers.sort((a, b) => (a.register.name < b.register.name ? -1 : 1));
    if (registers.some(({ scale }) => scale < 0))
      fail(
        'an address cannot subtract a register',
        place,
        'Negate the register first, and add it.',
      );
    const baseTerm = registers.find(({ scale }) => scale === 1);
    const others = registers.filter((term) => term !== baseTerm);
    if (others.length > 1)
      fail('an address can have at most two registers, and only one of them multiplied', place);
    const { base, index, scale } = this.arranged(
      baseTerm?.register,
      others[0]?.register,
      others[0]?.scale ?? 1,
      syntax.noSplit,
    );
    const displacement = this.value(sum, place);
    if (sum.unknownWeight === 0) displacement.unknown = false;
    return {
      kind: 'memory',
      size,
      distance,
      segment,
      base,
      index,
      scale,
      displacement,
      displacementSize,
    };
  }

  /** Chooses base and index as NASM does. `[eax*2]` becomes the shorter `[eax+eax]`. */
  private arranged(
    base: Register | undefined,
    index: Register | undefined,
    scale: number,
    noSplit = false,
  ): Pick<MemoryOperand, 'base' | 'index' | 'scale'> {
    if ((base ?? index)?.size !== 4) return { base, index, scale };
    const { register: first, state } = this.evaluator.hint;
    const baseIsIndex = first === base && state === 'index';
    if (base && index && scale === 1 && (baseIsIndex || (first === index && state === 'base'))) {
      return { base: index, index: base, scale };
    }
    if (base && !index && noSplit && baseIsIndex && base.index !== ESP_INDEX)
      return { index: base, scale };
    const splitsDouble =
      scale === 2 && index?.index !== ESP_INDEX && (!noSplit || state === 'summed');
    if (!base && (splitsDouble || scale === 3 || scale === 5 || scale === 9))
      return { base: index, index, scale: scale - 1 };
    return { base, index, scale };
  }
}
