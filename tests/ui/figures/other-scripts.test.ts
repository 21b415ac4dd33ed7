import { describe, expect, test } from 'vitest';
import { collisionsIn } from './collisions';
import { drawnScenes, textsAt } from './draw';
import { drawIn, LANGUAGES, RULE_TITLES } from './other-scripts';
import { sessionAt } from './tour';

const withoutSpaces = (text) => text.replaceAll(' ', '');

describe.each(LANGUAGES.map((name, index) => [name, index]))('in %s', (_, language) => {
  test.each([
    ['translation', 'read_only', ['Селектор', '选择子']],
    ['privilege', 'denied', RULE_TITLES],
    ['fault-ladder', 'read_only', RULE_TITLES],
  ])('the %s figure shows all its text, and nothing overlaps', async (id, stop, texts) => {
    const session = sessionAt(stop);
    const scene = drawnScenes(session).find(({ figure, rank }) => figure === id && rank === 'main');
    const hop = scene.hops.length - 1;
    for (const width of [300, 420, 720, 1000]) {
      const drawing = await drawIn(language, scene, session, width);
      const shown = Object.values(textsAt(drawing, hop)).join('');
      expect(withoutSpaces(shown)).toContain(withoutSpaces(texts[language]));
      expect(collisionsIn(drawing, hop)).toEqual([]);
    }
  });
});
