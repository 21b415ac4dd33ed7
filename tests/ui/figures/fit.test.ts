import { describe, expect, test } from 'vitest';
import { Session } from '../../../src/lib/debugger/session';
import { STANDARD_ROOM } from '../../../src/lib/ui/figures/drawing/room';
import { readCourse } from '../../../src/markdown/course';
import { assembleWorld } from '../../cpu/in-ring';
import { programOf, RULE_CASES } from '../../cpu/rule-cases';
import { IS_FULL_RUN } from '../../full-run';
import { placesOf } from './course-places';
import { draw, drawnScenes, textsAt } from './draw';
import { largestAt } from './largest';
import { allMisfits, misfitsOf, ROOMS } from './misfits';
import { sessionAt } from './tour';

const sceneOf = (session, figure) =>
  drawnScenes(session).findLast((each) => each.figure === figure);

test('a drawing that is taller than its room is found', async () => {
  const session = sessionAt('call_gate');
  const low = { ...STANDARD_ROOM, height: 100 };
  expect(await misfitsOf(sceneOf(session, 'gate'), session, low)).toEqual([
    expect.stringContaining('in a room of 100'),
  ]);
});

// The texts show that largest.asm makes the case that it is meant to. They are worked out from its source.
test.each([
  ['full_tables', 'tlb', { more: expect.stringMatching(/^and \d\d more entries$/) }],
  ['full_tables', 'system-map', { 'ldtr-count': '12 in all', 'cr3-count': '21 in all' }],
  ['full_tables', 'address-spaces', { more: 'more', 'frame-0': 'shared ×21' }],
  [
    'long_chain',
    'task-switch',
    { 'new-cr3': 'CR3 00010000', 'waiting-0': expect.stringContaining('…') },
  ],
  [
    'four_comparisons',
    'privilege',
    { 'entry-dpl': '3', 'test-3-answer': expect.stringContaining('no') },
  ],
  ['many_parameters', 'stacks', { 'new-slot-6': '26 more', 'new-slot-8': 'param 0000001F' }],
  ['longest_frame', 'stacks', { 'new-slot-10': 'error 00000000' }],
  ['six_rungs', 'fault-ladder', { 'rung-4': '#DF(0)', 'rung-5': '#PF(2)' }],
])('at its largest, at %s, the %s figure is whole and tidy', async (stop, figure, texts) => {
  const session = largestAt(stop);
  const scene = sceneOf(session, figure);
  const drawing = await draw(scene, session, STANDARD_ROOM.width);
  expect(textsAt(drawing, scene.hops.length - 1)).toMatchObject(texts);
  expect(await allMisfits([scene], session)).toEqual([]);
});

test.each([
  ['full_tables', 'tlb', /^data-\w+-rights$/],
  ['full_tables', 'system-map', /^gdtr-row-/],
  ['full_tables', 'address-spaces', /^segment-\d+$/],
  ['many_parameters', 'stacks', /^new-slot-/],
])('at %s, the %s figure shows more rows in a taller room', async (stop, figure, row) => {
  const session = largestAt(stop);
  const rowsIn = async (height) => {
    const { shapes } = await draw(sceneOf(session, figure), session, 900, {}, [], height);
    return shapes.filter(({ id }) => row.test(id)).length;
  };
  expect(await rowsIn(480)).toBeGreaterThan((await rowsIn(STANDARD_ROOM.height)) + 4);
});

describe.runIf(IS_FULL_RUN)('every scene is whole and tidy', () => {
  const lessons = readCourse().flatMap((chapter) => chapter.lessons);

  test.each(lessons)(
    'wherever the prose of $id runs to',
    async ({ file }) => {
      const found = [];
      for (const { name, session, options } of placesOf(file)) {
        const scenes = drawnScenes(session, options.untaught);
        const misfits = await allMisfits(scenes, session, ROOMS, options.untaught);
        found.push(...misfits.map((misfit) => `${name}: ${misfit}`));
      }
      expect(found).toEqual([]);
    },
    120_000,
  );

  test.each(RULE_CASES)('when the rule %s fails', async (id, ruleCase) => {
    const { program } = assembleWorld(...programOf(ruleCase, ruleCase.trips));
    const session = new Session(program);
    // The boot loads only one sector.
    session.edit({ kind: 'memory', physical: 0x7c00, bytes: [...program.bytes] });
    const fails = () => session.preview().events.some(({ rule, passed }) => rule === id && !passed);
    session.run(20_000, { kind: 'label', label: 'case' });
    for (let steps = 0; steps < 100 && !fails(); steps++) session.step();
    expect(fails()).toBe(true);
    const scenes = drawnScenes(session).filter(({ rank }) => rank === 'main');
    expect(await allMisfits(scenes, session)).toEqual([]);
  });
});
