import type { Fpu } from '../../state/fpu';
import { INDEFINITE, pack, unpack, type Real } from '../../../x86/extended-real';
import { Calculation } from './rounding';
import { C1, INVALID, OPERAND_EXCEPTIONS, STACK_FAULT } from '../../../x86/fpu-words';

/**
 * One instruction's calculation on the register stack. It changes nothing until `conclude`, so a
 * memory fault before that leaves the x87 as it was.
 */
export class StackCalculation extends Calculation {
  stackFault: 'underflow' | 'overflow' | null = null;

  constructor(private readonly fpu: Fpu) {
    super(fpu.control);
  }

  /** The bits of ST(i). An empty register is a stack underflow, and reads as the indefinite. */
  bits(i: number): bigint {
    if (!this.fpu.isEmpty(i)) return this.fpu.st(i);
    this.stackFault ??= 'underflow';
    return pack(INDEFINITE);
  }

  value(i: number): Real {
    return unpack(this.bits(i));
  }

  /** Call before a push: a full register below the top is a stack overflow. */
  needRoom(): void {
    if (!this.fpu.isEmpty(-1)) this.stackFault ??= 'overflow';
  }

  /** The bits to store for a result. After a stack fault, every result is the indefinite. */
  resultBits(result: Real): bigint {
    return pack(this.stackFault ? INDEFINITE : result);
  }

  /** Whether one of these exceptions was met unmasked. */
  isStoppedBy(exceptions: number): boolean {
    const met = this.stackFault ? INVALID : this.exceptions;
    return (met & exceptions & ~this.fpu.control) !== 0;
  }

  /**
   * Records the exceptions and C1, and says whether the results may be stored. An instruction that
   * was stopped has no result, so it reports nothing about one (SDM vol. 1, 4.9.2).
   */
  conclude(stoppers = OPERAND_EXCEPTIONS): boolean {
    const stopped = this.isStoppedBy(stoppers);
    let flags = this.exceptions | (this.roundedUp ? C1 : 0);
    if (stopped) flags &= this.isStoppedBy(OPERAND_EXCEPTIONS) ? OPERAND_EXCEPTIONS : stoppers;
    if (this.stackFault) flags = INVALID | STACK_FAULT | (this.stackFault === 'overflow' ? C1 : 0);
    this.fpu.flags = (this.fpu.flags & ~C1) | flags;
    return !stopped;
  }
}
