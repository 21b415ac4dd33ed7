import { spanAt } from '../../../assembler/program';
import { peekLinear, physicalOf } from '../../../cpu/inspect';
import type { Session } from '../../../debugger/session';
import { linearAddress } from '../../../x86/address';
import { decode } from '../../../x86/decoder';
import { PAGE_OFFSET, PAGE_SIZE } from '../../../x86/page-entry';
import { BOOLEAN, COUNT, member, recordType, TEXT, type Members } from '../types';

export interface NextInstruction {
  /** Empty for bytes that are no instruction. */
  readonly mnemonic: string;
  readonly length: number;
  /** Of the first operand, in bytes. */
  readonly size?: number;
  /** The vector of an INT n. */
  readonly interrupt?: number;
}

const INT_OPCODE = 0xcd;

/** Decodes the bytes at CS:EIP, which is far faster than previewing what they will do. */
export function instructionAt(session: Session): NextInstruction | undefined {
  const { cpu } = session.machine;
  const linear = linearAddress(cpu.cs.base, cpu.eip);
  const start = physicalOf(cpu, linear);
  if (start === null) return undefined;
  const inPage = PAGE_SIZE - (linear & PAGE_OFFSET);
  const byteAt = (index: number): number =>
    index < inPage ? cpu.memory.read(start + index, 1) : (peekLinear(cpu, linear + index, 1) ?? 0);
  const decoded = decode(byteAt, cpu.cs.big ? 32 : 16);
  if (!decoded.form) return { mnemonic: '', length: decoded.length };
  const interrupt = decoded.opcode === INT_OPCODE ? decoded.operands[0].value : undefined;
  const size = decoded.operands[0].size || undefined;
  return { mnemonic: decoded.form.mnemonic, length: decoded.length, size, interrupt };
}

/** A line is decoded from its start as it now is in memory: it may repeat, or have been patched. */
function isInSource({ machine, sourceMap, debugInfo }: Session): boolean {
  const here = machine.codeAddress ?? -1;
  const offset = sourceMap.offsetAt(here) ?? -1;
  const span = spanAt(debugInfo, offset);
  if (span?.kind !== 'code') return span !== undefined;
  let start = here - (offset - span.offset);
  const byteAt = (index: number): number => machine.memory.read(start + index, 1);
  while (start < here) start += decode(byteAt, span.bits).length;
  return start === here;
}

const INSTRUCTION = recordType<NextInstruction>('instruction', {
  mnemonic: member(
    TEXT,
    'In lower case, with no size: "iret" stands for IRETD too',
    ({ mnemonic }) => mnemonic,
  ),
  length: member(COUNT, 'In bytes', ({ length }) => length),
  size: member(COUNT, 'Of its first operand, in bytes, or none', ({ size }) => size),
  inSource: member(
    BOOLEAN,
    'False if CS:EIP is now outside the program, or in the middle of one of its instructions',
    (_, { session }) => isInSource(session),
  ),
  interrupt: member(
    COUNT,
    'The vector, if it is INT n, or else none',
    ({ interrupt }) => interrupt,
  ),
});

export const INSTRUCTION_NAMES: Members = {
  instruction: member(
    INSTRUCTION,
    'The instruction at CS:EIP, or none if that is not mapped',
    (_, { session }) => instructionAt(session),
  ),
};
