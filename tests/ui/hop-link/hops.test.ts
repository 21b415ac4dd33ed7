import { expect, test } from 'vitest';
import { describeHop, findHop } from '../../../src/lib/ui/hop-link/hops';

const scene = (figure, hops) => ({ figure, hops: Array(hops) });
const SCENES = [scene('translation', 3), scene('gate', 2), scene('translation', 5)];

test('a hop is found by its figure, wherever the other figures stand', () => {
  const hop = describeHop(SCENES, SCENES[2], 3);
  expect(hop).toEqual({ figure: 'translation', scene: 2, hop: 4, hops: 5 });
  expect(findHop([scene('irq', 1), ...SCENES], hop)).toEqual({
    sceneIndex: 3,
    hop: 3,
    isSame: true,
  });
  expect(findHop([SCENES[1]], hop)).toBeUndefined();
});

test('when a scene has changed, the nearest hop is taken, and a last hop stays the last', () => {
  const wanted = { figure: 'translation', scene: 2, hop: 4, hops: 5 };
  expect(findHop([SCENES[0]], wanted)).toEqual({ sceneIndex: 0, hop: 2, isSame: false });
  expect(findHop(SCENES, { ...wanted, hops: 4 })).toEqual({ sceneIndex: 2, hop: 4, isSame: false });
});
