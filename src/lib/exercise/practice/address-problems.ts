/** Problems on address translation, segment limits and page faults. */
import type { Address } from '../../x86/address';
import { KIND_DOWN_CONFORMING } from '../../x86/descriptor';
import {
  PAGE_LARGE,
  PAGE_PRESENT,
  PAGE_SIZE,
  PAGE_USER,
  PAGE_WRITABLE,
} from '../../x86/page-entry';
import { PAGING_MODES } from '../../x86/paging-modes';
import type { Random } from '../../x86/random';
import { addressMarkdown, hexMarkdown, WHAT_HAPPENS, type ProblemGenerator } from './draft';
import { FIRST_SELECTOR, WRITABLE_DATA, enterRing, nasmHex, segmentDescriptor } from './scaffold';

const DIRECTORY = 0x10000;
const TABLE = 0x11000;
const [DIRECTORY_LEVEL, TABLE_LEVEL] = PAGING_MODES['32-bit'].levels;
const ENTRIES = 2 ** TABLE_LEVEL.indexBits;
const FULL_ACCESS = PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER;
const LINE_BREAK = '\\\n';

const directoryIndex = (linear: Address): number => linear >>> DIRECTORY_LEVEL.shift;
const tableIndex = (linear: Address): number => (linear >>> TABLE_LEVEL.shift) % ENTRIES;
const randomFrame = (random: Random): Address => random.between(0x400, 0xfff) * PAGE_SIZE;

function store(table: Address, index: number, entry: number): string {
  return `mov  dword [${nasmHex(table)} + ${index} * 4], ${nasmHex(entry, 8)}`;
}

/** One large page identity-maps the program itself. */
function enablePaging(writeProtect = false): string {
  const cr0 = writeProtect ? '0x80010011 ; PG, WP' : '0x80000011 ; PG';
  return `${store(DIRECTORY, 0, PAGE_LARGE | FULL_ACCESS)}
    mov  eax, 0x10 ; PSE
    mov  cr4, eax
    mov  eax, ${nasmHex(DIRECTORY)}
    mov  cr3, eax
    mov  eax, ${cr0}
    mov  cr0, eax`;
}

/** The entry that the walk needs, among neighbours that a wrong index would pick. */
function excerpt(
  random: Random,
  index: number,
  entryAt: (index: number) => number,
): [number, number][] {
  const first = Math.max(1, Math.min(index - random.between(0, 2), ENTRIES - 3));
  return [first, first + 1, first + 2].map((n) => [n, entryAt(n)]);
}

export const translateAddress: ProblemGenerator = (random) => {
  const base = random.between(0x40, 0x7ff) * 0x10000 + random.between(0, 0xff) * 0x100;
  const page = (random.between(0x40, 0x3f0) * ENTRIES + random.between(2, 0x3fd)) * PAGE_SIZE;
  const linear = page + random.between(0, PAGE_SIZE - 1);
  const wanted = directoryIndex(linear);
  const directory = excerpt(random, wanted, (n) => (TABLE + (n % 3) * PAGE_SIZE) | FULL_ACCESS);
  const table = TABLE + (wanted % 3) * PAGE_SIZE;
  const entries = excerpt(random, tableIndex(linear), () => randomFrame(random) | FULL_ACCESS);
  const listed = (rows: [number, number][]): string =>
    rows.map(([n, entry]) => `${n}: ${hexMarkdown(entry, 8)}`).join(LINE_BREAK);
  return {
    given: [
      ['Base of FS', addressMarkdown(base)],
      ['Offset', hexMarkdown(linear - base, 8)],
      ['Directory entries', listed(directory)],
      [`Table at ${addressMarkdown(table)}`, listed(entries)],
    ],
    code: `${directory.map(([n, entry]) => store(DIRECTORY, n, entry)).join('\n')}
      ${entries.map(([n, entry]) => store(table, n, entry)).join('\n')}
      ${enablePaging()}
      mov  ax, ${nasmHex(FIRST_SELECTOR)}
      mov  fs, ax
      here: mov  al, [fs:${nasmHex(linear - base, 8)}]`,
    descriptors: [segmentDescriptor({ base, type: WRITABLE_DATA })],
    quiz: {
      kind: 'value',
      body: `ask: Paging is on, with 4 KB pages. The indexes are in decimal. Which physical address is read?
at: here
answer: next.access.physical
wrong: next.access.linear
because: That is the linear address. Split it into 10, 10 and 12 bits, and walk the tables.
hint: Add base and offset first. The table entry gives the top 20 bits, and the low 12 pass through.`,
    },
  };
};

const OPERANDS = [
  ['al', 1],
  ['ax', 2],
  ['eax', 4],
] as const;

const DATA_TYPE_LABELS: Record<number, string> = {
  0: 'read-only data, B = 1',
  [WRITABLE_DATA]: 'writable data, B = 1',
  [KIND_DOWN_CONFORMING]: 'read-only expand-down data, B = 1',
  [WRITABLE_DATA | KIND_DOWN_CONFORMING]: 'writable expand-down data, B = 1',
};

function accessTo(place: string, register: string, writes: boolean): string {
  return writes ? `mov  [${place}], ${register}` : `mov  ${register}, [${place}]`;
}

export const limitCheck: ProblemGenerator = (random) => {
  const [down, g] = [random.chance(0.35), random.between(0, 1)];
  const writable = random.chance(0.8);
  const limit = random.between(8, g ? 0xff : 0xfff0);
  const [register, size] = random.pick(OPERANDS);
  const lastOffset = g ? limit * PAGE_SIZE + PAGE_SIZE - 1 : limit;
  const offset = lastOffset + (down ? random.between(-1, 2) : random.between(-size, 3 - size));
  const name = writable && random.chance(0.3) ? 'ss' : 'fs';
  const access = accessTo(`${name}:${nasmHex(offset)}`, register, random.chance());
  const type = (writable ? WRITABLE_DATA : 0) | (down ? KIND_DOWN_CONFORMING : 0);
  return {
    given: [
      [`Type of ${name.toUpperCase()}`, DATA_TYPE_LABELS[type]],
      ['Limit field', `${hexMarkdown(limit, 5)}, G = ${g}`],
      ['Instruction', `\`${access}\``],
    ],
    // The code runs in ring 3, so that a fault is delivered on the ring 0 stack and not on the
    // segment under test.
    code: `${enterRing(3)}
      mov  ax, ${nasmHex(FIRST_SELECTOR | 3)}
      mov  ${name}, ax
      here: ${access}`,
    descriptors: [segmentDescriptor({ base: 0x200000, limit, g, type, dpl: 3 })],
    quiz: WHAT_HAPPENS,
  };
};

export const pageFault: ProblemGenerator = (random) => {
  const linear = random.between(0x400, 0xfffff) * PAGE_SIZE + random.between(0, 0xffc);
  const bits = (): number =>
    [PAGE_PRESENT, PAGE_WRITABLE, PAGE_USER].reduce(
      (all, bit) => all | (random.chance(bit === PAGE_PRESENT ? 0.9 : 0.7) ? bit : 0),
      0,
    );
  const [pde, pte] = [TABLE | bits(), randomFrame(random) | bits()];
  const [ring, writeProtect] = [random.pick([0, 2, 3, 3, 3]), random.chance()];
  const access = accessTo(nasmHex(linear, 8), 'eax', random.chance(0.6));
  return {
    given: [
      ['CPL', String(ring)],
      ['CR0.WP', String(Number(writeProtect))],
      ['Directory entry', hexMarkdown(pde, 8)],
      ['Table entry', hexMarkdown(pte, 8)],
      ['Instruction', `\`${access}\``],
    ],
    code: `${store(DIRECTORY, directoryIndex(linear), pde)}
      ${store(TABLE, tableIndex(linear), pte)}
      ${enablePaging(writeProtect)}
      ${enterRing(ring)}
      here: ${access}`,
    quiz: WHAT_HAPPENS,
  };
};
