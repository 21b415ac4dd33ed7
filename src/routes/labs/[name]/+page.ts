import { error } from '@sveltejs/kit';
import { labs } from 'virtual:labs';
import type { EntryGenerator, PageLoad } from './$types';

export const entries: EntryGenerator = () => labs.map(({ name }) => ({ name }));

export const load: PageLoad = async ({ params }) => {
  const entry = labs.find(({ name }) => name === params.name);
  if (!entry) error(404, 'There is no such lab.');
  return { number: entry.number, lab: await entry.load() };
};
