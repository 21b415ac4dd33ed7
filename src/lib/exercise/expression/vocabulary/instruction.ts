import { peekBytes } from '../../../cpu/inspect';
import type { Session } from '../../../debugger/session';
import { decode } from '../../../x86/decoder';
import { MAX_INSTRUCTION_LENGTH } from '../../../x86/opcodes/prefixes';
import { COUNT, member, recordOf, TEXT, type Members } from '../types';

export interface NextInstruction {
  /** Empty for bytes that are no instruction. */
  readonly mnemonic: string;
  readonly length: number;
  /** The vector of an INT n. */
  readonly interrupt?: number;
}

const INT_OPCODE = 0xcd;

/** Decodes the bytes at CS:EIP, which is far cheaper than previewing what they will do. */
export function instructionAt(session: Session): NextInstruction | undefined {
  const { cpu } = session.machine;
  const bytes = peekBytes(cpu, cpu.cs.base + cpu.eip, MAX_INSTRUCTION_LENGTH);
  if (bytes[0] === null) return undefined;
  const decoded = decode((index) => bytes[index] ?? 0, cpu.cs.big ? 32 : 16);
  if (!decoded.form) return { mnemonic: '', length: decoded.length };
  const interrupt = decoded.opcode === INT_OPCODE ? decoded.operands[0].value : undefined;
  return { mnemonic: decoded.form.mnemonic, length: decoded.length, interrupt };
}

const INSTRUCTION = recordOf<NextInstruction>('an instruction', {
  mnemonic: member(
    TEXT,
    'In lower case, with no size: "iret" stands for IRETD too',
    ({ mnemonic }) => mnemonic,
  ),
  length: member(COUNT, 'In bytes', ({ length }) => length),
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
