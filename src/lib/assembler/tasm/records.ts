/** The values of a RECORD: `<1, , 3>` by position, or `{width = 3}` by name. */
import { fail } from '../diagnostics';
import type { TasmCursor } from './cursor';
import type { Pass } from './pass';
import type { BitField } from './types';

/** Reads an initialiser for a structure or record, calling `readMember` for each value given. */
export function readInitialiser<Member extends { name: string }>(
  cursor: TasmCursor,
  slots: Member[],
  readMember: (member: Member) => void,
  named = (key: string): Member | undefined => slots.find(({ name }) => name.toLowerCase() === key),
): void {
  const closer = cursor.accept('{') ? '}' : '>';
  if (closer === '>' && !cursor.accept('<')) cursor.missing('initialiser');
  let position = 0;
  do {
    const slot = slots[position++] as Member | undefined;
    if (cursor.key() === ',' || cursor.key() === closer) continue;
    if (cursor.key(1) === '=') {
      const name = cursor.name();
      cursor.index++;
      readMember(named(name.key) ?? fail(`there is no field named ${name.text} here`, name));
    } else if (slot) readMember(slot);
    else
      fail(
        `there are more values here than the ${slots.length} fields that can take one`,
        cursor.place,
      );
  } while (cursor.accept(','));
  cursor.expect(closer);
}

export function readRecordValue(
  pass: Pass,
  cursor: TasmCursor,
  fields: BitField[],
  readNumber: () => number,
): number {
  const given = new Map<BitField, number>();
  readInitialiser(cursor, fields, (field) => {
    const { place } = cursor;
    const number = cursor.accept('?') ? 0 : readNumber();
    if (Math.abs(number) >= 2 ** field.width) {
      pass.report({
        message: `${number} does not fit in the ${field.width} bits of ${field.name}`,
        place,
      });
    }
    given.set(field, number);
  });
  return fields.reduce((sum, field) => {
    const bits = ((given.get(field) ?? field.initial) >>> 0) % 2 ** field.width;
    return sum + bits * 2 ** field.shift;
  }, 0);
}
