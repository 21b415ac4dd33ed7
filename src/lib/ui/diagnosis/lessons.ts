/** Which lesson teaches what a finding is about. The page and the command line both use this. */
import type { Finding } from '../../diagnosis/report';

/** The ids of the rules that each lesson teaches. */
const RULES_BY_LESSON: Record<string, string> = {
  'real-mode/the-vector-table': 'real-vector-in-table',
  'segments/selectors-and-the-gdt': 'selector-in-table access-not-null stack-not-null',
  'segments/entering-protected-mode': 'target-type target-not-null needs-protected-mode',
  'segments/limits': `access-limit access-above-limit access-below-top stack-limit
    stack-above-limit stack-below-top branch-limit fetch-limit entry-point-in-limit`,
  'segments/types-and-aliases': 'access-readable access-writable data-type stack-type',
  'segments/sixteen-and-thirty-two-bits': 'instruction-length',
  'segments/ldts-and-absent-segments': `selector-has-ldt ldt-in-gdt ldt-type ldt-present
    data-present stack-present code-present`,
  'segments/back-to-real-mode': 'real-entry-point-in-limit',
  'privilege/rings': 'data-privilege stack-dpl stack-rpl return-keeps-segment',
  'privilege/conforming-code': `code-dpl code-rpl conforming-privilege return-code-dpl
    return-code-type return-code-not-null return-conforming-privilege return-privilege`,
  'privilege/call-gates': `gate-code-type gate-code-not-null gate-code-privilege gate-present
    gate-privilege gate-jump-level`,
  'privilege/the-stack-switch': `inner-stack-dpl inner-stack-in-tss inner-stack-type
    inner-stack-not-null inner-stack-rpl iret-stack-present return-stack-dpl return-stack-present
    return-stack-type return-stack-not-null return-stack-rpl tss-selector-has-ldt
    tss-selector-in-table`,
  'privilege/rpl-and-pointer-checks': `query-has-ldt query-in-table query-not-null query-privilege
    lsl-type lar-type verr-type verw-type arpl-level`,
  'privilege/privileged-instructions-and-io': `privileged-instruction cli-sti-privilege io-privilege
    io-bitmap io-bitmap-in-tss io-tss-type io-map-base-in-tss flags-change-if flags-change-iopl`,
  'interrupts/the-idt': 'vector-in-idt idt-gate-type idt-gate-present',
  'interrupts/faults-and-traps': `divisor-not-zero quotient-fits into-overflow bound-upper
    bound-lower breakpoint-instruction opcode-defined lock-allowed register-allowed alignment`,
  'interrupts/system-calls': 'idt-gate-privilege sysenter-protected-mode sysenter-selector',
  'interrupts/double-and-triple-faults': 'double-fault',
  'paging/the-two-level-walk': 'page-directory-present page-present',
  'paging/turning-paging-on': 'cr0-paging-needs-pe cr0-cache-mode',
  'paging/page-protection': 'page-user page-writable',
  'paging/large-pages-and-pae': 'page-pointer-present page-reserved page-pointer-reserved',
  'tasks/the-tss': `tss-in-gdt tss-available tss-present tss-type tss-not-null tss-limit
    old-tss-limit tss-privilege task-code-dpl task-code-type task-code-not-null
    task-conforming-privilege task-data-type task-data-privilege task-ldt-in-gdt task-ldt-type
    task-ldt-present task-stack-dpl task-stack-type task-stack-not-null task-stack-rpl`,
  'tasks/task-gates-and-nesting': 'link-in-gdt link-type',
  'tasks/lazy-fpu-switching': `fpu-not-emulated fpu-task-not-switched mmx-not-emulated
    fpu-no-error-pending wait-task-not-switched`,
  'virtual-8086/in-and-out': 'iret-enters-v86 v86-handler-ring v86-handler-type',
  'virtual-8086/a-monitor': 'v86-iopl not-in-v86',
  'virtual-8086/vme': 'virtual-interrupt-pending redirection-bitmap-in-tss vme-trap-flag',
  'under-the-hood/debug-registers': `debug-instruction debug-register-alias data-breakpoint
    general-detect instruction-breakpoint single-step task-trap`,
  'under-the-hood/cpuid-and-msrs': `msr-exists msr-reserved cr4-reserved rdtsc-privilege
    rdpmc-counter rdpmc-privilege`,
  'under-the-hood/system-management-mode': 'rsm-in-smm',
};

/** The ids of the findings that each lesson explains. They count if no rule failed. */
const FINDINGS_BY_LESSON: Record<string, string> = {
  'real-mode/reset-and-segments': 'never-loaded wrong-segment wrong-register',
  'real-mode/a20': 'a20-aliasing',
  'segments/descriptors': 'entry-size',
  'segments/entering-protected-mode': 'no-far-jump wrong-base real-mode-call',
  'segments/the-hidden-caches': 'stale-descriptor',
  'segments/limits': 'loop-overrun stack-overrun',
  'segments/types-and-aliases': 'code-overwritten',
  'segments/sixteen-and-thirty-two-bits':
    'wrong-code-size return-size runs-no-code runs-on loop-count-zero',
  'segments/back-to-real-mode': 'short-real-mode-limit idt-in-real-mode',
  'segments/flat-and-multi-segment': 'data-base-zero',
  'privilege/conforming-code': 'return-kind',
  'privilege/the-stack-switch': 'parameter-count',
  'privilege/privileged-instructions-and-io': 'unfilled-bitmap',
  'interrupts/faults-and-traps':
    'repeating-fault handler-changes-nothing earlier-fault unbalanced-stack',
  'interrupts/hardware-interrupts':
    'irq-on-exception-vector irq-not-moved-back missing-eoi endless-wait',
  'interrupts/double-and-triple-faults': 'unhandled-fault undelivered-fault reset failed-check',
  'paging/turning-paging-on': 'paging-never-on page-table-fill',
  'paging/the-tlb': 'stale-tlb',
  'tasks/the-tss': 'no-task-register',
};

function lessonWith(table: Record<string, string>, id: string): string | undefined {
  return Object.keys(table).find((lesson) => table[lesson].split(/\s+/).includes(id));
}

/** The id of a lesson, such as `segments/limits`. `labLesson` is the one that a failed lab builds on. */
export function lessonOf(
  { id, rule }: Pick<Finding, 'id' | 'rule'>,
  labLesson?: string,
): string | undefined {
  if (rule !== undefined) return lessonWith(RULES_BY_LESSON, rule);
  return id === 'failed-check' && labLesson ? labLesson : lessonWith(FINDINGS_BY_LESSON, id);
}
