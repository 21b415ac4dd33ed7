/**
 * Runs decoded instructions for as long as nothing unusual happens.
 *
 * The commonest instructions are done in place, with the arithmetic of integer/alu.ts. That is only
 * ever a short cut: it is taken when the instruction is sure not to fault, not to miss the TLB and
 * not to write guarded memory. In every other case its handler runs, as in an observed step.
 */
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import { carriesOn } from '../interrupts/pending-events';
import type { CodePage } from './code-cache';
import type { Cpu } from '../cpu';
import { carry, holds, zero } from '../state/flags';
import {
  count,
  difference,
  logical,
  shiftLeft,
  shiftRight,
  sum,
} from '../instructions/integer/alu';
import {
  advancePointer,
  calculate,
  calculateNarrow,
  divide,
  load,
  loadSegment,
  merge,
  offsetIn,
  pop,
  popSegment,
  push,
  pushSegment,
  returnNear,
  store,
} from './operations';
import { privilegeTag } from '../memory/checked-access';
import { ECX } from '../state/registers';
import type { Slot } from './decoded-instruction';
import { RAM_DISTANCE, codeSlot } from '../memory/tlb';

/** Declared beside its switch, so that every compiler makes a jump table of that. */
export const enum Shape {
  // On 32-bit registers and immediates. A shift has a fixed count that is not 0.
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
  Address,
  // To a place in the same page.
  IfZero,
  IfCarry,
  Branch,
  Jump,
  Loop,
  Call,
  // With a function of short-cuts.ts.
  MoveNarrow,
  Narrow,
  Calculate,
  Divide,
  Load,
  Store,
  Push,
  Pop,
  PushSegment,
  PopSegment,
  LoadSegment,
  LoadString,
  StoreString,
  Nothing,
  Return,
  Undecoded,
  /** Needs the careful step: no instruction, two pages, or a breakpoint. */
  Leave,
  /** Left to its handler, after which the loop goes on. */
  Ordinary,
  /** Left to its handler, after which anything may have changed. */
  System,
}

/** Steps through one page until a slot needs more than a short cut, and returns that slot. */
function takeShortCuts(cpu: Cpu, slot: Slot, origin: number, first: number, end: number): Slot {
  const { words } = cpu;
  const userTag = privilegeTag(cpu.cpl);
  let budget = cpu.budget | 0;
  first |= 0;
  end |= 0;

  loop: for (; budget > 0 && slot.end <= end; budget = (budget - 1) | 0) {
    let taken: Slot;
    switch (slot.shape) {
      case Shape.Move:
        words[slot.output] = words[slot.right] | slot.immediate;
        slot = slot.next;
        continue;
      case Shape.Add:
        words[slot.output] = sum(words, words[slot.left], words[slot.right] | slot.immediate, 0, 0);
        slot = slot.next;
        continue;
      case Shape.Subtract:
        words[slot.output] = difference(
          words,
          words[slot.left],
          words[slot.right] | slot.immediate,
          0,
          0,
        );
        slot = slot.next;
        continue;
      case Shape.And:
        words[slot.output] = logical(
          words,
          words[slot.left] & (words[slot.right] | slot.immediate),
          0,
        );
        slot = slot.next;
        continue;
      case Shape.Or:
        words[slot.output] = logical(
          words,
          words[slot.left] | words[slot.right] | slot.immediate,
          0,
        );
        slot = slot.next;
        continue;
      case Shape.Xor:
        words[slot.output] = logical(
          words,
          words[slot.left] ^ (words[slot.right] | slot.immediate),
          0,
        );
        slot = slot.next;
        continue;
      case Shape.Count:
        words[slot.left] = count(words, words[slot.left], slot.immediate, 0);
        slot = slot.next;
        continue;
      case Shape.Negate:
        words[slot.left] = difference(words, 0, words[slot.left], 0, 0);
        slot = slot.next;
        continue;
      case Shape.ShiftLeft:
        words[slot.left] = shiftLeft(words, words[slot.left], slot.immediate, 0);
        slot = slot.next;
        continue;
      case Shape.ShiftRight:
        words[slot.left] = shiftRight(words, words[slot.left], slot.immediate, 0);
        slot = slot.next;
        continue;
      case Shape.Address:
        words[slot.output] = merge(words[slot.output], offsetIn(words, slot), slot.outputMask);
        slot = slot.next;
        continue;
      case Shape.MoveNarrow:
        words[slot.output] = merge(
          words[slot.output],
          ((words[slot.right] >> slot.rightShift) | slot.immediate) << slot.leftShift,
          slot.outputMask,
        );
        slot = slot.next;
        continue;
      case Shape.Narrow:
        calculateNarrow(words, slot);
        slot = slot.next;
        continue;
      case Shape.Divide:
        if (!divide(words, slot)) break loop;
        slot = slot.next;
        continue;
      case Shape.Load:
        if (!load(cpu, slot, userTag)) break loop;
        slot = slot.next;
        continue;
      case Shape.Calculate:
        if (!calculate(cpu, slot, userTag)) break loop;
        slot = slot.next;
        continue;
      case Shape.Store:
        if (!store(cpu, slot, userTag)) break loop;
        slot = slot.next;
        continue;
      case Shape.Push:
        if (!push(cpu, slot, userTag, words[slot.right] | slot.immediate)) break loop;
        slot = slot.next;
        continue;
      case Shape.Pop:
        if (!pop(cpu, slot, userTag)) break loop;
        slot = slot.next;
        continue;
      case Shape.PushSegment:
        if (!pushSegment(cpu, slot, userTag)) break loop;
        slot = slot.next;
        continue;
      case Shape.PopSegment:
        cpu.budget = budget;
        if (!popSegment(cpu, slot, userTag)) break loop;
        slot = slot.next;
        continue;
      case Shape.LoadSegment:
        cpu.budget = budget;
        if (!loadSegment(cpu, slot.subject, words[slot.right] & 0xffff)) break loop;
        slot = slot.next;
        continue;
      case Shape.LoadString:
        if (!load(cpu, slot, userTag)) break loop;
        advancePointer(cpu, slot);
        slot = slot.next;
        continue;
      case Shape.StoreString:
        if (!store(cpu, slot, userTag)) break loop;
        advancePointer(cpu, slot);
        slot = slot.next;
        continue;
      case Shape.Nothing:
        slot = slot.next;
        continue;
      case Shape.IfZero:
        taken = zero(words) !== (slot.condition & 1) ? slot.target : slot.next;
        break;
      case Shape.IfCarry:
        taken = carry(words) !== (slot.condition & 1) ? slot.target : slot.next;
        break;
      case Shape.Branch:
        taken = holds(words, slot.condition) ? slot.target : slot.next;
        break;
      case Shape.Jump:
        taken = slot.target;
        break;
      case Shape.Loop:
        taken = slot.target;
        if (taken.offset < first || taken.offset >= end) break loop;
        words[ECX] = merge(words[ECX], words[ECX] - 1, slot.outputMask);
        slot = words[ECX] & slot.outputMask ? taken : slot.next;
        continue;
      case Shape.Call:
        taken = slot.target;
        if (taken.offset < first || taken.offset >= end) break loop;
        if (!push(cpu, slot, userTag, (origin + slot.end) | 0)) break loop;
        break;
      default:
        break loop;
    }
    if (taken.offset < first || taken.offset >= end) break;
    slot = taken;
  }
  cpu.budget = budget;
  return slot;
}

/** What must happen when the loop leaves a page. */
const enum Exit {
  /** The fast loop may go on in another page. */
  NextPage,
  /** The run loop must decide on the next step. */
  RunLoop,
  /** The observer heard of the next instruction and asked for a stop. That step is the last one. */
  LastStep,
}

/**
 * Starts at CS:EIP, which is at offset `start` of the page. Offsets from `first` up to `end` are
 * those that the code segment allows.
 */
function runPage(cpu: Cpu, page: CodePage, start: number, first: number, end: number): Exit {
  const { code, cs, ss } = cpu;
  const { origin: base, limitBits: limit } = cs;
  /** The EIP of the page's first byte. */
  const origin = ((cpu.eip | 0) - start) | 0;
  const linear = (base + origin) | 0;
  let slot = code.slotAt(page, start);
  for (;;) {
    if (slot.shape < Shape.Return) slot = takeShortCuts(cpu, slot, origin, first, end);
    const { shape } = slot;
    cpu.eip = ((origin + slot.offset) | 0) >>> 0;
    if (cpu.budget === 0 || slot.end > end || shape === Shape.Leave)
      return slot.offset === PAGE_SIZE ? Exit.NextPage : Exit.RunLoop;
    if (shape === Shape.Undecoded) {
      // The observer hears of each instruction that is decoded, so it must be one that will run.
      if (slot.offset >= end || code.breakpoints.has(page.address + slot.offset))
        return Exit.RunLoop;
      code.decodeSlot(page, slot);
      if (cpu.stopRequested) return Exit.LastStep;
      continue;
    }

    const following = (origin + slot.end) | 0;
    if (shape !== Shape.Return || !returnNear(cpu, slot, privilegeTag(cpu.cpl))) {
      cpu.commit();
      cpu.eip = following >>> 0;
      slot.handler!(cpu, slot.instruction!);
    }
    cpu.budget--;
    if (shape === Shape.System) {
      if (!carriesOn(cpu)) return Exit.RunLoop;
      if (cs.origin !== base || cs.limitBits !== limit || !page.suits(cs, ss)) return Exit.NextPage;
      if (cpu.tlb.words[codeSlot(linear) | privilegeTag(cpu.cpl)] !== linear) return Exit.NextPage;
    } else if (cpu.stopRequested || cpu.repeating) return Exit.RunLoop;
    if ((cpu.eip | 0) === following) slot = slot.next;
    else {
      const offset = ((cpu.eip | 0) - origin) | 0;
      if (offset < first || offset >= end) return Exit.NextPage;
      slot = code.slotAt(page, offset);
    }
  }
}

/**
 * Goes from page to page while the code TLB has them. It may take no step at all. Returns true if
 * it has begun a step, which the caller must take before the run stops.
 */
export function runQuickly(cpu: Cpu): boolean {
  const { cs, code } = cpu;
  const tlb = cpu.tlb.words;
  while (cpu.budget > 0) {
    // Up to FFFF, a 16-bit branch lands where its displacement says, without wrapping.
    const limit = cs.big || cs.limitBits >>> 16 === 0 ? cs.limitBits : 0xffff;
    const eip = cpu.eip | 0;
    const linear = (cs.origin + eip) | 0;
    const entry = codeSlot(linear);
    if (eip >>> 0 > limit >>> 0) break;
    if (tlb[entry | privilegeTag(cpu.cpl)] !== (linear & ~PAGE_OFFSET)) break;

    const start = linear & PAGE_OFFSET;
    const ahead = (limit - eip) | 0;
    const first = eip >= 0 && eip < start ? start - eip : 0;
    const end = ahead >= 0 && ahead < PAGE_SIZE - start ? start + ahead + 1 : PAGE_SIZE;
    const page = code.pageAt((linear + tlb[entry | RAM_DISTANCE]) | 0);
    const exit = runPage(cpu, page, start, first, end);
    if (exit !== Exit.NextPage) return exit === Exit.LastStep;
  }
  return false;
}
