/** What to change in a value so that the check that read it passes. */
import { operandValue } from '../cpu/rules/describe';
import type { CheckEvent, CheckOperand } from '../cpu/trace';
import { ACCESS_DPL, ACCESS_DPL_SHIFT, ACCESS_PRESENT } from '../x86/descriptor';
import { hex8 } from '../x86/hex';

const KIND = 0x1f;
/** Writable data, readable code, interrupt gate, TSS, LDT: the usual choice for each kind of use. */
const USUAL_KINDS = [0x12, 0x1a, 0x0e, 0x09, 0x02];
const LIMITS: CheckOperand['id'][] = ['limit', 'gdt-limit', 'ldt-limit', 'idt-limit', 'tss-limit'];
const PAGE_BITS: Record<string, string | undefined> = {
  'page-present': 'P is bit 0 (value 1)',
  'page-writable': 'R/W is bit 1 (value 2)',
  'page-user': 'U/S is bit 2 (value 4)',
};

function accessRemedy(
  check: CheckEvent,
  operand: CheckOperand,
  access: number,
): string | undefined {
  const other = operand === check.right ? check.left : [check.right];
  const wanted = Math.max(...other.map(({ value }) => value));
  const change = (bits: string, mended: number): string =>
    `${bits} of the access byte: its ${hex8(access)}h would have to be ${hex8(mended)}h.`;
  if (operand.id === 'p') return change('P is bit 7', access | ACCESS_PRESENT);
  if (operand.level?.role === 'dpl')
    return change('The DPL is bits 6 and 5', (access & ~ACCESS_DPL) | (wanted << ACCESS_DPL_SHIFT));
  if (check.relation !== 'is') return undefined;
  // A 16-bit program's gate is as right as a 32-bit one's, so name both.
  if (check.rule === 'idt-gate-type')
    return `The access byte is byte 5 of a gate, and is ${hex8(access)}h here: an interrupt gate has 8Eh, or 86h for 16-bit code.`;
  const { display } = check.right;
  const prefersCode = display.as === 'kind-set' && ['code', 'far-target'].includes(display.set);
  const kind = USUAL_KINDS.slice(prefersCode ? 1 : 0).find((usual) => (wanted >>> usual) & 1);
  return kind === undefined
    ? undefined
    : change('The type is bits 4 to 0', (access & ~KIND) | ACCESS_PRESENT | kind);
}

/** `access` is the access byte of the descriptor or gate that holds the operand, if one does. */
export function remedyFor(
  check: CheckEvent,
  operand: CheckOperand,
  access: number | undefined,
): string | undefined {
  const { left, right, relation } = check;
  const { id, source, level } = operand;
  if (operand !== right && !left.includes(operand)) return undefined;
  const pageBit = PAGE_BITS[id];
  if (pageBit) return `${pageBit} of the entry: set it.`;
  if (level?.role === 'rpl')
    return 'The RPL is the low two bits of a selector, which is index × 8 + RPL.';
  if (operand === right && relation === '≤' && LIMITS.includes(id)) {
    const isTable = source.from === 'register';
    const unit = isTable
      ? "A table's limit is 8 × its entries − 1"
      : "A limit is the segment's last offset, in 4 KB units if G is set";
    return `${unit}, and this one has to reach ${operandValue(left[0])}.`;
  }
  return access === undefined ? undefined : accessRemedy(check, operand, access);
}
