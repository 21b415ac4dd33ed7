/** The DOS .EXE format: a header, the words to relocate, and the image. */
import { alignUp } from '../layout';
import { PARAGRAPH } from './segments';

export interface FarAddress {
  /** In paragraphs from the start of the image. */
  segment: number;
  offset: number;
}

interface Executable {
  image: Uint8Array;
  /** The bytes of memory that the program needs, with what it only reserves. */
  memorySize: number;
  entry: FarAddress;
  stack: FarAddress;
  /** Image offsets of the words to which DOS adds the segment that it loads at. */
  relocations: number[];
}

const SIGNATURE = 0x5a4d;
const PAGE = 512;
const FIXED_HEADER_SIZE = 28;
const RELOCATION_SIZE = 4;
const ALL_MEMORY = 0xffff;

export function writeMz({ image, memorySize, entry, stack, relocations }: Executable): Uint8Array {
  const headerSize = alignUp(FIXED_HEADER_SIZE + relocations.length * RELOCATION_SIZE, PAGE);
  const file = new Uint8Array(headerSize + image.length);
  const header = {
    signature: SIGNATURE,
    bytesInLastPage: file.length % PAGE,
    pages: Math.ceil(file.length / PAGE),
    relocationCount: relocations.length,
    headerParagraphs: headerSize / PARAGRAPH,
    leastExtraParagraphs: Math.ceil((memorySize - image.length) / PARAGRAPH),
    mostExtraParagraphs: ALL_MEMORY,
    ss: stack.segment,
    sp: stack.offset,
    checksum: 0,
    ip: entry.offset,
    cs: entry.segment,
    relocationTable: FIXED_HEADER_SIZE,
    overlay: 0,
  };
  const table = relocations.flatMap((offset) => [
    offset % PARAGRAPH,
    Math.floor(offset / PARAGRAPH),
  ]);
  const view = new DataView(file.buffer);
  [...Object.values(header), ...table].forEach((word, index) =>
    view.setUint16(index * 2, word, true),
  );
  file.set(image, headerSize);
  return file;
}
