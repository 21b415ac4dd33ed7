/** Variables, labels and the program's own types: STRUC, UNION, RECORD, ENUM and TYPEDEF. */
import { fail, type LineOrigin } from '../diagnostics';
import { alignUp } from '../layout';
import { readData } from './data';
import { readConstant } from './expression';
import type { TasmToken } from './lexer';
import type { TasmDirective, Pass, TasmStatement } from './pass';
import { reservedPiece, joinPieces, overlayPieces, totalSize, type DataPiece } from './pieces';
import { readType } from './type-names';
import { BYTE, DWORD, WORD, type BitField, type DataType, type StructureField } from './types';

export interface OpenStructure {
  name?: TasmToken;
  origin: LineOrigin;
  isUnion: boolean;
  alignment: number;
  position: number;
  size: number;
  fields: Map<string, StructureField>;
  slots: StructureField[];
}

export function requireName({ name, keyword }: TasmStatement): TasmToken {
  return (
    name ??
    fail(
      `${keyword.text.toUpperCase()} needs a name`,
      keyword,
      `Write the name before ${keyword.text}.`,
    )
  );
}

function nameField(structure: OpenStructure, field: StructureField, place?: TasmToken): void {
  const key = field.name.toLowerCase();
  if (structure.fields.has(key))
    fail(`this structure already has a field named ${field.name}`, place);
  structure.fields.set(key, field);
}

function addField(
  structure: OpenStructure,
  name: TasmToken | undefined,
  parts: Omit<StructureField, 'name' | 'offset'>,
): void {
  const { isUnion, position, alignment, slots } = structure;
  const offset = isUnion ? 0 : alignUp(position, Math.min(alignment, parts.type.size || 1));
  const { origin, type, size, count, initial, isString } = parts;
  const field = { name: name?.text ?? '', origin, offset, type, size, count, initial, isString };
  if (field.size > 0 && !(isUnion && slots.length > 0)) slots.push(field);
  if (!isUnion) structure.position = offset + field.size;
  structure.size = Math.max(structure.size, offset + field.size);
  if (name) return nameField(structure, field, name);
  // The fields of a nameless inner structure count as the outer one's own.
  for (const inner of field.type.structure?.fields.values() ?? []) {
    if (!structure.fields.has(inner.name.toLowerCase()))
      nameField(structure, { ...inner, offset: inner.offset + offset });
  }
}

/** A name for the current address, or within a structure for the current offset. */
export function defineLabel(pass: Pass, name: TasmToken, type: DataType, scope?: string): void {
  const structure = pass.structures.at(-1);
  if (structure)
    addField(structure, name, {
      origin: pass.line.origin,
      type,
      size: 0,
      count: 1,
      initial: reservedPiece(0),
      isString: false,
    });
  else pass.defineHere(name, type, scope);
}

export function defineData(pass: Pass, { name, operands }: TasmStatement, type: DataType): void {
  const structure = pass.structures.at(-1);
  const isString = operands.peek()?.kind === 'string' && type.size === 1;
  if (structure) {
    const { pieces, count } = readData(pass, operands, type);
    pass.spendOnBytes(totalSize(pieces));
    const { origin } = pass.line;
    const initial = joinPieces(pieces);
    addField(structure, name, { origin, type, size: totalSize(pieces), count, initial, isString });
    return;
  }
  // The name is defined first, so that a mistake in the values does not make it undefined.
  const value = pass.here(type);
  if (name) {
    const scope = name.key.startsWith('@@') ? pass.symbols.scopeOf(name.key) : undefined;
    pass.define(name, { kind: 'value', value }, { scope });
  }
  const { pieces, count } = readData(pass, operands, type);
  value.extent = {
    count,
    size: totalSize(pieces),
    stringSize: isString ? pieces[0].length : undefined,
  };
  for (const piece of pieces) pass.emit(piece, 'data');
  if (type.structure)
    pass.segment.section.noteFields(value.number, pass.line.origin, type.structure.origins);
}

const openStructure: TasmDirective = (pass, statement) => {
  const { name, keyword, operands, line } = statement;
  const structure: OpenStructure = {
    name,
    origin: line.origin,
    isUnion: keyword.key === 'union',
    alignment: 1,
    position: 0,
    size: 0,
    fields: new Map(),
    slots: [],
  };
  if (pass.structures.push(structure) === 1) requireName(statement);
  if (operands.key() === 'method' || operands.key() === 'global') {
    fail("TASM's objects, with METHOD, are not supported", operands.place);
  }
  if (!operands.done && operands.key() !== ',')
    structure.alignment = Math.max(1, readConstant(pass, operands));
  if (operands.accept(',')) operands.expect('nonunique');
};

export function closeStructure(pass: Pass, structure: OpenStructure): void {
  const { name, origin, fields, slots, size } = structure;
  pass.spendOnBytes(size);
  const initial = overlayPieces(
    size,
    slots.map((field): [number, DataPiece] => [field.offset, field.initial]),
  );
  const type: DataType = {
    name: name?.text ?? 'structure',
    size,
    structure: { fields, slots, initial, origins: slots.map((field) => field.origin) },
  };
  const outer = pass.structures.at(-1);
  if (outer) {
    addField(outer, name, { origin, type, size, count: 1, initial, isString: false });
    return;
  }
  for (const [key, field] of fields) {
    const sameName = pass.symbols.fields.get(key);
    if (sameName) sameName.push(field);
    else pass.symbols.fields.set(key, [field]);
  }
  if (name) pass.define(name, { kind: 'type', type });
}

const smallestType = (bits: number): DataType => (bits <= 8 ? BYTE : bits <= 16 ? WORD : DWORD);

const record: TasmDirective = (pass, statement) => {
  const { operands } = statement;
  const name = requireName(statement);
  const inBraces = operands.accept('{');
  const members = operands.list(() => {
    const member = operands.name('field-name');
    operands.expect(':');
    const width = readConstant(pass, operands);
    if (width < 1) fail('a field needs at least one bit', member);
    return { member, width, initial: operands.accept('=') ? readConstant(pass, operands) : 0 };
  });
  if (inBraces) operands.expect('}');
  const bits = members.reduce((sum, { width }) => sum + width, 0);
  if (bits > 32) fail(`a record has at most 32 bits, and this one has ${bits}`, name);
  let shift = bits;
  const bitFields = members.map(({ member, width, initial }) => {
    shift -= width;
    const bitField: BitField = { name: member.text, width, shift, initial };
    pass.define(member, { kind: 'value', value: { number: shift }, bitField });
    return bitField;
  });
  pass.define(name, {
    kind: 'type',
    type: { name: name.text, size: smallestType(bits).size, bitFields },
  });
};

const enumeration: TasmDirective = (pass, statement) => {
  const { operands } = statement;
  const inBraces = operands.accept('{');
  let next = 0;
  const numbers = operands.list(() => {
    const member = operands.name();
    if (operands.accept('=')) next = readConstant(pass, operands);
    pass.define(member, { kind: 'value', value: { number: next } }, { redefinable: true });
    return next++;
  });
  if (inBraces) operands.expect('}');
  const largest = numbers.reduce((a, b) => Math.max(a, b));
  pass.define(requireName(statement), {
    kind: 'type',
    type: smallestType(32 - Math.clz32(largest)),
  });
};

export const TYPE_DIRECTIVES: Record<string, TasmDirective> = {
  struc: openStructure,
  struct: openStructure,
  union: openStructure,
  record,
  enum: enumeration,
  typedef: (pass, statement) =>
    pass.define(requireName(statement), { kind: 'type', type: readType(pass, statement.operands) }),
  label: (pass, statement) =>
    defineLabel(pass, requireName(statement), readType(pass, statement.operands)),
};
