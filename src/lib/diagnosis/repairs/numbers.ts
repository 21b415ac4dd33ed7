/** The numbers that may have been meant in place of another, and how to write them. */
import type { WantedValue } from '../symptoms/symptom';
import type { Clues } from '../weights';

/** Access bytes and flags of descriptors and gates. */
const USUAL_BYTES = [
  0x00, 0xff, 0x0f, 0x40, 0x4f, 0xc0, 0xcf, 0x8f, 0x82, 0x85, 0x86, 0x87, 0x89, 0x8c, 0x8e, 0x92,
  0x98, 0x9a, 0xec, 0xee, 0xf2, 0xfa,
];
/** Sizes, selectors, flags and addresses that programs use again and again. */
const USUAL_NUMBERS = new Set(
  [
    ...USUAL_BYTES,
    ...[
      1, 2, 3, 4, 7, 8, 10, 12, 13, 14, 16, 0x18, 0x1b, 0x20, 0x21, 0x23, 0x28, 0x30, 0x67, 0x68,
      0x80, 0xfe,
    ],
    ...[
      0x100, 0x200, 0x202, 0x3ff, 0x400, 0xfff, 0x1000, 0x7c00, 0x7e00, 0x8000, 0xffff, 0xb8000,
      0xfffff, 0x100000,
    ],
    ...[0x80000000, 0xfffff000],
  ].map(BigInt),
);
const BYTE = 0xffn;

function bytesOf(value: bigint): bigint[] {
  return value > BYTE ? [value & BYTE, ...bytesOf(value >> 8n)] : [value];
}

const bitsSet = (value: bigint): number => value.toString(2).replaceAll('0', '').length;

/** How many digits of a number say something: 0 for a usual one, and 1 for 2000h or 5000. */
function oddness(value: bigint): number {
  if (USUAL_NUMBERS.has(value)) return 0;
  const unusual = bytesOf(value).filter((byte) => !USUAL_BYTES.includes(Number(byte))).length * 2;
  return Math.min(
    unusual,
    value.toString(16).replace(/[0f]/g, '').length,
    value.toString().replaceAll('0', '').length,
    4,
  );
}

/** The numbers that one slip of the hand or the mind turns into this one. */
function slipsOf(value: bigint): bigint[] {
  const bits = Math.max(bytesOf(value).length * 8, value > 0xffffn ? 32 : 0);
  const flips = Array.from({ length: bits }, (_, bit) => value ^ (1n << BigInt(bit)));
  const steps = [1n, 2n, 4n, 8n].flatMap((step) => [value + step, value - step]);
  const scaled = [2n, 4n, 16n].flatMap((factor) => [value * factor, value / factor]);
  const asHex = value.toString(16);
  return [
    ...flips,
    ...steps,
    ...scaled,
    BigInt(`0x${value}`),
    ...(/^\d+$/.test(asHex) ? [BigInt(asHex)] : []),
    0n,
  ];
}

/** The number with one byte changed a little, to a usual access byte. */
function withUsualBytes(value: bigint): bigint[] {
  return bytesOf(value).flatMap((byte, index) =>
    USUAL_BYTES.map((usual) => BigInt(usual) ^ byte)
      .filter((change) => byte > 0n && bitsSet(change) <= 2)
      .map((change) => value ^ (change << BigInt(index * 8))),
  );
}

/** The number with `wanted` in place of `actual`, if that is the whole of it or one of its bytes. */
function replaced(value: bigint, { actual, wanted }: WantedValue): bigint[] {
  if (Number(value) === actual) return [BigInt(wanted)];
  if (actual < 0x40 || wanted > 0xff) return [];
  return bytesOf(value).flatMap((byte, index) =>
    Number(byte) === actual ? [value ^ (BigInt(actual ^ wanted) << BigInt(index * 8))] : [],
  );
}

/** If the number is part of a sum or a product that gave `actual`, one of these gives `wanted`. */
function towards(value: bigint, { actual, wanted }: WantedValue): bigint[] {
  const [from, to] = [BigInt(actual), BigInt(wanted)];
  return [
    value + to - from,
    ...(from > 0n && value > 0n ? [(value * (to + 1n) + from) / (from + 1n)] : []),
  ];
}

/** `others` are the numbers that the program has elsewhere, with how often it has each. */
export function numbersFor(
  value: bigint,
  wanted: WantedValue[],
  others: Map<bigint, number>,
): Map<bigint, Clues> {
  const slips = new Set(slipsOf(value));
  const exact = new Set(wanted.flatMap((pair) => replaced(value, pair)));
  const derived = new Set(wanted.flatMap((pair) => towards(value, pair)));
  const isNear = (other: bigint): boolean =>
    bitsSet(other ^ value) <= 2 ||
    (other < value * 2n + 16n && value < other * 2n + 16n) ||
    value === 0n;
  const familiar = [...USUAL_NUMBERS, ...others.keys()].filter(isNear);
  const usual = [...withUsualBytes(value), ...familiar, 0x100n, 0x400n, 0xffffn];
  const all = new Set([...slips, ...exact, ...derived, ...usual]);
  return new Map(
    [...all]
      .filter((other) => other >= 0n && other !== value)
      .map((other) => [
        other,
        {
          slip: Number(slips.has(other)),
          wanted: Number(exact.has(other)),
          derived: Number(derived.has(other)),
          isOdd: slips.has(other) && derived.has(other) ? 0 : oddness(other),
          inProgram: Number(others.has(other)) - Number((others.get(value) ?? 0) > 1),
          wasZero: Number(value === 0n && !exact.has(other)),
        },
      ]),
  );
}

/** Writes a number in the notation of another, such as `0x1F`, `1Fh` or `31`. */
export function writeLike(model: string, value: bigint): string {
  const cased = (digits: string): string =>
    /[a-f]/.test(model.replace(/^0x/, '')) ? digits : digits.toUpperCase();
  const padded = (radix: number, length: number): string =>
    cased(value.toString(radix)).padStart(length, '0');
  if (/^0x/i.test(model)) return model.slice(0, 2) + padded(16, model.length - 2);
  if (/h$/i.test(model))
    return (
      padded(16, model.replace(/^0(?=[a-f])/i, '').length - 1).replace(/^(?=[a-f])/i, '0') +
      model.slice(-1)
    );
  if (/^0b./i.test(model)) return model.slice(0, 2) + padded(2, model.length - 2);
  if (/b$/i.test(model)) return padded(2, model.length - 1) + model.slice(-1);
  return value < 0x1000n || value % 100n === 0n ? `${value}` : writeLike('0h', value);
}
