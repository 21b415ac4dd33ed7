import { decimal } from '../x86/hex';

function limit(
  most: number,
  describe: (most: string) => string,
): { readonly most: number; readonly message: string } {
  return { most, message: describe(decimal(most)) };
}

/** The limits on one assembly, which are far above real use. docs/assembler.md lists them. */
// prettier-ignore
export const ASSEMBLY_LIMITS = {
  sourceBytes: limit(4_000_000, (most) => `this goes past the limit of ${most} bytes of source text`),
  lineLength: limit(100_000, (most) => `this goes past the limit of ${most} characters in one line`),
  includeDepth: limit(50, (most) => `this goes past the limit of ${most} levels of included files`),
  macroDepth: limit(200, (most) => `this goes past the limit of ${most} levels of macros calling macros`),
  nesting: limit(200, (most) => `this goes past the limit of ${most} levels of nesting in one expression`),
  expressionTerms: limit(1000, (most) => `this goes past the limit of ${most} terms in one expression`),
  sections: limit(500, (most) => `this goes past the limit of ${most} sections`),
  repeatCount: limit(100_000, (most) => `this goes past the limit of ${most} repetitions of a block`),
  expandedLines: limit(200_000, (most) => `this goes past the limit of ${most} lines after macros and repetitions are expanded`),
  expandedTokens: limit(2_000_000, (most) => `this goes past the limit of ${most} words produced by macros and repetitions`),
  outputBytes: limit(32 * 1024 * 1024, (most) => `this goes past the limit of ${most} bytes of output`),
  relocations: limit(65_535, (most) => `this goes past the limit of ${most} segment addresses for DOS to relocate`),
  passes: limit(1000, (most) => `this goes past the limit of ${most} passes`),
  work: limit(10_000_000, (most) => `this goes past the limit of ${most} steps over all passes`),
} as const;

export type LimitName = keyof typeof ASSEMBLY_LIMITS;

/** Ends the assembly at once. `assemble` reports it at the line that was being read. */
export class LimitError extends Error {
  constructor(name: LimitName) {
    super(ASSEMBLY_LIMITS[name].message);
  }
}

type Limits = Record<LimitName, number>;

const inForce = Object.fromEntries(
  Object.entries(ASSEMBLY_LIMITS).map(([name, { most }]) => [name, most]),
) as Limits;

export function enforceLimit(name: LimitName, amount: number): void {
  if (amount > inForce[name]) throw new LimitError(name);
}

/** Runs `work` with some limits lowered. Messages still give the usual limits, so show none. */
export function withLowerLimits<T>(limits: Partial<Limits>, work: () => T): T {
  const before = { ...inForce };
  for (const [name, most] of Object.entries(limits) as [LimitName, number][]) {
    inForce[name] = Math.min(before[name], most);
  }
  try {
    return work();
  } finally {
    Object.assign(inForce, before);
  }
}
