/**
 * Runs at the end of `prepare`. A package must carry the built site, but for an install from a git
 * URL npm runs no `prepack`. So this builds the site in that case, but not in an ordinary `npm ci`.
 */
import { execSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';

const startedIn = relative(process.cwd(), realpathSync(process.env.INIT_CWD ?? '.'));
const isForAnotherProject = startedIn.startsWith('..') || isAbsolute(startedIn);
if (isForAnotherProject) execSync('npm run build', { stdio: 'inherit' });
