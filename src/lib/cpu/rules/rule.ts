import { ERROR_EXT } from '../../x86/error-code';
import { exceptionInfo, hasErrorCode } from '../../x86/exceptions';
import type { TraceEvent } from '../trace';
import type { CheckEvent, Comparison } from './check';
import type { RuleId } from './sentences';

/** Decides which broken rules raise no fault. A strict processor has none. */
export interface Leniency {
  /** Whether the processor goes on. `check` describes the failure, which is costly. */
  excuses(rule: RuleId, check: () => CheckEvent): boolean;
}

/** What the rule mechanism needs of the processor. */
export interface RuleHost {
  trace: TraceEvent[] | null;
  /** True while a hardware interrupt or an exception is being delivered: the EXT bit. */
  external: boolean;
  leniency: Leniency | null;
}

/** Thrown to abandon an instruction. It does not extend `Error`, which would capture a host stack trace. */
export class Fault {
  constructor(
    readonly vector: number,
    readonly errorCode: number | null,
    readonly check: CheckEvent,
  ) {}
}

export interface RuleInfo {
  readonly id: RuleId;
  /** The vector that a failure raises, or null for a rule that only decides what happens next. */
  readonly fault: number | null;
  readonly sdm: string;
}

/** A rule looks at the processor and at up to three subjects. */
type Subjects = [unknown?, unknown?, unknown?];

export interface RuleDefinition<Host, Args extends Subjects> extends RuleInfo {
  /** The one condition. It runs on every use, so it allocates nothing. */
  holds(cpu: Host, ...subjects: Args): boolean;
  /** The same condition with its real operands. It runs only when observed, or on failure. */
  compare: NoInfer<(cpu: Host, ...subjects: Args) => Comparison>;
  /** Without the EXT bit. Left out, it is 0. */
  errorCode?: NoInfer<(cpu: Host, ...subjects: Args) => number>;
}

export interface Rule<Host, Args extends Subjects> extends RuleInfo {
  /** Throws the rule's fault unless it holds, or the processor's leniency excuses it. */
  enforce(cpu: Host, ...subjects: Args): void;
  /** Says whether it holds, and raises nothing. */
  test(cpu: Host, ...subjects: Args): boolean;
  /** The fault for a rule that is known to be broken, for traps, which are raised later. */
  violation(cpu: Host, ...subjects: Args): Fault;
}

type Call<Result> = (cpu: RuleHost, a?: unknown, b?: unknown, c?: unknown) => Result;

/**
 * Each rule gets a closure of its own, small enough that the JavaScript compiler always inlines it
 * and then the condition too. Passing on three subjects makes it too long for that, so rules with
 * one subject, which are the hot ones, get the shorter form. `arity` counts the processor too.
 */
function enforcer(holds: Call<boolean>, report: Call<void>, arity: number): Call<void> {
  if (arity <= 2) {
    return (cpu, subject) => {
      if (!holds(cpu, subject) || cpu.trace !== null) report(cpu, subject);
    };
  }
  return (cpu, a, b, c) => {
    if (!holds(cpu, a, b, c) || cpu.trace !== null) report(cpu, a, b, c);
  };
}

export function defineRule<Host extends RuleHost, Args extends Subjects>(
  definition: RuleDefinition<Host, Args>,
): Rule<Host, Args> {
  const {
    id,
    fault: vector,
    sdm,
    holds,
    compare,
    errorCode,
  } = definition as unknown as RuleDefinition<RuleHost, Subjects>;

  function checkOf(cpu: RuleHost, passed: boolean, subjects: Subjects): CheckEvent {
    return { kind: 'check', rule: id, passed, fault: null, ...compare(cpu, ...subjects) };
  }

  function faultOf(cpu: RuleHost, subjects: Subjects): Fault {
    if (vector === null) throw new Error(`The rule ${id} has no fault to raise.`);
    const external =
      cpu.external && exceptionInfo(vector)?.errorCode === 'selector' ? ERROR_EXT : 0;
    const code = hasErrorCode(vector) ? (errorCode?.(cpu, ...subjects) ?? 0) | external : null;
    const check = checkOf(cpu, false, subjects);
    check.fault = { vector, errorCode: code };
    return new Fault(vector, code, check);
  }

  function violation(cpu: RuleHost, ...subjects: Subjects): Fault {
    const fault = faultOf(cpu, subjects);
    cpu.trace?.push(fault.check);
    return fault;
  }

  function report(cpu: RuleHost, ...subjects: Subjects): void {
    const passed = holds(cpu, ...subjects);
    if (!passed && !cpu.leniency?.excuses(id, () => faultOf(cpu, subjects).check)) {
      throw violation(cpu, ...subjects);
    }
    cpu.trace?.push(checkOf(cpu, passed, subjects));
  }

  const test: Call<boolean> = (cpu, a, b, c) => {
    const passed = holds(cpu, a, b, c);
    if (cpu.trace !== null) cpu.trace.push(checkOf(cpu, passed, [a, b, c]));
    return passed;
  };

  const enforce = enforcer(
    holds,
    report,
    Math.max(holds.length, compare.length, errorCode?.length ?? 0),
  );
  const rule: Rule<RuleHost, Subjects> = { id, fault: vector, sdm, enforce, test, violation };
  return rule;
}
