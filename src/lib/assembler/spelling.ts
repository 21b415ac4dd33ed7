/** Guesses at what a mistyped name or number was meant to be. */

const CYRILLIC = 'АВСЕНКМОРТХУІаесорхуікмтвн';
const LATIN = 'ABCEHKMOPTXYIaecopxyikmtbh';
const LONGEST_NAME_COMPARED = 40;
const MOST_NAMES_COMPARED = 3000;

/** The text with each Cyrillic letter that looks like a Latin one replaced by it. */
function latinized(text: string): string {
  return text.replace(/[\u0400-\u04ff]/g, (letter) => LATIN[CYRILLIC.indexOf(letter)] ?? letter);
}

/** How many insertions, deletions, replacements and swaps of neighbours turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, replaced);
      if (a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, above] = [above, row];
  }
  return above[b.length];
}

/** The known name that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME_COMPARED) return undefined;
  const wanted = latinized(name).toLowerCase();
  let best: string | undefined;
  let bestDistance = wanted.length < 3 ? 1 : wanted.length < 6 ? 2 : 3;
  let compared = 0;
  for (const candidate of known) {
    if (++compared > MOST_NAMES_COMPARED) break;
    if (candidate === name || Math.abs(candidate.length - wanted.length) >= bestDistance) continue;
    const distance = editDistance(wanted, latinized(candidate).toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** A likely fix for an unknown name. `known` holds the names that would be valid there. */
export function fixForName(name: string, known: Iterable<string>): string | undefined {
  const nearest = nearestName(name, known);
  const latin = latinized(name);
  if (latin !== name && nearest?.toLowerCase() === latin.toLowerCase()) {
    return `It has Cyrillic letters that only look like Latin ones. Type ${nearest} again with the Latin keyboard layout.`;
  }
  if (/^[a-f][\da-f]*h$/i.test(name)) {
    return `A hexadecimal number must start with a digit: write 0${name}.`;
  }
  if (/^o[\da-fo]+h$/i.test(name)) return fixForNumber(name);
  if (nearest === undefined) return undefined;
  return nearest.toLowerCase() === name.toLowerCase()
    ? `Upper and lower case differ here: did you mean ${nearest}?`
    : `Did you mean ${nearest}?`;
}

/** A likely fix for something that starts with a digit but is not a valid number. */
export function fixForNumber(text: string): string | undefined {
  const isNumber = (guess: string): boolean => /^(\d+|0x[\da-f]+|\d[\da-f]*h|[01]+b)$/i.test(guess);
  const latin = latinized(text);
  if (latin !== text && isNumber(latin)) {
    return `It has Cyrillic letters that only look like Latin ones. Type ${latin} again with the Latin keyboard layout.`;
  }
  const withZeros = latin.replace(/o/gi, '0');
  if (isNumber(withZeros)) return `That is a letter O, not a zero: write ${withZeros}.`;
  const withOnes = withZeros.replace(/[lI]/g, '1');
  if (isNumber(withOnes)) return `That is a letter, not the digit 1: write ${withOnes}.`;
  if (/^0x[\da-f]+h$/i.test(text)) return `Use 0x or h, not both: write ${text.slice(0, -1)}.`;
  if (/^\d+b$/i.test(text))
    return `A binary number has only the digits 0 and 1. For hexadecimal, write ${text}h.`;
  if (/^[\da-f]+$/i.test(text))
    return `A hexadecimal number needs an h at the end: write ${text}h.`;
  return undefined;
}
