/** IRET in each mode (SDM vol. 2, IRET, and vol. 3, 20.2.5). */
import { CR0_PE } from '../../x86/control-registers';
import { ALL_FLAGS, FLAG_ALWAYS_SET, FLAG_NT, FLAG_RF, FLAG_VM } from '../../x86/eflags';
import type { CpuState } from '../state/cpu-state';
import { mayEnterV86 } from '../rules/iopl';
import * as rules from '../rules/transfers';
import { loadParagraph, readDescriptor, setCpl } from '../segments/load';
import type { TableEntry } from '../state/table-entry';
import {
  changeableFlags,
  checkV86Sensitive,
  flagsOfInterruptReturn,
  loadFlags,
  loadVirtualFlags,
} from '../system/flag-instructions';
import { switchToLink } from '../tasks/entries';
import { currentStack } from './events';
import { notePops, popSlot, readSlot, slotAddress, type SlotSize } from './frame';
import { enterParagraph } from './jump-call';
import {
  readOuterStack,
  checkReturnCode,
  leavingStack,
  returnAtSameLevel,
  returnOutward,
} from './return';

/** Where the rest of a virtual-8086 frame begins, above EIP, CS and EFLAGS. */
const V86_STACK = 12;

/** In real and virtual-8086 mode. */
function returnToParagraph(cpu: CpuState, size: SlotSize): void {
  const isVirtual = checkV86Sensitive(cpu, size);
  const offset = popSlot(cpu, 'eip', size);
  const paragraph = popSlot(cpu, 'cs', size) & 0xffff;
  const image = popSlot(cpu, 'eflags', size);
  rules.realEntryPointInLimit.enforce(cpu, offset);
  if (isVirtual) loadVirtualFlags(cpu, image);
  else loadFlags(cpu, image, changeableFlags(cpu, image, size, FLAG_RF));
  enterParagraph(cpu, paragraph, offset);
}

function enterV86(cpu: CpuState, offset: number, paragraph: number, image: number): void {
  const esp = readSlot(cpu, V86_STACK, 4);
  const [ss, es, ds, fs, gs] = [1, 2, 3, 4, 5].map(
    (slot) => readSlot(cpu, V86_STACK + slot * 4, 4) & 0xffff,
  );
  if (cpu.trace !== null) notePops(cpu, V86_STACK, 4, { esp, ss, es, ds, fs, gs });
  const leaving = cpu.trace === null ? null : leavingStack(cpu, slotAddress(cpu, V86_STACK), 6);
  cpu.eflags = (image & ALL_FLAGS) | FLAG_ALWAYS_SET;
  setCpl(cpu, 3);
  enterParagraph(cpu, paragraph, offset & 0xffff);
  loadParagraph(cpu, cpu.ss, ss);
  cpu.esp = esp;
  if (leaving !== null) cpu.trace?.push({ ...leaving, to: currentStack(cpu), toCpl: 3 });
  loadParagraph(cpu, cpu.es, es);
  loadParagraph(cpu, cpu.ds, ds);
  loadParagraph(cpu, cpu.fs, fs);
  loadParagraph(cpu, cpu.gs, gs);
}

/** Unlike RETF, it looks at the RPL before the descriptor, and an absent stack is #NP. */
function checkOuterStack(cpu: CpuState, stack: TableEntry): void {
  rules.returnStackNotNull.enforce(cpu, stack);
  rules.returnStackRpl.enforce(cpu, stack);
  readDescriptor(cpu, stack, 'stack');
  rules.returnStackIsWritableData.enforce(cpu, stack);
  rules.returnStackDpl.enforce(cpu, stack);
  rules.iretStackIsPresent.enforce(cpu, stack);
}

function returnWithinTask(cpu: CpuState, size: SlotSize): void {
  const image = readSlot(cpu, 2 * size, size);
  const selector = readSlot(cpu, size, size) & 0xffff;
  const offset = readSlot(cpu, 0, size);
  if (cpu.trace !== null) notePops(cpu, 0, size, { eip: offset, cs: selector, eflags: image });
  if (image & FLAG_VM && mayEnterV86.test(cpu)) return enterV86(cpu, offset, selector, image);

  const code = checkReturnCode(cpu, selector, offset, size);
  const changeable = flagsOfInterruptReturn(cpu, image, size);
  if (code.rpl === cpu.cpl) {
    returnAtSameLevel(cpu, code, 3 * size);
  } else {
    const stack = readOuterStack(cpu, 3 * size, size);
    checkOuterStack(cpu, stack);
    returnOutward(cpu, code, stack);
  }
  loadFlags(cpu, image, changeable);
}

export function returnFromInterrupt(cpu: CpuState, size: SlotSize): void {
  // Even an IRET that faults lets NMIs in again (SDM vol. 3, 6.7.1).
  cpu.nmiBlocked = false;
  if (!(cpu.cr0 & CR0_PE) || cpu.systemFlags & FLAG_VM) returnToParagraph(cpu, size);
  else if (cpu.systemFlags & FLAG_NT) switchToLink(cpu);
  else returnWithinTask(cpu, size);
}
