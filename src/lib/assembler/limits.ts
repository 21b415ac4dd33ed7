import { decimal } from '../x86/hex';

/** Bounds on one assembly, far above real use. docs/assembler.md lists them. */
export const ASSEMBLY_LIMITS = {
  sourceBytes: { most: 4_000_000, what: 'bytes of source text' },
  lineLength: { most: 100_000, what: 'characters in one line' },
  includeDepth: { most: 50, what: 'levels of included files' },
  macroDepth: { most: 200, what: 'levels of macros calling macros' },
  nesting: { most: 200, what: 'levels of nesting in one expression' },
  expressionTerms: { most: 1000, what: 'terms in one expression' },
  sections: { most: 500, what: 'sections' },
  repeatCount: { most: 100_000, what: 'repetitions of a block' },
  expandedLines: { most: 200_000, what: 'lines after macros and repetitions are expanded' },
  expandedTokens: { most: 2_000_000, what: 'words produced by macros and repetitions' },
  outputBytes: { most: 32 * 1024 * 1024, what: 'bytes of output' },
  relocations: { most: 65_535, what: 'segment addresses for DOS to relocate' },
  passes: { most: 1000, what: 'passes' },
  work: { most: 10_000_000, what: 'steps over all passes' },
} as const;

export type LimitName = keyof typeof ASSEMBLY_LIMITS;

/** Ends the assembly at once. `assemble` reports it at the line that was being read. */
export class LimitError extends Error {
  constructor(readonly limit: LimitName) {
    const { most, what } = ASSEMBLY_LIMITS[limit];
    super(`this goes past the limit of ${decimal(most)} ${what}`);
  }
}

export function enforceLimit(limit: LimitName, amount: number): void {
  if (amount > ASSEMBLY_LIMITS[limit].most) throw new LimitError(limit);
}
