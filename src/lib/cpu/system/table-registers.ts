/** The instructions for GDTR, IDTR, LDTR and TR (SDM vol. 3, 2.4 and 2.8.1). */
import { isNullSelector } from '../../x86/selector';
import { read, write } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import type { Handler, Handlers } from '../state/handler';
import { offsetOf, readOperand, segmentOf, writeOperand } from '../memory/operands';
import { ldtInGdt, ldtIsLdt, ldtIsPresent, tssNotNull } from '../rules/segments';
import { notInRealMode, notInV86 } from '../rules/system';
import { loadFromEntry, loadNull, readDescriptor } from '../segments/load';
import { readAvailableTss } from '../tasks/entries';
import { requireRing0 } from './control-registers';
import { markBusy } from '../segments/descriptor-tables';

/** The 286 had 24 address bits, and so has a 16-bit LGDT or LIDT. */
const BASE_OF_286 = 0x00ff_ffff;

/** For the instructions that exist only where selectors do. */
export function requireSelectors(cpu: CpuState): void {
  notInRealMode.enforce(cpu);
  notInV86.enforce(cpu);
}

function loadTable(register: 'gdtr' | 'idtr'): Handler {
  return (cpu, instruction) => {
    requireRing0(cpu);
    const segment = segmentOf(cpu, instruction);
    const limit = read(cpu, segment, offsetOf(cpu, instruction), 2);
    const whole = read(cpu, segment, offsetOf(cpu, instruction, 2), 4);
    const base = instruction.operandSize === 2 ? whole & BASE_OF_286 : whole;
    cpu.trace?.push({
      kind: 'system-register',
      register,
      before: cpu[register].base,
      after: base,
      limit,
    });
    cpu[register] = { base, limit, loadedAt: cpu.steps };
  };
}

function storeTable(register: 'gdtr' | 'idtr'): Handler {
  return (cpu, instruction) => {
    const segment = segmentOf(cpu, instruction);
    write(cpu, segment, offsetOf(cpu, instruction), 2, cpu[register].limit);
    write(cpu, segment, offsetOf(cpu, instruction, 2), 4, cpu[register].base);
  };
}

function storeSelector(register: 'ldtr' | 'tr'): Handler {
  return (cpu, instruction) => {
    requireSelectors(cpu);
    writeOperand(cpu, instruction, instruction.operands[0], cpu[register].selector);
  };
}

export const TABLE_REGISTER_HANDLERS: Handlers = {
  lgdt: loadTable('gdtr'),
  lidt: loadTable('idtr'),
  sgdt: storeTable('gdtr'),
  sidt: storeTable('idtr'),
  sldt: storeSelector('ldtr'),
  str: storeSelector('tr'),
  lldt(cpu, instruction) {
    requireSelectors(cpu);
    requireRing0(cpu);
    const selector = readOperand(cpu, instruction, instruction.operands[0]);
    if (isNullSelector(selector)) return loadNull(cpu, cpu.ldtr, selector, 'null');
    const ldt = cpu.scratch.other.select(selector, 'instruction', 0);
    ldtInGdt.enforce(cpu, ldt);
    readDescriptor(cpu, ldt, 'ldt');
    ldtIsLdt.enforce(cpu, ldt);
    ldtIsPresent.enforce(cpu, ldt);
    loadFromEntry(cpu, cpu.ldtr, ldt, selector);
  },
  ltr(cpu, instruction) {
    requireSelectors(cpu);
    requireRing0(cpu);
    const selector = readOperand(cpu, instruction, instruction.operands[0]);
    const tss = cpu.scratch.other.select(selector, 'instruction', 0);
    tssNotNull.enforce(cpu, tss);
    readAvailableTss(cpu, tss);
    markBusy(cpu, tss);
    loadFromEntry(cpu, cpu.tr, tss, selector);
  },
};
