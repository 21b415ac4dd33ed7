/** Compares two texts line by line. Blank lines and the width of gaps do not count. */

/** The table of a longer comparison would take too long to fill. Its lines all count as changed. */
const LARGEST_TABLE = 4_000_000;

/** Lines that one text has in place of some lines of the other. Lines count from 1. */
export interface Hunk {
  removed: number[];
  added: number[];
  /** The last shared line before them, in each text. It is 0 at the top. */
  after: { old: number; new: number };
}

export interface LineDiff {
  /** For each shared line of the old text, its number in the new one. */
  shared: Map<number, number>;
  hunks: Hunk[];
}

/** The pairs of indexes of a longest common subsequence. */
function commonItems(a: readonly string[], b: readonly string[]): [number, number][] {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const pairs = Array.from({ length: head }, (_, index): [number, number] => [index, index]);
  const [rows, columns] = [a.length - head - tail, b.length - head - tail];
  if (rows * columns <= LARGEST_TABLE) {
    const lengths = Array.from({ length: rows + 1 }, () => new Uint16Array(columns + 1));
    const isSame = (row: number, column: number): boolean => a[head + row] === b[head + column];
    for (let row = rows - 1; row >= 0; row--) {
      for (let column = columns - 1; column >= 0; column--) {
        lengths[row][column] = isSame(row, column)
          ? lengths[row + 1][column + 1] + 1
          : Math.max(lengths[row + 1][column], lengths[row][column + 1]);
      }
    }
    for (let row = 0, column = 0; row < rows && column < columns;) {
      if (isSame(row, column)) pairs.push([head + row++, head + column++]);
      else if (lengths[row + 1][column] >= lengths[row][column + 1]) row++;
      else column++;
    }
  }
  for (let left = tail; left > 0; left--) pairs.push([a.length - left, b.length - left]);
  return pairs;
}

function significant(lines: readonly string[]): { numbers: number[]; texts: string[] } {
  const numbers = lines.flatMap((line, index) => (line.trim() ? [index + 1] : []));
  return { numbers, texts: numbers.map((line) => lines[line - 1].trim().replace(/\s+/g, ' ')) };
}

export function diffLines(oldLines: readonly string[], newLines: readonly string[]): LineDiff {
  const [old, now] = [significant(oldLines), significant(newLines)];
  const pairs = commonItems(old.texts, now.texts);
  const hunks = [...pairs, [old.texts.length, now.texts.length]].flatMap(([a, b], index) => {
    const [lastA, lastB] = pairs[index - 1] ?? [-1, -1];
    const [removed, added] = [old.numbers.slice(lastA + 1, a), now.numbers.slice(lastB + 1, b)];
    const after = { old: old.numbers[lastA] ?? 0, new: now.numbers[lastB] ?? 0 };
    return removed.length + added.length > 0 ? [{ removed, added, after }] : [];
  });
  return { shared: new Map(pairs.map(([a, b]) => [old.numbers[a], now.numbers[b]])), hunks };
}
