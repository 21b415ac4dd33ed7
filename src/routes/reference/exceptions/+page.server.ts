import { ruleCatalogue } from '$lib/ui/reference/catalogue';
import type { PageServerLoad } from './$types';

export const load = (() => ({
  rules: ruleCatalogue().flatMap(({ rules }) =>
    rules.map(({ id, title, fault }) => ({ id, title, fault })),
  ),
})) satisfies PageServerLoad;
