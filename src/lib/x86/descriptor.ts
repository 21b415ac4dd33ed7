import type { Address } from './address';
import { bitsOf, bytesAt, field, type Field, type Format } from './field';

// Masks over a descriptor's high doubleword.
const DESCRIPTOR_TYPE = 0x0000_0f00;
export const DESCRIPTOR_ACCESSED = 0x0000_0100;
export const DESCRIPTOR_BUSY = 0x0000_0200;
const DESCRIPTOR_S = 0x0000_1000;
const DESCRIPTOR_DPL = 0x0000_6000;
export const DESCRIPTOR_P = 0x0000_8000;
const DESCRIPTOR_LIMIT_HIGH = 0x000f_0000;
const DESCRIPTOR_AVL = 0x0010_0000;
export const DESCRIPTOR_DB = 0x0040_0000;
export const DESCRIPTOR_G = 0x0080_0000;

export const DESCRIPTOR_SIZE = 8;
/** Where the access byte (P, DPL, S and type) lies in a descriptor or gate. */
export const ACCESS_BYTE_OFFSET = 5;
export const ACCESS_PRESENT = 0x80;
export const ACCESS_DPL = 0x60;
export const ACCESS_DPL_SHIFT = 5;

// A "kind" is the S bit and the four type bits together: 00h-0Fh system, 10h-1Fh code and data.
export const KIND_ACCESSED = 0x01;
/** Writable for data, readable for code. */
export const KIND_READ_WRITE = 0x02;
/** Expand-down for data, conforming for code. */
export const KIND_DOWN_CONFORMING = 0x04;
const KIND_CODE = 0x08;
export const KIND_SEGMENT = 0x10;
export const KIND_BUSY = 0x02;
/** Set in the 32-bit form of a TSS or gate. */
export const KIND_32_BIT = 0x08;

const TSS_16 = 0x1;
export const LDT = 0x2;
const BUSY_TSS_16 = 0x3;
const CALL_GATE_16 = 0x4;
export const TASK_GATE = 0x5;
const INTERRUPT_GATE_16 = 0x6;
const TRAP_GATE_16 = 0x7;
const TSS_32 = 0x9;
const BUSY_TSS_32 = 0xb;
export const CALL_GATE_32 = 0xc;
export const INTERRUPT_GATE_32 = 0xe;
export const TRAP_GATE_32 = 0xf;

export const kindOf = (high: number): number => (high >> 8) & 0x1f;
export const dplOf = (high: number): number => (high >> 13) & 3;
export const isPresent = (high: number): boolean => (high & DESCRIPTOR_P) !== 0;

export function baseOf(low: number, high: number): Address {
  return ((low >>> 16) | ((high & 0xff) << 16) | (high & 0xff00_0000)) >>> 0;
}

/** The limit in bytes, with the granularity applied. */
export function limitOf(low: number, high: number): number {
  const limit = (low & 0xffff) | (high & DESCRIPTOR_LIMIT_HIGH);
  return high & DESCRIPTOR_G ? ((limit << 12) | 0xfff) >>> 0 : limit;
}

export const isSegment = (kind: number): boolean => kind >= KIND_SEGMENT;
const CODE = KIND_SEGMENT | KIND_CODE;
const DATA = KIND_SEGMENT;

export const isCode = (kind: number): boolean => (kind & CODE) === CODE;
const isData = (kind: number): boolean => (kind & CODE) === DATA;
export const isConforming = (kind: number): boolean =>
  (kind & (CODE | KIND_DOWN_CONFORMING)) === (CODE | KIND_DOWN_CONFORMING);
export const isExpandDown = (kind: number): boolean =>
  (kind & (CODE | KIND_DOWN_CONFORMING)) === (DATA | KIND_DOWN_CONFORMING);
export const isWritable = (kind: number): boolean =>
  (kind & (CODE | KIND_READ_WRITE)) === (DATA | KIND_READ_WRITE);
export const isReadable = (kind: number): boolean =>
  isData(kind) || (isCode(kind) && (kind & KIND_READ_WRITE) !== 0);
export const isBusyTss = (kind: number): boolean => kind === BUSY_TSS_16 || kind === BUSY_TSS_32;
export const isTss = (kind: number): boolean =>
  kind === TSS_16 || kind === TSS_32 || isBusyTss(kind);
export const isCallGate = (kind: number): boolean => kind === CALL_GATE_16 || kind === CALL_GATE_32;
export const isInterruptGate = (kind: number): boolean =>
  kind === INTERRUPT_GATE_16 || kind === INTERRUPT_GATE_32;
export const isTrapGate = (kind: number): boolean => kind === TRAP_GATE_16 || kind === TRAP_GATE_32;
export const isGate = (kind: number): boolean =>
  isCallGate(kind) || isInterruptGate(kind) || isTrapGate(kind) || kind === TASK_GATE;

const SYSTEM_TYPE_NAMES: readonly string[] = [
  'reserved type 0',
  '16-bit TSS',
  'LDT',
  'busy 16-bit TSS',
  '16-bit call gate',
  'task gate',
  '16-bit interrupt gate',
  '16-bit trap gate',
  'reserved type 8',
  '32-bit TSS',
  'reserved type A',
  'busy 32-bit TSS',
  '32-bit call gate',
  'reserved type D',
  '32-bit interrupt gate',
  '32-bit trap gate',
];

/** The index is the type without its accessed bit. */
const SEGMENT_NAMES = [
  'read-only data',
  'writable data',
  'read-only expand-down data',
  'writable expand-down data',
  'execute-only code',
  'readable code',
  'execute-only conforming code',
  'readable conforming code',
];

export function kindName(kind: number): string {
  return isSegment(kind) ? SEGMENT_NAMES[(kind & 0xf) >> 1] : SYSTEM_TYPE_NAMES[kind];
}

/** The offsets that a segment allows, both ends included. `first > last` when there are none. */
export function validOffsets(
  kind: number,
  limit: number,
  big: boolean,
): { first: number; last: number } {
  if (!isExpandDown(kind)) return { first: 0, last: limit };
  return { first: limit + 1, last: big ? 0xffff_ffff : 0xffff };
}

export const systemTypeField = field(
  'type',
  'type',
  bitsOf(DESCRIPTOR_TYPE, 1),
  'Says which system segment or gate this is.',
  SYSTEM_TYPE_NAMES,
);

/** S, DPL and P, which every descriptor and gate has. */
export const accessFields: readonly Field[] = [
  field(
    's',
    'S',
    bitsOf(DESCRIPTOR_S, 1),
    'Tells code and data from system descriptors, and so how to read the type.',
    ['system', 'code or data'],
  ),
  field(
    'dpl',
    'DPL',
    bitsOf(DESCRIPTOR_DPL, 1),
    'The descriptor privilege level: the ring that this segment or gate belongs to.',
  ),
  field(
    'p',
    'P',
    bitsOf(DESCRIPTOR_P, 1),
    'When clear, using the descriptor raises #NP, or #SS for a stack.',
    ['not present', 'present'],
  ),
];

const limitField = field(
  'limit',
  'limit',
  [bytesAt(0, 2), bitsOf(DESCRIPTOR_LIMIT_HIGH, 1)],
  'The last valid offset, in the units that G gives; in an expand-down segment, the last invalid one.',
);
const baseField = field(
  'base',
  'base',
  [bytesAt(2, 3), bytesAt(7, 1)],
  'The linear address of offset 0.',
);
const availableField = field(
  'avl',
  'AVL',
  bitsOf(DESCRIPTOR_AVL, 1),
  'Free for the operating system; the processor ignores it.',
);
const granularityField = field(
  'g',
  'G',
  bitsOf(DESCRIPTOR_G, 1),
  'The unit of the limit. With 4 KB units the low 12 bits of the limit are ones.',
  ['bytes', '4 KB units'],
);

export const descriptorFormat: Format = {
  id: 'descriptor',
  title: 'Code or data descriptor',
  bits: 64,
  sdm: 'vol. 3, 3.4.5',
  sentence: 'Says where a segment lies, how long it is, and who may do what with it.',
  fields: [
    limitField,
    baseField,
    field(
      'type',
      'type',
      bitsOf(DESCRIPTOR_TYPE, 1),
      'From the top bit: code; conforming or expand-down; readable or writable; accessed.',
      SEGMENT_NAMES.flatMap((name) => [name, `${name}, accessed`]),
    ),
    ...accessFields,
    availableField,
    field(
      'db',
      'D/B',
      bitsOf(DESCRIPTOR_DB, 1),
      'For code, the default operand and address size; for a stack, SP or ESP; for expand-down data, the upper bound.',
      ['16-bit', '32-bit'],
    ),
    granularityField,
  ],
};

export const systemDescriptorFormat: Format = {
  id: 'system-descriptor',
  title: 'TSS or LDT descriptor',
  bits: 64,
  sdm: 'vol. 3, 3.5',
  sentence:
    'Says where a task-state segment or a local descriptor table lies. It must be in the GDT.',
  fields: [
    limitField,
    baseField,
    systemTypeField,
    ...accessFields,
    availableField,
    granularityField,
  ],
};

export const tableRegisterFormat: Format = {
  id: 'table-register',
  title: 'GDTR and IDTR',
  bits: 48,
  sdm: 'vol. 3, 2.4',
  sentence: 'The six bytes that LGDT and LIDT read to learn where a table is.',
  fields: [
    field(
      'limit',
      'limit',
      bytesAt(0, 2),
      'The offset of the last byte of the table: 8 × entries − 1.',
    ),
    field(
      'base',
      'base',
      bytesAt(2, 4),
      'The linear address of the table. A 16-bit LGDT or LIDT takes only its low 24 bits.',
    ),
  ],
};
