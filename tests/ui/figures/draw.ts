import { frameAt } from '../../../src/lib/ui/figures/drawing/shapes';
import { Sketch } from '../../../src/lib/ui/figures/drawing/sketch';
import { FIGURE_IDS } from '../../../src/lib/ui/figures/figure-ids';
import { loadLayout } from '../../../src/lib/ui/figures/registry';
import { scenesOf } from '../../../src/lib/ui/figures/scenes';

/** Every scene that can be drawn for the step about to run. */
export const drawnScenes = (session, untaught = []) =>
  scenesOf(session.preview(), session, FIGURE_IDS, undefined, untaught).filter(
    ({ figure }) => figure !== 'bit-fields',
  );

export async function draw(
  scene,
  session,
  width = 900,
  viewport = {},
  untaught = [],
  height = undefined,
) {
  const sketch = new Sketch(width, viewport, untaught, height);
  (await loadLayout(scene.model.layout))(sketch, scene, session);
  return sketch.finish();
}

/** The text of each shape that shows at a hop, by its id. */
export const textsAt = (drawing, hop) =>
  Object.fromEntries(
    frameAt(drawing, hop)
      .filter(({ pending, text }) => !pending && text)
      .map(({ id, text }) => [id, text.replaceAll(/\s+/g, ' ')]),
  );
