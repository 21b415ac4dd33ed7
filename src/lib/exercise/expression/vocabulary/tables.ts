import { peekBytes, peekDescriptor, peekEntry, type PeekedEntry } from '../../../cpu/inspect';
import type { TableName } from '../../../cpu/trace';
import type { Address } from '../../../x86/address';
import {
  baseOf,
  DESCRIPTOR_DB,
  DESCRIPTOR_SIZE,
  descriptorFormat,
  isTss,
  KIND_32_BIT,
  kindName,
  kindOf,
  limitOf,
  validOffsets,
} from '../../../x86/descriptor';
import {
  bytesOfRaw,
  findField,
  joinDoublewords,
  rawOfBytes,
  readField,
  splitDoublewords,
  writeField,
  type Field,
} from '../../../x86/field';
import { formatOfEntry } from '../../../x86/formats';
import { callGateFormat, gateOffsetOf } from '../../../x86/gate';
import { tss16Format, tssFormat } from '../../../x86/tss';
import { ExpressionError } from '../error';
import {
  member,
  NUMBER,
  recordType,
  spend,
  TEXT,
  type Builtin,
  type Member,
  type Members,
  type Scope,
  type Type,
} from '../types';
import { packedWith, SELECTOR, type Packed } from './bit-fields';
import { writeLinear } from './memory';

interface Entry extends Packed {
  readonly low: number;
  readonly high: number;
  readonly linear?: Address;
}

function entryOf(raw: bigint, linear?: Address): Entry {
  const { low, high } = splitDoublewords(raw);
  return { raw, low, high, linear, format: formatOfEntry(high) };
}

function found(entry: PeekedEntry | null): Entry | null {
  return entry && entryOf(joinDoublewords(entry.low, entry.high), entry.linear);
}

function store(entry: PeekedEntry | null, value: bigint, { session }: Scope): void {
  if (!entry) throw new ExpressionError('That entry lies outside its table.');
  writeLinear(session, entry.linear, bytesOfRaw(value, DESCRIPTOR_SIZE));
}

function offsets({ low, high }: Entry): { first: number; last: number } {
  return validOffsets(kindOf(high), limitOf(low, high), (high & DESCRIPTOR_DB) !== 0);
}

const ACCESS_SHIFT = 40n;

const DESCRIPTOR = packedWith<Entry>('descriptor', [descriptorFormat, callGateFormat], {
  access: {
    type: NUMBER,
    doc: 'The access byte: P, DPL, S and the type',
    read: ({ raw }) => (raw >> ACCESS_SHIFT) & 0xffn,
    update: ({ raw }, value) =>
      (raw & ~(0xffn << ACCESS_SHIFT)) | ((value & 0xffn) << ACCESS_SHIFT),
  },
  kind: member(TEXT, 'The type in words', ({ high }) => kindName(kindOf(high))),
  byteLimit: member(NUMBER, 'The limit with G applied, as LSL gives it', ({ low, high }) =>
    limitOf(low, high),
  ),
  first: member(NUMBER, 'The lowest valid offset', (entry) => offsets(entry).first),
  last: member(NUMBER, 'The highest valid offset', (entry) => offsets(entry).last),
  entry: member(
    NUMBER,
    'The offset that a gate leads to: 16 bits of it in a 16-bit gate',
    ({ low, high }) => gateOffsetOf(low, high, (kindOf(high) & KIND_32_BIT) !== 0),
  ),
  low: member(NUMBER, 'The low doubleword', ({ low }) => low),
  high: member(NUMBER, 'The high doubleword', ({ high }) => high),
  address: member(NUMBER, 'The linear address of the entry', ({ linear }) => linear),
});

function table(name: TableName): Member {
  const peek = (index: number, { session }: Scope): PeekedEntry | null =>
    index < 0 ? null : peekEntry(session.machine.cpu, name, index);
  const type: Type = {
    name: name.toUpperCase(),
    kind: 'record',
    items: {
      type: DESCRIPTOR,
      read: (_, index, scope) => found(peek(index, scope)),
      write: (_, index, value, scope) => store(peek(index, scope), value, scope),
    },
  };
  return member(type, `${name}[index] is that entry, or none beyond the limit`, () => name);
}

interface Tss extends Packed {
  readonly linear: Address;
}

function tssAt(linear: Address, kind: number, scope: Scope): Tss | null {
  if (!isTss(kind)) return null;
  const format = kind & KIND_32_BIT ? tssFormat : tss16Format;
  spend(scope, format.bits / 8);
  const bytes = peekBytes(scope.session.machine.cpu, linear, format.bits / 8);
  return bytes.includes(null) ? null : { raw: rawOfBytes(bytes as number[]), format, linear };
}

/** A field that this size of TSS does not have is none. */
function tssField({ id, sentence }: Field): Member<Tss> {
  return {
    type: /^(link|ldt|[cdefgs]s\d?)$/.test(id) ? SELECTOR : NUMBER,
    doc: sentence,
    read({ format, raw }) {
      const field = findField(format, id);
      return field ? BigInt(readField(field, raw)) : null;
    },
    write({ format, raw, linear }, value, { session }) {
      const field = findField(format, id);
      if (!field) throw new ExpressionError(`A ${format.title} has no ${id}.`);
      const [{ low, width }] = field.ranges;
      const changed = writeField(field, raw, Number(BigInt.asUintN(32, value))) >> BigInt(low);
      writeLinear(session, linear + low / 8, bytesOfRaw(changed, Math.ceil(width / 8)));
    },
  };
}

const TSS = recordType<Tss>('task-state segment', {
  ...Object.fromEntries(
    [...tss16Format.fields, ...tssFormat.fields].map((field) => [field.id, tssField(field)]),
  ),
  address: member(NUMBER, 'Its linear address', ({ linear }) => linear),
});

function peekSelected(selector: unknown, { session }: Scope): PeekedEntry | null {
  return peekDescriptor(session.machine.cpu, Number((selector as bigint) & 0xffffn));
}

export const TABLE_NAMES: Members = {
  gdt: table('gdt'),
  ldt: table('ldt'),
  idt: table('idt'),
  tss: member(TSS, "The current task's TSS in memory, or none before LTR", (_, scope) => {
    const { tr } = scope.session.machine.cpu;
    return tr.selector ? tssAt(tr.base, kindOf(tr.attributes << 8), scope) : null;
  }),
};

export const TABLE_FUNCTIONS: Record<string, Builtin> = {
  descriptor: {
    parameters: { selector: 'number' },
    type: DESCRIPTOR,
    doc: 'The entry of the GDT or LDT that a selector names, or none beyond the limit',
    call: ([selector], scope) => found(peekSelected(selector, scope)),
    write: ([selector], value, scope) => store(peekSelected(selector, scope), value, scope),
  },
  tssOf: {
    parameters: { selector: 'number' },
    type: TSS,
    doc: 'The TSS that a selector names, or none',
    call([selector], scope) {
      const entry = peekSelected(selector, scope);
      return entry && tssAt(baseOf(entry.low, entry.high), kindOf(entry.high), scope);
    },
  },
  asSelector: {
    parameters: { value: 'number' },
    type: SELECTOR,
    doc: 'Reads the low 16 bits of a number as a selector',
    call: ([value]) => BigInt.asUintN(16, value as bigint),
  },
  asDescriptor: {
    parameters: { value: 'number' },
    type: DESCRIPTOR,
    doc: 'Reads a 64-bit number as a descriptor or gate',
    call: ([value]) => entryOf(BigInt.asUintN(64, value as bigint)),
  },
};
