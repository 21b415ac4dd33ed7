import { fileStem, type Assignment } from '$lib/exercise/classroom/assignment';
import { AUTOGRADER, gradescopePackage } from '$lib/exercise/classroom/lms/gradescope-package';
import { resolveAssignment } from '$lib/exercise/classroom/resolved-assignment';
import { download } from '../../shell/download';
import { siteLibrary } from '../site-library';
import { siteFile } from './site-file';

export async function downloadGradescope(assignment: Assignment): Promise<void> {
  const [resolved, program] = await Promise.all([
    resolveAssignment(assignment, siteLibrary),
    siteFile(AUTOGRADER),
  ]);
  const name = `${fileStem(assignment.title)}.autograder.zip`;
  download(name, gradescopePackage(resolved, program), 'application/zip');
}
