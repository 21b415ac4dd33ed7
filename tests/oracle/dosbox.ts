/** Runs a .COM program on DOSBox, the reference for DOS. Only recording scripts use this. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runToEnd } from './process';

/** `auto` is the default. It changes to the dynamic core when the program enters protected mode. */
export type DosboxCore = 'auto' | 'normal';

const configuration = (core: DosboxCore) => `
[cpu]
core=${core}
cycles=fixed 10000
[mixer]
nosound=true
[midi]
mididevice=none
[dos]
xms=false
ems=false
umb=false
[autoexec]
mount c .
c:
program.com
exit
`;

/**
 * Returns the text of a file that the program wrote, if it did, and what DOSBox itself printed.
 * Needs Debian's dosbox.
 */
export async function runOnDosbox(
  program: Uint8Array,
  outputFile: string,
  core: DosboxCore = 'auto',
  timeoutSeconds = 120,
) {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-dosbox-'));
  try {
    writeFileSync(join(folder, 'PROGRAM.COM'), program);
    writeFileSync(join(folder, 'dosbox.conf'), configuration(core));
    const { printed, timedOut } = await runToEnd('dosbox', ['-conf', 'dosbox.conf'], {
      cwd: folder,
      env: { ...process.env, HOME: folder, SDL_VIDEODRIVER: 'dummy', SDL_AUDIODRIVER: 'dummy' },
      timeout: timeoutSeconds * 1000,
    });
    const path = join(folder, outputFile);
    return { output: existsSync(path) ? readFileSync(path, 'latin1') : '', printed, timedOut };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
