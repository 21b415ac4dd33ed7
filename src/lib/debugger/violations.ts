import type { SourceLine } from '../assembler/program';
import { explainCheck } from '../cpu/rules/describe';
import type { CheckEvent } from '../cpu/trace';
import type { LoggedViolation, ViolationLog } from '../pc/violation-log';
import type { SourceMap } from './source-map';

export interface Violation extends LoggedViolation {
  readonly rule: string;
  readonly message: string;
  /** How many steps have broken the rule at this place. */
  readonly count: number;
  /** Undefined for code with no source, and for the delivery of an interrupt. */
  readonly source: SourceLine | undefined;
}

/**
 * Returns a function that lists a machine's violations with their lines. A line is looked up when
 * the violation happens, because other code may be loaded at that address later.
 */
export function followViolations(log: ViolationLog, sourceMap: SourceMap): () => Violation[] {
  const sources = new WeakMap<CheckEvent, SourceLine | undefined>();
  log.listener = ({ check, physical, vector }) => {
    if (vector === undefined) sources.set(check, sourceMap.lineAt(physical));
  };
  return () => {
    const { violations, counts } = log.snapshot();
    return violations.map((violation, index) => ({
      ...violation,
      rule: violation.check.rule,
      message: explainCheck(violation.check),
      count: counts[index],
      source: sources.get(violation.check),
    }));
  };
}
