/** A processor with plain RAM and no devices, for tests that need no BIOS. */
import type { Bus } from '../../src/lib/cpu/state/bus';
import { Cpu } from '../../src/lib/cpu/cpu';
import { PhysicalMemory } from '../../src/lib/cpu/memory/physical-memory';

const DEBUG_PORT = 0xe9;
const SMI_PORT = 0xb2;

export class BareMachine implements Bus {
  readonly memory: PhysicalMemory;
  readonly cpu: Cpu;
  /** What was written to port E9h. */
  output = '';
  /** The vector that answers `cpu.intr`. */
  vector = 0x20;

  constructor(memorySize?: number) {
    this.memory = new PhysicalMemory(memorySize);
    this.cpu = new Cpu(this);
  }

  readPort() {
    return -1;
  }

  writePort(port: number, _size: number, value: number) {
    if (port === DEBUG_PORT) this.output += String.fromCharCode(value & 0xff);
    if (port === SMI_PORT) this.cpu.smiPending = true;
  }

  acknowledgeInterrupt() {
    this.cpu.intr = false;
    return this.vector;
  }

  signalFpuError() {
    this.cpu.intr = true;
  }

  clock() {
    return this.cpu.steps;
  }

  snapshot() {
    return { cpu: this.cpu.snapshot(), memory: this.memory.snapshot() };
  }

  restore({ cpu, memory }: ReturnType<BareMachine['snapshot']>) {
    this.memory.restore(memory);
    this.cpu.restore(cpu);
  }
}
