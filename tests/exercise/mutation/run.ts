/**
 * Mutation testing of the labs' checks: `npm run labs:mutate -- [LAB NUMBER...] [--student ID]`.
 * A survivor is a changed solution that still gets full marks. The exit status is 1 if a survivor
 * is not listed in harmless.yaml, or if an entry there has no survivor.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'yaml';
import { LabChecker } from '../../../src/lib/exercise/lab/check-lab';
import { labFolders, readLab } from '../../../src/markdown/labs';
import { mutantsOf, type Mutant } from './mutants';

/** By lab and then by reason, the names of the mutants. */
type HarmlessList = Record<string, Record<string, string[]> | undefined>;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { student: { type: 'string', default: 'ann' } },
});
const { student } = values;
const HARMLESS: HarmlessList = parse(
  readFileSync(join(import.meta.dirname, 'harmless.yaml'), 'utf8'),
);

/** The lines that the starter lacks, and those under "Your work goes here" that it has too. */
function studentLines(folder: string, solution: string): number[] {
  const files = ['starter.asm', 'solution.asm'].map((name) => join(folder, name));
  const diff = spawnSync('git', ['diff', '--no-index', '-U0', ...files], { encoding: 'utf8' });
  if (diff.error) throw diff.error;
  const ranges = [...diff.stdout.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm)].map(
    ([, first, count = '1']) => [Number(first), Number(first) + Number(count)],
  );
  const lines = solution.split('\n');
  const lineOf = (text: string) => lines.findIndex((line) => line.includes(text)) + 1;
  ranges.push([lineOf('-- Your work goes here --'), lineOf('-- Services --')]);
  return lines
    .map((_, index) => index + 1)
    .filter((line) => ranges.some(([first, end]) => line >= first && line < end));
}

const nameOf = ({ line, from, to }: Mutant) => `${line} ${from} -> ${to || 'deleted'}`;

function mutateLab(folder: string): { tried: number; survivors: string[] } {
  const lab = readLab(folder);
  // With one checker for each check, a mutant's run can stop at its first failure.
  const checkers = lab.checks.map((check) => new LabChecker({ ...lab, checks: [check] }));
  const seen = new Set<string>();
  const passes = (source: string): boolean => {
    const { program } = checkers[0].assemble(source, student);
    const bytes = program && Buffer.from(program.bytes).toString('latin1');
    if (!bytes || seen.has(bytes)) return false;
    seen.add(bytes);
    return checkers.every((checker) => checker.check(program, student).passed);
  };
  if (!passes(lab.solution!)) throw new Error(`The solution in ${folder} does not pass.`);
  const mutants = mutantsOf(lab.solution!, studentLines(folder, lab.solution!));
  const survivors = mutants.filter(({ source }) => passes(source)).map(nameOf);
  return { tried: seen.size - 1, survivors };
}

const folders = labFolders().filter(
  ({ number }) => positionals.length === 0 || positionals.includes(`${number}`),
);
if (folders.length < Math.max(1, positionals.length)) {
  console.error('Name each lab by its number, as in: npm run labs:mutate -- 4 20');
  process.exit(2);
}
const total = { tried: 0, harmless: 0, unlisted: 0, stale: 0 };
for (const { path, name, number } of folders) {
  const { tried, survivors } = mutateLab(path);
  const listed = Object.values(HARMLESS[name] ?? {}).flat();
  const unlisted = survivors.filter((survivor) => !listed.includes(survivor));
  const stale = listed.filter((entry) => !survivors.includes(entry));
  console.log(`${number} ${name}: ${tried} mutants, ${survivors.length} survive`);
  for (const survivor of unlisted) console.log(`  not listed: ${survivor}`);
  for (const entry of stale) console.log(`  listed, but no survivor: ${entry}`);
  total.tried += tried;
  total.harmless += survivors.length - unlisted.length;
  total.unlisted += unlisted.length;
  total.stale += stale.length;
}
console.log(
  `${total.tried} mutants: ${total.harmless} harmless survivors and ${total.unlisted} that are not listed.`,
);
if (total.unlisted + total.stale > 0) process.exitCode = 1;
