/** Where the files that come with the package are. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from './exit-status';

/** The package's root lies above this file, whether it runs from source or from a bundle. */
function findPackageRoot(): string | undefined {
  for (let folder = import.meta.dirname; ; folder = dirname(folder)) {
    if (existsSync(join(folder, 'content', 'labs'))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

function packageRoot(): string {
  const root = findPackageRoot();
  if (root !== undefined) return root;
  throw new UsageError('this installation has no content folder');
}

/** The set-up code of the course. A command that was copied out of its package has none. */
export function courseIncludes(): string | undefined {
  const root = findPackageRoot();
  return root && join(root, 'content', 'include');
}

export function builtInContent(): string {
  return join(packageRoot(), 'content');
}

export function builtSite(): string {
  const root = packageRoot();
  if (existsSync(join(root, 'build', 'index.html'))) return join(root, 'build');
  throw new UsageError(`the site has not been built. Run "npm run build" in ${root}`);
}
