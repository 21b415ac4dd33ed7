import type { Instruction } from '../../x86/decoder';
import type { CpuState } from './cpu-state';

/**
 * Carries out one instruction. `cpu.eip` already points past it. A fault puts EIP and ESP back;
 * change anything else only after the last thing that can fault.
 */
export type Handler = (cpu: CpuState, instruction: Instruction) => void;

/**
 * Handlers by the `operation` of the opcode table. Where one name covers unlike instructions, the
 * key says which: `mov-segment` (into one), `mov-control`, `mov-debug`, `pop-segment`, `jmp-far`
 * and `call-far`. instructions/handlers.ts gathers the tables.
 */
export type Handlers = Readonly<Record<string, Handler>>;
