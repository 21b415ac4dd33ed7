/** Runs a boot image on Bochs, the reference. Only recording scripts and benchmarks use this. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FLOPPY_SIZE = 1_474_560;

const CONFIGURATION = `
megs: 16
cpu: model=p2_klamath, reset_on_triple_fault=0, ips=50000000
floppya: 1_44=floppy.img, status=inserted
boot: floppy
display_library: term
port_e9_hack: enabled=1
sound: driver=dummy
speaker: enabled=0
log: bochs.log
error: action=ignore
panic: action=fatal
`;

/** The debugger's prompt ends what Bochs prints before the program does. */
const LAST_OF_PREAMBLE = /^.*?\(0\) \[0x0+fffffff0\][^\n]*\n/s;
const FIRST_OF_EPILOGUE = /(={20,}\nBochs is exiting|\(0\)\.\[\d+\] ).*$/s;

export function hasBochs(): boolean {
  return spawnSync('bochs', ['--help'], { stdio: 'ignore' }).error === undefined;
}

/**
 * Boots the image as a Pentium II and returns what it wrote to port E9h. The program ends the run
 * by writing "Shutdown" to port 8900h, or with a triple fault.
 * Needs Debian's bochs, bochs-term, bochsbios and vgabios.
 */
export function runOnBochs(image: Uint8Array, timeoutSeconds = 120): string {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-bochs-'));
  try {
    const floppy = new Uint8Array(FLOPPY_SIZE);
    floppy.set(image);
    writeFileSync(join(folder, 'floppy.img'), floppy);
    writeFileSync(join(folder, 'bochsrc'), CONFIGURATION);
    writeFileSync(join(folder, 'commands'), 'c\n');
    const { stdout, error } = spawnSync('bochs', ['-q', '-f', 'bochsrc', '-rc', 'commands'], {
      cwd: folder,
      env: { ...process.env, TERM: 'dumb' },
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'latin1',
      maxBuffer: 2 ** 28,
      timeout: timeoutSeconds * 1000,
      killSignal: 'SIGKILL',
    });
    if (error)
      throw new Error(`Bochs did not finish: ${error.message}\n${stdout?.slice(-500) ?? ''}`);
    return stdout.replace(LAST_OF_PREAMBLE, '').replace(FIRST_OF_EPILOGUE, '');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
