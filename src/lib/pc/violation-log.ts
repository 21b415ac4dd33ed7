import { physicalOf } from '../cpu/inspect';
import type { Leniency } from '../cpu/rules/rule';
import type { RuleId } from '../cpu/rules/sentences';
import type { CpuState } from '../cpu/state/cpu-state';
import type { CheckEvent } from '../cpu/trace';
import { type Address, linearAddress } from '../x86/address';
import { isSkipped, LENIENT_RULES } from './lenient-rules';

/** One instruction broke one rule, and a lenient machine went on. */
export interface LoggedViolation {
  /** The check as it first failed, with the fault that a real processor raises. */
  readonly check: CheckEvent;
  /** The first step that broke the rule. */
  readonly step: number;
  /** The linear and physical address of the instruction. */
  readonly address: Address;
  readonly physical: Address;
  /** Set if the rule was broken in delivering this hardware interrupt or exception, at any instruction. */
  readonly vector: number | undefined;
}

export interface ViolationLogSnapshot {
  readonly violations: readonly LoggedViolation[];
  /** For each violation, how many steps have broken the rule there. */
  readonly counts: readonly number[];
  /** A rule was broken at more places than the list holds. */
  readonly truncated: boolean;
}

/** Each rule has a limit of its own, because a short code segment breaks one rule at every instruction. */
export const PLACES_PER_RULE = 250;

/** An instruction is known by its physical address, and a delivery by a negative number. */
function placeOf(physical: Address, vector: number | undefined): number {
  return vector === undefined ? physical : -1 - vector;
}

/**
 * Lets the processor past the checks that DOSBox skips, and lists them. The list is part of the
 * machine's state, so it follows the machine when that goes back.
 */
export class ViolationLog implements Leniency {
  /** Is told of each violation as it enters the list. */
  listener: ((violation: LoggedViolation) => void) | undefined;
  /** Snapshots share this array, so it is replaced and never changed. */
  private violations: readonly LoggedViolation[] = [];
  private counts: number[] = [];
  truncated = false;
  /** The index in the list, by rule and place. */
  private readonly indexes = new Map<RuleId, Map<number, number>>();
  /** The latest step that broke each rule. An instruction that breaks one twice counts once. */
  private readonly latestSteps = new Map<RuleId, number>();

  constructor(private readonly cpu: CpuState) {}

  excuses(rule: RuleId, check: () => CheckEvent): boolean {
    if (!isSkipped(LENIENT_RULES, rule, check)) return false;
    const { steps } = this.cpu;
    if (this.latestSteps.get(rule) !== steps) this.note(rule, check);
    this.latestSteps.set(rule, steps);
    return true;
  }

  /** The violations are in the order in which they first happened. */
  snapshot(): ViolationLogSnapshot {
    return { violations: this.violations, counts: [...this.counts], truncated: this.truncated };
  }

  restore({ violations, counts, truncated }: ViolationLogSnapshot): void {
    this.counts = [...counts];
    this.truncated = truncated;
    this.latestSteps.clear();
    if (violations === this.violations) return;
    this.violations = violations;
    this.indexes.clear();
    violations.forEach((violation, index) => this.setIndex(violation, index));
  }

  private note(rule: RuleId, check: () => CheckEvent): void {
    const { cpu } = this;
    const address = linearAddress(cpu.cs.base, cpu.restartEip);
    const physical = physicalOf(cpu, address) ?? address;
    const vector = cpu.external ? cpu.scratch.vector : undefined;
    const places = this.indexes.get(rule);
    const index = places?.get(placeOf(physical, vector));
    if (index !== undefined) this.counts[index]++;
    else if (places?.size === PLACES_PER_RULE) this.truncated = true;
    else this.add({ check: check(), step: cpu.steps, address, physical, vector });
  }

  private add(violation: LoggedViolation): void {
    this.setIndex(violation, this.violations.length);
    this.violations = [...this.violations, violation];
    this.counts.push(1);
    this.listener?.(violation);
  }

  private setIndex({ check, physical, vector }: LoggedViolation, index: number): void {
    const places = this.indexes.get(check.rule) ?? new Map<number, number>();
    this.indexes.set(check.rule, places.set(placeOf(physical, vector), index));
  }
}
