/**
 * The colour variable of each concept that prose can point at.
 * Those that never appear together share one.
 */
const CONCEPTS = {
  selector: 'selector',
  descriptor: 'descriptor',
  offset: 'offset',
  linear: 'linear',
  pdpte: 'ring3',
  pde: 'pde',
  pte: 'pte',
  physical: 'physical',
  tlb: 'ring0',
  gate: 'pde',
  stack: 'linear',
  tss: 'pte',
  cpl: 'pde',
  rpl: 'selector',
  dpl: 'descriptor',
  iopl: 'pte',
} as const;

const COLOURS = {
  ...CONCEPTS,
  ink: 'offset',
  muted: 'muted',
  pass: 'pass',
  fail: 'fail',
  warn: 'warn',
  ring0: 'ring0',
  ring1: 'ring1',
  ring2: 'ring2',
  ring3: 'ring3',
  // These have no meaning. They only tell a shape from its neighbours.
  orange: 'pde',
  pink: 'pte',
  purple: 'selector',
  blue: 'descriptor',
  teal: 'linear',
} as const;

/** A colour, named by its meaning. */
export type FigureTone = keyof typeof COLOURS;

/** The highlight key of a tone that names a concept. */
export const conceptOf = (tone: FigureTone): string | undefined =>
  tone in CONCEPTS ? tone : undefined;

export const RING_TONES = ['ring0', 'ring1', 'ring2', 'ring3'] as const;

export function toneColours(tone: FigureTone): { colour: string; soft: string } {
  const name = COLOURS[tone];
  return { colour: `var(--${name})`, soft: `var(--${name === 'muted' ? 'offset' : name}-soft)` };
}
