/**
 * String instructions (SDM vol. 1, 7.3.9). Each round of a REP is a step of its own, so it can be
 * interrupted, single-stepped, and restarted after a fault.
 */
import type { Instruction } from '../../../x86/decoder';
import { FLAG_DF } from '../../../x86/eflags';
import { prepareWrite, read, write, writeBack } from '../../memory/access';
import type { CpuState } from '../../state/cpu-state';
import { zero } from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import { checkPortAccess } from '../../system/io-permission';
import { segmentOf } from '../../memory/operands';
import { EAX, ECX, EDI, EDX, ESI, type Size } from '../../state/registers';
import { difference, spareBits } from './alu';
import { readPort, writePort } from './ports';

interface StringInstruction {
  /** One round, without moving the pointers. */
  round(cpu: CpuState, instruction: Instruction, size: Size): void;
  pointers: readonly number[];
  /** REPE and REPNE look at ZF. */
  compares?: boolean;
  usesPort?: boolean;
}

function readSource(cpu: CpuState, instruction: Instruction, size: Size): number {
  const offset = cpu.getAddressRegister(ESI, instruction.addressSize);
  return read(cpu, segmentOf(cpu, instruction), offset, size);
}

function destination(cpu: CpuState, instruction: Instruction): number {
  return cpu.getAddressRegister(EDI, instruction.addressSize);
}

function compareWithDestination(
  cpu: CpuState,
  instruction: Instruction,
  size: Size,
  a: number,
): void {
  const b = read(cpu, cpu.es, destination(cpu, instruction), size);
  difference(cpu.words, a | 0, b | 0, 0, spareBits(size));
}

/** Moves eSI, eDI or both over `bytes`, in the direction that DF gives. */
export function advancePointers(
  cpu: CpuState,
  width: Size,
  pointers: readonly number[],
  bytes: number,
): void {
  const distance = cpu.systemFlags & FLAG_DF ? -bytes : bytes;
  for (const pointer of pointers) {
    cpu.setRegister(pointer, width, cpu.getAddressRegister(pointer, width) + distance);
  }
}

/** The size of one element of the string. */
export function elementSize({ operands }: Instruction): Size {
  return operands[operands[0].kind === 'register' ? 1 : 0].size as Size;
}

/** The handler does one round. If a REP has more to do, EIP goes back to the instruction. */
function repeatable({ round, pointers, compares, usesPort }: StringInstruction): Handler {
  return (cpu, instruction) => {
    const { repeat, addressSize: width } = instruction;
    const size = elementSize(instruction);
    if (usesPort) checkPortAccess(cpu, cpu.getRegister(EDX, 2), size);
    const rounds = repeat ? cpu.getAddressRegister(ECX, width) : 1;
    if (rounds === 0) return;

    round(cpu, instruction, size);
    advancePointers(cpu, width, pointers, size);
    if (!repeat) return;
    cpu.setRegister(ECX, width, rounds - 1);
    if (rounds === 1 || (compares && zero(cpu.words) !== Number(repeat === 'rep'))) return;
    cpu.eip = cpu.restartEip;
    cpu.repeating = true;
  };
}

export const STRINGS: Handlers = {
  movs: repeatable({
    pointers: [ESI, EDI],
    round(cpu, instruction, size) {
      const value = readSource(cpu, instruction, size);
      write(cpu, cpu.es, destination(cpu, instruction), size, value);
    },
  }),
  stos: repeatable({
    pointers: [EDI],
    round(cpu, instruction, size) {
      write(cpu, cpu.es, destination(cpu, instruction), size, cpu.getRegister(EAX, size));
    },
  }),
  lods: repeatable({
    pointers: [ESI],
    round(cpu, instruction, size) {
      cpu.setRegister(EAX, size, readSource(cpu, instruction, size));
    },
  }),
  cmps: repeatable({
    pointers: [ESI, EDI],
    compares: true,
    round(cpu, instruction, size) {
      compareWithDestination(cpu, instruction, size, readSource(cpu, instruction, size));
    },
  }),
  scas: repeatable({
    pointers: [EDI],
    compares: true,
    round(cpu, instruction, size) {
      compareWithDestination(cpu, instruction, size, cpu.getRegister(EAX, size));
    },
  }),
};

export const PORT_STRINGS: Handlers = {
  ins: repeatable({
    pointers: [EDI],
    usesPort: true,
    round(cpu, instruction, size) {
      // A fault must come before the device is read, or the restart would lose a value.
      prepareWrite(cpu, cpu.es, destination(cpu, instruction), size);
      writeBack(cpu, size, readPort(cpu, cpu.getRegister(EDX, 2), size));
    },
  }),
  outs: repeatable({
    pointers: [ESI],
    usesPort: true,
    round(cpu, instruction, size) {
      writePort(cpu, cpu.getRegister(EDX, 2), size, readSource(cpu, instruction, size));
    },
  }),
};
