/** An assignment names a lab or a lesson and holds no copy, so a change here changes old marks. */
import { expect, test } from 'vitest';
import { readCourse } from '../../../src/markdown/course';
import { contentLibrary } from '../../../src/markdown/content-library';
import { labPins, quizPins } from './pins';
import RELEASED from './recorded/release-1.json';

const LESSON_FILES = new Map(
  readCourse().flatMap(({ lessons }) => lessons.map(({ id, file }) => [id, file])),
);

test.each(Object.entries(RELEASED.labs))(
  'the lab %s keeps its starter, checks, random inputs and variants',
  async (name, released) => {
    const pins = labPins((await contentLibrary().lab(name))!);
    const draws = pins.draws.map((all, index) => all.slice(0, released.draws[index]?.length));
    expect({ ...pins, draws }).toEqual(released);
  },
);

test.each(Object.entries(RELEASED.lessons))(
  'the lesson %s keeps its quizzes, in order',
  (id, released) => expect(quizPins(LESSON_FILES.get(id)!)).toBe(released),
);
