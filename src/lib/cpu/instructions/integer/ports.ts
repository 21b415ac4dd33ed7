/** Input and output (SDM vol. 1, 19). */
import type { CpuState } from '../../state/cpu-state';
import type { Handlers } from '../../state/handler';
import { checkPortAccess } from '../../system/io-permission';
import { readOperand } from '../../memory/operands';
import { EAX, truncate, type Size } from '../../state/registers';

export function readPort(cpu: CpuState, port: number, size: Size): number {
  const value = truncate(cpu.bus.readPort(port, size), size);
  cpu.trace?.push({ kind: 'port', write: false, port, size, value });
  return value;
}

export function writePort(cpu: CpuState, port: number, size: Size, value: number): void {
  cpu.trace?.push({ kind: 'port', write: true, port, size, value });
  cpu.bus.writePort(port, size, value);
}

export const PORTS: Handlers = {
  in(cpu, instruction) {
    const size = instruction.operands[0].size as Size;
    const port = readOperand(cpu, instruction, instruction.operands[1]);
    checkPortAccess(cpu, port, size);
    cpu.setRegister(EAX, size, readPort(cpu, port, size));
  },

  out(cpu, instruction) {
    const size = instruction.operands[1].size as Size;
    const port = readOperand(cpu, instruction, instruction.operands[0]);
    checkPortAccess(cpu, port, size);
    writePort(cpu, port, size, cpu.getRegister(EAX, size));
  },
};
