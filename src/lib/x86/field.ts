/** A run of bits. Bit 0 is the lowest bit of the lowest byte. */
export interface BitRange {
  readonly low: number;
  readonly width: number;
}

export interface Field {
  /** Lower-case name, as expressions spell it. It never changes. */
  readonly id: string;
  /** The manual's name. */
  readonly label: string;
  /** Where the value lies, least significant piece first. A descriptor's base has two pieces. */
  readonly ranges: readonly BitRange[];
  readonly sentence: string;
  /** What each value means, by value, for fields with few values. */
  readonly meanings?: readonly string[];
}

/** A register or in-memory structure. Bits that no field covers are reserved. */
export interface Format {
  readonly id: string;
  readonly title: string;
  readonly bits: number;
  /** The section of the Intel SDM that defines it. */
  readonly sdm: string;
  readonly sentence: string;
  /** Lowest bit first. */
  readonly fields: readonly Field[];
}

/** The bits of a contiguous mask over the given doubleword of a structure. */
export function bitsOf(mask: number, doubleword = 0): BitRange {
  const low = 31 - Math.clz32(mask & -mask);
  return { low: low + doubleword * 32, width: 32 - Math.clz32(mask) - low };
}

export function bytesAt(offset: number, size: number): BitRange {
  return { low: offset * 8, width: size * 8 };
}

/** Describes a field by the mask that the processor itself uses, or by its pieces. */
export function field(
  id: string,
  label: string,
  place: number | BitRange | readonly BitRange[],
  sentence: string,
  meanings?: readonly string[],
): Field {
  const ranges = typeof place === 'number' ? [bitsOf(place)] : 'low' in place ? [place] : place;
  return { id, label, ranges, sentence, ...(meanings && { meanings }) };
}

export function fieldWidth({ ranges }: Field): number {
  return ranges.reduce((sum, range) => sum + range.width, 0);
}

export function findField(format: Format, id: string): Field | undefined {
  return format.fields.find((candidate) => candidate.id === id);
}

export function readField({ ranges }: Field, raw: bigint): number {
  let value = 0n;
  let shift = 0n;
  for (const { low, width } of ranges) {
    value |= BigInt.asUintN(width, raw >> BigInt(low)) << shift;
    shift += BigInt(width);
  }
  return Number(value);
}

/** Returns `raw` with the field replaced. Bits of `value` that do not fit are dropped. */
export function writeField({ ranges }: Field, raw: bigint, value: number): bigint {
  let rest = BigInt(value);
  for (const { low, width } of ranges) {
    const mask = (1n << BigInt(width)) - 1n;
    raw = (raw & ~(mask << BigInt(low))) | ((rest & mask) << BigInt(low));
    rest >>= BigInt(width);
  }
  return raw;
}

export function decodeFields(format: Format, raw: bigint): Record<string, number> {
  return Object.fromEntries(format.fields.map((each) => [each.id, readField(each, raw)]));
}

export function joinDoublewords(low: number, high: number): bigint {
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

export function splitDoublewords(raw: bigint): { low: number; high: number } {
  return { low: Number(BigInt.asUintN(32, raw)), high: Number(BigInt.asUintN(32, raw >> 32n)) };
}

/** Little-endian bytes as one value, for reading a whole structure such as a TSS. */
export function rawOfBytes(bytes: ArrayLike<number>): bigint {
  return Array.from(bytes).reduceRight((raw, byte) => (raw << 8n) | BigInt(byte), 0n);
}

export function bytesOfRaw(raw: bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, i) => Number((raw >> BigInt(i * 8)) & 0xffn));
}
