/**
 * Runs decoded instructions within one page of code, for as long as nothing unusual happens.
 *
 * The commonest instructions are done in place, with the arithmetic of integer/alu.ts. That is only
 * ever a short cut: it is taken when the instruction is sure not to fault, not to miss the TLB and
 * not to write guarded memory. In every other case its handler runs, as in an observed step.
 *
 * It is one long function because a call costs as much as an instruction does.
 */
import { PAGE_OFFSET } from '../x86/page-entry';
import type { CodePage } from './code-cache';
import type { Cpu } from './cpu';
import { carry, holds } from './flags';
import {
  SHIFT_COUNT_MASK,
  count,
  difference,
  logical,
  rotateLeft,
  rotateRight,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  signedProduct,
  sum,
} from './integer/alu';
import { GUARD_SHIFT } from './physical-memory';
import { privilegeTag } from './placement';
import { ESP } from './registers';
import { RAM_DISTANCE, dataSlot } from './tlb';

// These are declared here so that every compiler turns the cases below into a jump table.

/** Where an instruction's operands are. From `Address` on, it has an offset to work out. */
export const enum Shape {
  /** 32-bit registers and immediates. */
  Wide,
  Branch,
  Narrow,
  Jump,
  Loop,
  Undecoded,
  /** Needs the careful step: no instruction, two pages, or a breakpoint. */
  Leave,
  /** Left to its handler, after which the loop goes on. */
  Ordinary,
  /** Left to its handler, after which anything may have changed. */
  System,
  Address,
  /** The right operand is in memory. */
  Load,
  Store,
  /** The left operand is in memory. */
  Update,
  Push,
  Pop,
  Call,
  Return,
}

export const enum Action {
  Move,
  Add,
  Subtract,
  And,
  Or,
  Xor,
  Count,
  Negate,
  Not,
  ShiftLeft,
  ShiftRight,
  ShiftRightSigned,
  RotateLeft,
  RotateRight,
  AddWithCarry,
  SubtractWithBorrow,
  Multiply,
  ZeroExtend,
  SignExtend,
  Set,
  MoveIf,
}

/** `old`, with the bits under `mask` taken from `value`. */
function merge(old: number, value: number, mask: number): number {
  return old ^ ((old ^ value) & mask);
}

/**
 * Starts at CS:EIP, which is at offset `start` of the page. Offsets from `first` up to `end` are
 * those that the code segment allows.
 */
export function runPage(cpu: Cpu, page: CodePage, start: number, first: number, end: number): void {
  const { words, code } = cpu;
  const { view, guards } = cpu.memory;
  const tlb = cpu.tlb.words;
  const userTag = privilegeTag(cpu.cpl);
  /** The EIP of the page's first byte. */
  const origin = (cpu.eip - start) | 0;
  let budget = cpu.budget | 0;
  let slot = code.slotAt(page, start);

  while (budget > 0 && slot.end <= end) {
    const { shape } = slot;
    shortCut: {
      let a = words[slot.left];
      let b = words[slot.right] | slot.immediate;
      let index = 0;

      if (shape === Shape.Wide) {
        // The operands are ready.
      } else if (shape < Shape.Address) {
        if (shape === Shape.Narrow) {
          a >>= slot.leftShift;
          b >>= slot.rightShift;
        } else {
          if (shape > Shape.Loop) break shortCut;
          const { target } = slot;
          if (target.offset < first || target.offset >= end) break shortCut;
          let taken = true;
          if (shape === Shape.Branch) taken = holds(words, slot.condition);
          else if (shape === Shape.Loop) {
            words[slot.left] = merge(a, a - 1, slot.outputMask);
            taken = ((a - 1) & slot.outputMask) !== 0;
          }
          slot = taken ? target : slot.next;
          budget--;
          continue;
        }
      } else {
        const { size, segment, writeTag, addressMask } = slot;
        const offset =
          (words[slot.base] + (words[slot.index] << slot.scale) + slot.displacement) & addressMask;
        b >>= slot.rightShift;
        if (shape === Shape.Address) b = offset;
        else {
          const last = writeTag === 0 ? segment.lastReadable : segment.lastWritable;
          if (offset >>> 0 < segment.first || (offset >>> 0) + size - 1 > last) break shortCut;
          const linear = ((segment.base | 0) + offset) | 0;
          const entry = dataSlot(linear);
          if (tlb[entry + userTag + writeTag] !== ((linear + size - 1) & ~PAGE_OFFSET))
            break shortCut;
          index = (linear + tlb[entry + RAM_DISTANCE]) | 0;
          if (writeTag !== 0 && guards[index >> GUARD_SHIFT] !== 0) break shortCut;

          if (shape === Shape.Store || shape === Shape.Push || shape === Shape.Call) {
            let { next } = slot;
            if (shape === Shape.Call) {
              next = slot.target;
              if (next.offset < first || next.offset >= end) break shortCut;
              b = (origin + slot.end) | 0;
            }
            if (size === 4) view.setInt32(index, b, true);
            else if (size === 1) view.setInt8(index, b);
            else view.setInt16(index, b, true);
            if (shape !== Shape.Store) words[ESP] = merge(words[ESP], offset, addressMask);
            slot = next;
            budget--;
            continue;
          }

          let value: number;
          if (size === 4) value = view.getInt32(index, true);
          else value = size === 1 ? view.getUint8(index) : view.getUint16(index, true);
          if (shape === Shape.Load) {
            a >>= slot.leftShift;
            b = value;
          } else if (shape === Shape.Update) a = value;
          else {
            let { next } = slot;
            const released = shape === Shape.Return ? size + slot.immediate : size;
            if (shape === Shape.Return) {
              const target = (value - origin) | 0;
              if (target < first || target >= end) break shortCut;
              next = code.slotAt(page, target);
            }
            words[ESP] = merge(words[ESP], offset + released, addressMask);
            if (shape === Shape.Pop)
              words[slot.output] = merge(words[slot.output], value, slot.outputMask);
            slot = next;
            budget--;
            continue;
          }
        }
      }

      const { spare } = slot;
      switch (slot.action) {
        case Action.Move:
          a = b;
          break;
        case Action.Add:
          a = sum(words, a, b, 0, spare);
          break;
        case Action.Subtract:
          a = difference(words, a, b, 0, spare);
          break;
        case Action.And:
          a = logical(words, a & b, spare);
          break;
        case Action.Or:
          a = logical(words, a | b, spare);
          break;
        case Action.Xor:
          a = logical(words, a ^ b, spare);
          break;
        case Action.Count:
          a = count(words, a, b, spare);
          break;
        case Action.Negate:
          a = difference(words, 0, a, 0, spare);
          break;
        case Action.Not:
          a = ~a;
          break;
        case Action.ShiftLeft:
          if ((b &= SHIFT_COUNT_MASK)) a = shiftLeft(words, a, b, spare);
          break;
        case Action.ShiftRight:
          if ((b &= SHIFT_COUNT_MASK)) a = shiftRight(words, a, b, spare);
          break;
        case Action.ShiftRightSigned:
          if ((b &= SHIFT_COUNT_MASK)) a = shiftRightSigned(words, a, b, spare);
          break;
        case Action.RotateLeft:
          if ((b &= SHIFT_COUNT_MASK)) a = rotateLeft(words, a, b, spare);
          break;
        case Action.RotateRight:
          if ((b &= SHIFT_COUNT_MASK)) a = rotateRight(words, a, b, spare);
          break;
        case Action.AddWithCarry:
          a = sum(words, a, b, carry(words), spare);
          break;
        case Action.SubtractWithBorrow:
          a = difference(words, a, b, carry(words), spare);
          break;
        case Action.Multiply:
          a = signedProduct(words, a, b, spare);
          break;
        case Action.ZeroExtend:
          a = ((b << spare) >>> spare) | 0;
          break;
        case Action.SignExtend:
          a = (b << spare) >> spare;
          break;
        case Action.Set:
          a = holds(words, slot.condition) ? 1 : 0;
          break;
        case Action.MoveIf:
          if (holds(words, slot.condition)) a = b;
          break;
      }

      if (shape === Shape.Wide) words[slot.output] = a;
      else if (shape !== Shape.Update) {
        words[slot.output] = merge(words[slot.output], a << slot.leftShift, slot.outputMask);
      } else if (slot.writeTag !== 0) {
        if (slot.size === 4) view.setInt32(index, a, true);
        else if (slot.size === 1) view.setInt8(index, a);
        else view.setInt16(index, a, true);
      }
      slot = slot.next;
      budget--;
      continue;
    }

    if (shape === Shape.Leave) break;
    cpu.budget = budget;
    cpu.eip = (origin + slot.offset) >>> 0;
    if (shape === Shape.Undecoded) {
      code.decodeSlot(page, slot);
      continue;
    }

    const following = (origin + slot.end) >>> 0;
    cpu.commit();
    cpu.eip = following;
    slot.handler!(cpu, slot.instruction!);
    budget = --cpu.budget;
    if (shape === Shape.System || cpu.stopRequested || cpu.repeating) return;
    if (cpu.eip === following) slot = slot.next;
    else {
      const offset = (cpu.eip - origin) | 0;
      if (offset < first || offset >= end) return;
      slot = code.slotAt(page, offset);
    }
  }
  cpu.budget = budget;
  cpu.eip = (origin + slot.offset) >>> 0;
}
