/** `npm run silicon -- FILE`: runs a file of cases, plain or gzipped, and exits 1 if one fails. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parseCase, runCase } from './cases';

const GZIP_MAGIC = '1f8b';
const FAILURES_SHOWN = 20;

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function readLines(file: string) {
  try {
    const bytes = readFileSync(resolve(process.env.INIT_CWD ?? '.', file));
    const plain = bytes.toString('hex', 0, 2) === GZIP_MAGIC ? gunzipSync(bytes) : bytes;
    return new TextDecoder().decode(plain).split(/\r\n?|\n/);
  } catch (error) {
    refuse(`Cannot read ${file}: ${(error as Error).message}`);
  }
}

function problemOf(line: string) {
  try {
    const testCase = parseCase(line);
    const problems = runCase(testCase);
    return problems.length > 0 ? `${testCase.name}: ${problems.join('; ')}` : null;
  } catch (error) {
    return `not a case: ${(error as Error).message}`;
  }
}

if (process.argv.length !== 3) refuse('Usage: npm run silicon -- FILE');
const file = process.argv[2];
let [passed, failed] = [0, 0];
readLines(file).forEach((line, index) => {
  if (line.trim() === '') return;
  const problem = problemOf(line);
  if (!problem) passed++;
  else if (++failed <= FAILURES_SHOWN) console.error(`${file}:${index + 1}: ${problem}`);
});
if (passed + failed === 0) refuse(`${file} holds no cases.`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
