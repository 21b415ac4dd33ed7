import { describe, expect, test } from 'vitest';
import {
  baseOf,
  descriptorFormat,
  kindName,
  kindOf,
  limitOf,
  validOffsets,
} from '../../src/lib/x86/descriptor';
import {
  describeErrorCode,
  EXCEPTIONS,
  exceptionText,
  GP,
  hasErrorCode,
  PF,
  UD,
} from '../../src/lib/x86/exceptions';
import {
  bytesOfRaw,
  decodeFields,
  fieldWidth,
  rawOfBytes,
  readField,
  splitDoublewords,
  writeField,
} from '../../src/lib/x86/field';
import { findFormat, formatOfEntry, FORMATS } from '../../src/lib/x86/formats';
import { binary, hex, hex64 } from '../../src/lib/x86/hex';

const decode = (id: string, raw: bigint) => decodeFields(findFormat(id)!, raw);

test('format ids are unique', () => {
  expect(new Set(FORMATS.map(({ id }) => id)).size).toBe(FORMATS.length);
});

describe.each(FORMATS)('$id', ({ fields, bits }) => {
  test('has fields that fit, do not overlap and have names of their own', () => {
    const covered = fields.flatMap(({ ranges }) =>
      ranges.flatMap(({ low, width }) => Array.from({ length: width }, (_, bit) => low + bit)),
    );
    expect(new Set(covered).size).toBe(covered.length);
    expect(Math.max(...covered)).toBeLessThan(bits);
    expect(new Set(fields.map(({ id }) => id)).size).toBe(fields.length);
  });

  test('gives a meaning to every value of a field, or to none', () => {
    expect(
      fields.filter((field) => field.meanings && field.meanings.length !== 2 ** fieldWidth(field)),
    ).toEqual([]);
  });

  test('reads back what is written to a field, and leaves the others alone', () => {
    for (const written of fields) {
      const ones = 2 ** fieldWidth(written) - 1;
      const raw = writeField(written, 0n, ones);
      expect(fields.map((field) => readField(field, raw))).toEqual(
        fields.map((field) => (field === written ? ones : 0)),
      );
    }
  });
});

test('values worked by hand decode to their fields', () => {
  expect(decode('selector', 0x4f36n)).toEqual({ index: 0x9e6, ti: 1, rpl: 2 });
  expect(decode('descriptor', 0x004199131bccee3dn)).toEqual({
    base: 0x131bcc,
    limit: 0x1ee3d,
    type: 9,
    s: 1,
    dpl: 0,
    p: 1,
    avl: 0,
    db: 1,
    g: 0,
  });
  expect(decode('call-gate', 0x0000ec0201503400n)).toEqual({
    offset: 0x3400,
    selector: 0x150,
    count: 2,
    type: 0xc,
    s: 0,
    dpl: 3,
    p: 1,
  });
  expect(decode('linear-address', 0x00401234n)).toEqual({ directory: 1, table: 1, offset: 0x234 });
  expect(decode('pte', 0x00205025n)).toMatchObject({
    frame: 0x205,
    p: 1,
    rw: 0,
    us: 1,
    a: 1,
    d: 0,
  });
  expect(decode('eflags', 0x23202n)).toMatchObject({ vm: 1, iopl: 3, if: 1, tf: 0 });
  expect(decode('dr7', 0x00d00008n)).toMatchObject({ g1: 1, rw1: 1, len1: 3, g0: 0 });
});

test('the fields of a TSS lie where the manual puts them', () => {
  const offsets = (id: string, names: string[]) =>
    names.map(
      (name) => findFormat(id)!.fields.find((field) => field.id === name)!.ranges[0].low / 8,
    );
  expect(
    offsets('tss', ['esp0', 'ss2', 'cr3', 'eip', 'esp', 'cs', 'gs', 'ldt', 't', 'iomap']),
  ).toEqual([4, 0x18, 0x1c, 0x20, 0x38, 0x4c, 0x5c, 0x60, 0x64, 0x66]);
  expect(offsets('tss16', ['sp0', 'ss2', 'ip', 'sp', 'cs', 'ds', 'ldt'])).toEqual([
    2, 12, 14, 26, 36, 40, 42,
  ]);
});

test('a descriptor built from fields is the one that the processor reads', () => {
  const values = {
    base: 0x90000000,
    limit: 0xfff,
    type: 6,
    s: 1,
    p: 1,
    db: 1,
  };
  const raw = descriptorFormat.fields.reduce(
    (raw, field) => writeField(field, raw, values[field.id] ?? 0),
    0n,
  );
  const { low, high } = splitDoublewords(raw);
  expect(hex64(low, high)).toBe('9040960000000FFF');
  expect([baseOf(low, high), kindName(kindOf(high))]).toEqual([
    0x90000000,
    'writable expand-down data',
  ]);
  expect(validOffsets(kindOf(high), limitOf(low, high), true)).toEqual({
    first: 0x1000,
    last: 0xffffffff,
  });
  expect(rawOfBytes(bytesOfRaw(raw, 8))).toBe(raw);
});

test('the access byte chooses the format of a table entry', () => {
  expect(
    [0x9a, 0x89, 0x82, 0xec, 0x86, 0x8f, 0x85].map((access) => formatOfEntry(access << 8).id),
  ).toEqual([
    'descriptor',
    'system-descriptor',
    'system-descriptor',
    'call-gate',
    'interrupt-gate',
    'interrupt-gate',
    'task-gate',
  ]);
});

test('only vectors 8, 10 to 14 and 17 push an error code', () => {
  expect(EXCEPTIONS.map(({ vector }) => vector).filter(hasErrorCode)).toEqual([
    8, 10, 11, 12, 13, 14, 17,
  ]);
});

test('exceptions and their error codes are put in words', () => {
  expect([
    exceptionText(GP, 0x10),
    exceptionText(GP, 0),
    exceptionText(PF, 7),
    exceptionText(UD),
  ]).toEqual(['#GP(0010)', '#GP(0)', '#PF(7)', '#UD']);
  expect(describeErrorCode(GP, 0x4b2)).toBe('IDT entry 150');
  expect(describeErrorCode(GP, 0x0d)).toBe(
    'LDT entry 1, while delivering an interrupt or exception',
  );
  expect(describeErrorCode(PF, 7)).toBe('a user write to a present page');
});

test.each([
  [0, 'a supervisor read of a page that is not present'],
  [3, 'a supervisor write to a present page'],
  [4, 'a user read of a page that is not present'],
  [0xb, 'a supervisor write to a page whose entry has a reserved bit set'],
  [0xd, 'a user read of a page whose entry has a reserved bit set'],
])('the page-fault error code %i means %s', (errorCode, meaning) => {
  expect(describeErrorCode(PF, errorCode)).toBe(meaning);
});

test('negative numbers are written as unsigned', () => {
  expect([hex(-2), binary(5, 4)]).toEqual(['FFFFFFFE', '0101']);
});
