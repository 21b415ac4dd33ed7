import { ruleCatalogue } from '$lib/ui/reference/catalogue';
import type { PageServerLoad } from './$types';

export const load = (() => ({ groups: ruleCatalogue() })) satisfies PageServerLoad;
