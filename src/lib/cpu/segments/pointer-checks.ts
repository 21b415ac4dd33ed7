/** LAR, LSL, VERR, VERW and ARPL: asking about a selector without faulting (SDM vol. 3, 5.10). */
import type { Instruction, Operand } from '../../x86/decoder';
import { isConforming, limitOf } from '../../x86/descriptor';
import { rplOf, SELECTOR_WITHOUT_RPL, usesLdt } from '../../x86/selector';
import type { CpuState } from '../state/cpu-state';
import { setZero } from '../state/flags';
import type { Handlers } from '../state/handler';
import { readOperand, writeOperand } from '../memory/operands';
import * as rules from '../rules/segments';
import type { EntryRule } from '../rules/descriptor-rules';
import { requireSelectors } from '../system/table-registers';
import type { TableEntry } from '../state/table-entry';
import { readTableEntry } from './descriptor-tables';

/** The access byte, and the four flags with the undefined bits below them. */
const ACCESS_RIGHTS = 0x00ff_ff00;

function isVisible(cpu: CpuState, entry: TableEntry, typeRule: EntryRule): boolean {
  if (!rules.queryNotNull.test(cpu, entry)) return false;
  if (usesLdt(entry.selector) && !rules.queryHasLdt.test(cpu, entry)) return false;
  if (!rules.queryInTable.test(cpu, entry)) return false;
  readTableEntry(cpu, entry, 'query');
  if (!typeRule.test(cpu, entry)) return false;
  return isConforming(entry.kind) || rules.queryPrivilege.test(cpu, entry);
}

/** Sets ZF and returns the descriptor if the program may see it. P plays no part. */
function query(
  cpu: CpuState,
  instruction: Instruction,
  operand: Operand,
  typeRule: EntryRule,
): TableEntry | null {
  requireSelectors(cpu);
  const entry = cpu.scratch.other.select(readOperand(cpu, instruction, operand), 'instruction', 0);
  const visible = isVisible(cpu, entry, typeRule);
  setZero(cpu.words, Number(visible));
  return visible ? entry : null;
}

export const POINTER_CHECK_HANDLERS: Handlers = {
  lar(cpu, instruction) {
    const [destination, source] = instruction.operands;
    const entry = query(cpu, instruction, source, rules.queryHasRights);
    if (entry) writeOperand(cpu, instruction, destination, entry.high & ACCESS_RIGHTS);
  },
  lsl(cpu, instruction) {
    const [destination, source] = instruction.operands;
    const entry = query(cpu, instruction, source, rules.queryHasLimit);
    if (entry) writeOperand(cpu, instruction, destination, limitOf(entry.low, entry.high));
  },
  verr(cpu, instruction) {
    query(cpu, instruction, instruction.operands[0], rules.queryIsReadable);
  },
  verw(cpu, instruction) {
    query(cpu, instruction, instruction.operands[0], rules.queryIsWritable);
  },
  arpl(cpu, instruction) {
    requireSelectors(cpu);
    const [destination, source] = instruction.operands;
    // Real processors write only to change the RPL, so only then can read-only memory fault.
    const selector = readOperand(cpu, instruction, destination);
    const caller = readOperand(cpu, instruction, source);
    const adjust = !rules.rplNeedsNoAdjusting.test(cpu, selector, caller);
    if (adjust)
      writeOperand(
        cpu,
        instruction,
        destination,
        (selector & SELECTOR_WITHOUT_RPL) | rplOf(caller),
      );
    setZero(cpu.words, Number(adjust));
  },
};
