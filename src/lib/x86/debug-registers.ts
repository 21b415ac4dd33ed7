import { field, type Format } from './field';

/** B0-B3. */
export const DR6_BREAKPOINTS = 0x000f;
export const DR6_BD = 0x2000;
export const DR6_BS = 0x4000;
export const DR6_BT = 0x8000;
/** The reserved bits that read as 1. */
export const DR6_AT_RESET = 0xffff_0ff0;

/** L0-L3 and G0-G3. */
export const DR7_ENABLES = 0x00ff;
const DR7_LE = 0x0100;
const DR7_GE = 0x0200;
/** L0-L3 and LE, which every task switch clears. */
export const DR7_LOCAL = 0x0155;
export const DR7_GD = 0x2000;
export const DR7_AT_RESET = 0x0400;

export const BREAK_ON_EXECUTE = 0;
export const BREAK_ON_WRITE = 1;
export const BREAK_ON_PORT = 2;
export const BREAK_ON_ACCESS = 3;

export const BREAKPOINTS = [0, 1, 2, 3];
const LENGTHS = [1, 2, 8, 4];

export const isBreakpointEnabled = (dr7: number, n: number): boolean =>
  ((dr7 >> (n * 2)) & 3) !== 0;
export const breakpointCondition = (dr7: number, n: number): number => (dr7 >> (16 + n * 4)) & 3;
export const breakpointLength = (dr7: number, n: number): number =>
  LENGTHS[(dr7 >> (18 + n * 4)) & 3];

export const dr6Format: Format = {
  id: 'dr6',
  title: 'DR6',
  bits: 32,
  sdm: 'vol. 3, 17.2.3',
  sentence: 'Tells a debug handler why it was called. The handler should clear it.',
  fields: [
    ...BREAKPOINTS.map((n) =>
      field(`b${n}`, `B${n}`, 1 << n, `The condition of breakpoint ${n} was met.`),
    ),
    field('bd', 'BD', DR6_BD, 'The next instruction uses a debug register while DR7.GD is set.'),
    field('bs', 'BS', DR6_BS, 'An instruction ran with TF set.'),
    field('bt', 'BT', DR6_BT, 'A task whose TSS has the T bit set was entered.'),
  ],
};

export const dr7Format: Format = {
  id: 'dr7',
  title: 'DR7',
  bits: 32,
  sdm: 'vol. 3, 17.2.4',
  sentence: 'Turns on the four breakpoints whose linear addresses are in DR0-DR3.',
  fields: [
    ...BREAKPOINTS.flatMap((n) => [
      field(`l${n}`, `L${n}`, 1 << (n * 2), `Enables breakpoint ${n} until the next task switch.`),
      field(`g${n}`, `G${n}`, 2 << (n * 2), `Enables breakpoint ${n} in every task.`),
    ]),
    field(
      'le',
      'LE',
      DR7_LE,
      'Asked a 386 for exact data breakpoints in this task; later processors are always exact.',
    ),
    field('ge', 'GE', DR7_GE, 'Asked a 386 for exact data breakpoints in every task.'),
    field(
      'gd',
      'GD',
      DR7_GD,
      'Raises a debug exception before any move to or from a debug register.',
    ),
    ...BREAKPOINTS.flatMap((n) => [
      field(`rw${n}`, `R/W${n}`, 3 << (16 + n * 4), `What breakpoint ${n} watches for.`, [
        'execution',
        'writes',
        'port I/O',
        'reads and writes',
      ]),
      field(
        `len${n}`,
        `LEN${n}`,
        3 << (18 + n * 4),
        `How many aligned bytes breakpoint ${n} covers.`,
        ['1 byte', '2 bytes', 'undefined (8 bytes here)', '4 bytes'],
      ),
    ]),
  ],
};
