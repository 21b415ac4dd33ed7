import type { Cpu } from '../../../cpu/cpu';
import { peekDescriptor, peekLinear } from '../../../cpu/inspect';
import type { Address } from '../../../x86/address';
import { baseOf, isBusyTss, kindOf } from '../../../x86/descriptor';
import { FLAG_NT } from '../../../x86/eflags';
import { SELECTOR_INDEX, SELECTOR_TI } from '../../../x86/selector';
import { TSS_LINK, tssLayoutOf } from '../../../x86/tss';

/**
 * The tasks that one IRET after another would return to, from a task with these flags and this TSS.
 * A back link counts only under NT: without it, it is left over from an earlier call.
 */
export function backLinkChain(
  cpu: Cpu,
  task: { selector: number; base: Address },
  flags: number,
): number[] {
  const chain = new Set([task.selector & SELECTOR_INDEX]);
  for (let { base } = task; flags & FLAG_NT;) {
    const link = peekLinear(cpu, base + TSS_LINK, 2) ?? 0;
    const entry = link & SELECTOR_TI ? null : peekDescriptor(cpu, link);
    if (!entry || !isBusyTss(kindOf(entry.high)) || chain.has(link & SELECTOR_INDEX)) break;
    chain.add(link & SELECTOR_INDEX);
    base = baseOf(entry.low, entry.high);
    flags = peekLinear(cpu, base + tssLayoutOf(kindOf(entry.high)).eflags, 2) ?? 0;
  }
  return [...chain].slice(1);
}
