import { field, type Format } from './field';

export const FLAG_CF = 0x0000_0001;
/** Bit 1 always reads as 1. */
export const FLAG_ALWAYS_SET = 0x0000_0002;
export const FLAG_PF = 0x0000_0004;
const FLAG_AF = 0x0000_0010;
export const FLAG_ZF = 0x0000_0040;
const FLAG_SF = 0x0000_0080;
export const FLAG_TF = 0x0000_0100;
export const FLAG_IF = 0x0000_0200;
export const FLAG_DF = 0x0000_0400;
export const FLAG_OF = 0x0000_0800;
export const FLAG_IOPL = 0x0000_3000;
export const FLAG_NT = 0x0000_4000;
export const FLAG_RF = 0x0001_0000;
export const FLAG_VM = 0x0002_0000;
export const FLAG_AC = 0x0004_0000;
export const FLAG_VIF = 0x0008_0000;
export const FLAG_VIP = 0x0010_0000;
export const FLAG_ID = 0x0020_0000;

export const STATUS_FLAGS = FLAG_CF | FLAG_PF | FLAG_AF | FLAG_ZF | FLAG_SF | FLAG_OF;
/** Every flag that exists. */
export const ALL_FLAGS = 0x003f_7fd5;

export const ioplOf = (eflags: number): number => (eflags >> 12) & 3;

export const eflagsFormat: Format = {
  id: 'eflags',
  title: 'EFLAGS',
  bits: 32,
  sdm: 'vol. 3, 2.3',
  sentence:
    'The results of arithmetic, and the switches for interrupts, tasks, ports and debugging.',
  fields: [
    field('cf', 'CF', FLAG_CF, 'Carry: an unsigned result did not fit.'),
    field('pf', 'PF', FLAG_PF, 'Parity: the low byte of the result has an even number of ones.'),
    field(
      'af',
      'AF',
      FLAG_AF,
      'Auxiliary carry: a carry out of the low four bits, for decimal arithmetic.',
    ),
    field('zf', 'ZF', FLAG_ZF, 'Zero: the result was zero.'),
    field('sf', 'SF', FLAG_SF, 'Sign: the top bit of the result.'),
    field('tf', 'TF', FLAG_TF, 'Trap: raises a debug exception after each instruction.'),
    field(
      'if',
      'IF',
      FLAG_IF,
      'Lets hardware interrupts in. Only code with CPL ≤ IOPL can change it.',
      ['interrupts off', 'interrupts on'],
    ),
    field('df', 'DF', FLAG_DF, 'Direction: which way string instructions move.', ['up', 'down']),
    field('of', 'OF', FLAG_OF, 'Overflow: a signed result did not fit.'),
    field(
      'iopl',
      'IOPL',
      FLAG_IOPL,
      'The outermost ring that may use any port, CLI and STI. Only ring 0 can change it.',
    ),
    field(
      'nt',
      'NT',
      FLAG_NT,
      'Nested task: IRET returns to the task in the link field of the TSS.',
    ),
    field('rf', 'RF', FLAG_RF, 'Resume: ignores instruction breakpoints for one instruction.'),
    field(
      'vm',
      'VM',
      FLAG_VM,
      'Virtual-8086 mode. Only a ring 0 IRET or a task switch can set it.',
    ),
    field('ac', 'AC', FLAG_AC, 'With CR0.AM, makes misaligned accesses in ring 3 raise #AC.'),
    field('vif', 'VIF', FLAG_VIF, 'The stand-in for IF that CLI and STI change under VME or PVI.'),
    field(
      'vip',
      'VIP',
      FLAG_VIP,
      'Set by a monitor that holds an interrupt back, so that setting VIF raises #GP.',
    ),
    field('id', 'ID', FLAG_ID, 'A program that can change this bit knows that CPUID exists.'),
  ],
};
