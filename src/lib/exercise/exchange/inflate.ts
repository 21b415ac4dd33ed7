import { Inflate } from 'fflate';
import { InputError, formatSize } from './input-error';

/** DEFLATE expands at most about a thousandfold, so one piece cannot overshoot a limit by much. */
const PIECE_BYTES = 4096;

const MESSAGES = {
  link: {
    damaged: 'This link is damaged or cut short.',
    tooLarge: (size: string) => `This link holds more than ${size}.`,
  },
  file: {
    damaged: 'This file is damaged or cut short.',
    tooLarge: (size: string) => `This file holds more than ${size}.`,
  },
};

type Container = keyof typeof MESSAGES;

export function damagedError(container: Container): InputError {
  return new InputError(MESSAGES[container].damaged);
}

/** Inflates at most `most` bytes. Throws an `InputError` if there are more, or if the data is damaged. */
export function inflateUpTo(
  packed: Uint8Array,
  most: number,
  container: Container,
  dictionary?: Uint8Array,
): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new Inflate({ dictionary }, (piece) => {
    length += piece.length;
    if (length > most) throw new InputError(MESSAGES[container].tooLarge(formatSize(most)));
    pieces.push(piece);
  });
  try {
    for (let at = 0; at < packed.length; at += PIECE_BYTES) {
      stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damagedError(container);
  }
  const whole = new Uint8Array(length);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}
