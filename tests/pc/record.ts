/** `npx tsx tests/pc/record.ts [PROBE...]` runs the probes on Bochs and DOSBox, and keeps their answers. */
import { writeFileSync } from 'node:fs';
import { runOnBochsWithHardDisk } from '../oracle/bochs';
import { runOnDosbox } from '../oracle/dosbox';
import { answersFile, probeProgram, PROBES } from './probes';

const chosen = process.argv.slice(2);

async function answersOfDosbox(probe: string) {
  const { bytes } = probeProgram(probe, { TO_FILE: '1' });
  const { output, timedOut } = await runOnDosbox(bytes, 'ANSWERS.TXT');
  if (timedOut || !output) throw new Error(`DOSBox did not finish the probe ${probe}.`);
  return output;
}

for (const probe of chosen.length > 0 ? chosen : PROBES) {
  const output =
    probeProgram(probe).kind === 'com'
      ? await answersOfDosbox(probe)
      : runOnBochsWithHardDisk(probeProgram(probe).bytes);
  const answers = output.match(/^[\w-]+=\w{4}( \w{4})*$/gm) ?? [];
  writeFileSync(answersFile(probe), `${answers.join('\n')}\n`);
}
