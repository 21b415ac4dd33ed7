/** Figures that tell what the instruction about to run does. */
const STEP_FIGURES = [
  'translation',
  'privilege',
  'gate',
  'stacks',
  'task-switch',
  'bitmap',
  'irq',
  'fault-ladder',
  'instruction',
] as const;

/** Figures that show the state of the machine, so they have something to show at every step. */
export const STATE_FIGURES = [
  'bit-fields',
  'system-map',
  'address-spaces',
  'tlb',
  'modes',
] as const;

/** Lessons name figures by these ids, so they never change. */
export const FIGURE_IDS = [...STEP_FIGURES, ...STATE_FIGURES] as const;

export type FigureId = (typeof FIGURE_IDS)[number];
export type StateFigureId = (typeof STATE_FIGURES)[number];

export const FIGURE_NAMES: Readonly<Record<FigureId, string>> = {
  translation: 'Translation',
  privilege: 'Privilege check',
  gate: 'Gate path',
  stacks: 'Stacks',
  'task-switch': 'Task switch',
  bitmap: 'Bitmaps',
  irq: 'IRQ path',
  'fault-ladder': 'Fault ladder',
  instruction: 'Instruction',
  'bit-fields': 'Bit fields',
  'system-map': 'System map',
  'address-spaces': 'Address spaces',
  tlb: 'TLB',
  modes: 'Modes',
};
