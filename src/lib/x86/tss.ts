import { KIND_32_BIT } from './descriptor';
import { bytesAt, field, type Field, type Format } from './field';

/** Byte offsets within a task-state segment. */
export interface TssLayout {
  /** The size of each register's slot. */
  readonly slot: 2 | 4;
  /** The offset of ESP0. SS0 is in the next slot, and the stacks of rings 1 and 2 follow. */
  readonly stacks: number;
  readonly eip: number;
  readonly eflags: number;
  /** The general registers in encoding order. */
  readonly registers: number;
  /** The segment registers in encoding order. */
  readonly segments: number;
  readonly segmentCount: number;
  readonly ldt: number;
  readonly minimumLimit: number;
}

export const TSS_LINK = 0x00;
const TSS_CR3 = 0x1c;
export const TSS_TRAP = 0x64;
export const TSS_IO_MAP_BASE = 0x66;
/** The interrupt redirection bitmap fills this many bytes below the I/O bitmap. */
export const REDIRECTION_BITMAP_SIZE = 32;

export const TSS_32_LAYOUT: TssLayout = {
  slot: 4,
  stacks: 0x04,
  eip: 0x20,
  eflags: 0x24,
  registers: 0x28,
  segments: 0x48,
  segmentCount: 6,
  ldt: 0x60,
  minimumLimit: 0x67,
};
export const TSS_16_LAYOUT: TssLayout = {
  slot: 2,
  stacks: 0x02,
  eip: 0x0e,
  eflags: 0x10,
  registers: 0x12,
  segments: 0x22,
  segmentCount: 4,
  ldt: 0x2a,
  minimumLimit: 0x2b,
};

/** The layout for the kind of a TSS descriptor. */
export const tssLayoutOf = (kind: number): TssLayout =>
  kind & KIND_32_BIT ? TSS_32_LAYOUT : TSS_16_LAYOUT;

const REGISTERS = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'];
const SEGMENTS = ['es', 'cs', 'ss', 'ds', 'fs', 'gs'];

function layoutFields(layout: TssLayout): Field[] {
  const { slot } = layout;
  const prefix = slot === 4 ? 'e' : '';
  const named = (id: string, offset: number, size: number, sentence: string): Field =>
    field(id, id.toUpperCase(), bytesAt(offset, size), sentence);
  const saved = (id: string, offset: number, size: number): Field =>
    named(
      id,
      offset,
      size,
      `The task's ${id.toUpperCase()}: saved when it is left, loaded when it is entered.`,
    );
  return [
    field(
      'link',
      'link',
      bytesAt(TSS_LINK, 2),
      'The task that called or was interrupted by this one; IRET with NT set returns to it.',
    ),
    ...[0, 1, 2].flatMap((ring) => [
      named(
        `${prefix}sp${ring}`,
        layout.stacks + ring * 2 * slot,
        slot,
        `The stack pointer on each entry to ring ${ring} from an outer ring. The processor never writes it.`,
      ),
      named(
        `ss${ring}`,
        layout.stacks + (ring * 2 + 1) * slot,
        2,
        `The stack segment on each entry to ring ${ring} from an outer ring.`,
      ),
    ]),
    ...(slot === 4
      ? [
          named(
            'cr3',
            TSS_CR3,
            4,
            "The task's page directory: loaded on entry while paging is on, never saved.",
          ),
        ]
      : []),
    saved(`${prefix}ip`, layout.eip, slot),
    saved(`${prefix}flags`, layout.eflags, slot),
    ...REGISTERS.map((name, i) => saved(prefix + name, layout.registers + i * slot, slot)),
    ...SEGMENTS.slice(0, layout.segmentCount).map((name, i) =>
      saved(name, layout.segments + i * slot, 2),
    ),
    named('ldt', layout.ldt, 2, "The selector of the task's LDT: loaded on entry, never saved."),
  ];
}

export const tssFormat: Format = {
  id: 'tss',
  title: '32-bit task-state segment',
  bits: (TSS_32_LAYOUT.minimumLimit + 1) * 8,
  sdm: 'vol. 3, 7.2.1',
  sentence:
    "Holds a task's registers while it is not running, its inner stacks and its port rights.",
  fields: [
    ...layoutFields(TSS_32_LAYOUT),
    field(
      't',
      'T',
      { low: TSS_TRAP * 8, width: 1 },
      'Raises a debug exception after each switch to this task.',
    ),
    field(
      'iomap',
      'I/O map base',
      bytesAt(TSS_IO_MAP_BASE, 2),
      'The offset of the I/O permission bitmap in this TSS. Past the limit, it forbids every port.',
    ),
  ],
};

export const tss16Format: Format = {
  id: 'tss16',
  title: '16-bit task-state segment',
  bits: (TSS_16_LAYOUT.minimumLimit + 1) * 8,
  sdm: 'vol. 3, 7.6',
  sentence: "The 286's TSS, which has no CR3, FS, GS or I/O bitmap.",
  fields: layoutFields(TSS_16_LAYOUT),
};
