/** Text packed for the fragment of a link: its CRC-32 and its DEFLATE stream, in base64url. */
import { deflateSync } from 'fflate';
import { fromBase64, isBase64, toBase64 } from './base64';
import { crc32 } from './checksum';
import { damagedError, inflateUpTo } from './inflate';

const CHECKSUM_BYTES = 4;

/**
 * Text that also occurs in `dictionary` takes almost no room. Unpacking needs the same dictionary.
 */
export function packFragment(text: string, dictionary?: Uint8Array): string {
  const bytes = new TextEncoder().encode(text);
  const checksum = new Uint8Array(CHECKSUM_BYTES);
  new DataView(checksum.buffer).setUint32(0, crc32(bytes));
  return toBase64(Uint8Array.from([...checksum, ...deflateSync(bytes, { level: 9, dictionary })]));
}

/** Throws an `InputError` if the fragment is damaged, or unpacks to more than `maxBytes`. */
export function unpackFragment(
  fragment: string,
  maxBytes: number,
  dictionary?: Uint8Array,
): string {
  const damaged = damagedError('link');
  if (fragment.length < 2 * CHECKSUM_BYTES || !isBase64(fragment)) throw damaged;
  const packed = fromBase64(fragment);
  const bytes = inflateUpTo(packed.subarray(CHECKSUM_BYTES), maxBytes, 'link', dictionary);
  if (crc32(bytes) !== new DataView(packed.buffer).getUint32(0)) throw damaged;
  return new TextDecoder().decode(bytes);
}
