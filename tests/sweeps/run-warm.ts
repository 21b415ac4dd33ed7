/** `npm run sweeps:warm -- [PROGRAM.asm...]` runs every case warm, fast and in steps. */
import { loadBundled } from '../cpu/fast-path/bundle';
import { PROGRAMS } from './sweeps';
import type * as Warm from './warm';

const named = process.argv.slice(2);
const unknown = named.find((program) => !PROGRAMS.includes(program));
if (unknown) {
  console.error(`There is no sweep ${unknown}. The sweeps are ${PROGRAMS.join(', ')}.`);
  process.exit(2);
}

const { LAYOUTS, runSweepWarm } = await loadBundled<typeof Warm>('tests/sweeps/warm.ts');
for (const program of named.length > 0 ? named : PROGRAMS) {
  for (const layout of Object.keys(LAYOUTS) as Warm.Selection['layout'][]) {
    try {
      const { ran, total } = runSweepWarm(program, { layout, share: 1 });
      console.log(`${program}, ${layout}: ${ran} of ${total} cases end alike`);
      if (ran !== total) process.exitCode = 1;
    } catch (error) {
      console.error((error as Error).message);
      process.exitCode = 1;
    }
  }
}
