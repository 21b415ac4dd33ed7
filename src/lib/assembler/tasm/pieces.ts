import { copyBytes, repeatBytes } from '../bytes';
import { enforceLimit } from '../limits';

/** Some data, `count` times over. A DUP is kept as a count, and expanded as late as possible. */
export interface DataPiece {
  /** Absent if the space is only reserved, with `?`. */
  bytes?: ArrayLike<number>;
  length: number;
  count: number;
  /** Where segment addresses lie in `bytes`. */
  relocations: readonly number[];
}

const NONE: readonly number[] = [];

export function filledPiece(bytes: ArrayLike<number>, relocations = NONE): DataPiece {
  return { bytes, length: bytes.length, count: 1, relocations };
}

export function reservedPiece(length: number): DataPiece {
  return { length, count: 1, relocations: NONE };
}

export function totalSize(pieces: DataPiece[]): number {
  return pieces.reduce((sum, { length, count }) => sum + length * count, 0);
}

export function relocationsOf({ relocations, length, count }: DataPiece, start: number): number[] {
  const all: number[] = [];
  for (let i = 0; i < count && relocations.length > 0; i++) {
    enforceLimit('relocations', all.length + relocations.length);
    for (const offset of relocations) all.push(start + i * length + offset);
  }
  return all;
}

/** Lays pieces at their offsets in one piece of `size` bytes. */
export function overlayPieces(
  size: number,
  parts: [offset: number, piece: DataPiece][],
): DataPiece {
  enforceLimit('outputBytes', size);
  if (parts.every(([, piece]) => !piece.bytes)) return reservedPiece(size);
  const bytes = new Uint8Array(size);
  const relocations = new Set<number>();
  for (const [offset, piece] of parts) {
    const end = offset + piece.length * piece.count;
    if (end === offset) continue;
    if (piece.bytes) copyBytes(bytes, offset, piece.bytes);
    repeatBytes(bytes, offset, piece.length, end);
    for (const at of relocationsOf(piece, offset)) relocations.add(at);
  }
  return filledPiece(bytes, [...relocations]);
}

/** The pieces one after another, as a single piece. */
export function joinPieces(pieces: DataPiece[]): DataPiece {
  if (pieces.length === 1) return pieces[0];
  let size = 0;
  const parts = pieces.map((piece): [number, DataPiece] => {
    const offset = size;
    size += piece.length * piece.count;
    return [offset, piece];
  });
  return overlayPieces(size, parts);
}
