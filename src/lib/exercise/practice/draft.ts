import { hex } from '../../x86/hex';
import type { Random } from '../../x86/random';

/** A problem as a generator writes it. It holds no answer: the machine gives that. */
export interface ProblemDraft {
  /** What the student is told, as rows of a name and a value in Markdown. */
  given: [name: string, value: string][];
  /** NASM code that starts in ring 0 of world.ts, and has a label `here`. */
  code: string;
  /** Descriptors for the GDT, from selector `SLOT` on. */
  descriptors?: bigint[];
  /** A quiz block, as in a lesson (docs/quizzes.md). */
  quiz: { kind: 'value' | 'fault'; body: string };
}

export type ProblemGenerator = (random: Random) => ProblemDraft;

export const WHAT_HAPPENS: ProblemDraft['quiz'] = {
  kind: 'fault',
  body: 'ask: What happens?\nat: here',
};

/** Hex digits as the question shows them. */
export function hexMarkdown(value: number | bigint, digits: number): string {
  return `\`${hex(value, digits)}\``;
}
