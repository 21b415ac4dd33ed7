/**
 * `npm run faults:fast-path -- [WORDS]` plants each fault of this folder in a bundled copy of the
 * processor, and runs the checks on that copy. No file of the checkout is changed. It fails if a
 * fault survives or no longer applies. WORDS selects the faults whose name or file has them.
 */
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { withTemporaryFile, writeBundle } from '../bundle';
import { FAULTS, planted, type Fault } from './faults';

/** A fault may make the processor loop for ever. The limit leaves room for a slow, busy machine. */
const TIME_LIMIT = 20 * 60_000;

/** Returns the first check that fails and why, or nothing. */
function firstFailure(fault: Fault | null) {
  return withTemporaryFile(async (bundle) => {
    let isInjected = false;
    await writeBundle('tests/cpu/fast-path/faults/first-failure.ts', bundle, (file, source) => {
      if (file !== fault?.file) return source;
      isInjected = true;
      return planted(fault, source);
    });
    if (fault && !isInjected) throw new Error('The processor has no such file.');
    const options = [bundle, fault?.firstCheck ?? ''];
    const { stdout } = await promisify(execFile)(process.execPath, options, {
      timeout: TIME_LIMIT,
    });
    return stdout.trim();
  });
}

async function isCaught(fault: Fault) {
  const title = `${fault.file}: ${fault.name}`;
  try {
    const failure = await firstFailure(fault);
    console.log(failure ? `caught   ${title} (${failure.split('\n')[0]})` : `SURVIVED ${title}`);
    return failure !== '';
  } catch (error) {
    console.log(`INVALID  ${title}\n${(error as Error).message}`);
    return false;
  }
}

/** If the checks fail by themselves, that they fail with a fault proves nothing. */
async function checkWithoutFault() {
  const failure = await firstFailure(null);
  if (failure === '') return;
  console.error(`The checks fail with no fault planted: ${failure}`);
  process.exit(1);
}

const words = process.argv.slice(2).join(' ');
const chosen = FAULTS.filter(({ file, name }) => `${file}: ${name}`.includes(words));
if (chosen.length === 0) {
  console.error(`No fault has "${words}" in its name or its file.`);
  process.exit(2);
}

let caught = 0;
const jobs = [
  checkWithoutFault,
  ...chosen.map((fault) => async () => {
    if (await isCaught(fault)) caught++;
  }),
];
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    while (jobs.length > 0) await jobs.shift()!();
  }),
);
console.log(`${caught} of ${chosen.length} faults were caught.`);
if (caught < chosen.length) process.exitCode = 1;
