import { error } from '@sveltejs/kit';
import { findFormat, FORMATS } from '$lib/x86/formats';
import type { EntryGenerator, PageLoad } from './$types';

export const entries: EntryGenerator = () => FORMATS.map(({ id }) => ({ format: id }));

export const load = (({ params }) => ({
  format: findFormat(params.format) ?? error(404, 'There is no such format.'),
})) satisfies PageLoad;
