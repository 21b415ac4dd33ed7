import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { crc32 } from '../../src/lib/exercise/exchange/checksum';
import { packFragment, unpackFragment } from '../../src/lib/exercise/exchange/fragment';
import { InputError } from '../../src/lib/exercise/exchange/input-error';
import { listZip } from '../../src/lib/exercise/exchange/unzip';

const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

test('CRC-32 has its published check value', () => {
  expect(crc32(strToU8('123456789'))).toBe(0xcbf43926);
});

describe('a fragment', () => {
  test('holds any text, in characters that a link keeps', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (original) => {
        expect(packFragment(original)).toMatch(/^[\w-]+$/);
        expect(unpackFragment(packFragment(original), 10_000)).toBe(original);
      }),
    );
  });

  test('is refused when cut short at any place', () => {
    const packed = packFragment('mov ax, 1\nmov bx, 2\nhlt');
    for (let length = 0; length < packed.length - 1; length++) {
      expect(() => unpackFragment(packed.slice(0, length), 1000)).toThrow('damaged or cut short');
    }
  });

  test('is refused when it unpacks to too much', () => {
    expect(() => unpackFragment(packFragment('a'.repeat(1e6)), 50_000)).toThrow('more than 50 kB');
  });
});

describe('a zip', () => {
  const files = { 'a/one.asm': strToU8('nop\n'.repeat(9)), 'b\\два.asm': strToU8('hlt') };

  test('lists files without folders and clutter', () => {
    const clutter = { '__MACOSX/a/._one.asm': strToU8('x'), 'empty/': new Uint8Array() };
    const entries = listZip(zipSync({ ...files, ...clutter }));
    expect(entries.map(({ path }) => path)).toEqual(['a/one.asm', 'b/два.asm']);
    expect(text(entries[1].read(100))).toBe('hlt');
  });

  test('with one damaged entry still gives the others', () => {
    const zip = Buffer.from(zipSync(files, { level: 0 }));
    zip[zip.indexOf('nop')] ^= 1;
    const [damaged, whole] = listZip(zip);
    expect(() => damaged.read(100)).toThrow('damaged');
    expect(text(whole.read(100))).toBe('hlt');
  });

  test('cannot get past the limit by understating a size', () => {
    const zip = Buffer.from(zipSync({ big: new Uint8Array(5e6) }));
    zip.writeUInt32LE(10, zip.indexOf('PK\x01\x02') + 24);
    expect(() => listZip(zip)[0].read(1e6)).toThrow('more than 1 MB');
  });

  test('with any byte changed is read or refused, and throws nothing else', () => {
    const zip = zipSync(files);
    const failures = [...zip.keys()].flatMap((at) => {
      try {
        listZip(zip.with(at, zip[at] ^ 0xff)).forEach((entry) => entry.read(100));
        return [];
      } catch (error) {
        return [error];
      }
    });
    expect(failures.length).toBeGreaterThan(20);
    expect(failures.filter((error) => !(error instanceof InputError))).toEqual([]);
  });
});
