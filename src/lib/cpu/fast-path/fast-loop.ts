/**
 * Runs decoded instructions, page after page, for as long as nothing unusual happens. An instruction
 * that has no micro-op, or whose micro-op refuses, goes to the handler that an observed step uses.
 */
import { PAGE_OFFSET } from '../../x86/page-entry';
import type { Cpu } from '../cpu';
import { usesDescriptors } from '../segments/load';
import { RAM_OFFSET, codeTlbIndex, privilegeTag } from '../state/tlb';
import type { DecodedPage } from './code-cache';
import { mayStayAfterTransfer, mayStayOnFastPath } from './conditions';
import type { DecodedInstruction } from './decoded-instruction';
import { tryCallGate, tryInterrupt, tryReturn } from './far-transfers';
import { MicroOp, runMicroOps } from './micro-ops';
import { continueRepeat } from './string-blocks';

/** A branch that goes further than this is left to its handler, so that offsets stay small integers. */
const FARTHEST_BRANCH = 2 ** 28;

/** What must happen when the loop leaves a page. */
const enum Exit {
  /** The fast loop may go on in another page. */
  NextPage,
  /** The run loop must decide on the next step. */
  RunLoop,
  /** The observer was told of the next instruction and asked for a stop. That step is the last one. */
  LastStep,
}

function tryFarTransfer(cpu: Cpu, { microOp, immediate }: DecodedInstruction): boolean {
  if (microOp === MicroOp.System || !usesDescriptors(cpu)) return false;
  if (microOp === MicroOp.Interrupt) return tryInterrupt(cpu, immediate);
  if (microOp === MicroOp.CallFar) return tryCallGate(cpu, immediate);
  return tryReturn(cpu, microOp === MicroOp.InterruptReturn, immediate);
}

/** Takes the step of an instruction that may change anything. Says whether the fast loop may go on. */
function runSystemInstruction(cpu: Cpu, op: DecodedInstruction): boolean {
  if (tryFarTransfer(cpu, op) === true) {
    cpu.budget--;
    return mayStayAfterTransfer(cpu);
  }
  op.handler!(cpu, op.instruction!);
  cpu.validated.followTableRegisters();
  cpu.budget--;
  return mayStayOnFastPath(cpu);
}

/** Starts at CS:EIP, which is at offset `start` of the page. `runMicroOps` describes the range. */
function runPage(cpu: Cpu, page: DecodedPage, start: number, first: number, end: number): Exit {
  const { code, cs, ss } = cpu;
  const { signedBase: base, signedLimit: limit } = cs;
  const pageEip = (cpu.signedEip - start) | 0;
  const linear = (base + pageEip) | 0;
  let op = code.placeAt(page, start);
  for (;;) {
    if (op.microOp < MicroOp.OtherPage) op = runMicroOps(cpu, page, op, pageEip, first, end);
    const { microOp } = op;
    cpu.signedEip = (pageEip + op.offset) | 0;
    if (microOp === MicroOp.OtherPage) return Exit.NextPage;
    if (cpu.budget === 0 || op.end > end || microOp === MicroOp.SlowPath) return Exit.RunLoop;
    if (microOp === MicroOp.Undecoded) {
      // The observer is told of each instruction that is decoded, so it must be one that will run.
      if (op.offset >= end || code.breakpoints.has(page.address + op.offset)) return Exit.RunLoop;
      code.decode(page, op);
      if (cpu.stopRequested) return Exit.LastStep;
      continue;
    }

    const nextEip = (pageEip + op.end) | 0;
    cpu.commit();
    cpu.signedEip = nextEip;
    if (microOp < MicroOp.System) {
      op.handler!(cpu, op.instruction!);
      if (cpu.repeating === true) continueRepeat(cpu, op, nextEip);
      cpu.budget--;
      if (cpu.stopRequested === true || cpu.repeating === true) return Exit.RunLoop;
    } else {
      if (!runSystemInstruction(cpu, op)) return Exit.RunLoop;
      if (cs.signedBase !== base || cs.signedLimit !== limit || !page.suits(cs, ss))
        return Exit.NextPage;
      if (cpu.tlb.words[codeTlbIndex(linear) | privilegeTag(cpu.cpl)] !== linear)
        return Exit.NextPage;
    }
    if (cpu.signedEip === nextEip) op = op.next;
    else {
      const offset = (cpu.signedEip - pageEip) | 0;
      if (offset < first || offset >= end) return Exit.NextPage;
      op = page.reach(offset);
    }
  }
}

/** `distance` counts as unsigned. */
function atMostFarthest(distance: number): number {
  return distance >= 0 && distance < FARTHEST_BRANCH ? distance : FARTHEST_BRANCH;
}

/**
 * Goes from page to page while the code TLB has them. It may take no step at all. Returns true if
 * it has begun a step, which the caller must take before the run stops.
 */
export function runFast(cpu: Cpu): boolean {
  const { cs, code } = cpu;
  const tlb = cpu.tlb.words;
  cpu.validated.followTableRegisters();
  while (cpu.budget > 0) {
    // Up to FFFF, a 16-bit branch lands where its displacement says, without wrapping.
    const limit = cs.big || cs.signedLimit >>> 16 === 0 ? cs.signedLimit : 0xffff;
    const eip = cpu.signedEip;
    const linear = (cs.signedBase + eip) | 0;
    const entry = codeTlbIndex(linear);
    if (eip >>> 0 > limit >>> 0) break;
    if (tlb[entry | privilegeTag(cpu.cpl)] !== (linear & ~PAGE_OFFSET)) break;

    const start = linear & PAGE_OFFSET;
    const first = start - atMostFarthest(eip);
    const end = start + atMostFarthest((limit - eip) | 0) + 1;
    const page = code.pageAt((linear + tlb[entry | RAM_OFFSET]) | 0);
    const exit = runPage(cpu, page, start, first, end);
    if (exit !== Exit.NextPage) return exit === Exit.LastStep;
  }
  return false;
}
