import { expect, test } from 'vitest';
import { frameAt } from '../../../src/lib/ui/figures/drawing/shapes';
import { leadScene, scenesOf } from '../../../src/lib/ui/figures/scenes';
import { cycleEdits, hiddenEditMessage, outcomeMessage } from '../../../src/lib/ui/figures/what-if';
import { draw } from './draw';
import { sessionAt } from './tour';

/** Clicks a field in the leading figure, and returns the edit that this made. */
async function click(session, id) {
  const scenes = scenesOf(session.preview(), session);
  const scene = scenes[leadScene(scenes)];
  const { action } = frameAt(await draw(scene, session), scene.hops.length - 1).find(
    (shape) => shape.id === id && shape.action,
  );
  const [edit] = cycleEdits(session.machine.cpu, action.subject, action.field);
  session.edit(edit);
  return edit;
}

test.each([
  ['read_only', 'pte-rw', 'no exception', '#PF(7)'],
  ['allowed', 'entry-p', '#NP(0020)', 'no exception'],
  ['allowed', 'entry-dpl', '#GP(0020)', 'no exception'],
  ['load_ss', 'entry-key-rpl', '#GP(0010)', 'no exception'],
  ['far_jump', 'entry-key-rpl', '#GP(0008)', 'no exception'],
  ['call_gate', 'gate-p', '#NP(0030)', 'no exception'],
  ['closed_port', 'bit-78', 'no exception', '#GP(0)'],
])('at %s a click on %s gives %s, until it is undone', async (stop, id, edited, original) => {
  const session = sessionAt(stop);
  await click(session, id);
  expect(outcomeMessage(session.preview())).toContain(edited);
  session.undoEdit();
  expect(outcomeMessage(session.preview())).toContain(original);
});

test('the TLB hides an edit of a page that it holds, and no other', async () => {
  const held = sessionAt('hit');
  expect(hiddenEditMessage(held, await click(held, 'pte-p'))).toContain(
    'old translation of 00400000',
  );
  expect(outcomeMessage(held.preview())).toContain('no exception');
  const fresh = sessionAt('miss');
  expect(hiddenEditMessage(fresh, await click(fresh, 'pte-p'))).toBeUndefined();
  expect(outcomeMessage(fresh.preview())).toContain('#PF(0)');
});

test('a descriptor cache hides an edit of its descriptor or its selector', async () => {
  const session = sessionAt('unpaged');
  const edit = { kind: 'memory', physical: 0x8645, bytes: [0x52] };
  session.edit(edit);
  expect(hiddenEditMessage(session, edit)).toContain('cache of FS still holds');
  expect(hiddenEditMessage(session, await click(session, 'cache-key-ti'))).toContain(
    'FS goes by its hidden cache',
  );
  expect(outcomeMessage(session.preview())).toContain('no exception');
});

test('under PAE the copy of the pointer entries hides an edit', async () => {
  const session = sessionAt('pae');
  expect(hiddenEditMessage(session, await click(session, 'pdpte-p'))).toContain(
    'copied the four pointer entries',
  );
});
