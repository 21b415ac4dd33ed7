import type { ExceptionRecord } from '../../../debugger/journal';
import { errorCodeFormat, pageFaultErrorCodeFormat } from '../../../x86/error-code';
import { exceptionInfo, EXCEPTIONS, exceptionText, PF } from '../../../x86/exceptions';
import type { Format } from '../../../x86/field';
import { ExpressionError } from '../error';
import {
  COUNT,
  listType,
  member,
  NUMBER,
  recordType,
  TEXT,
  type Builtin,
  type Members,
  type Type,
} from '../types';
import { packedWith, SELECTOR, type Packed } from './bit-fields';

export type FaultValue = Omit<ExceptionRecord, 'message'>;

export const VECTOR: Type = {
  name: 'vector',
  kind: 'number',
  show: (value) => exceptionInfo(Number(value))?.mnemonic ?? `${value}`,
};

export const EXCEPTION_NAMES = EXCEPTIONS.map(({ id, name }) => ({
  label: `#${id.toUpperCase()}`,
  doc: name,
}));

export function exceptionVector(name: string): number {
  const info = EXCEPTIONS.find(({ id }) => id === name.toLowerCase());
  if (info) return info.vector;
  const known = EXCEPTION_NAMES.map(({ label }) => label).join(' ');
  throw new ExpressionError(`There is no exception #${name}. There are ${known}.`);
}

export function errorCodeFormatOf(vector: number): Format {
  return vector === PF ? pageFaultErrorCodeFormat : errorCodeFormat;
}

const ERROR_CODE = packedWith('error code', [errorCodeFormat, pageFaultErrorCodeFormat]);

function errorCode(vector: number, code: number | bigint): Packed {
  return { raw: BigInt(code), format: errorCodeFormatOf(vector) };
}

export const FAULT = recordType<FaultValue>(
  'exception',
  {
    vector: member(VECTOR, 'Compare it with #GP and the like', ({ vector }) => vector),
    errorCode: member(ERROR_CODE, 'What it pushed, or none', (fault) =>
      fault.errorCode === undefined ? undefined : errorCode(fault.vector, fault.errorCode),
    ),
    rule: member(TEXT, 'The id of the rule that was broken', ({ rule }) => rule),
    address: member(NUMBER, 'For a page fault, what went into CR2', ({ event }) => event.address),
    mode: member(TEXT, 'The mode in which it was raised', ({ event }) => event.at.mode),
    cpl: member(NUMBER, 'The privilege level at which it was raised', ({ event }) => event.at.cpl),
    cs: member(SELECTOR, 'The code segment of the instruction', ({ cs }) => cs),
    eip: member(NUMBER, 'The offset of the instruction', ({ eip }) => eip),
    line: member(COUNT, 'Its source line, or none', ({ source }) => source?.line),
    step: member(COUNT, 'The step at which it was raised', ({ step }) => step),
  },
  { show: (value) => exceptionText((value as FaultValue).vector, (value as FaultValue).errorCode) },
);

export const FAULT_NAMES: Members = {
  fault: member(FAULT, 'The latest exception so far, or none', (_, { session }) =>
    session.exceptions.at(-1),
  ),
  exceptions: member(
    listType(FAULT),
    'The exceptions so far: the first 100 and the latest 100',
    (_, { session }) => session.exceptions,
  ),
};

export const FAULT_FUNCTIONS: Record<string, Builtin> = {
  asErrorCode: {
    parameters: { vector: 'number', value: 'number' },
    type: ERROR_CODE,
    doc: 'Reads a number as the error code of that exception',
    call: ([vector, value]) => errorCode(Number(vector), BigInt.asUintN(32, value as bigint)),
  },
};
