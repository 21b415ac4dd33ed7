/**
 * Reads a zip one entry at a time, so that a damaged or oversized entry does not affect the others.
 * fflate's own reader unpacks everything at once, trusts the stated sizes and checks no CRC.
 */
import { decodeSource } from '../../assembler/source/decode';
import { decimal } from '../../x86/hex';
import { crc32 } from './checksum';
import { damagedError, inflateUpTo } from './inflate';
import { InputError, formatSize } from './input-error';

export interface ZipEntry {
  /** The path has forward slashes. It is untrusted, so never write a file to it. */
  path: string;
  /** The size that the zip states, which may be false. */
  size: number;
  /** Throws an `InputError` if the entry is damaged, locked or larger than `maxBytes`. */
  read(maxBytes: number): Uint8Array;
}

export const MAX_ZIP_ENTRIES = 50_000;

const END_RECORD = { signature: 0x06054b50, length: 22, longestComment: 0xffff };
const ZIP64_LOCATOR = { signature: 0x07064b50, length: 20 };
const DIRECTORY_ENTRY = { signature: 0x02014b50, length: 46 };
const LOCAL_HEADER_LENGTH = 30;
const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
const DAMAGED = 'This zip file is damaged or cut short.';
/** The files that Finder and Explorer add by themselves. */
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i;

export function isSystemFile(path: string): boolean {
  return SYSTEM_FILE.test(path);
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8 && bytes[3] === bytes[2] + 1;
}

class Archive {
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  number(at: number, size: 2 | 4 | 8): number {
    if (at < 0 || at + size > this.bytes.length) throw new InputError(DAMAGED);
    if (size === 8) return Number(this.view.getBigUint64(at, true));
    return size === 4 ? this.view.getUint32(at, true) : this.view.getUint16(at, true);
  }

  directory(): { count: number; start: number } {
    const last = this.bytes.length - END_RECORD.length;
    let end = last;
    while (this.number(end, 4) !== END_RECORD.signature) {
      if (last - --end > END_RECORD.longestComment) throw new InputError(DAMAGED);
    }
    const locator = end - ZIP64_LOCATOR.length;
    if (locator < 0 || this.number(locator, 4) !== ZIP64_LOCATOR.signature) {
      return { count: this.number(end + 10, 2), start: this.number(end + 16, 4) };
    }
    const record = this.number(locator + 8, 8);
    return { count: this.number(record + 32, 8), start: this.number(record + 48, 8) };
  }

  /** The size, the packed size and the place of the local header. ZIP64 keeps them elsewhere. */
  extent(entry: number, extra: number, extraEnd: number): number[] {
    while (extra < extraEnd && this.number(extra, 2) !== ZIP64_FIELD) {
      extra += 4 + this.number(extra + 2, 2);
    }
    let wide = 0;
    return [24, 20, 42].map((offset) => {
      const value = this.number(entry + offset, 4);
      return value === IN_ZIP64_FIELD ? this.number(extra + 4 + 8 * wide++, 8) : value;
    });
  }

  unpack(entry: number, [size, packedSize, header]: number[], most: number): Uint8Array {
    const method = this.number(entry + 10, 2);
    if (this.number(entry + 8, 2) & ENCRYPTED) throw new InputError('This file has a password.');
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(`This file is packed by method ${method}. Only plain zips can be read.`);
    }
    if (size > most) throw new InputError(`This file is larger than ${formatSize(most)}.`);
    const start =
      header + LOCAL_HEADER_LENGTH + this.number(header + 26, 2) + this.number(header + 28, 2);
    const packed = this.bytes.subarray(start, start + packedSize);
    const bytes = method === STORED ? packed.slice(0, size) : inflateUpTo(packed, most, 'file');
    if (crc32(bytes) === this.number(entry + 16, 4)) return bytes;
    throw damagedError('file');
  }
}

/**
 * The files of a zip, without folders and system files. Throws an `InputError` if the zip has no
 * directory.
 */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const archive = new Archive(bytes);
  const { count, start } = archive.directory();
  if (count > MAX_ZIP_ENTRIES) {
    throw new InputError(`This zip has more than ${decimal(MAX_ZIP_ENTRIES)} files.`);
  }
  const entries: ZipEntry[] = [];
  for (let index = 0, next = start; index < count; index++) {
    const entry = next;
    if (archive.number(entry, 4) !== DIRECTORY_ENTRY.signature) throw new InputError(DAMAGED);
    const name = entry + DIRECTORY_ENTRY.length;
    const extra = name + archive.number(entry + 28, 2);
    const comment = extra + archive.number(entry + 30, 2);
    next = comment + archive.number(entry + 32, 2);
    // Windows writes names in its DOS code page, and does not say which.
    const path = decodeSource(bytes.subarray(name, extra)).text.replaceAll('\\', '/').normalize();
    if (path.endsWith('/') || isSystemFile(path)) continue;
    const extent = archive.extent(entry, extra, comment);
    entries.push({ path, size: extent[0], read: (most) => archive.unpack(entry, extent, most) });
  }
  return entries;
}
