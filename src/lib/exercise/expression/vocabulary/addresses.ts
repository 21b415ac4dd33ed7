import { peekDescriptor } from '../../../cpu/inspect';
import { type Address, formatAddress } from '../../../x86/address';
import { baseOf } from '../../../x86/descriptor';
import { hex16 } from '../../../x86/hex';
import { ExpressionError } from '../error';
import { asNumber, located, required, type TermReader, type Term } from '../term';
import { recordType, type Scope } from '../types';
import { SEGMENT, type SegmentValue } from './registers';

interface FarAddress {
  readonly linear: Address;
}

const ADDRESS = recordType<FarAddress>(
  'segment and offset',
  {},
  {
    show: (value) => `linear ${formatAddress((value as FarAddress).linear)}h`,
  },
);

const wrapped = (value: bigint): Address => Number(BigInt.asUintN(32, value));

/** The base that loading the selector would give now. */
function baseOfSelector(selector: number, { session }: Scope): Address {
  const { cpu } = session.machine;
  if (cpu.mode !== 'protected') return selector * 16;
  const entry = peekDescriptor(cpu, selector);
  if (entry) return baseOf(entry.low, entry.high);
  throw new ExpressionError(`Selector ${hex16(selector)}h lies outside its table.`);
}

/** `ds:esi` goes through the hidden cache, and `0x10:esi` through the table. Neither checks a limit. */
export function farAddress(segment: Term, offset: Term): Term {
  const [selector, distance, cached] = [asNumber(segment), asNumber(offset), required(segment)];
  const run = (scope: Scope): FarAddress => {
    const base =
      segment.type === SEGMENT
        ? (cached(scope) as SegmentValue).base
        : baseOfSelector(Number(selector(scope) & 0xffffn), scope);
    return { linear: wrapped(BigInt(base) + distance(scope)) };
  };
  return { type: ADDRESS, column: segment.column, run: located(segment.column, run) };
}

/** Reads a linear address, from `segment:offset` or from a plain number. */
export function asAddress(term: Term): TermReader<bigint> {
  if (term.type !== ADDRESS) {
    const read = asNumber(term);
    return (scope) => BigInt.asUintN(32, read(scope));
  }
  const read = required(term);
  return (scope) => BigInt((read(scope) as FarAddress).linear);
}
