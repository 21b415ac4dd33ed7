import { fileStem, type Assignment } from '$lib/exercise/classroom/assignment';
import { scormPackage } from '$lib/exercise/classroom/lms/scorm-package';
import { InputError } from '$lib/exercise/exchange/input-error';
import { download } from '../../shell/download';
import { sitePath } from '../../shell/site-path';

const DOWNLOADS_AT_ONCE = 6;

/** Packs this very site, which lists its own files, around an assignment. */
export async function downloadScorm(
  assignment: Assignment,
  onprogress: (share: number) => void,
): Promise<void> {
  const get = async (path: string): Promise<Response> => {
    const response = await fetch(sitePath(path));
    if (response.ok) return response;
    const cause =
      path === 'files.json'
        ? 'A package is made from the built site, and this is a development server.'
        : `${path} could not be fetched. Reload the page, and try again.`;
    throw new InputError(cause);
  };
  const paths: string[] = await (await get('files.json')).json();
  const site = new Map<string, Uint8Array>();
  const queue = paths.values();
  const fetchRest = async (): Promise<void> => {
    for (const path of queue) {
      site.set(path, new Uint8Array(await (await get(path)).arrayBuffer()));
      onprogress(site.size / paths.length);
    }
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, fetchRest));
  download(
    `${fileStem(assignment.title)}.scorm.zip`,
    scormPackage(assignment, site),
    'application/zip',
  );
}
