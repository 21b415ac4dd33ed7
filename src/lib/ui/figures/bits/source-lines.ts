import type { Dialect } from '../../../assembler/program';
import { fieldWidth, readField, type Format } from '../../../x86/field';
import { hex } from '../../../x86/hex';

const DIRECTIVES: Readonly<Record<number, string>> = { 8: 'db', 16: 'dw', 32: 'dd' };

function literal(value: bigint, bits: number, dialect: Dialect): string {
  const digits = hex(value, bits / 4);
  return dialect === 'nasm' ? `0x${digits}` : `${/^[A-F]/.test(digits) ? '0' : ''}${digits}h`;
}

/** The size of the item that starts at `bit`: as far as the next edge between fields allows. */
function itemBits({ fields, bits }: Format, bit: number): number {
  const ranges = fields.flatMap((field) => field.ranges);
  const next = Math.min(
    bits,
    ...ranges.map(({ low }) => low).filter((low) => low > bit && low % 8 === 0),
  );
  const cutsField = (edge: number): boolean =>
    ranges.some(({ low, width }) => low < edge && edge < low + width);
  const end = cutsField(next) ? bits : next;
  return [32, 16, 8].find((size) => bit + size <= end) ?? 8;
}

function commentOn(format: Format, raw: bigint, from: number, to: number): string {
  const notes = format.fields.flatMap((field) => {
    let done = 0;
    return field.ranges.flatMap(({ low, width }) => {
      const [first, end] = [Math.max(low, from), Math.min(low + width, to)];
      const start = done + first - low;
      done += width;
      if (first >= end) return [];
      if (end - first < fieldWidth(field))
        return [`${field.label} ${start + end - first - 1}-${start}`];
      const value = readField(field, raw);
      if (width === 1) return value ? [field.label] : [];
      return [width <= 5 ? `${field.label} ${hex(value)}` : field.label];
    });
  });
  return notes.toReversed().join(', ');
}

/** Lines that put a value in its register, or define it as data. TASM needs `.386p` for the former. */
export function sourceLines(format: Format, raw: bigint, dialect: Dialect): string[] {
  const line = (code: string, comment: string): string =>
    comment ? `${code.padEnd(14)} ; ${comment}` : code;
  if (/^(cr\d|dr\d|eflags)$/.test(format.id)) {
    const load = line(`mov eax, ${literal(raw, 32, dialect)}`, commentOn(format, raw, 0, 32));
    return format.id === 'eflags' ? [load, 'push eax', 'popfd'] : [load, `mov ${format.id}, eax`];
  }
  const lines: string[] = [];
  for (let bit = 0; bit < format.bits;) {
    const size = format.bits <= 32 ? format.bits : itemBits(format, bit);
    const value = BigInt.asUintN(size, raw >> BigInt(bit));
    lines.push(
      line(
        `${DIRECTIVES[size]} ${literal(value, size, dialect)}`,
        commentOn(format, raw, bit, bit + size),
      ),
    );
    bit += size;
  }
  return lines;
}
