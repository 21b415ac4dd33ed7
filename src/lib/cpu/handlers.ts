import type { Instruction } from '../x86/decoder';
import { handlerKey, type Handler, type Handlers } from './handler';
import { ARITHMETIC } from './integer/arithmetic';
import { BITS } from './integer/bits';
import { BRANCHES } from './integer/branches';
import { DECIMAL } from './integer/decimal';
import { MOVES } from './integer/moves';
import { PORTS } from './integer/ports';
import { STACK_INSTRUCTIONS } from './integer/stack-instructions';
import { PORT_STRINGS, STRINGS } from './integer/strings';
import { MMX } from './mmx/handlers';
import { X87 } from './x87/handlers';

/**
 * These touch only general registers, EIP, memory, DF and the arithmetic flags. After any other
 * instruction, the run loop looks afresh at the mode, the code segment and the interrupt lines.
 */
const ORDINARY: Handlers = {
  ...ARITHMETIC,
  ...BITS,
  ...BRANCHES,
  ...DECIMAL,
  ...MOVES,
  ...STACK_INSTRUCTIONS,
  ...STRINGS,
};

const HANDLERS: Handlers = {
  ...ORDINARY,
  ...X87,
  ...MMX,
  ...PORTS,
  ...PORT_STRINGS,
};

export function handlerFor(instruction: Instruction): Handler {
  return HANDLERS[handlerKey(instruction)] ?? BRANCHES.ud2;
}

export function isOrdinary(instruction: Instruction): boolean {
  return handlerKey(instruction) in ORDINARY;
}
