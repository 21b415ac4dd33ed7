import { expect, test } from 'vitest';
import { Session } from '../../src/lib/debugger/session';
import { runToPoint } from '../../src/lib/exercise/point';
import { scenesOf } from '../../src/lib/ui/figures/scenes';
import { lessonFiles, readLesson } from '../../src/markdown/lesson-source';

async function sessionAt(lesson: string, label: string, after = false) {
  const { machines } = await readLesson(lessonFiles().find((file) => file.includes(lesson))!);
  const session = new Session(machines[0].program, machines[0].options);
  expect(runToPoint(session, { label, visit: 1, after }, 100_000)).toBe(true);
  return session;
}

test('the first run to a label stops before an instruction breakpoint there fires', async () => {
  const session = await sessionAt('debug-registers', 'routine');
  expect(session.exceptions).toHaveLength(1);
  session.step();
  expect(session.exceptions.map(({ vector }) => vector)).toEqual([1, 1]);
});

test('an SMI is not said to leave the segment registers alone', async () => {
  const session = await sessionAt('system-management-mode', 'knock', true);
  const [scene] = scenesOf(session.preview(), session, ['modes']);
  expect(scene.hops.at(-1)?.narration).toBe('This step takes it to system management mode.');
});
