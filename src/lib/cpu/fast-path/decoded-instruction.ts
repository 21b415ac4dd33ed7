import type { Instruction } from '../../x86/decoder';
import type { Cpu } from '../cpu';
import { DISCARDED, NO_REGISTER, type Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import { AluOperation } from './calculations';
import { MicroOp } from './micro-ops';

/** An ordinary handler, or one that may use the caches of the fast path. */
export type FastHandler = (cpu: Cpu, instruction: Instruction) => void;

/**
 * One place in a page of code, with everything that can be known about its instruction before it
 * runs. Every field starts with a value of its final type, which lets V8 compile simple loads.
 */
export class DecodedInstruction {
  microOp: MicroOp = MicroOp.Undecoded;
  calculation: AluOperation = AluOperation.Move;
  /** Offsets from the start of the page: of the first byte, and of the byte after the last. */
  offset = 0;
  end = 0;
  next: DecodedInstruction = this;
  /** Where a branch leads. */
  target: DecodedInstruction = this;
  condition = 0;
  /** Bit n is set if the branch is taken when `flagCombination` is n. */
  takenWhen = 0;

  // Indexes into `cpu.words`. The right operand is that cell ORed with the immediate.
  left: number = NO_REGISTER;
  right: number = NO_REGISTER;
  immediate = 0;
  output = DISCARDED;
  /** 32 less the operand's width in bits. */
  spare = 0;
  // A shift is 8 for AH, CH, DH and BH. The mask has the bits of the output that change.
  leftShift = 0;
  rightShift = 0;
  outputMask = 0;

  // The memory operand, or the stack slot.
  size: Size = 4;
  segment: SegmentRegister;
  base: number = NO_REGISTER;
  index: number = NO_REGISTER;
  scale = 0;
  displacement = 0;
  addressMask = 0;

  /** The segment register that is pushed or loaded. */
  segmentOperand: SegmentRegister;
  instruction: Instruction | null = null;
  handler: FastHandler | null = null;

  constructor(offset: number, segment: SegmentRegister) {
    this.offset = offset | 0;
    this.segment = this.segmentOperand = segment;
  }

  get isDecoded(): boolean {
    return this.microOp !== MicroOp.Undecoded;
  }

  /** Other instructions point at this object, so it stays and is decoded again when it is reached. */
  forget(): void {
    this.microOp = MicroOp.Undecoded;
    this.end = 0;
  }

  /** Leaves this place to the checked fetch of the slow path. */
  useSlowPath(instruction: Instruction | null): void {
    this.microOp = MicroOp.SlowPath;
    this.instruction = instruction;
  }
}

/** Stands for a place outside the page. The loop that arrives there must look up the other page. */
export function pageExit(offset: number, segment: SegmentRegister): DecodedInstruction {
  const exit = new DecodedInstruction(offset, segment);
  exit.microOp = MicroOp.OtherPage;
  return exit;
}
