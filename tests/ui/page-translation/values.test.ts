import { expect, test } from 'vitest';
import { splitAtValues } from '../../../src/lib/ui/page-translation/values';

test.each([
  ['The offset 00C05234 goes into EAX.', ['00C05234', 'EAX']],
  ['Read DS:00C05234, then CR3.', ['DS:00C05234', 'CR3']],
  ['It stores CAFE, and raises #GP(0010).', ['CAFE', '#GP(0010)']],
  ['A table has 1,024 entries, in bits 31–22.', ['1,024', '31–22']],
  ['PTE.P is 0, and U/S is set.', ['PTE.P', '0', 'U/S']],
  ['Line 78 of flat.inc calls INT 21h with 0xFA.', ['78', 'flat.inc', 'INT', '21h', '0xFA']],
  ['A page is not present. I see it.', []],
])('the values of “%s” are found, and no character is lost', (sentence, values) => {
  const parts = splitAtValues(sentence);
  expect(parts.filter((_, index) => index % 2)).toEqual(values);
  expect(parts.join('')).toBe(sentence);
});
