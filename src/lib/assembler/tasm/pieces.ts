import { enforceLimit } from '../limits';

/** Some data, `count` times over. DUP stays a count for as long as it can. */
export interface Piece {
  /** Absent if the space is only reserved, with `?`. */
  bytes?: ArrayLike<number>;
  length: number;
  count: number;
  /** Where segment addresses lie in `bytes`. */
  relocations: readonly number[];
}

const NONE: readonly number[] = [];

export function filled(bytes: ArrayLike<number>, relocations = NONE): Piece {
  return { bytes, length: bytes.length, count: 1, relocations };
}

export function blank(length: number): Piece {
  return { length, count: 1, relocations: NONE };
}

export function sizeOf(pieces: Piece[]): number {
  return pieces.reduce((sum, { length, count }) => sum + length * count, 0);
}

export function littleEndian(number: number | bigint, size: number): number[] {
  const bytes: number[] = [];
  if (typeof number === 'number' && size <= 4) {
    for (let i = 0; i < size; i++) bytes.push((number >> (i * 8)) & 0xff);
  } else {
    for (let i = 0; i < size; i++) bytes.push(Number((BigInt(number) >> BigInt(i * 8)) & 0xffn));
  }
  return bytes;
}

export function relocationsOf({ relocations, length, count }: Piece, start: number): number[] {
  const all: number[] = [];
  for (let i = 0; i < count && relocations.length > 0; i++) {
    enforceLimit('relocations', all.length + relocations.length);
    for (const offset of relocations) all.push(start + i * length + offset);
  }
  return all;
}

/** Lays pieces at their offsets in one piece of `size` bytes. */
export function overlay(size: number, parts: [offset: number, piece: Piece][]): Piece {
  enforceLimit('outputBytes', size);
  if (parts.every(([, piece]) => !piece.bytes)) return blank(size);
  const bytes = new Uint8Array(size);
  const relocations = new Set<number>();
  for (const [offset, piece] of parts) {
    const end = offset + piece.length * piece.count;
    if (end === offset) continue;
    if (piece.bytes) bytes.set(piece.bytes, offset);
    for (let done = piece.length; offset + done < end; done *= 2) {
      bytes.copyWithin(offset + done, offset, Math.min(offset + done, end - done));
    }
    for (const at of relocationsOf(piece, offset)) relocations.add(at);
  }
  return filled(bytes, [...relocations]);
}

/** The pieces one after another, as a single piece. */
export function joined(pieces: Piece[]): Piece {
  if (pieces.length === 1) return pieces[0];
  let size = 0;
  const parts = pieces.map((piece): [number, Piece] => {
    const offset = size;
    size += piece.length * piece.count;
    return [offset, piece];
  });
  return overlay(size, parts);
}
