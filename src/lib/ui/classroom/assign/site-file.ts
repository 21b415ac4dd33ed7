import { InputError } from '$lib/exercise/exchange/input-error';
import { sitePath } from '../../shell/site-path';

/** A file of the built site, for a package. */
export async function siteFile(path: string): Promise<Uint8Array> {
  if (import.meta.env.DEV) {
    throw new InputError(
      'A package is made from the built site, and this is a development server.',
    );
  }
  const response = await fetch(sitePath(path));
  if (response.ok) return new Uint8Array(await response.arrayBuffer());
  throw new InputError(`${path} could not be fetched. Reload the page, and try again.`);
}
