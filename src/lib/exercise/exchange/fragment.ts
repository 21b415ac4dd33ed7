/** Text packed for the fragment of a link: its CRC-32 and its DEFLATE stream, in base64url. */
import { deflateSync } from 'fflate';
import { crc32 } from './checksum';
import { inflateUpTo } from './inflate';
import { InputError } from './input-error';

const CHECKSUM_BYTES = 4;

/** With a `dictionary`, what the text shares with it costs almost nothing. Unpacking needs it too. */
export function packFragment(text: string, dictionary?: Uint8Array): string {
  const bytes = new TextEncoder().encode(text);
  const checksum = new Uint8Array(CHECKSUM_BYTES);
  new DataView(checksum.buffer).setUint32(0, crc32(bytes));
  const packed = [...checksum, ...deflateSync(bytes, { level: 9, dictionary })];
  const base64 = btoa(packed.map((byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Throws an `InputError` if the fragment is damaged, or unpacks to more than `maxBytes`. */
export function unpackFragment(
  fragment: string,
  maxBytes: number,
  dictionary?: Uint8Array,
): string {
  const damaged = new InputError('This link is damaged or cut short.');
  if (!/^[\w-]{8,}$/.test(fragment) || fragment.length % 4 === 1) throw damaged;
  const binary = atob(fragment.replaceAll('-', '+').replaceAll('_', '/'));
  const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const bytes = inflateUpTo(packed.subarray(CHECKSUM_BYTES), maxBytes, 'This link', dictionary);
  if (crc32(bytes) !== new DataView(packed.buffer).getUint32(0)) throw damaged;
  return new TextDecoder().decode(bytes);
}
