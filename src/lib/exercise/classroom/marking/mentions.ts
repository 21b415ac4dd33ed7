/** Finds students in a text that has other words too, such as the name of a file. */
import type { Student } from '../assignment';
import type { StudentIndex } from '../student-index';
import { namesDisagree } from '../names';
import { GENERIC_NAME } from './submission-path';

/** Chinese has no spaces, so each of its characters is a word here. */
const WORD = /\p{sc=Han}|(?:(?!\p{sc=Han})[\p{L}\p{N}\p{M}'’])+/gu;
const MOST_WORDS = 5;
const LONG_ENOUGH = /^(.{3}|\p{sc=Han}{2})/u;

/** The students whose id or name is the whole text. */
export function studentsCalled(roster: StudentIndex<Student>, text: string): Student[] {
  const student = roster.byLogin(text);
  return student ? [student] : roster.named(text);
}

/**
 * The students whose id or name is a sequence of words in the text. A match hides shorter matches
 * inside it.
 */
export function studentsMentioned(roster: StudentIndex<Student>, text: string): Student[] {
  const words = [...text.matchAll(WORD)];
  // "Ivanov Ivan" is no match if the text goes on with another patronymic than the student's.
  const rest = text.replace(WORD, (word) => (GENERIC_NAME.test(word) ? '' : word));
  const found = new Set<Student>();
  const used = new Set<number>();
  for (let count = MOST_WORDS; count > 0; count--) {
    for (let first = 0; first + count <= words.length; first++) {
      const places = Array.from({ length: count }, (_, index) => first + index);
      const last = words[first + count - 1];
      const run = text.slice(words[first].index, last.index + last[0].length);
      if (places.some((place) => used.has(place)) || !LONG_ENOUGH.test(run)) continue;
      const byId = roster.byId(run);
      const students = byId
        ? [byId]
        : roster.named(run).filter(({ name }) => !namesDisagree(rest, name));
      for (const student of students) found.add(student);
      if (students.length > 0) for (const place of places) used.add(place);
    }
  }
  return [...found];
}
