/** The variable of the theme for each thing that figures draw. Some never meet, and share one. */
const COLOURS = {
  ink: 'offset',
  muted: 'muted',
  pass: 'pass',
  fail: 'fail',
  warn: 'warn',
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
  ring0: 'ring0',
  ring1: 'ring1',
  ring2: 'ring2',
  ring3: 'ring3',
} as const;

/** A colour by what it stands for. It is also a highlight key. */
export type Tone = keyof typeof COLOURS;

export const RING_TONES = ['ring0', 'ring1', 'ring2', 'ring3'] as const;

export function toneColours(tone: Tone): { colour: string; soft: string } {
  const name = COLOURS[tone];
  return { colour: `var(--${name})`, soft: `var(--${name === 'muted' ? 'offset' : name}-soft)` };
}
