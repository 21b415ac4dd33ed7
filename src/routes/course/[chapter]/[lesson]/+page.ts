import { error } from '@sveltejs/kit';
import { chapters } from 'virtual:course';
import { lessons } from 'virtual:lessons';
import type { EntryGenerator, PageLoad } from './$types';

export const entries: EntryGenerator = () =>
  Object.keys(lessons).map((id) => {
    const [chapter, lesson] = id.split('/');
    return { chapter, lesson };
  });

export const load = (async ({ params }) => {
  const id = `${params.chapter}/${params.lesson}`;
  const chapter = chapters.find((candidate) => candidate.id === params.chapter);
  if (!chapter || !(id in lessons)) error(404, 'The course has no such lesson.');
  const course = chapters.flatMap((each) => each.lessons);
  const index = course.findIndex((lesson) => lesson.id === id);
  return {
    id,
    chapter,
    number: chapter.lessons.indexOf(course[index]) + 1,
    previous: course[index - 1],
    next: course[index + 1],
    lesson: await lessons[id](),
  };
}) satisfies PageLoad;
