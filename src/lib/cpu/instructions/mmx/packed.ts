/** MMX arithmetic on 64-bit values, lane by lane (SDM vol. 1, 9.4). */
import { joinLanes, lanesOf } from '../lanes';

export type PackedOperation = (a: bigint, b: bigint) => bigint;

/** The width of a lane in bits, by the last letter of the mnemonic. */
const [B, W, D, Q] = [8, 16, 32, 64];

type Reading = (width: number, bits: bigint) => bigint;
const signed: Reading = BigInt.asIntN;
const unsigned: Reading = BigInt.asUintN;

/** The nearest value that a lane can hold. */
function saturate(value: bigint, width: number, reading: Reading): bigint {
  const lowest = reading === signed ? -(1n << BigInt(width - 1)) : 0n;
  const highest = lowest + (1n << BigInt(width)) - 1n;
  return value < lowest ? lowest : value > highest ? highest : value;
}

function lanewise(width: number, operation: PackedOperation, reading = signed): PackedOperation {
  return (a, b) => {
    const right = lanesOf(b, Q / width, width, reading);
    return joinLanes(
      lanesOf(a, Q / width, width, reading).map((lane, n) => operation(lane, right[n])),
      width,
    );
  };
}

function saturating(width: number, operation: PackedOperation, reading: Reading): PackedOperation {
  return lanewise(width, (a, b) => saturate(operation(a, b), width, reading), reading);
}

/** All 64 bits of the count matter: a count past the width empties the lane. */
function shift(width: number, operation: PackedOperation, reading = unsigned): PackedOperation {
  return (a, count) => {
    const places = count > width ? BigInt(width) : count;
    return joinLanes(
      lanesOf(a, Q / width, width, reading).map((lane) => operation(lane, places)),
      width,
    );
  };
}

function narrow(width: number, reading: Reading): PackedOperation {
  return (a, b) => {
    const lanes = [a, b].flatMap((bits) => lanesOf(bits, Q / width, width, signed));
    return joinLanes(
      lanes.map((lane) => saturate(lane, width / 2, reading)),
      width / 2,
    );
  };
}

function interleave(width: number, half: 'low' | 'high'): PackedOperation {
  return (a, b) => {
    const right = lanesOf(b, Q / width, width, unsigned);
    const all = joinLanes(
      lanesOf(a, Q / width, width, unsigned).flatMap((lane, n) => [lane, right[n]]),
      width,
    );
    return half === 'low' ? unsigned(Q, all) : all >> BigInt(Q);
  };
}

const plus: PackedOperation = (a, b) => a + b;
const minus: PackedOperation = (a, b) => a - b;
const equal: PackedOperation = (a, b) => (a === b ? -1n : 0n);
const greater: PackedOperation = (a, b) => (a > b ? -1n : 0n);
const left: PackedOperation = (a, places) => a << places;
const right: PackedOperation = (a, places) => a >> places;
const sumOfWordProducts: PackedOperation = (a, b) =>
  signed(W, a) * signed(W, b) + (a >> 16n) * (b >> 16n);

export const PACKED_OPERATIONS: Record<string, PackedOperation> = {
  paddb: lanewise(B, plus),
  paddw: lanewise(W, plus),
  paddd: lanewise(D, plus),
  paddsb: saturating(B, plus, signed),
  paddsw: saturating(W, plus, signed),
  paddusb: saturating(B, plus, unsigned),
  paddusw: saturating(W, plus, unsigned),
  psubb: lanewise(B, minus),
  psubw: lanewise(W, minus),
  psubd: lanewise(D, minus),
  psubsb: saturating(B, minus, signed),
  psubsw: saturating(W, minus, signed),
  psubusb: saturating(B, minus, unsigned),
  psubusw: saturating(W, minus, unsigned),
  pmullw: lanewise(W, (a, b) => a * b),
  pmulhw: lanewise(W, (a, b) => (a * b) >> 16n),
  pmaddwd: lanewise(D, sumOfWordProducts),
  pcmpeqb: lanewise(B, equal),
  pcmpeqw: lanewise(W, equal),
  pcmpeqd: lanewise(D, equal),
  pcmpgtb: lanewise(B, greater),
  pcmpgtw: lanewise(W, greater),
  pcmpgtd: lanewise(D, greater),
  pand: (a, b) => a & b,
  pandn: (a, b) => ~a & b,
  por: (a, b) => a | b,
  pxor: (a, b) => a ^ b,
  psllw: shift(W, left),
  pslld: shift(D, left),
  psllq: shift(Q, left),
  psrlw: shift(W, right),
  psrld: shift(D, right),
  psrlq: shift(Q, right),
  psraw: shift(W, right, signed),
  psrad: shift(D, right, signed),
  packsswb: narrow(W, signed),
  packssdw: narrow(D, signed),
  packuswb: narrow(W, unsigned),
  punpcklbw: interleave(B, 'low'),
  punpcklwd: interleave(W, 'low'),
  punpckldq: interleave(D, 'low'),
  punpckhbw: interleave(B, 'high'),
  punpckhwd: interleave(W, 'high'),
  punpckhdq: interleave(D, 'high'),
};
