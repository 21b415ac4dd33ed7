/** Finds where two states differ. It is called millions of times, so it builds no text until they do. */
import { PAGE_SIZE } from '../../../src/lib/x86/page-entry';

const show = (value: unknown) =>
  typeof value === 'number' ? `${(value >>> 0).toString(16)}h` : JSON.stringify(value);

/** For plain data. Gives a text such as `.fields.eip: 7c05h against 7c07h`, or null. */
export function firstDifference(a: unknown, b: unknown): string | null {
  if (a === b) return null;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) {
    return typeof a === 'bigint' ? `: ${a} against ${b}` : `: ${show(a)} against ${show(b)}`;
  }
  if (Array.isArray(a) || a instanceof Int32Array) {
    const other = b as unknown[];
    for (let index = 0; index < Math.max(a.length, other.length); index++) {
      const found = firstDifference(a[index], other[index]);
      if (found) return `[${index}]${found}`;
    }
    return null;
  }
  for (const key in a) {
    const found = firstDifference(a[key as keyof object], b[key as keyof object]);
    if (found) return `.${key}${found}`;
  }
  return null;
}

/** Compares two memories of the same size. */
export class MemoryDifference {
  private readonly bytes: Buffer[];
  private readonly words: Int32Array[];

  constructor(a: Uint8Array, b: Uint8Array) {
    this.bytes = [a, b].map(({ buffer }) => Buffer.from(buffer));
    this.words = [a, b].map(({ buffer }) => new Int32Array(buffer));
  }

  get isEmpty() {
    return this.bytes[0].equals(this.bytes[1]);
  }

  /** The addresses of the doublewords that differ in these pages. */
  inPages(pages: Iterable<number>) {
    const [a, b] = this.words;
    const addresses: number[] = [];
    for (const page of pages) {
      const start = page * PAGE_SIZE;
      const end = start + PAGE_SIZE;
      if (this.bytes[0].compare(this.bytes[1], start, end, start, end) === 0) continue;
      for (let index = start >> 2; index < end >> 2; index++) {
        if (a[index] !== b[index]) addresses.push(index << 2);
      }
    }
    return addresses;
  }
}
