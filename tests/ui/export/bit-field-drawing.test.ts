import { expect, test } from 'vitest';
import { drawBitFields } from '../../../src/lib/ui/export/bit-field-drawing';
import { STANDARD_ROOM } from '../../../src/lib/ui/figures/drawing/room';
import { Sketch } from '../../../src/lib/ui/figures/drawing/sketch';
import { FORMATS } from '../../../src/lib/x86/formats';
import { collisionsIn } from '../figures/collisions';
import { textsAt } from '../figures/draw';

function draw(format, raw) {
  const sketch = new Sketch(STANDARD_ROOM.width);
  drawBitFields(sketch, format.title, format, raw);
  return sketch.finish();
}

test('no text of any format overlaps or leaves the picture', () => {
  const found = FORMATS.flatMap((format) =>
    [0n, (1n << BigInt(format.bits)) - 1n]
      .flatMap((raw) => collisionsIn(draw(format, raw), 0))
      .map((collision) => `${format.id}: ${collision}`),
  );
  expect(found).toEqual([]);
});

test('a descriptor shows its bits, and its base and limit put together', () => {
  const descriptor = FORMATS.find(({ id }) => id === 'descriptor');
  const texts = textsAt(draw(descriptor, 0x12ca9a345678bcden), 0);
  const accessByte = [47, 46, 45, 44, 43, 42, 41, 40].map((bit) => texts[`bit-${bit}`]);
  expect(accessByte.join('')).toBe('10011010');
  expect(texts['value-base']).toMatch(/ = 12345678$/);
  expect(texts['value-limit']).toMatch(/ = ABCDE$/);
});
