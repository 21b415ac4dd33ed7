/** `npx tsx tests/pc/record.ts [PROBE...]` runs the probes on Bochs and DOSBox, and keeps their answers. */
import { writeFileSync } from 'node:fs';
import { runOnBochsWithHardDisk } from '../oracle/bochs';
import { runOnDosbox } from '../oracle/dosbox';
import { answersFile, probeProgram, PROBES } from './probes';

const chosen = process.argv.slice(2);
for (const probe of chosen.length > 0 ? chosen : PROBES) {
  const output =
    probeProgram(probe).kind === 'com'
      ? runOnDosbox(probeProgram(probe, { TO_FILE: '1' }).bytes, 'ANSWERS.TXT')
      : runOnBochsWithHardDisk(probeProgram(probe).bytes);
  const answers = output.match(/^[\w-]+=\w{4}( \w{4})*$/gm) ?? [];
  writeFileSync(answersFile(probe), `${answers.join('\n')}\n`);
}
