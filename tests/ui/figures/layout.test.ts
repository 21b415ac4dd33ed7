import { expect, test } from 'vitest';
import { eventsOf } from '../../../src/lib/cpu/trace';
import { Random } from '../../../src/lib/x86/random';
import { STANDARD_ROOM } from '../../../src/lib/ui/figures/drawing/room';
import { Sketch } from '../../../src/lib/ui/figures/drawing/sketch';
import { collisionsIn } from './collisions';
import { draw, drawnScenes } from './draw';
import { allMisfits, ROOMS } from './misfits';
import { sessionAt, STOPS } from './tour';

/** Both ends of the narrow and of the wide layout, and a common width of each. */
const WIDTHS = [300, 340, 420, 720, 880, 1000];
const MAIN_ROOMS = [...ROOMS, ...[340, 420].map((width) => ({ ...STANDARD_ROOM, width }))];

test('the search for collisions finds each kind', () => {
  const sketch = new Sketch(300);
  sketch.label('a', { x: 0, y: 10 }, 'one label');
  sketch.label('b', { x: 20, y: 14 }, 'another');
  sketch.label('c', { x: 280, y: 40 }, 'too far right');
  sketch.box('d', { x: 0, y: 60, width: 30, height: 20 }, '00401234');
  sketch.arrow(
    'e',
    [
      { x: 10, y: 50 },
      { x: 10, y: 90 },
    ],
    'ink',
  );
  const found = collisionsIn(sketch.finish(), 0).join('\n');
  for (const kind of ['overlaps b', 'leaves the frame', 'leaves its box', 'd is crossed by e'])
    expect(found).toContain(kind);
});

/** Each handler's delivery makes the same dozen accesses, which need drawing only once. */
const drawn = new Set();
const isNew = ({ rank, title }) => rank !== 'detail' || (!drawn.has(title) && drawn.add(title));

test('damaged tables are drawn as tidily as sound ones', async () => {
  const random = new Random(5);
  const found = new Set();
  for (const stop of [
    'allowed',
    'call_gate',
    'retf',
    'call_task',
    'read_only',
    'pae',
    'open_port',
  ]) {
    const session = sessionAt(stop);
    const read = eventsOf(session.preview().events, 'access').flatMap(
      ({ physical, bytes, pages }) => [
        ...bytes.map((_, byte) => physical + byte),
        ...pages.flatMap(({ entries }) => entries.map(({ address }) => address)),
      ],
    );
    for (let round = 0; round < 8; round++) {
      session.edit({
        kind: 'memory',
        physical: random.pick(read),
        bytes: [random.between(0, 255)],
      });
      for (const scene of drawnScenes(session).filter(({ rank }) => rank === 'main')) {
        const drawing = await draw(scene, session, random.pick(WIDTHS));
        for (const fault of collisionsIn(drawing, scene.hops.length - 1))
          found.add(`${stop}: ${fault}`);
      }
      session.undoEdit();
    }
  }
  expect([...found]).toEqual([]);
});

test.each(Object.keys(STOPS))('every scene is whole and tidy at %s', async (stop) => {
  const session = sessionAt(stop);
  const found = [];
  for (const scene of drawnScenes(session).filter(isNew)) {
    const rooms = scene.rank === 'main' ? MAIN_ROOMS : [ROOMS[0], STANDARD_ROOM];
    found.push(...(await allMisfits([scene], session, rooms)));
  }
  expect(found).toEqual([]);
});
