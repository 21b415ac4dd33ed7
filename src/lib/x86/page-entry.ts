import { bitsOf, field, type Field, type Format } from './field';

export const PAGE_PRESENT = 0x001;
export const PAGE_WRITABLE = 0x002;
export const PAGE_USER = 0x004;
export const PAGE_WRITE_THROUGH = 0x008;
export const PAGE_CACHE_DISABLE = 0x010;
export const PAGE_ACCESSED = 0x020;
export const PAGE_DIRTY = 0x040;
export const PAGE_LARGE = 0x080;
export const PAGE_GLOBAL = 0x100;
const PAGE_AVAILABLE = 0xe00;
export const PAGE_FRAME = 0xffff_f000;
/** PSE-36: bits 32-35 of a 4 MB page's address. */
export const PAGE_FRAME_4MB_HIGH = 0x0001_e000;
export const PAGE_SHIFT = 12;
export const PAGE_SIZE = 0x1000;
export const PAGE_OFFSET = 0xfff;
export const PHYSICAL_ADDRESS_BITS = 36;

const present = field(
  'p',
  'P',
  PAGE_PRESENT,
  'When clear, any access raises #PF and the other bits are free for the operating system.',
  ['not present', 'present'],
);
const caching = [
  field('pwt', 'PWT', PAGE_WRITE_THROUGH, 'Asks for write-through caching.'),
  field('pcd', 'PCD', PAGE_CACHE_DISABLE, 'Asks that the memory is not cached.'),
];
const rights = [
  present,
  field(
    'rw',
    'R/W',
    PAGE_WRITABLE,
    'Allows writes. Ring 3 needs it at every level, and so do rings 0-2 when CR0.WP is set.',
    ['read-only', 'writable'],
  ),
  field('us', 'U/S', PAGE_USER, 'Allows ring 3, which needs it at every level.', [
    'supervisor',
    'user',
  ]),
  ...caching,
  field('a', 'A', PAGE_ACCESSED, 'Set by the processor when a translation uses this entry.', [
    'not accessed',
    'accessed',
  ]),
];
const dirty = field('d', 'D', PAGE_DIRTY, 'Set by the processor on the first write to the page.', [
  'clean',
  'dirty',
]);
const large = field(
  'ps',
  'PS',
  PAGE_LARGE,
  'Makes the entry map one large page. Without PAE it counts only when CR4.PSE is set.',
  ['page table', 'large page'],
);
const global = field(
  'g',
  'G',
  PAGE_GLOBAL,
  'With CR4.PGE, keeps the translation in the TLB when CR3 is loaded.',
);
const available = field(
  'avl',
  'AVL',
  PAGE_AVAILABLE,
  'Free for the operating system; the processor ignores it.',
);

/** `target` is the name of what the entry points at. */
function frame(low: number, top: number, target: string): Field {
  return field(
    'frame',
    'frame',
    { low, width: top - low },
    `The physical address of the ${target}, without its low ${low} bits.`,
  );
}

/** Makes the formats of one paging mode, which share a section of the manual. */
const formatIn =
  (sdm: string) =>
  (id: string, title: string, bits: number, sentence: string, fields: Field[]): Format => ({
    id,
    title,
    bits,
    sdm,
    sentence,
    fields,
  });
const format = formatIn('vol. 3, 4.3');
const paeFormat = formatIn('vol. 3, 4.4');

export const pdeFormat = format(
  'pde',
  'Page-directory entry',
  32,
  'Points at the page table for 4 MB of linear addresses.',
  [...rights, large, available, frame(12, 32, 'page table')],
);
export const pteFormat = format('pte', 'Page-table entry', 32, 'Maps one 4 KB page.', [
  ...rights,
  dirty,
  global,
  available,
  frame(12, 32, 'page'),
]);
export const largePdeFormat = format(
  'pde-4mb',
  'Directory entry of a 4 MB page',
  32,
  'Maps 4 MB at once, with no page table.',
  [
    ...rights,
    dirty,
    large,
    global,
    available,
    field('high', 'high', PAGE_FRAME_4MB_HIGH, 'Bits 32-35 of the physical address (PSE-36).'),
    frame(22, 32, 'page'),
  ],
);
export const pdpteFormat = paeFormat(
  'pae-pdpte',
  'Page-directory-pointer entry',
  64,
  'One of four entries, read when CR3 is loaded, each pointing at the directory for 1 GB.',
  [present, ...caching, available, frame(12, PHYSICAL_ADDRESS_BITS, 'page directory')],
);
export const paePdeFormat = paeFormat(
  'pae-pde',
  'PAE page-directory entry',
  64,
  'Points at the page table for 2 MB of linear addresses.',
  [...rights, large, available, frame(12, PHYSICAL_ADDRESS_BITS, 'page table')],
);
export const paeLargePdeFormat = paeFormat(
  'pae-pde-2mb',
  'PAE directory entry of a 2 MB page',
  64,
  'Maps 2 MB at once, with no page table.',
  [...rights, dirty, large, global, available, frame(21, PHYSICAL_ADDRESS_BITS, 'page')],
);
export const paePteFormat = paeFormat(
  'pae-pte',
  'PAE page-table entry',
  64,
  'Maps one 4 KB page anywhere in 64 GB.',
  [...rights, dirty, global, available, frame(12, PHYSICAL_ADDRESS_BITS, 'page')],
);

const offset = field(
  'offset',
  'offset',
  PAGE_OFFSET,
  'The byte within the page; it passes into the physical address unchanged.',
);
const TABLE_SENTENCE = 'Chooses the entry of the page table.';
const DIRECTORY_SENTENCE = 'Chooses the entry of the page directory.';

export const linearAddressFormat = format(
  'linear-address',
  'Linear address',
  32,
  'Paging splits a linear address into two indexes and an offset.',
  [
    offset,
    field('table', 'table', bitsOf(0x003f_f000), TABLE_SENTENCE),
    field('directory', 'directory', bitsOf(0xffc0_0000), DIRECTORY_SENTENCE),
  ],
);
export const paeLinearAddressFormat = paeFormat(
  'pae-linear-address',
  'Linear address under PAE',
  32,
  'PAE splits a linear address into three indexes and an offset.',
  [
    offset,
    field('table', 'table', bitsOf(0x001f_f000), TABLE_SENTENCE),
    field('directory', 'directory', bitsOf(0x3fe0_0000), DIRECTORY_SENTENCE),
    field('pointer', 'pointer', bitsOf(0xc000_0000), 'Chooses one of the four page directories.'),
  ],
);
