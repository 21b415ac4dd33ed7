/** The two bitmaps of the TSS (SDM vol. 1, 19.5, and vol. 3, 20.3.3). */
import { CR0_PE } from '../../x86/control-registers';
import { FLAG_VM } from '../../x86/eflags';
import { REDIRECTION_BITMAP_SIZE, TSS_IO_MAP_BASE } from '../../x86/tss';
import { readSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import * as rules from '../rules/iopl';
import type { BitmapEvent } from '../trace';
import { currentTss } from '../transfers/events';
import { notePortAccess } from '../memory/breakpoints';

function readMapBase(cpu: CpuState): number {
  rules.mapBaseInTss.enforce(cpu);
  return readSystem(cpu, (cpu.tr.base + TSS_IO_MAP_BASE) >>> 0, 2, 'tss');
}

const addressOfBit = (cpu: CpuState, start: number, bit: number): number =>
  (cpu.tr.base + start + (bit >> 3)) >>> 0;

/** Returns `count` bits of the bitmap at offset `start` of the TSS. */
function readBits(
  cpu: CpuState,
  bitmap: BitmapEvent['bitmap'],
  start: number,
  first: number,
  count: number,
): number {
  const linear = addressOfBit(cpu, start, first);
  // For ports two bytes are always read, since the bits of one access may straddle them.
  const size = bitmap === 'io' ? 2 : 1;
  const event: BitmapEvent = {
    kind: 'bitmap',
    bitmap,
    tss: currentTss(cpu),
    start,
    first,
    count,
    linear,
    bytes: [],
    clear: false,
  };
  cpu.trace?.push(event);
  const inTss = bitmap === 'io' ? rules.ioBitmapInTss : rules.redirectionBitmapInTss;
  inTss.enforce(cpu, (start + (first >> 3) + size - 1) >>> 0);
  const value = readSystem(cpu, linear, size, 'tss');
  const bits = (value >> (first & 7)) & ((1 << count) - 1);
  event.bytes = [value & 0xff, value >> 8].slice(0, size);
  event.clear = bits === 0;
  return bits;
}

function checkIoBitmap(cpu: CpuState, port: number, size: number): void {
  rules.ioBitmapNeedsTss32.enforce(cpu);
  const start = readMapBase(cpu);
  rules.ioBitmapAllows.enforce(
    cpu,
    readBits(cpu, 'io', start, port, size),
    size,
    addressOfBit(cpu, start, port),
  );
}

/** For IN, OUT, INS and OUTS. Virtual-8086 mode goes by the bitmap whatever the IOPL is. */
export function checkPortAccess(cpu: CpuState, port: number, size: number): void {
  const needsBitmap =
    cpu.cr0 & CR0_PE && (cpu.systemFlags & FLAG_VM || !rules.portsAreOpen.test(cpu));
  if (needsBitmap) checkIoBitmap(cpu, port, size);
  notePortAccess(cpu, port, size);
}

/** Whether VME sends INT n to the 8086 program's own handler. */
export function isRedirected(cpu: CpuState, vector: number): boolean {
  const start = readMapBase(cpu) - REDIRECTION_BITMAP_SIZE;
  return readBits(cpu, 'redirection', start, vector, 1) === 0;
}
