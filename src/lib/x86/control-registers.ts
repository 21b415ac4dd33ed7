import { field, type Format } from './field';
import { PAGE_CACHE_DISABLE, PAGE_FRAME, PAGE_WRITE_THROUGH } from './page-entry';

export const CR0_PE = 0x0000_0001;
export const CR0_MP = 0x0000_0002;
export const CR0_EM = 0x0000_0004;
export const CR0_TS = 0x0000_0008;
export const CR0_ET = 0x0000_0010;
export const CR0_NE = 0x0000_0020;
export const CR0_WP = 0x0001_0000;
export const CR0_AM = 0x0004_0000;
export const CR0_NW = 0x2000_0000;
export const CR0_CD = 0x4000_0000;
export const CR0_PG = 0x8000_0000;
export const CR0_DEFINED = 0xe005_003f;

export const CR4_VME = 0x001;
export const CR4_PVI = 0x002;
export const CR4_TSD = 0x004;
export const CR4_DE = 0x008;
export const CR4_PSE = 0x010;
export const CR4_PAE = 0x020;
const CR4_MCE = 0x040;
export const CR4_PGE = 0x080;
export const CR4_PCE = 0x100;
export const CR4_DEFINED = 0x1ff;

export const cr0Format: Format = {
  id: 'cr0',
  title: 'CR0',
  bits: 32,
  sdm: 'vol. 3, 2.5',
  sentence: 'The main switches: protection, paging and the floating-point unit.',
  fields: [
    field('pe', 'PE', CR0_PE, 'Protection enable: segment loads read descriptors from now on.', [
      'real mode',
      'protected mode',
    ]),
    field('mp', 'MP', CR0_MP, 'Monitor coprocessor: makes WAIT raise #NM while TS is set.'),
    field('em', 'EM', CR0_EM, 'Emulation: x87 instructions raise #NM, and MMX instructions #UD.'),
    field(
      'ts',
      'TS',
      CR0_TS,
      'Task switched: set by every task switch, it makes the next x87 or MMX instruction raise #NM.',
    ),
    field('et', 'ET', CR0_ET, 'Extension type: always 1, for a 387-style floating-point unit.'),
    field('ne', 'NE', CR0_NE, 'Numeric error: x87 errors raise #MF instead of IRQ 13.'),
    field('wp', 'WP', CR0_WP, 'Write protect: rings 0-2 must obey read-only pages too.'),
    field('am', 'AM', CR0_AM, 'Alignment mask: lets EFLAGS.AC turn alignment checks on.'),
    field(
      'nw',
      'NW',
      CR0_NW,
      'Not write-through: a cache policy that may be set only together with CD.',
    ),
    field('cd', 'CD', CR0_CD, 'Cache disable: stops the memory cache from filling.'),
    field('pg', 'PG', CR0_PG, 'Paging: linear addresses go through the page tables. It needs PE.', [
      'paging off',
      'paging on',
    ]),
  ],
};

export const cr2Format: Format = {
  id: 'cr2',
  title: 'CR2',
  bits: 32,
  sdm: 'vol. 3, 2.5',
  sentence: 'Tells a page-fault handler which address was missing or forbidden.',
  fields: [
    field(
      'address',
      'address',
      0xffff_ffff,
      'The linear address whose access caused the last page fault.',
    ),
  ],
};

export const cr3Format: Format = {
  id: 'cr3',
  title: 'CR3',
  bits: 32,
  sdm: 'vol. 3, 2.5',
  sentence: 'The root of the page tables. Loading it empties the TLB, except for global pages.',
  fields: [
    field(
      'pwt',
      'PWT',
      PAGE_WRITE_THROUGH,
      'Asks for write-through caching of the page directory.',
    ),
    field('pcd', 'PCD', PAGE_CACHE_DISABLE, 'Asks that the page directory is not cached.'),
    field(
      'frame',
      'frame',
      PAGE_FRAME,
      'The physical address of the page directory, without its low 12 bits. Under PAE, bits 5-31 locate the four pointers.',
    ),
  ],
};

export const cr4Format: Format = {
  id: 'cr4',
  title: 'CR4',
  bits: 32,
  sdm: 'vol. 3, 2.5',
  sentence: 'Turns on the extensions that came after the 386. Setting a reserved bit raises #GP.',
  fields: [
    field(
      'vme',
      'VME',
      CR4_VME,
      'Gives virtual-8086 mode a virtual interrupt flag and the redirection bitmap.',
    ),
    field('pvi', 'PVI', CR4_PVI, 'Lets CLI and STI in ring 3 change VIF instead of faulting.'),
    field('tsd', 'TSD', CR4_TSD, 'Keeps RDTSC for ring 0.'),
    field('de', 'DE', CR4_DE, 'Allows I/O breakpoints, and makes DR4 and DR5 raise #UD.'),
    field('pse', 'PSE', CR4_PSE, 'Allows 4 MB pages.'),
    field('pae', 'PAE', CR4_PAE, 'Uses three levels of 64-bit entries, which reach 64 GB.'),
    field('mce', 'MCE', CR4_MCE, 'Lets hardware errors raise the machine-check exception.'),
    field('pge', 'PGE', CR4_PGE, 'Allows global pages.'),
    field('pce', 'PCE', CR4_PCE, 'Lets every ring use RDPMC.'),
  ],
};
