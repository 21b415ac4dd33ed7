import { STANDARD_ROOM } from '../../../src/lib/ui/figures/drawing/room';
import { collisionsIn } from './collisions';
import { draw } from './draw';

/** A phone, the least wide room, the standard one, and a tall one. */
export const ROOMS = [
  { width: 300, height: STANDARD_ROOM.height },
  { width: 720, height: STANDARD_ROOM.height },
  STANDARD_ROOM,
  { width: 1000, height: 480 },
];

/** The collisions at every hop of a scene. From the standard width on, it must also be whole in its room. */
export async function misfitsOf(scene, session, { width, height }, untaught = []) {
  const drawing = await draw(scene, session, width, {}, untaught, height);
  const found = new Set(scene.hops.flatMap((_, hop) => collisionsIn(drawing, hop)));
  if (width >= STANDARD_ROOM.width && drawing.height > height)
    found.add(`it is ${drawing.height} high, in a room of ${height}`);
  return [...found].map((fault) => `${scene.figure} “${scene.title}” at ${width}: ${fault}`);
}

/** The same for several scenes in each of the rooms. */
export async function allMisfits(scenes, session, rooms = ROOMS, untaught = []) {
  const found = [];
  for (const scene of scenes)
    for (const room of rooms) found.push(...(await misfitsOf(scene, session, room, untaught)));
  return found;
}
