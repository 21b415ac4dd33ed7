/** What DOS builds for a program before it starts: its environment, its memory block and its PSP. */
import type { Machine } from '../machine';
import { EBDA_SEGMENT, farPointer, textBytes, wordBytes } from './data-area';
import { FREE, headerBytes } from './dos-memory';
import { stubPointer } from './rom';

/** Offsets in the program segment prefix. */
export const PSP = {
  exit: 0x00,
  memoryEnd: 0x02,
  savedVectors: 0x0a,
  parent: 0x16,
  handles: 0x18,
  environment: 0x2c,
  handleCount: 0x32,
  handlePointer: 0x34,
  callDos: 0x50,
  firstFileName: 0x5d,
  secondFileName: 0x6d,
  commandLine: 0x80,
} as const;

/** What an entry of the handle table holds. 0 is the serial port and 2 the printer. */
export const CONSOLE = 1;
export const CLOSED = 0xff;
const HANDLES = [CONSOLE, CONSOLE, CONSOLE, 0, 2, ...new Array<number>(15).fill(CLOSED)];

/** DOS's own data and the environment lie below the PSP. These are their sizes in paragraphs. */
const DATA_SIZE = 8;
const ENVIRONMENT_SIZE = 6;
/** Offsets in that data. The word before the list is the segment of the first MCB. */
export const IN_DOS_FLAG = 0;
export const LIST_OF_LISTS = 4;

/** The variables, then a count of 1 and the program's own path. */
const ENVIRONMENT = 'PATH=C:\\\0COMSPEC=C:\\COMMAND.COM\0\0\x01\0C:\\PROGRAM.';
const NO_FILE_NAME = textBytes(' '.repeat(11));

export function dosDataSegment(firstBlock: number): number {
  return firstBlock - 1 - DATA_SIZE;
}

/** Gives the program as many paragraphs as it wants and there are, counted from its PSP. */
export function createProcess(
  { memory, firmware, image }: Machine,
  psp: number,
  wanted: number,
): void {
  const environment = psp - 1 - ENVIRONMENT_SIZE;
  const end = Math.min(psp + wanted, EBDA_SEGMENT);
  const put = (segment: number, offset: number, bytes: number[]): void =>
    memory.writeBytes(segment * 16 + offset, bytes);
  put(dosDataSegment(environment), LIST_OF_LISTS - 2, wordBytes(environment - 1));
  put(environment - 1, 0, headerBytes({ owner: psp, size: ENVIRONMENT_SIZE, last: false }));
  put(environment, 0, textBytes(ENVIRONMENT + image.kind.toUpperCase()));
  const last = end === EBDA_SEGMENT;
  put(psp - 1, 0, [
    ...headerBytes({ owner: psp, size: end - psp, last }),
    ...textBytes('\0\0\0PROGRAM'),
  ]);
  if (!last) put(end, 0, headerBytes({ owner: FREE, size: EBDA_SEGMENT - end - 1, last: true }));
  const fields = {
    [PSP.exit]: [0xcd, 0x20], // INT 20h
    [PSP.memoryEnd]: wordBytes(end),
    [PSP.savedVectors]: [0x22, 0x23, 0x24]
      .map(stubPointer)
      .flatMap((to) => wordBytes(to, to >>> 16)),
    // The first program is its own parent.
    [PSP.parent]: wordBytes(psp),
    [PSP.handles]: HANDLES,
    [PSP.environment]: wordBytes(environment),
    [PSP.handleCount]: wordBytes(HANDLES.length),
    [PSP.handlePointer]: wordBytes(PSP.handles, psp),
    [PSP.callDos]: [0xcd, 0x21, 0xcb], // INT 21h; RETF
    [PSP.firstFileName]: NO_FILE_NAME,
    [PSP.secondFileName]: NO_FILE_NAME,
    [PSP.commandLine]: [0, 0x0d],
  };
  for (const [offset, bytes] of Object.entries(fields)) put(psp, Number(offset), bytes);
  const transferArea = farPointer(psp, PSP.commandLine);
  Object.assign(firmware.state, { psp, firstBlock: environment, transferArea });
}
