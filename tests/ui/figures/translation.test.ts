import { expect, test } from 'vitest';
import { STANDARD_ROOM } from '../../../src/lib/ui/figures/drawing/room';
import { frameAt } from '../../../src/lib/ui/figures/drawing/shapes';
import { scenesOf } from '../../../src/lib/ui/figures/scenes';
import { TOPICS } from '../../../src/lib/ui/lesson/topics';
import { collisionsIn } from './collisions';
import { draw, textsAt } from './draw';
import { sessionBefore } from './snippet';
import { sessionAt } from './tour';

/** Draws the translations of a step's operands. */
async function translations(session, options = {}) {
  const { width = STANDARD_ROOM.width, viewport = {}, untaught = [], height } = options;
  const scenes = scenesOf(session.preview(), session, undefined, 'translation', untaught).filter(
    ({ rank, aftermath }) => rank === 'main' && !aftermath,
  );
  return Promise.all(
    scenes.map(async (scene) => {
      const drawing = await draw(scene, session, width, viewport, untaught, height);
      const last = scene.hops.length - 1;
      const words = scene.hops.map(({ narration }) => narration).join(' ');
      return { drawing, last, words, texts: textsAt(drawing, last) };
    }),
  );
}

test('a flat segment is one box under paging, and the reader can unfold and fold it', async () => {
  const session = sessionAt('scaled');
  const buttonOf = ({ drawing }) => frameAt(drawing, 0).find(({ id }) => id === 'fold').action;
  const [folded] = await translations(session);
  expect(folded.texts).not.toHaveProperty('cache-base');
  const [unfolded] = await translations(session, { viewport: buttonOf(folded).viewport });
  expect(unfolded.texts).toMatchObject({ 'cache-base': '00000000', 'cache-limit': 'FFFFFFFF' });
  expect(unfolded.drawing.height).toBeLessThanOrEqual(STANDARD_ROOM.height);
  const [again] = await translations(session, { viewport: buttonOf(unfolded).viewport });
  expect(again.texts).toEqual(folded.texts);
});

test('a flat segment whose check fails unfolds by itself, but not at the first hop', async () => {
  const [{ drawing, texts }] = await translations(sessionAt('flat_refused'));
  const first = frameAt(drawing, 0).map(({ id }) => id);
  expect(first).toContain('flat');
  expect(first.filter((id) => id.startsWith('cache'))).toEqual([]);
  expect(texts).not.toHaveProperty('flat');
});

test.each(['real_sum', 'past_limit', 'scaled', 'large', 'straddle', 'read_only', 'pae_based'])(
  'at %s it is tidy and within its room, however it is folded and whatever is untaught',
  async (stop) => {
    const session = sessionAt(stop);
    const variants = [{ viewport: { unfolded: 1 } }, { untaught: TOPICS }];
    for (const variant of variants) {
      for (const [width, height] of [
        [300, Infinity],
        [720, STANDARD_ROOM.height],
        [876, 380],
      ]) {
        for (const { drawing, last } of await translations(session, {
          ...variant,
          width,
          height,
        })) {
          expect([0, last].flatMap((hop) => collisionsIn(drawing, hop))).toEqual([]);
          expect(drawing.height).toBeLessThanOrEqual(height);
        }
      }
    }
  },
);

test.each(['real_load', 'real_write', 'unpaged', 'stale_cache'])(
  'at %s nothing is named that the lesson has not taught',
  async (stop) => {
    const named = async (untaught) => {
      const [{ texts, words }] = await translations(sessionAt(stop), { untaught });
      return [words, ...Object.values(texts)].join(' ').match(/cache|DPL|paging/gi);
    };
    expect(await named([])).not.toBeNull();
    expect(await named(TOPICS)).toBeNull();
  },
);

test('the value of an access that crosses a page arrives with the second page', async () => {
  const [first, second] = await translations(sessionAt('straddle'));
  expect(first.texts).not.toHaveProperty('value-0');
  expect(first.texts).not.toHaveProperty('byte-2');
  expect(second.texts).toMatchObject({ 'byte-1-address': '…5FFF', 'byte-2-address': '…8000' });
  // B8000 holds a blank in grey.
  expect(second.words).toContain('EAX gets 07200000');
});

test('a write shows the old bytes, and then the new ones', async () => {
  const session = sessionBefore('mov word [0x500], 0x5000', 'mov byte [0x500], 0x20');
  const [{ drawing, last, texts }] = await translations(session);
  expect(textsAt(drawing, last - 1)).toMatchObject({ 'byte-0': '00', 'byte-1': '50' });
  expect(texts).toMatchObject({ 'byte-0': '20', 'byte-1': '50' });
});

test.each([
  ['mov bp, 0x600', 'mov ax, [bp - 2]', 0, 'BP − 2, which is 0600 − 2 = 05FE'],
  ['mov bp, 0x600', 'mov ax, [bp]', 0, 'An address that starts from BP uses SS'],
  ['mov bp, 0x600', 'mov ax, [ds:bp]', 0, 'A prefix of the instruction chooses DS'],
  ['', 'mov ax, [esp + 4]', 0, 'An address that starts from ESP uses SS'],
  ['mov bx, 0xFFFF', 'mov al, [bx + 3]', 0, '= 0002. Only the low 16 bits of the sum are kept'],
  ['mov bx, 0x600\nmov al, 7', 'xlatb', 0, 'BX + AL, which is 0600 + 07 = 0607'],
  ['mov bx, 0x600', 'lds si, [bx]', 1, 'BX + 2, which is 0600 + 2 = 0602'],
  ['', 'fs movsb', 0, 'A prefix of the instruction chooses FS'],
  ['', 'fs movsb', 1, 'The destination of a string instruction is always in ES'],
  ['', 'cmpsb', 0, 'DS is the default segment'],
  ['', 'cmpsb', 1, 'The destination of a string instruction is always in ES'],
  ['mov bx, 0x1234', 'push bx', 0, 'The value 1234 comes from BX'],
  ['mov word [0x600], 5', 'add ax, [0x600]', 0, 'so the value is 0005'],
  ['push 0xF000\npop es', 'mov [es:0], al', 0, 'the write is lost'],
])('after "%s", "%s" is explained', async (setup, line, access, sentence) => {
  const { words } = (await translations(sessionBefore(setup, line)))[access];
  expect(words).toContain(sentence);
});
