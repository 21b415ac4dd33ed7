import { Inflate } from 'fflate';
import { InputError, formatSize } from './input-error';

/** DEFLATE expands at most about a thousandfold, so one piece cannot overshoot a limit by much. */
const PIECE_BYTES = 4096;

/** Inflates at most `most` bytes. `subject` begins the sentence of an `InputError`: "This link". */
export function inflateUpTo(
  packed: Uint8Array,
  most: number,
  subject: string,
  dictionary?: Uint8Array,
): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new Inflate({ dictionary }, (piece) => {
    length += piece.length;
    if (length > most) throw new InputError(`${subject} holds more than ${formatSize(most)}.`);
    pieces.push(piece);
  });
  try {
    for (let at = 0; at < packed.length; at += PIECE_BYTES) {
      stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${subject} is damaged or cut short.`);
  }
  const whole = new Uint8Array(length);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}
