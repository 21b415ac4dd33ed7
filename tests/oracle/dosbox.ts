/** Runs a .COM program on DOSBox, the reference for DOS. Only recording scripts use this. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CONFIGURATION = `
[cpu]
cycles=fixed 10000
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

/** Returns the text of a file that the program wrote. Needs Debian's dosbox. */
export function runOnDosbox(program: Uint8Array, outputFile: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-dosbox-'));
  try {
    writeFileSync(join(folder, 'PROGRAM.COM'), program);
    writeFileSync(join(folder, 'dosbox.conf'), CONFIGURATION);
    const { error } = spawnSync('dosbox', ['-conf', 'dosbox.conf'], {
      cwd: folder,
      env: { ...process.env, HOME: folder, SDL_VIDEODRIVER: 'dummy', SDL_AUDIODRIVER: 'dummy' },
      stdio: 'ignore',
      timeout: 120_000,
      killSignal: 'SIGKILL',
    });
    if (error) throw new Error(`DOSBox is missing or did not finish: ${error.message}`);
    return readFileSync(join(folder, outputFile), 'latin1');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
