/** Puts checks into words. No other file turns the ids of a check into text. */
import { formatAddress } from '../../x86/address';
import { kindName } from '../../x86/descriptor';
import { exceptionText } from '../../x86/exceptions';
import { binary, hex, hex64 } from '../../x86/hex';
import type { CheckEvent, CheckOperand, Comparison } from './check';
import { SENTENCES, type RuleId, type RuleText } from './sentences';
import {
  KIND_SET_NAMES,
  LEVEL_OWNERS,
  OPERAND_NAMES,
  TERMS,
  type OperandId,
} from './sentences/operands';

/** Replaces each `{name}` in a text of the catalogue with its value. */
function fill(template: string, values: Record<string, string | number>): string {
  return template.replace(/{(\w+)}/g, (_, name: string) => String(values[name]));
}

export function ruleText(id: RuleId): RuleText {
  return SENTENCES[id];
}

/** What a check found: `The page is present`, or `The page is not present`. */
export function checkStatement({ rule, passed }: CheckEvent): string {
  return ruleText(rule)[passed ? 'title' : 'failure'];
}

/** Two sentences about a rule that was broken: what is wrong, and then the rule itself. */
export function explainFailure(id: RuleId): string {
  const { failure, sentence } = ruleText(id);
  return `${failure}. ${sentence}`;
}

/** `CPL`, `last byte`, `PTE.P`. It is empty for a plain constant. */
export function operandName({ id, parameter = 0, source }: CheckOperand): string {
  const names: Partial<Record<OperandId, string>> = OPERAND_NAMES;
  return fill(names[id] ?? id.toUpperCase(), {
    entry: source.from === 'memory' ? source.holder.toUpperCase() : '',
    alignment: parameter,
    exception: exceptionText(parameter),
  });
}

/** `3`, `0010`, `read-only data`. */
export function operandValue({ value, shown = value, display }: CheckOperand): string {
  switch (display.as) {
    case 'decimal':
      return String(shown);
    case 'address':
      return formatAddress(shown);
    case 'hex':
      return hex(shown, display.digits);
    case 'binary':
      return binary(shown, display.digits);
    case 'quadword':
      return hex64(display.low, display.high);
    case 'kind':
      return kindName(shown);
    case 'kind-set':
      return KIND_SET_NAMES[display.set];
    case 'term':
      return TERMS[display.term];
  }
}

/** What has a privilege level: `running code`, `32-bit call gate`. It is empty for other operands. */
export function levelOwner({ level, value, source }: CheckOperand): string {
  if (!level) return '';
  if (typeof level.owner === 'object') return kindName(level.owner.kind);
  return fill(LEVEL_OWNERS[level.owner], {
    level: value,
    register: source.from === 'cache' ? source.register.toUpperCase() : '',
  });
}

/** `CPL 3`. */
export function describeOperand(operand: CheckOperand): string {
  const value = operandValue(operand);
  return operand.id === 'constant' ? value : `${operandName(operand)} ${value}`;
}

/** `max(CPL 3, RPL 0) ≤ DPL 0`, `read-only data is writable data`. */
export function describeComparison({ left, relation, right }: Comparison): string {
  if (relation === 'is') return `${operandValue(left[0])} is ${operandValue(right)}`;
  const terms = left.map(describeOperand).join(', ');
  const leftSide = left.length > 1 ? `max(${terms})` : terms;
  return `${leftSide} ${relation} ${describeOperand(right)}`;
}

/** A value that is compared with a plain constant is stated first, since `P 0 = 1?` reads badly. */
function questionOf(check: CheckEvent): string {
  const { relation, right } = check;
  const [left] = check.left;
  const { question } = ruleText(check.rule);
  if (question)
    return fill(question, { left: describeOperand(left), right: describeOperand(right) });
  const [name, value, wanted] = [operandName(left), operandValue(left), operandValue(right)];
  if (relation === 'is') return `Type: ${value}. Is it ${wanted}?`;
  if (right.id === 'constant') {
    if (relation === '≠') return `${name}: ${value}. Is it anything but ${wanted}?`;
    if (relation === '=') return `${name}: ${value}. Is it ${wanted}?`;
  }
  return `${describeComparison(check)}?`;
}

function answerOf({ passed, fault }: CheckEvent): string {
  if (passed) return 'Yes';
  return fault ? `No: ${exceptionText(fault.vector, fault.errorCode)}` : 'No';
}

/** `max(CPL 3, RPL 0) ≤ DPL 0? No: #GP(0010)`, `P: 0. Is it 1? No: #NP(0048)`. */
export function describeCheck(check: CheckEvent): string {
  return `${questionOf(check)} ${answerOf(check)}`;
}

/** The message of an exception: what is wrong, the rule, and then its numbers. */
export function explainCheck(check: CheckEvent): string {
  return `${explainFailure(check.rule)} ${describeCheck(check)}`;
}

/** Whether a check compares privilege levels, and so can be drawn on the rings. */
export function isPrivilegeCheck(check: CheckEvent): boolean {
  return check.right.level !== undefined && check.left.every((operand) => operand.level);
}
