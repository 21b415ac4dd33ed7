/** The panels about the program, which share the left-hand card. */
export const PROGRAM_PANELS = {
  source: 'Source',
  disassembly: 'Disassembly',
  screen: 'Screen',
  output: 'Port E9',
} as const;

/** The panels about the processor and its tables, which share the right-hand card. */
export const STATE_PANELS = {
  registers: 'Registers',
  gdt: 'GDT',
  ldt: 'LDT',
  idt: 'IDT',
  tss: 'TSS',
  pages: 'Pages',
  tlb: 'TLB',
  stack: 'Stack',
  memory: 'Memory',
  watch: 'Watch',
} as const;

export const PANEL_TITLES = { ...PROGRAM_PANELS, ...STATE_PANELS };
export type PanelId = keyof typeof PANEL_TITLES;
export const PANEL_IDS = Object.keys(PANEL_TITLES) as PanelId[];

const PANEL_BY_KIND: Partial<Record<string, PanelId>> = {
  line: 'source',
  reg: 'registers',
  gdt: 'gdt',
  ldt: 'ldt',
  idt: 'idt',
  pde: 'pages',
  pte: 'pages',
  memory: 'memory',
  watch: 'watch',
};

/** The panel that shows what a highlight key names. */
export function panelOfKey(key: string | undefined): PanelId | undefined {
  const [kind, name] = key?.split(':') ?? [];
  if (name === undefined) return undefined;
  return kind === 'panel' ? (name as PanelId) : PANEL_BY_KIND[kind];
}
