import { readAnswer } from '../../exercise/quiz/read-answer';

/** A typed hex value that fits in `size` bytes, in any spelling that a quiz would take. */
export function readHex(text: string, size: number): bigint | undefined {
  const reading = readAnswer(text, 'hex');
  if ('problem' in reading) return undefined;
  return reading.value === BigInt.asUintN(size * 8, reading.value) ? reading.value : undefined;
}
