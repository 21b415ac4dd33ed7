import { ACCESS_SENTENCES } from './access';
import { FPU_SENTENCES } from './fpu';
import { INSTRUCTION_SENTENCES } from './instructions';
import { INTERRUPT_SENTENCES } from './interrupts';
import { PAGING_SENTENCES } from './paging';
import { SEGMENT_SENTENCES } from './segments';
import { SYSTEM_SENTENCES } from './system';
import { TASK_SENTENCES } from './tasks';
import { TRANSFER_SENTENCES } from './transfers';

export interface RuleText {
  /** A few words that are true when the rule holds, for a list of checks. */
  readonly title: string;
  /** A whole statement, without its full stop, that is true in every case in which the rule fails. */
  readonly failure: string;
  /** The rule itself. */
  readonly sentence: string;
  /** For a check that reads badly as a comparison. `{left}` and `{right}` stand for its operands. */
  readonly question?: string;
}

/** The words of every rule, by id, apart from the logic so that they can be translated. */
export const SENTENCES = {
  ...ACCESS_SENTENCES,
  ...PAGING_SENTENCES,
  ...FPU_SENTENCES,
  ...INSTRUCTION_SENTENCES,
  ...SEGMENT_SENTENCES,
  ...TRANSFER_SENTENCES,
  ...INTERRUPT_SENTENCES,
  ...TASK_SENTENCES,
  ...SYSTEM_SENTENCES,
} satisfies Record<string, RuleText>;

export type RuleId = keyof typeof SENTENCES;
