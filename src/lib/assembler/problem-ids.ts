/** Ids for the problems that code has to tell apart. Code compares these, and never a message. */

/** The ids that reach a `Diagnostic`. Their fixes are for the command line, so a page gives its own. */
export const DIAGNOSTIC_IDS = ['missing-file', 'uncertain-encoding'] as const;
export type DiagnosticId = (typeof DIAGNOSTIC_IDS)[number];

/** The errors that the TASM front end handles in a way of its own. */
type ErrorId = 'not-a-number' | 'operand-sizes-differ' | 'short-jump-out-of-reach';

/** Every warning has an id, so that a trial repair can tell an old warning from a new one. */
type WarningId =
  // Both dialects
  | 'empty-program'
  | 'loads-cs'
  | 'lock-not-allowed'
  | 'signed-byte-overflow'
  | 'value-truncated'
  | 'wrong-argument-count'
  // NASM
  | 'branch-after-else'
  | 'bytes-not-stored'
  | 'float-overflow'
  | 'lone-label'
  | 'macro-calls-itself'
  | 'negative-repeat-count'
  | 'no-data'
  | 'packed-decimal-too-long'
  | 'prefix-before-data'
  | 'string-too-long'
  | 'unclosed-istruc'
  | 'unclosed-struc'
  | 'unknown-section-attribute'
  | 'user-message'
  // TASM
  | 'bracketed-number'
  | 'endp-name-differs'
  | 'ends-name-differs'
  | 'memory-size-assumed'
  | 'missing-value'
  | 'model-already-set'
  | 'needs-relocation'
  | 'no-end'
  | 'no-entry-point'
  | 'offset-truncated'
  | 'org-outside-segment'
  | 'override-before-register'
  | 'reserved-word'
  | 'segment-less-aligned'
  | 'segment-too-large'
  | 'starts-in-32-bit-segment'
  | 'type-without-ptr'
  | 'unclosed-if'
  | 'unclosed-procedure'
  | 'unopened-ends'
  | 'uses-without-language';

export type ProblemId = DiagnosticId | ErrorId | WarningId;
