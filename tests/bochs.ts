/** Runs Debian's Bochs (bochs, bochs-term, bochsbios, vgabios) as a Pentium II, for recorders and benchmarks. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FLOPPY_SIZE = 1_474_560;
const SETTINGS = `
megs: 16
cpu: model=p2_klamath, ips=50000000, reset_on_triple_fault=0
display_library: term
port_e9_hack: enabled=1
sound: driver=dummy
speaker: enabled=0
panic: action=fatal
log: bochs.log
`;
const MEDIA = {
  boot: 'floppya: 1_44=image, status=inserted\nboot: floppy\n',
  rom: 'romimage: file=image\n',
};

export function hasBochs() {
  return spawnSync('sh', ['-c', 'command -v bochs']).status === 0;
}

/**
 * The program must end by writing "Shutdown" to port 8900h. `output` is what it wrote to port E9h,
 * among lines of Bochs's own. `seconds` is processor time.
 */
export function runOnBochs(kind: keyof typeof MEDIA, bytes: Uint8Array) {
  if (!hasBochs()) throw new Error('Install the packages bochs, bochs-term, bochsbios and vgabios.');
  const folder = mkdtempSync(join(tmpdir(), 'ringside-bochs-'));
  try {
    const size = kind === 'boot' ? FLOPPY_SIZE : bytes.length;
    writeFileSync(join(folder, 'image'), Buffer.concat([bytes], size));
    writeFileSync(join(folder, 'bochsrc'), SETTINGS + MEDIA[kind]);
    writeFileSync(join(folder, 'commands'), 'continue\n');
    const command = 'time timeout 600 bochs -q -f bochsrc -rc commands </dev/null 2>/dev/null';
    const { stdout, stderr } = spawnSync('bash', ['-c', command], {
      cwd: folder,
      env: { ...process.env, TERM: 'dumb', LC_ALL: 'C', TIMEFORMAT: '%U %S' },
      encoding: 'latin1',
      maxBuffer: 1 << 28,
    });
    const [user, system] = stderr.trim().split(' ').map(Number);
    return { output: stdout.replaceAll('\r', ''), seconds: user + system };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
