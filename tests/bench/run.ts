/** `npm run bench [-- NAME...]`: runs each benchmark in a process of its own and checks its targets. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';
import type { Measure } from './measure';

const SUFFIX = '.bench.ts';
const names = readdirSync('tests/bench')
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : names;
const unknown = chosen.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${names.join(', ')}.`);
  process.exit(2);
}

/** One CommonJS bundle, as the command line is: V8 compiles an ES module's top level less well. */
async function measure(name: string): Promise<Measure[] | undefined> {
  const outfile = `node_modules/.cache/bench/${name}.cjs`;
  const contents = `import bench from './${name}${SUFFIX}';
                    import { writeSync } from 'node:fs';
                    Promise.resolve(bench()).then((measures) => writeSync(3, JSON.stringify(measures)));`;
  await build({
    stdin: { contents, resolveDir: 'tests/bench' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    packages: 'external',
    outfile,
  });
  const child = spawnSync(process.execPath, ['--expose-gc', outfile], {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  });
  return child.status === 0 ? JSON.parse(String(child.output[3])) : undefined;
}

function report({ name, value, unit, atMost, atLeast }: Measure) {
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const target = atMost !== undefined ? `≤ ${atMost}` : atLeast !== undefined ? `≥ ${atLeast}` : '';
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(`  ${name.padEnd(64)} ${figure.padEnd(16)} ${target}${met ? '' : '  MISSED'}`);
  return met;
}

for (const name of chosen) {
  console.log(name);
  const measures = await measure(name);
  if (!measures) console.log('  FAILED');
  if (!measures?.map(report).every(Boolean)) process.exitCode = 1;
}
