/** Values, names and sentences that several scenes and layouts show. */
import {
  describeCheck,
  describeComparison,
  explainFailure,
  operandName,
  operandValue,
  ruleText,
} from '../../../cpu/rules/describe';
import type { CheckEvent, CodePlace, DescriptorEvent, InterruptEvent } from '../../../cpu/trace';
import { dplOf, kindName, kindOf } from '../../../x86/descriptor';
import { describeErrorCode, exceptionText } from '../../../x86/exceptions';
import { hex, hex16, hex8 } from '../../../x86/hex';

export const upper = (name: string): string => name.toUpperCase();

/** An offset has four digits in 16-bit code if they are enough, as in a listing, and otherwise eight. */
export const offsetText = (offset: number, big: boolean): string =>
  hex(offset, big || offset > 0xffff ? 8 : 4);

export const placeText = ({ cs, eip, mode }: CodePlace): string =>
  `${hex16(cs)}:${offsetText(eip, mode === 'protected')}`;

export const entryName = ({ table, index }: Pick<DescriptorEvent, 'table' | 'index'>): string =>
  table === 'idt' ? `IDT entry ${hex8(index)}h` : `${upper(table)} entry ${index}`;

export function entrySentence(entry: DescriptorEvent, withDpl: boolean): string {
  const [name, type] = [entryName(entry), kindName(kindOf(entry.high))];
  return withDpl
    ? `The processor reads ${name}: ${type}, DPL ${dplOf(entry.high)}.`
    : `The processor reads ${name}: ${type}.`;
}

export function pageSizeText(size: number): string {
  return size < 1 << 20 ? `${size >> 10} KB` : `${size >> 20} MB`;
}

export function interruptName({ cause, vector }: Pick<InterruptEvent, 'cause' | 'vector'>): string {
  if (cause === 'software') return `INT ${hex8(vector)}h`;
  return cause === 'irq' ? `vector ${hex8(vector)}h` : exceptionText(vector);
}

/** The check that raised an exception. Other failed checks only decide what happens next. */
export const faultAmong = (checks: readonly CheckEvent[]): CheckEvent | undefined =>
  checks.find((check) => check.fault !== null);

export const faultText = ({ fault }: CheckEvent): string =>
  fault ? exceptionText(fault.vector, fault.errorCode) : '';

export const faultSentence = (check: CheckEvent): string =>
  `${explainFailure(check.rule)} The processor raises ${faultText(check)}.`;

/** The real values of a check, in short: `PTE.P = 1`, `max(CPL 3, RPL 0) ≤ DPL 0? No`. */
export function numbersOf(check: CheckEvent): string {
  const {
    left: [operand],
    relation,
    right,
    passed,
  } = check;
  if (ruleText(check.rule).question) return describeCheck({ ...check, fault: null });
  const [value, wanted] = [operandValue(operand), operandValue(right)];
  if (relation === 'is') return passed ? value : `${value}, not ${wanted}`;
  if (relation === '=' && right.id === 'constant' && !right.level) {
    const name = operandName(operand);
    return passed ? `${name} = ${value}` : `${name} = ${value}, not ${wanted}`;
  }
  const comparison = describeComparison(check);
  return passed ? comparison : `${comparison}? No`;
}

export function errorCodeSentence(vector: number, errorCode: number): string {
  return `Meaning of the error code: ${describeErrorCode(vector, errorCode)}.`;
}
