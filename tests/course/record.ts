/** `npx tsx tests/course/record.ts` records again what the lessons' boot programs show on Bochs. */
import { writeFileSync } from 'node:fs';
import { runOnBochs } from '../oracle/bochs';
import { RECORDING, bootImages, rowsOf } from './boot-images';
import { runOnOurs } from './run-image';

const recording: Record<string, string[] | 'shutdown'> = {};
for (const [name, image] of await bootImages()) {
  const { end, debugOutput } = runOnOurs(image);
  // Bochs would sleep for ever in a bare HLT. It ends only by `finish` or by a triple fault.
  if (end === 'halt' && debugOutput === '') continue;
  const output = runOnBochs(image, 20);
  recording[name] = output.length < 80 * 25 ? 'shutdown' : rowsOf(output);
}
writeFileSync(RECORDING, `${JSON.stringify(recording, null, 1)}\n`);
