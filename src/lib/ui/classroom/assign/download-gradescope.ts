import { fileStem, type Assignment } from '$lib/exercise/classroom/assignment';
import { AUTOGRADER, gradescopePackage } from '$lib/exercise/classroom/lms/gradescope-package';
import { loadPaper } from '$lib/exercise/classroom/paper';
import { download } from '../../shell/download';
import { siteLibrary } from '../site-library';
import { siteFile } from './site-file';

export async function downloadGradescope(assignment: Assignment): Promise<void> {
  const [paper, program] = await Promise.all([
    loadPaper(assignment, siteLibrary),
    siteFile(AUTOGRADER),
  ]);
  const name = `${fileStem(assignment.title)}.autograder.zip`;
  download(name, gradescopePackage(paper, program), 'application/zip');
}
