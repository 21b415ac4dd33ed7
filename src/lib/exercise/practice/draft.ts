import { formatAddress, type Address } from '../../x86/address';
import { kindName } from '../../x86/descriptor';
import { hex } from '../../x86/hex';
import type { Random } from '../../x86/random';

/** A problem as a generator writes it. It holds no answer, because the machine computes that. */
export interface ProblemDraft {
  /** What the student is told, as rows of a name and a value in Markdown. */
  given: [name: string, value: string][];
  /** NASM code that starts in ring 0 of scaffold.ts, and has a label `here`. */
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

export function addressMarkdown(address: Address): string {
  return `\`${formatAddress(address)}\``;
}

/** A descriptor's type, DPL and P bit, as the question shows them. */
export function descriptorSummary(kind: number, dpl: number, isPresent: boolean): string {
  const type = kindName(kind);
  return isPresent ? `${type}, DPL ${dpl}, present` : `${type}, DPL ${dpl}, not present`;
}

/** Hex digits as the question shows them. */
export function hexMarkdown(value: number | bigint, digits: number): string {
  return `\`${hex(value, digits)}\``;
}
