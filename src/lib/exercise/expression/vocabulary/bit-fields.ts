import { findField, readField, writeField, type Field, type Format } from '../../../x86/field';
import { hex } from '../../../x86/hex';
import { selectorFormat } from '../../../x86/selector';
import { NUMBER, type Member, type Members, type Type, type Value } from '../types';

/** A number whose layout is known only when it is read, as a table entry's is. */
export interface Packed {
  readonly raw: bigint;
  readonly format: Format;
}

function fieldMember<Owner extends Value>(
  field: Field,
  type: Type,
  unpack: (owner: Owner) => [Field, bigint],
): Member<Owner> {
  return {
    type,
    doc: field.sentence,
    read: (owner) => BigInt(readField(...unpack(owner))),
    update: (owner, value) => writeField(...unpack(owner), Number(BigInt.asUintN(52, value))),
  };
}

/** A plain number that also has the fields of a format. */
export function numberWith(name: string, format: Format): Type {
  const fields = format.fields.map((field) => [
    field.id,
    fieldMember<bigint>(field, NUMBER, (raw) => [field, raw]),
  ]);
  return {
    name,
    kind: 'number',
    fields: Object.fromEntries(fields),
    formatOf: () => format,
    show: (value) => `${hex(value as bigint, format.bits / 4)}h`,
  };
}

export const SELECTOR = numberWith('selector', selectorFormat);

/** A field that the value's own format lacks is read where the first format that has it keeps it. */
export function packedWith<Owner extends Packed>(
  name: string,
  formats: readonly Format[],
  more: Members<Owner> = {},
): Type {
  const fields: Members<Owner> = {};
  for (const field of formats.flatMap((format) => format.fields)) {
    const type = field.id === 'selector' ? SELECTOR : NUMBER;
    fields[field.id] ??= fieldMember<Owner>(field, type, ({ format, raw }) => [
      findField(format, field.id) ?? field,
      raw,
    ]);
  }
  return {
    name,
    kind: 'record',
    fields: { ...fields, ...more },
    asNumber: (value) => (value as Packed).raw,
    formatOf: (value) => (value as Packed).format,
    show: (value) => `${hex((value as Packed).raw, (value as Packed).format.bits / 4)}h`,
  };
}
