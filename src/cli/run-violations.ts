/** What `run` says about the checks that `--lenient` went past. */
import { formatList, groupBy } from '../lib/base/lists';
import { counted, plural } from '../lib/base/plural';
import { describeCheck, explainFailure } from '../lib/cpu/rules/describe';
import type { Session } from '../lib/debugger/session';
import type { Violation } from '../lib/debugger/violations';
import { lenientWouldGoOn } from '../lib/diagnosis/other-emulators';
import type { ChainLink } from '../lib/diagnosis/report';
import { PLACES_PER_RULE } from '../lib/pc/violation-log';
import { formatAddress } from '../lib/x86/address';
import { decimal, hex } from '../lib/x86/hex';

/** Of each rule, this many violations are given with their numbers, and the others by their place. */
const SHOWN_IN_FULL = 5;

/** The fields of `run --json`. Other programs read them: add fields, and never change one. */
export interface ViolationReport {
  violations: {
    rule: string;
    message: string;
    file: string | null;
    line: number | null;
    address: number;
    interrupt: number | null;
    step: number;
    count: number;
  }[];
  violationsTruncated: boolean;
}

export function violationReport({ violations, machine }: Session): ViolationReport {
  return {
    violations: violations.map(({ rule, message, source, address, vector, step, count }) => ({
      rule,
      message,
      file: source?.file ?? null,
      line: source?.line ?? null,
      address,
      interrupt: vector ?? null,
      step,
      count,
    })),
    violationsTruncated: machine.violationLog?.truncated ?? false,
  };
}

function placeOf({ source, address, vector }: Violation): string {
  if (vector !== undefined) return `interrupt ${hex(vector, 2)}h`;
  return source ? `${source.file}:${source.line}` : `address ${formatAddress(address)}`;
}

function describeViolation(violation: Violation): string {
  const [step, count] = [decimal(violation.step), decimal(violation.count)];
  const when = plural(violation.count, {
    one: `This happened at step ${step}.`,
    other: `This happened ${count} times, first at step ${step}.`,
  });
  return `    ${placeOf(violation)}: ${describeCheck(violation.check)}. ${when}`;
}

/** `file` is undefined for the violations that have no line. */
function describePlaces([file, violations]: [string | undefined, Violation[]]): string {
  if (file === undefined)
    return `    It was also broken at ${formatList(violations.map(placeOf), 'and')}.`;
  const numbers = new Set(violations.flatMap(({ source }) => source?.line ?? []));
  const lines = formatList([...numbers].sort((a, b) => a - b).map(String), 'and');
  return plural(numbers.size, {
    one: `    It was also broken on line ${lines} of ${file}.`,
    other: `    It was also broken on lines ${lines} of ${file}.`,
  });
}

function describeRule(violations: Violation[]): string[] {
  const others = groupBy(violations.slice(SHOWN_IN_FULL), ({ source }) => source?.file);
  return [
    `  ${explainFailure(violations[0].check.rule)}`,
    ...violations.slice(0, SHOWN_IN_FULL).map(describeViolation),
    ...[...others].map(describePlaces),
  ];
}

function describeLenientRun({ violations, machine }: Session): string[] {
  const [first] = violations;
  if (!first) return ['The program broke no rule that --lenient goes past.'];
  const rules = [...groupBy(violations, ({ rule }) => rule).values()];
  return [
    `--lenient went past ${counted(violations.length, 'violation', 'violations')}. A real processor raises an exception at the first.`,
    ...rules.flatMap(describeRule),
    ...(machine.violationLog?.truncated
      ? [`  There were more. Only the first ${PLACES_PER_RULE} places are kept for each rule.`]
      : []),
  ];
}

/** The last section of the remarks on a run. It is empty if `--lenient` has nothing to do with the run. */
export function describeViolations(session: Session, chain: readonly ChainLink[]): string {
  if (session.lenient) return `\n${describeLenientRun(session).join('\n')}\n`;
  return lenientWouldGoOn(session, chain)
    ? '\nWith --lenient, the program runs on as it would in DOSBox, and each violation is listed.\n'
    : '';
}
