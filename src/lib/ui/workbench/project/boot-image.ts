import { assembleText } from '../../../assembler/assemble';
import type { Program } from '../../../assembler/program';
import { InputError } from '../../../exercise/exchange/input-error';
import { SECTOR_SIZE } from '../../../pc/devices/disk';
import { DEFAULT_PSP_SEGMENT, imageBody } from '../../../pc/loaders';
import { Machine } from '../../../pc/machine';
import launcher from './dos-launcher.asm?raw';

const FLOPPY_BYTES = 1_474_560;
const SIGNATURE_AT = SECTOR_SIZE - 2;
const SIGNATURE = [0x55, 0xaa];
const PSP_SIZE = 0x100;

/** The launcher, then the program as DOS leaves it in memory: behind its PSP, and relocated. */
function withLauncher(program: Program): Uint8Array {
  const { cpu, memory } = new Machine(program);
  const start = DEFAULT_PSP_SEGMENT << 4;
  const loaded = memory.bytes.subarray(start, start + PSP_SIZE + imageBody(program).length);
  const values = {
    PSP: DEFAULT_PSP_SEGMENT,
    START_CS: cpu.cs.selector,
    START_IP: cpu.eip,
    START_SS: cpu.ss.selector,
    START_SP: cpu.esp,
    IS_COM: Number(program.kind === 'com'),
  };
  const defines = Object.fromEntries(Object.entries(values).map(([name, n]) => [name, `${n}`]));
  const assembly = assembleText(launcher, { defines, dialect: 'nasm', readFile: () => loaded });
  if (!assembly.program) throw new Error(assembly.diagnostics[0].message);
  return assembly.program.bytes;
}

/** A 1.44 MB floppy that a BIOS will boot. A larger image keeps its size, in whole sectors. */
export function bootImage(program: Program): Uint8Array {
  if (program.kind === 'rom')
    throw new InputError('A ROM takes the place of the BIOS: no disk boots it.');
  const bytes = program.kind === 'boot' ? program.bytes : withLauncher(program);
  const image = new Uint8Array(
    Math.max(FLOPPY_BYTES, Math.ceil(bytes.length / SECTOR_SIZE) * SECTOR_SIZE),
  );
  image.set(bytes);
  if (!SIGNATURE.every((byte, index) => [0, byte].includes(image[SIGNATURE_AT + index]))) {
    throw new InputError(
      'A BIOS boots only a disk with 55h AAh at bytes 510 and 511, and this program has something else there.',
    );
  }
  image.set(SIGNATURE, SIGNATURE_AT);
  return image;
}
