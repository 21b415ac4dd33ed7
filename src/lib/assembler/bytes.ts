/** Writes numbers and repeated data as bytes. */

/** The lowest `size` bytes of a number, with the lowest byte first. */
export function littleEndian(value: number | bigint, size: number): number[] {
  const bytes: number[] = [];
  if (typeof value === 'number' && size <= 4) {
    for (let i = 0; i < size; i++) bytes.push((value >> (i * 8)) & 0xff);
  } else {
    for (let rest = BigInt(value); bytes.length < size; rest >>= 8n)
      bytes.push(Number(rest & 0xffn));
  }
  return bytes;
}

/** For up to this many bytes, a loop is faster than a call of `set`. */
const FEW_BYTES = 16;

export function copyBytes(target: Uint8Array, start: number, bytes: ArrayLike<number>): void {
  if (bytes.length > FEW_BYTES) target.set(bytes, start);
  else for (let at = 0; at < bytes.length; at++) target[start + at] = bytes[at];
}

/** Repeats the `length` bytes at `start` up to `end`. Each copy doubles the part that is filled. */
export function repeatBytes(bytes: Uint8Array, start: number, length: number, end: number): void {
  for (let done = length; start + done < end; done *= 2) {
    bytes.copyWithin(start + done, start, Math.min(start + done, end - done));
  }
}
