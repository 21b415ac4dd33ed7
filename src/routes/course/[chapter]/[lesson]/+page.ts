import { error } from '@sveltejs/kit';
import { lessons } from 'virtual:lessons';
import type { EntryGenerator, PageLoad } from './$types';

export const entries: EntryGenerator = () =>
  Object.keys(lessons).map((id) => {
    const [chapter, lesson] = id.split('/');
    return { chapter, lesson };
  });

export const load = (async ({ params }) => {
  const id = `${params.chapter}/${params.lesson}`;
  const lesson = await lessons[id]?.();
  if (!lesson?.place) error(404, 'The course has no such lesson.');
  return { id, lesson, ...lesson.place };
}) satisfies PageLoad;
