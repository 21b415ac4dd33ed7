/**
 * `npm run faults:fast-path -- [WORDS]` plants each fault of this folder in a bundled copy of the
 * processor, and runs the checks on that copy. No file of the checkout is changed. It fails if a
 * fault survives or no longer applies. WORDS selects the faults whose name or file has them.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CPU_FOLDER, withTemporaryFile, writeBundle } from '../bundle';
import { FAULTS, problemWith, type Fault } from './faults';

/** A fault may make the processor loop for ever. The limit leaves room for a slow, busy machine. */
const TIME_LIMIT = 20 * 60_000;

interface Verdict {
  isAlike: boolean;
  text: string;
}

function check(fault: Fault | null) {
  return withTemporaryFile(async (bundle): Promise<Verdict> => {
    await writeBundle('tests/cpu/fast-path/faults/first-failure.ts', bundle, (file, source) =>
      file === fault?.file ? source.replace(fault.from, () => fault.to) : source,
    );
    const { status, stdout, stderr, error } = spawnSync(
      process.execPath,
      [bundle, fault?.firstCheck ?? ''],
      { encoding: 'utf8', timeout: TIME_LIMIT },
    );
    if (status !== 0) throw new Error(`The checks did not end: ${error?.message ?? stderr}`);
    return { isAlike: stdout === '', text: stdout.trim() };
  });
}

async function isCaught(fault: Fault) {
  const report = (word: string, text: string) =>
    console.log(`${word} ${fault.file}: ${fault.name}${text}`);
  try {
    const problem = problemWith(fault, readFileSync(join(CPU_FOLDER, fault.file), 'utf8'));
    if (problem) throw new Error(problem);
    const { isAlike, text } = await check(fault);
    report(isAlike ? 'SURVIVED' : 'caught  ', isAlike ? '' : `, by ${text.split('\n')[0]}`);
    return !isAlike;
  } catch (error) {
    report('INVALID ', `. ${(error as Error).message}`);
    return false;
  }
}

const words = process.argv.slice(2).join(' ');
const chosen = FAULTS.filter(({ file, name }) => `${file}: ${name}`.includes(words));
if (chosen.length === 0) {
  console.error(`No fault has "${words}" in its name or its file.`);
  process.exit(2);
}

const unchanged = await check(null);
if (!unchanged.isAlike) {
  console.error(`The checks fail with no fault planted, at ${unchanged.text}`);
  process.exit(1);
}

let caught = 0;
for (const fault of chosen) caught += Number(await isCaught(fault));
console.log(`${caught} of ${chosen.length} faults were caught.`);
if (caught < chosen.length) process.exitCode = 1;
