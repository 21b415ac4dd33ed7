/** A wide value as equal lanes of `width` bits, the lowest first. */

export function lanesOf(
  bits: bigint,
  count: number,
  width: number,
  reading = BigInt.asUintN,
): bigint[] {
  return Array.from({ length: count }, (_, n) => reading(width, bits >> BigInt(n * width)));
}

export function joinLanes(lanes: bigint[], width: number): bigint {
  return lanes.reduceRight((all, lane) => (all << BigInt(width)) | BigInt.asUintN(width, lane), 0n);
}
