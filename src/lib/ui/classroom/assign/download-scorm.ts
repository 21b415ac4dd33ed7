import { fileStem, type Assignment } from '$lib/exercise/classroom/assignment';
import { scormPackage } from '$lib/exercise/classroom/lms/scorm-package';
import { download } from '../../shell/download';
import { siteFile } from './site-file';

const DOWNLOADS_AT_ONCE = 6;

/**
 * Downloads a SCORM package of the assignment and this site, whose files are listed in files.json.
 */
export async function downloadScorm(
  assignment: Assignment,
  onprogress: (share: number) => void,
): Promise<void> {
  const paths: string[] = JSON.parse(new TextDecoder().decode(await siteFile('files.json')));
  const site = new Map<string, Uint8Array>();
  const queue = paths.values();
  const fetchRest = async (): Promise<void> => {
    for (const path of queue) {
      site.set(path, await siteFile(path));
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
