import { expect, test } from 'vitest';
import { byteOf, characterOf, glyphOf } from '../../src/lib/x86/code-pages';

test('the upper half of CP866 agrees with the Encoding Standard, in both directions', () => {
  for (let byte = 0x80; byte < 0x100; byte++) {
    const character = new TextDecoder('ibm866').decode(Uint8Array.of(byte));
    expect(characterOf(byte, 'cp866')).toBe(character);
    expect(byteOf(character, 'cp866')).toBe(byte);
  }
});

test('the screen draws control bytes as pictures, and NUL as a blank', () => {
  expect([0, 1, 0x1f, 0x41, 0xc9].map((byte) => glyphOf(byte, 'cp437')).join('')).toBe(' ☺▼A╔');
});

test('CP437 has no Cyrillic letters', () => {
  expect(byteOf('Ж', 'cp437')).toBeUndefined();
});
