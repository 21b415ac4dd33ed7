import { peekBytes, physicalOf } from '../../../cpu/inspect';
import type { Session } from '../../../debugger/session';
import { labelRange } from '../../../debugger/variables';
import { type Address, ADDRESS_SPACE, formatAddress, linearAddress } from '../../../x86/address';
import { bytesOfRaw, rawOfBytes } from '../../../x86/field';
import { PAGE_OFFSET, PAGE_SIZE } from '../../../x86/page-entry';
import { ExpressionError } from '../error';
import { NUMBER, spend, TEXT, type Builtin, type Scope } from '../types';

const SIZES = { Byte: 1, Word: 2, Dword: 4, Qword: 8 };

function unmapped(linear: Address): ExpressionError {
  return new ExpressionError(
    `The memory at linear address ${formatAddress(linear)}h is not mapped.`,
  );
}

export function readLinear(session: Session, linear: Address, length: number): number[] {
  return peekBytes(session.machine.cpu, linear, length).map((byte, index) => {
    if (byte === null) throw unmapped(linear + index);
    return byte;
  });
}

interface PhysicalRun {
  physical: Address;
  length: number;
}

/** Where bytes lie in physical memory: they may straddle pages. */
export function physicalRuns(session: Session, linear: Address, length: number): PhysicalRun[] {
  const runs: PhysicalRun[] = [];
  for (let index = 0, inPage; index < length; index += inPage) {
    inPage = Math.min(length - index, PAGE_SIZE - ((linear + index) & PAGE_OFFSET));
    const physical = physicalOf(session.machine.cpu, linear + index);
    if (physical === null) throw unmapped(linear + index);
    const run = runs.at(-1);
    if (run && run.physical + run.length === physical) run.length += inPage;
    else runs.push({ physical, length: inPage });
  }
  return runs;
}

/** Makes one edit for each run. */
export function writeRuns(session: Session, runs: PhysicalRun[], bytes: ArrayLike<number>): void {
  const rest = Array.from(bytes);
  for (const { physical, length } of runs) {
    session.edit({ kind: 'memory', physical, bytes: rest.splice(0, length) });
  }
}

export function writeLinear(session: Session, linear: Address, bytes: ArrayLike<number>): void {
  writeRuns(session, physicalRuns(session, linear, bytes.length), bytes);
}

export function writePhysical(
  session: Session,
  physical: Address,
  value: bigint,
  size: number,
): void {
  session.edit({ kind: 'memory', physical, bytes: [...bytesOfRaw(value, size)] });
}

function inLinearMemory(
  parameters: Builtin['parameters'],
  size: number,
  doc: string,
  linearOf: (argument: number, scope: Scope) => number,
): Builtin {
  return {
    parameters,
    type: NUMBER,
    doc,
    call: ([at], scope) => rawOfBytes(readLinear(scope.session, linearOf(Number(at), scope), size)),
    write: ([at], value, scope) =>
      writeLinear(scope.session, linearOf(Number(at), scope), bytesOfRaw(value, size)),
  };
}

function onStack(size: number): Builtin {
  const doc = `The ${size} bytes in that slot of the stack; slot 0 is on top`;
  return inLinearMemory({ slot: 'number' }, size, doc, (slot, { session }) => {
    const { ss, esp } = session.machine.cpu;
    return linearAddress(ss.base, (esp + slot * size) & (ss.big ? -1 : 0xffff));
  });
}

function readPhysical({ machine }: Session, start: Address, length: number): bigint {
  return rawOfBytes(Array.from({ length }, (_, i) => machine.memory.read(start + i, 1)));
}

function valueOfVariable(session: Session, label: string): bigint {
  const range = labelRange(session, label);
  if (!range) throw new ExpressionError(`The program has no variable ${label}.`);
  if (range.length <= SIZES.Qword) return readPhysical(session, range.start, range.length);
  throw new ExpressionError(
    `${label} has ${range.length} bytes. Read a part of it, as in dword(ds:@${label}).`,
  );
}

function inPhysicalMemory(size: number): Builtin {
  const checked = (at: number): number => {
    if (at >= 0 && at + size <= ADDRESS_SPACE) return at;
    throw new ExpressionError('A physical address here runs from 0 to FFFFFFFFh.');
  };
  return {
    parameters: { physical: 'number' },
    type: NUMBER,
    doc: 'Memory at a physical address, past paging and the A20 gate',
    call: ([at], { session }) => readPhysical(session, checked(Number(at)), size),
    write: ([at], value, { session }) => writePhysical(session, checked(Number(at)), value, size),
  };
}

export const MEMORY_FUNCTIONS: Record<string, Builtin> = {
  ...Object.fromEntries(
    Object.entries(SIZES).flatMap(([name, size]) => [
      [
        name.toLowerCase(),
        inLinearMemory(
          { address: 'address' },
          size,
          'Memory at segment:offset or a linear address',
          (at) => at,
        ),
      ],
      [`physical${name}`, inPhysicalMemory(size)],
    ]),
  ),
  stackWord: onStack(2),
  stackDword: onStack(4),
  text: {
    parameters: { address: 'address', length: 'number' },
    type: TEXT,
    doc: 'Bytes of memory as text, one character each',
    call([at, count], scope) {
      const length = Math.max(0, Number(count));
      spend(scope, length * 10);
      return readLinear(scope.session, Number(at), length)
        .map((byte) => String.fromCharCode(byte))
        .join('');
    },
  },
  linear: {
    parameters: { address: 'address' },
    type: NUMBER,
    doc: 'The linear address of segment:offset',
    call: ([linear]) => linear,
  },
  physical: {
    parameters: { address: 'address' },
    type: NUMBER,
    doc: 'The physical address by the page tables and the A20 gate, or none if it is not mapped',
    call([linear], { session }) {
      const physical = physicalOf(session.machine.cpu, Number(linear));
      return physical === null ? null : BigInt(physical);
    },
  },
  variable: {
    parameters: { label: 'text' },
    type: NUMBER,
    doc: 'What a variable of up to 8 bytes holds, wherever it was loaded',
    call: ([label], { session }) => valueOfVariable(session, label as string),
  },
  addressOf: {
    parameters: { label: 'text' },
    type: NUMBER,
    doc: 'The physical address at which a label was loaded, or none',
    call([label], { session }) {
      const physical = session.addressOf(label as string);
      return physical === undefined ? null : BigInt(physical);
    },
  },
};
