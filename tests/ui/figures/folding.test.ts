import { expect, test } from 'vitest';
import { TOPICS } from '../../../src/lib/ui/lesson/topics';
import { draw, drawnScenes, textsAt } from './draw';
import { sessionAt } from './tour';

async function lastHop(stop, figure, untaught = []) {
  const session = sessionAt(stop);
  const scenes = drawnScenes(session, untaught).filter((each) => each.figure === figure);
  const scene = scenes.find(({ aftermath }) => !aftermath) ?? scenes[0];
  const texts = textsAt(await draw(scene, session, 900, {}, untaught), scene.hops.length - 1);
  return { ...texts, narration: scene.hops.map(({ narration }) => narration).join(' ') };
}

test('if every level is 0, the register that is loaded takes the place of the rings', async () => {
  const texts = await lastHop('load_ss', 'privilege');
  expect(texts).toMatchObject({ register: 'SS 0010', 'cache-limit': 'FFFFFFFF' });
  expect(texts).not.toHaveProperty('ring0-name');
});

test.each([
  ['load_fs', [], true],
  ['load_fs', ['privilege'], false],
  ['denied', ['privilege'], true],
])('at %s, with %j not taught, the rings are drawn: %s', async (stop, untaught, drawn) => {
  expect('ring0-name' in (await lastHop(stop, 'privilege', untaught))).toBe(drawn);
});

test.each([
  ['load_ss', 'privilege', /hidden cache/],
  ['load_fs', 'privilege', /DPL|CPL|\bring\b/],
  ['divide', 'gate', /DPL|CPL|\bring\b/],
  ['set_pe', 'modes', /PE|VM/],
  ['read_only', 'system-map', /DPL|CR3/],
  ['unpaged', 'address-spaces', /paging/],
])('at %s, the %s figure names %s only once it is taught', async (stop, figure, words) => {
  const shown = async (untaught) => Object.values(await lastHop(stop, figure, untaught)).join(' ');
  expect(await shown([])).toMatch(words);
  expect(await shown(TOPICS)).not.toMatch(words);
});

test('the slave controller is folded unless a request passes through it', async () => {
  expect(await lastHop('irq0', 'irq')).not.toHaveProperty('slave-mask-0');
  expect(await lastHop('irq8', 'irq')).toHaveProperty('slave-mask-0');
});

test.each([
  ['denied', 'privilege', 'The segment is too privileged'],
  ['closed_gate', 'gate', 'The gate is too privileged'],
  ['closed_port', 'bitmap', 'The bitmap does not allow the access'],
  ['broken_task', 'task-switch', 'The descriptor is not inside its table'],
  ['read_only', 'fault-ladder', 'The page is not writable'],
])('at %s, the %s figure says what is wrong', async (stop, figure, statement) => {
  const { narration, ...drawn } = await lastHop(stop, figure);
  expect(Object.values(drawn).join(' ')).toContain(statement);
  expect(narration).toContain(`${statement}.`);
});
