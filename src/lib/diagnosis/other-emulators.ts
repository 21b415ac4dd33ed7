/** Which checks DOSBox and QEMU skip. tests/other-emulators/ holds these tables to what they did. */
import type { RuleId } from '../cpu/rules/sentences';
import type { CheckEvent } from '../cpu/trace';
import type { Session } from '../debugger/session';
import {
  always,
  isSkipped,
  LENIENT_RULES,
  selectorOrigin,
  type SkippedChecks,
} from '../pc/lenient-rules';
import type { ChainLink } from './report';

const isFromTss = (check: CheckEvent): boolean => selectorOrigin(check) === 'tss';

export const DOSBOX_SKIPS: SkippedChecks = {
  ...LENIENT_RULES,
  // A lenient machine does not copy what DOSBox does with these. Here it ignores a load that fails.
  ...always('task-ldt-in-gdt', 'task-ldt-type', 'task-ldt-present', 'tss-selector-has-ldt'),
  ...always('task-stack-type', 'task-data-type', 'task-data-privilege', 'tss-not-null'),
  'data-present': isFromTss,
  'stack-present': isFromTss,
  // And here it lacks a part of the processor, or decodes more than the processor does.
  ...always('cr4-reserved', 'fpu-no-error-pending', 'lock-allowed', 'instruction-length'),
  ...always('debug-register-alias', 'general-detect', 'task-trap'),
  ...always('instruction-breakpoint', 'data-breakpoint'),
};

export const QEMU_SKIPS: SkippedChecks = {
  ...always('access-not-null', 'access-readable', 'access-writable', 'alignment'),
  ...always('access-limit', 'access-above-limit', 'access-below-top'),
  ...always('stack-limit', 'stack-above-limit', 'stack-below-top'),
  ...always('fetch-limit', 'branch-limit', 'real-entry-point-in-limit'),
  ...always('v86-handler-ring', 'tss-not-null', 'old-tss-limit', 'page-pointer-reserved'),
  ...always('cr0-cache-mode', 'msr-exists', 'msr-reserved', 'general-detect', 'task-trap'),
  ...always('lock-allowed', 'mmx-not-emulated'),
  'entry-point-in-limit': (check) => ['gate', 'stack'].includes(selectorOrigin(check)),
};

/** Why a program that failed this check may run elsewhere. Undefined if it is not known to. */
export function otherEmulators(check: CheckEvent): string | undefined {
  const inDosbox = isSkipped(DOSBOX_SKIPS, check.rule, () => check);
  const inQemu = isSkipped(QEMU_SKIPS, check.rule, () => check);
  if (inDosbox && inQemu) {
    return 'DOSBox and QEMU do not make this check, so the program may seem to work there. A real processor makes it.';
  }
  if (!inDosbox && !inQemu) return undefined;
  const emulator = inDosbox ? 'DOSBox' : 'QEMU';
  return `${emulator} does not make this check, so the program may seem to work there. A real processor makes it.`;
}

/** The same for a rule as a whole, as the reference pages give it. */
export function otherEmulatorsOfRule(rule: RuleId): string | undefined {
  const sentences = Object.entries({ DOSBox: DOSBOX_SKIPS, QEMU: QEMU_SKIPS })
    .filter(([, table]) => rule in table)
    .map(([emulator, table]) =>
      table[rule] === true
        ? `${emulator} skips this check.`
        : `${emulator} skips this check in some cases.`,
    );
  return sentences.length > 0 ? sentences.join(' ') : undefined;
}

/** Whether a crash began with a check that a lenient machine goes past. */
export function lenientWouldGoOn({ history }: Session, [first]: readonly ChainLink[]): boolean {
  const check = history.journal.exceptions.find(({ step }) => step === first?.step)?.event.check;
  return check !== undefined && isSkipped(LENIENT_RULES, check.rule, () => check);
}
