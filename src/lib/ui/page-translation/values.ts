/** Finds the parts of a sentence that a translator must leave as they are. */

const NUMBER = String.raw`\w*\d\w*`;
const CAPITALS = String.raw`[A-Z][A-Z_]+s?`;
const WORD = `(?:${NUMBER}|${CAPITALS})`;
const VALUE = new RegExp(
  [
    String.raw`\b[\w-]+\.(?:asm|inc|com|exe|img|bin)\b`,
    String.raw`\b[A-Z]/[A-Z]\b`,
    // With what joins them, as in `DS:00C05234`, `PTE.P`, `1,024` and `#GP(0010)`.
    String.raw`#?\b${WORD}\b(?:[:.,/–-](?:${WORD}|[A-Z])\b)*(?:\(${WORD}\))?`,
  ].join('|'),
  'g',
);

/**
 * Cuts a text at its numbers, registers, abbreviations and file names. The parts at odd indices are
 * those values, and the others are the words between them, which may be empty.
 */
export function splitAtValues(text: string): string[] {
  const parts: string[] = [];
  let done = 0;
  for (const { 0: value, index } of text.matchAll(VALUE)) {
    parts.push(text.slice(done, index), value);
    done = index + value.length;
  }
  return [...parts, text.slice(done)];
}
