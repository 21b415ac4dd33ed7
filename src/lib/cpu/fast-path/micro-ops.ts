/**
 * The innermost loop, which does the commonest instructions in place. A micro-op runs only when its
 * instruction is sure not to fault, not to miss the TLB and not to write guarded memory. Otherwise
 * the loop stops before it.
 *
 * V8 inlines only about 900 bytes of other functions into one function, and a call costs as much as
 * a micro-op. So the loop has one place for reads and one for writes, and records the flags of
 * 32-bit arithmetic itself. Measure any change with `npm run bench -- speed`.
 */
import { FLAG_DF } from '../../x86/eflags';
import type { Cpu } from '../cpu';
import { borrowsOf, carriesOf, count } from '../instructions/integer/alu';
import { GUARD_SHIFT } from '../memory/physical-memory';
import { NIBBLE_CARRY, TOP_CARRIES, carriesFor, flagCombination, zero } from '../state/flags';
import { CARRIES, ECX, EDI, ESI, ESP, LOADED, RESULT, type Size } from '../state/registers';
import { WRITE_TAG, privilegeTag } from '../state/tlb';
import { calculate, calculateRegisters, merge, multiplyWide, tryDivide } from './calculations';
import type { DecodedPage } from './code-cache';
import type { DecodedInstruction } from './decoded-instruction';
import { ramIndex } from './direct-access';
import { tryLoadSegment } from './segment-loads';

/** It is declared in the file of its switch, so that every compiler turns that into a jump table. */
export const enum MicroOp {
  // These work on 32-bit registers. A shift has a fixed count that is not 0.
  Move,
  Add,
  Subtract,
  And,
  Or,
  Xor,
  Count,
  Negate,
  ShiftLeft,
  ShiftRight,
  MultiplyWide,
  WideAddress,
  // These work on registers of any width.
  MoveNarrow,
  SignExtend,
  Test,
  Calculate,
  Divide,
  Address,
  LoadSegment,
  Nothing,
  // These branch.
  IfZero,
  /** JMP, and every other conditional jump but those on parity. */
  Branch,
  Loop,
  // These read memory.
  /** A move from memory that fills all 32 bits of a register. */
  Load,
  Pop,
  Compare,
  Return,
  LoadNarrow,
  CalculateFromMemory,
  PushFromMemory,
  LoadString,
  PopSegment,
  // These write memory.
  Store,
  Push,
  Call,
  /** A calculation whose result goes back to memory. */
  Update,
  StoreString,
  PushSegment,
  // The rest end this loop, and fast-loop.ts deals with them.
  /** A place outside this page. */
  OtherPage,
  Undecoded,
  /** It needs the checked fetch: it is no instruction, lies in two pages, or has a breakpoint. */
  SlowPath,
  /** Its handler runs, and changes nothing that the loop depends on. */
  Ordinary,
  /** Its handler runs, and may change anything. */
  System,
  Interrupt,
  CallFar,
  ReturnFar,
  InterruptReturn,
}

const FLAG_CARRIES = TOP_CARRIES | NIBBLE_CARRY;

function right(words: Int32Array, op: DecodedInstruction): number {
  return words[op.right] | op.immediate;
}

// The two parts of an effective address. V8 always inlines a function that is this short.
function displaced(words: Int32Array, op: DecodedInstruction): number {
  return words[op.base] + op.displacement;
}

function scaledIndex(words: Int32Array, op: DecodedInstruction): number {
  return words[op.index] << op.scale;
}

/** How far a string instruction moves its pointer. */
function stride(cpu: Cpu, size: number): number {
  return cpu.systemFlags & FLAG_DF ? -size : size;
}

/** The second access of a PUSH of a memory operand. */
function tryPush(cpu: Cpu, size: Size, value: number): boolean {
  const { words, memory, ss } = cpu;
  const mask = ss.big ? -1 : 0xffff;
  const offset = (words[ESP] - size) & mask;
  const index = ramIndex(cpu.tlb.words, ss, offset, size, privilegeTag(cpu.cpl) | WRITE_TAG);
  if (index < 0 || memory.guards[index >> GUARD_SHIFT] !== 0) return false;
  memory.storeUnguarded(index, size, value);
  words[ESP] = merge(words[ESP], offset, mask);
  return true;
}

/**
 * Runs from `op` until the budget is spent or an instruction needs more than a micro-op, and returns
 * that instruction. `pageEip` is the EIP of the page's first byte. The code segment allows the
 * offsets from `first` up to `end`, which count from that byte and may lie outside the page.
 */
export function runMicroOps(
  cpu: Cpu,
  page: DecodedPage,
  op: DecodedInstruction,
  pageEip: number,
  first: number,
  end: number,
): DecodedInstruction {
  const { words, memory } = cpu;
  const { view } = memory;
  const tlb = cpu.tlb.words;
  const tag = privilegeTag(cpu.cpl);
  let budget = cpu.budget | 0;
  first |= 0;
  end |= 0;

  loop: for (; budget > 0 && op.end <= end; budget = (budget - 1) | 0) {
    switch (op.microOp) {
      case MicroOp.Move:
        words[op.output] = right(words, op);
        op = op.next;
        continue;
      case MicroOp.Add: {
        const a = words[op.left];
        const b = right(words, op);
        const result = (a + b) | 0;
        words[CARRIES] = carriesOf(a, b, result) & FLAG_CARRIES;
        words[op.output] = words[RESULT] = result;
        op = op.next;
        continue;
      }
      case MicroOp.Subtract: {
        const a = words[op.left];
        const b = right(words, op);
        const result = (a - b) | 0;
        words[CARRIES] = borrowsOf(a, b, result) & FLAG_CARRIES;
        words[op.output] = words[RESULT] = result;
        op = op.next;
        // A conditional jump often follows a comparison, and is then taken in the same round.
        if (
          (op.microOp !== MicroOp.Branch && op.microOp !== MicroOp.IfZero) ||
          budget === 1 ||
          op.end > end
        )
          continue;
        budget = (budget - 1) | 0;
        break;
      }
      case MicroOp.And:
        words[op.output] = words[RESULT] = words[op.left] & right(words, op);
        words[CARRIES] = 0;
        op = op.next;
        continue;
      case MicroOp.Or:
        words[op.output] = words[RESULT] = words[op.left] | right(words, op);
        words[CARRIES] = 0;
        op = op.next;
        continue;
      case MicroOp.Xor:
        words[op.output] = words[RESULT] = words[op.left] ^ right(words, op);
        words[CARRIES] = 0;
        op = op.next;
        continue;
      case MicroOp.Count:
        words[op.left] = count(words, words[op.left], op.immediate, 0);
        op = op.next;
        continue;
      case MicroOp.Negate: {
        const b = words[op.left];
        const result = (0 - b) | 0;
        words[CARRIES] = (b | result) & FLAG_CARRIES;
        words[op.left] = words[RESULT] = result;
        op = op.next;
        continue;
      }
      case MicroOp.ShiftLeft: {
        // One place short of the end, the top two bits are the coming CF and the coming sign.
        const almost = words[op.left] << (op.immediate - 1);
        words[CARRIES] = almost & TOP_CARRIES;
        words[op.left] = words[RESULT] = almost << 1;
        op = op.next;
        continue;
      }
      case MicroOp.ShiftRight: {
        const almost = words[op.left] >>> (op.immediate - 1);
        words[CARRIES] = carriesFor(almost & 1, almost >>> 31);
        words[op.left] = words[RESULT] = almost >>> 1;
        op = op.next;
        continue;
      }
      case MicroOp.MultiplyWide:
        multiplyWide(words, words[op.right]);
        op = op.next;
        continue;
      case MicroOp.MoveNarrow: {
        const value = (right(words, op) >> op.rightShift) << op.leftShift;
        words[op.output] = merge(words[op.output], value, op.outputMask);
        op = op.next;
        continue;
      }
      case MicroOp.SignExtend: {
        const value = ((words[op.right] >> op.rightShift) << op.spare) >> op.spare;
        words[op.output] = merge(words[op.output], value, op.outputMask);
        op = op.next;
        continue;
      }
      case MicroOp.Test: {
        const result = (words[op.left] >> op.leftShift) & (right(words, op) >> op.rightShift);
        words[RESULT] = (result << op.spare) >> op.spare;
        words[CARRIES] = 0;
        op = op.next;
        continue;
      }
      case MicroOp.Calculate:
        calculateRegisters(words, op);
        op = op.next;
        continue;
      case MicroOp.Divide:
        if (!tryDivide(words, words[op.right], op.outputMask)) break loop;
        op = op.next;
        continue;
      case MicroOp.WideAddress:
        words[op.output] = (displaced(words, op) + scaledIndex(words, op)) & op.addressMask;
        op = op.next;
        continue;
      case MicroOp.Address:
        words[op.output] = merge(
          words[op.output],
          (displaced(words, op) + scaledIndex(words, op)) & op.addressMask,
          op.outputMask,
        );
        op = op.next;
        continue;
      case MicroOp.LoadSegment:
        cpu.budget = budget;
        if (!tryLoadSegment(cpu, op.segmentOperand, words[op.right] & 0xffff)) break loop;
        op = op.next;
        continue;
      case MicroOp.Nothing:
        op = op.next;
        continue;
      case MicroOp.IfZero: {
        const taken = zero(words) !== (op.condition & 1) ? op.target : op.next;
        if (taken.offset < first || taken.offset >= end) break loop;
        op = taken;
        continue;
      }
      case MicroOp.Branch:
        break;
      case MicroOp.Loop:
        if (op.target.offset < first || op.target.offset >= end) break loop;
        words[ECX] = merge(words[ECX], words[ECX] - 1, op.outputMask);
        op = words[ECX] & op.outputMask ? op.target : op.next;
        continue;

      case MicroOp.Load:
      case MicroOp.Pop:
      case MicroOp.Compare:
      case MicroOp.Return:
      case MicroOp.LoadNarrow:
      case MicroOp.CalculateFromMemory:
      case MicroOp.PushFromMemory:
      case MicroOp.LoadString:
      case MicroOp.PopSegment: {
        const offset = (displaced(words, op) + scaledIndex(words, op)) & op.addressMask;
        const index = ramIndex(tlb, op.segment, offset, op.size, tag);
        if (index < 0) break loop;
        const value =
          op.size === 4 ? view.getInt32(index, true) : memory.loadSigned(index, op.size);
        if (op.microOp === MicroOp.Load) {
          words[op.output] = value;
        } else if (op.microOp === MicroOp.Pop) {
          words[ESP] = merge(words[ESP], offset + op.size, op.addressMask);
          words[op.output] = merge(words[op.output], value, op.outputMask);
        } else if (op.microOp === MicroOp.Compare) {
          words[LOADED] = value;
          const a = words[op.left] >> op.leftShift;
          const b = right(words, op) >> op.rightShift;
          const result = (a - b) | 0;
          const borrows = borrowsOf(a, b, result);
          words[CARRIES] = ((borrows << op.spare) & TOP_CARRIES) | (borrows & NIBBLE_CARRY);
          words[RESULT] = (result << op.spare) >> op.spare;
        } else if (op.microOp === MicroOp.Return) {
          const target = (value - pageEip) | 0;
          if (target < first || target >= end) break loop;
          words[ESP] = merge(words[ESP], offset + op.size + op.immediate, op.addressMask);
          op = page.reach(target);
          continue;
        } else if (op.microOp === MicroOp.LoadNarrow) {
          words[op.output] = merge(words[op.output], value << op.leftShift, op.outputMask);
        } else if (op.microOp === MicroOp.CalculateFromMemory) {
          words[LOADED] = value;
          calculateRegisters(words, op);
        } else if (op.microOp === MicroOp.PushFromMemory) {
          if (!tryPush(cpu, op.size, value)) break loop;
        } else if (op.microOp === MicroOp.LoadString) {
          words[op.output] = merge(words[op.output], value, op.outputMask);
          words[ESI] = merge(words[ESI], offset + stride(cpu, op.size), op.addressMask);
        } else {
          cpu.budget = budget;
          if (!tryLoadSegment(cpu, op.segmentOperand, value & 0xffff)) break loop;
          words[ESP] = merge(words[ESP], offset + op.size, op.addressMask);
        }
        op = op.next;
        continue;
      }

      case MicroOp.Store:
      case MicroOp.Push:
      case MicroOp.Call:
      case MicroOp.Update:
      case MicroOp.StoreString:
      case MicroOp.PushSegment: {
        const offset = (displaced(words, op) + scaledIndex(words, op)) & op.addressMask;
        const index = ramIndex(tlb, op.segment, offset, op.size, tag | WRITE_TAG);
        if (index < 0 || memory.guards[index >> GUARD_SHIFT] !== 0) break loop;
        let value = right(words, op) >> op.rightShift;
        let { size, next } = op;
        if (op.microOp === MicroOp.Store) {
          // The value goes to memory as it is. This is the commonest case, so it is tested first.
        } else if (op.microOp === MicroOp.Update) {
          value = calculate(words, op, memory.loadSigned(index, size), value);
        } else if (op.microOp === MicroOp.StoreString) {
          words[EDI] = merge(words[EDI], offset + stride(cpu, size), op.addressMask);
        } else {
          if (op.microOp === MicroOp.Call) {
            next = op.target;
            if (next.offset < first || next.offset >= end) break loop;
            value = (pageEip + op.end) | 0;
          } else if (op.microOp === MicroOp.PushSegment) {
            // Only the selector's own two bytes of the slot are written.
            value = op.segmentOperand.selector;
            size = 2;
          }
          words[ESP] = merge(words[ESP], offset, op.addressMask);
        }
        if (size === 4) view.setInt32(index, value, true);
        else memory.storeUnguarded(index, size, value);
        op = next;
        continue;
      }
      default:
        break loop;
    }

    // Only a branch gets here.
    const taken = (op.takenWhen >> flagCombination(words)) & 1 ? op.target : op.next;
    if (taken.offset < first || taken.offset >= end) break;
    op = taken;
  }
  cpu.budget = budget;
  return op;
}
