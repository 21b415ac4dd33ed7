/** Runs a boot image on Bochs, the reference. Only recording scripts and benchmarks use this. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FLOPPY_SIZE = 1_474_560;
const HARD_DISK_SIZE = 20 * 16 * 63 * 512;

const CONFIGURATION = `
megs: 16
cpu: model=p2_klamath, reset_on_triple_fault=0, ips=50000000
display_library: term
port_e9_hack: enabled=1
sound: driver=dummy
speaker: enabled=0
log: bochs.log
error: action=ignore
panic: action=fatal
`;
const FLOPPY = 'floppya: 1_44=image, status=inserted\nboot: floppy\n';
const MEDIA = {
  boot: FLOPPY,
  disks: `${FLOPPY}ata0-master: type=disk, path=disk, cylinders=20, heads=16, spt=63\n`,
  rom: 'romimage: file=image\n',
};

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
  return timeOnBochs('boot', image, timeoutSeconds).output;
}

/** The same with the image also on a hard disk of 10 MB, as our PC has it. */
export function runOnBochsWithHardDisk(image: Uint8Array): string {
  return timeOnBochs('disks', image).output;
}

/** The same for a boot image or a ROM, with the processor time that Bochs took. */
export function timeOnBochs(kind: keyof typeof MEDIA, image: Uint8Array, timeoutSeconds = 120) {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-bochs-'));
  try {
    const size = kind === 'rom' ? image.length : FLOPPY_SIZE;
    if (kind === 'disks')
      writeFileSync(join(folder, 'disk'), Buffer.concat([image], HARD_DISK_SIZE));
    writeFileSync(join(folder, 'image'), Buffer.concat([image], size));
    writeFileSync(join(folder, 'bochsrc'), CONFIGURATION + MEDIA[kind]);
    writeFileSync(join(folder, 'commands'), 'c\n');
    const bochs = `timeout -s KILL ${timeoutSeconds} bochs -q -f bochsrc -rc commands`;
    const { stdout, stderr, status } = spawnSync('bash', ['-c', `time ${bochs} 2>/dev/null`], {
      cwd: folder,
      env: { ...process.env, TERM: 'dumb', LC_ALL: 'C', TIMEFORMAT: '%U %S' },
      stdio: ['ignore', 'pipe', 'pipe'],
      encoding: 'latin1',
      maxBuffer: 2 ** 28,
    });
    // Bochs itself exits with 1 at a shutdown.
    if (status !== 0 && status !== 1) {
      throw new Error(`Bochs is missing or did not finish (${status}).\n${stdout.slice(-500)}`);
    }
    const [user, system] = stderr.trim().split(' ').map(Number);
    const output = stdout.replace(LAST_OF_PREAMBLE, '').replace(FIRST_OF_EPILOGUE, '');
    return { output, seconds: user + system };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
