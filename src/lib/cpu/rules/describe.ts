import { exceptionText } from '../../x86/exceptions';
import type { CheckEvent, Comparison, Operand } from '../trace';
import { SENTENCES, type RuleText } from './sentences';

export function ruleText(id: string): RuleText {
  return (SENTENCES as Record<string, RuleText | undefined>)[id] ?? { title: id, sentence: id };
}

/** `CPL 3`. */
export function describeOperand({ name, text }: Operand): string {
  return name ? `${name} ${text}` : text;
}

/** `max(CPL 3, RPL 0) ≤ DPL 0`, `read-only data is writable data`. */
export function describeComparison({ left, relation, right }: Comparison): string {
  if (relation === 'is') return `${left[0].text} is ${right.text}`;
  const terms = left.map(describeOperand).join(', ');
  return `${left.length > 1 ? `max(${terms})` : terms} ${relation} ${describeOperand(right)}`;
}

/** A value that must equal a plain constant is stated first, since `P 0 = 1?` reads badly. */
function questionOf(check: CheckEvent): string {
  const { left, relation, right } = check;
  const [{ name, text }] = left;
  const { question } = ruleText(check.rule);
  if (question)
    return question
      .replace('{left}', describeOperand(left[0]))
      .replace('{right}', describeOperand(right));
  if (relation === '≠' && !right.name) return `${name}: ${text}. Is it anything but ${right.text}?`;
  if (relation === 'is') return `Type: ${text}. Is it ${right.text}?`;
  if (relation === '=' && !right.name) return `${name}: ${text}. Is it ${right.text}?`;
  return `${describeComparison(check)}?`;
}

/** `max(CPL 3, RPL 0) ≤ DPL 0? No: #GP(0010)`, `P: 0. Is it 1? No: #NP(0048)`. */
export function describeCheck(check: CheckEvent): string {
  const question = questionOf(check);
  if (check.passed) return `${question} Yes`;
  return check.fault
    ? `${question} No: ${exceptionText(check.fault.vector, check.fault.errorCode)}`
    : `${question} No`;
}

/** The rule's sentence and then its numbers: the message of an exception. */
export function explainCheck(check: CheckEvent): string {
  return `${ruleText(check.rule).sentence} ${describeCheck(check)}`;
}

/** Whether a check compares privilege levels, and so can be drawn on the rings. */
export function isPrivilegeCheck(check: CheckEvent): boolean {
  return check.right.level !== undefined && check.left.every((operand) => operand.level);
}
