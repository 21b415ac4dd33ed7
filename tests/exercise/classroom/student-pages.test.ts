import { expect, test } from 'vitest';
import {
  exerciseTask,
  fileStem,
  forClass,
  labFileStem,
  type Task,
} from '../../../src/lib/exercise/classroom/assignment';
import { studentTasks } from '../../../src/lib/exercise/classroom/student-tasks';
import { resolveAssignment } from '../../../src/lib/exercise/classroom/resolved-assignment';
import { contentLibrary } from '../../../src/markdown/content-library';
import { ASSIGNMENT, SCALE } from './class';

async function counts(task: Task) {
  // The student's page makes the class's copy of what is that already.
  const copy = forClass(forClass({ ...ASSIGNMENT, tasks: [task] }));
  const [own] = studentTasks(await resolveAssignment(copy, contentLibrary()), 1);
  const checks = own.kind === 'lab' ? own.lab.checks.map(({ points }) => points) : [];
  return [checks, own.points, own.pending];
}

/** A negative weight stands for a hidden check. */
const taskOf = (points: number, ...weights: number[]) => {
  const checks = weights.map((weight) => ({
    ...SCALE.checks[0],
    points: Math.abs(weight),
    hidden: weight < 0 || Object.is(weight, -0),
  }));
  return { ...exerciseTask({ ...SCALE, checks }), points };
};

test.each([
  ['a hidden check', taskOf(4, 3, -1), [[3], 3, 1]],
  ['a task that is worth more than its checks', taskOf(8, 2, 1, -1), [[4, 2], 6, 2]],
  ['points that do not divide', taskOf(10, 1, 1, 1), [[3.33, 3.34, 3.33], 10, 0]],
  ['checks with no points', taskOf(6, 0, 0, -0), [[2, 2], 4, 2]],
  ['all points in the hidden check', taskOf(5, 0, -1), [[0], 0, 5]],
  ['an older link', { ...taskOf(4, 3), withheld: 1 }, [[4], 4, 0]],
])('with %s, a lab’s checks add up to what the overview shows', async (_, task, expected) => {
  expect(await counts(task)).toEqual(expected);
});

test.each([
  ['Lab 3: segments', 'lab-3-segments'],
  ['Лабораторна №2 / сегменти', 'лабораторна-2-сегменти'],
  ['Краи\u0306', 'край'],
  ['保护模式 实验', '保护模式-实验'],
  ['प्रयोगशाला १', 'प्रयोगशाला-१'],
  ['แบบฝึกหัดที่ 1', 'แบบฝึกหัดที่-1'],
  ['../?*', 'assignment'],
  // Four bytes each, and 110 bytes at most.
  ['𠮷'.repeat(40), '𠮷'.repeat(27)],
])('the title "%s" names a file "%s"', (title, stem) => {
  expect(fileStem(title)).toBe(stem);
});

test('a lab’s files have its name, unless that has lost the letters of its title', () => {
  expect(['Scale AX', 'Множення AX'].map((title) => labFileStem({ ...SCALE, title }))).toEqual([
    'scale',
    'множення-ax',
  ]);
});
