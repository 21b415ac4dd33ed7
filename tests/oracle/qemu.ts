/** Runs a boot image on QEMU, without hardware acceleration. Only recording scripts use this. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runToEnd } from './process';

const DISK_SIZE = 1 << 20;
const ARGUMENTS = [
  '-accel tcg -m 16 -nodefaults -display none -no-reboot',
  '-drive file=image,format=raw -debugcon file:output -device isa-debug-exit,iobase=0xf4',
].flatMap((line) => line.split(' '));

/**
 * Boots the image from a hard disk, and returns what it wrote to port E9h. The program ends the run
 * by writing to port F4h, or with a triple fault. Needs Debian's qemu-system-x86.
 */
export async function runOnQemu(image: Uint8Array, timeoutSeconds = 120) {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-qemu-'));
  try {
    writeFileSync(join(folder, 'image'), Buffer.concat([image], DISK_SIZE));
    const options = { cwd: folder, timeout: timeoutSeconds * 1000 };
    const { printed, timedOut } = await runToEnd('qemu-system-i386', ARGUMENTS, options);
    return { output: readFileSync(join(folder, 'output'), 'latin1'), printed, timedOut };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
