/** An expression that cannot be read, makes no sense, or has no value on this machine. */
export class ExpressionError extends Error {
  /** Counts from 1. It is 0 until the evaluator knows which part of the text is at fault. */
  column: number;

  constructor(message: string, column = 0) {
    super(message);
    this.name = 'ExpressionError';
    this.column = column;
  }
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 1; i <= a.length; i++) {
    const above = row;
    row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, above[j] + 1, row[j - 1] + 1);
    }
  }
  return row[b.length];
}

/** A sentence, after a space, that names the closest known name. It is empty if none is close. */
export function suggestion(name: string, known: Iterable<string>): string {
  let best = '';
  let bestDistance = Math.min(2, Math.floor(name.length / 2)) + 1;
  for (const candidate of known) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best ? ` Did you mean ${best}?` : '';
}
