import { expect, test } from 'vitest';
import { checkChunkPatterns } from '../../src/markdown/chunks';

const CHUNKS = { emulator: [/\/cpu\/run\.ts$/, /\/pc\/machine\.ts$/] };

test('a pattern that matches no module is named, with its chunk', () => {
  expect(() => checkChunkPatterns(CHUNKS, ['/src/cpu/run.ts', '/src/pc/board.ts'])).toThrow(
    /^The pattern \S+machine\S+ of the chunk "emulator" matches no module/,
  );
});

test('patterns match Windows paths too', () => {
  const ids = ['C:\\src\\cpu\\run.ts', 'C:\\src\\pc\\machine.ts'];
  expect(() => checkChunkPatterns(CHUNKS, ids)).not.toThrow();
});
