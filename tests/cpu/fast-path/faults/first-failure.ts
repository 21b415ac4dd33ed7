/** Prints the first check that fails and why, or nothing. The argument names a check to try first. */
import { CHECKS } from '../checks';

const isFirst = (name: string) => Number(name === process.argv[2]);

for (const [name, check] of Object.entries(CHECKS).sort(([a], [b]) => isFirst(b) - isFirst(a))) {
  try {
    check();
  } catch (error) {
    // A fault that names something that does not exist was never really planted.
    if (error instanceof ReferenceError) throw error;
    console.log(`${name}\n${error instanceof Error ? error.message : 'An exception escaped.'}`);
    break;
  }
}
