import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newHandIn, type HandIn } from '../../../src/lib/exercise/classroom/hand-in';
import { SAVED_ITEMS } from '../../../src/lib/ui/classroom/saved-items.svelte';
import { SAVED_IDENTITY } from '../../../src/lib/ui/classroom/student/identity';
import { SAVED_HAND_IN } from '../../../src/lib/ui/classroom/student/saved-hand-in';
import { SAVED_PROGRESS } from '../../../src/lib/ui/course/progress-format';
import { SAVED_STUDENT, SAVED_WORK } from '../../../src/lib/ui/lab/saved-work';
import { SAVED_EDITS } from '../../../src/lib/ui/debugger/program-edits.svelte';
import type { SavedFormat } from '../../../src/lib/ui/storage/saved-value.svelte';
import { ASSIGNMENT } from '../../exercise/classroom/class';
import { FakeStorage } from './tabs';

/** A browser's localStorage after each release was used in it. Add to these, and never change them. */
const fixture = (name: string): Record<string, string> =>
  JSON.parse(readFileSync(`tests/ui/storage/fixtures/${name}.json`, 'utf8'));
const STORED = Object.entries({ ...fixture('local-storage-1'), ...fixture('lesson-edits-1') });

const FORMATS: Record<string, SavedFormat<unknown>> = {
  progress: SAVED_PROGRESS,
  'hand-in': SAVED_HAND_IN,
  assignments: SAVED_ITEMS,
  exercises: SAVED_ITEMS,
  student: SAVED_STUDENT,
  identity: SAVED_IDENTITY,
  lab: SAVED_WORK,
  lesson: SAVED_EDITS,
};

function open(key: string, text: string) {
  const storage = new FakeStorage();
  storage.setItem(key, text);
  const format = FORMATS[key.split(':')[1]];
  return { storage, format, saved: storage.open(key.replace('ringside:', ''), format) };
}

test.each(STORED)('%s opens whole, and is not written for that', (key, text) => {
  const { storage, format, saved } = open(key, text);
  expect(format.pack(saved.value)).toEqual({ ...JSON.parse(text), sync: undefined });
  expect([saved.problem, storage.getItem(key)]).toEqual([undefined, text]);
});

test.each(STORED)('%s of a newer release is named, and left as it is', (key, text) => {
  const newer = JSON.stringify({ ...JSON.parse(text), version: 2 });
  const { storage, saved } = open(key, newer);
  saved.set(open(key, text).saved.value);
  expect(saved.problem).toMatch(/newer|Update Ringside/);
  expect(storage.getItem(key)).toBe(newer);
});

test('of two tabs’ answers, the first counts in practice and the right one in a lesson', () => {
  const storage = new FakeStorage();
  const [first, second] = [1, 2].map(() => storage.open('k', SAVED_HAND_IN));
  const given = (typed: string, right: boolean) => ({
    answers: { 1: { answer: { kind: 'value' as const, typed }, right } },
  });
  const withWork = (work: HandIn['work']) => ({
    ...newHandIn(ASSIGNMENT, { student: 'bkim', name: '' }),
    work,
  });
  const [wrong, right] = [given('1', false), given('2', true)];
  first.set(withWork({ 'practice:a': wrong, 'lesson:a': wrong, 'lesson:b': right }));
  second.set(withWork({ 'practice:a': right, 'lesson:a': right, 'lesson:b': wrong }));
  expect(second.value?.work).toEqual({ 'practice:a': wrong, 'lesson:a': right, 'lesson:b': right });
  expect(second.conflicts).toEqual([]);
});

test('quizzes that two tabs solved in one lesson both count', () => {
  const storage = new FakeStorage();
  const [first, second] = [1, 2].map(() => storage.open('k', SAVED_PROGRESS));
  first.set({ lesson: { done: false, solved: ['a'] } });
  second.set({ lesson: { done: false, solved: ['b'] } });
  expect(second.value.lesson.solved.toSorted()).toEqual(['a', 'b']);
});
