import { expect, test, vi } from 'vitest';
import { collisionsIn } from './collisions';
import { draw, drawnScenes } from './draw';
import { sessionAt } from './tour';

vi.mock(import('../../../src/lib/cpu/rules/describe'), async (importOriginal) => {
  const original = await importOriginal();
  const title = 'A title that a translation has made much longer than the English one. '.repeat(3);
  return { ...original, checkStatement: () => title };
});

test.each([340, 720, 1000])(
  'a rule title of many lines pushes the outcome down at a width of %i',
  async (width) => {
    const session = sessionAt('allowed');
    const scene = drawnScenes(session).find(({ model }) => model.layout === 'privilege')!;
    const drawing = await draw(scene, session, width);
    expect(collisionsIn(drawing, scene.hops.length - 1)).toEqual([]);
  },
);
