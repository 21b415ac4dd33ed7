import type { Instruction } from '../../x86/decoder';
import type { Handler, Handlers } from '../state/handler';
import { ARITHMETIC } from './integer/arithmetic';
import { BITS } from './integer/bits';
import { BRANCHES } from './integer/branches';
import { DECIMAL } from './integer/decimal';
import { MOVES } from './integer/moves';
import { PORTS } from './integer/ports';
import { STACK_INSTRUCTIONS } from './integer/stack-instructions';
import { PORT_STRINGS, STRINGS } from './integer/strings';
import { INTERRUPT_HANDLERS } from '../interrupts/instructions';
import { MMX } from './mmx/handlers';
import { isStackSegment, SEGMENT_HANDLERS } from '../segments/instructions';
import { POINTER_CHECK_HANDLERS } from '../segments/pointer-checks';
import { CONTROL_HANDLERS } from '../system/control-registers';
import { DEBUG_HANDLERS } from '../system/debug';
import { FLAG_HANDLERS } from '../system/flag-instructions';
import { MODEL_SPECIFIC_HANDLERS } from '../system/model-specific';
import { SMM_HANDLERS } from '../system/smm';
import { TABLE_REGISTER_HANDLERS } from '../system/table-registers';
import { TRANSFER_HANDLERS } from '../transfers/instructions';
import { X87 } from './x87/handlers';

/**
 * These touch only general registers, EIP, memory, DF and the arithmetic flags. After any other
 * instruction, the run loop looks again at the mode, the code segment and the interrupt lines.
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
  ...SEGMENT_HANDLERS,
  ...POINTER_CHECK_HANDLERS,
  ...TRANSFER_HANDLERS,
  ...INTERRUPT_HANDLERS,
  ...FLAG_HANDLERS,
  ...TABLE_REGISTER_HANDLERS,
  ...CONTROL_HANDLERS,
  ...DEBUG_HANDLERS,
  ...MODEL_SPECIFIC_HANDLERS,
  ...SMM_HANDLERS,
};

export function handlerKey({ form, operands: [first, second] }: Instruction): string {
  const { operation } = form;
  if (first.kind === 'segment' && operation !== 'push') return `${operation}-segment`;
  if (first.kind === 'control' || second.kind === 'control') return 'mov-control';
  if (first.kind === 'debug' || second.kind === 'debug') return 'mov-debug';
  return form.operands[0]?.width === 'p' ? `${operation}-far` : operation;
}

export function handlerFor(instruction: Instruction): Handler {
  return HANDLERS[handlerKey(instruction)] ?? BRANCHES.ud2;
}

export function isOrdinary(instruction: Instruction): boolean {
  const key = handlerKey(instruction);
  const loadsSegment = key === 'mov-segment' || key === 'pop-segment';
  // A load of SS casts an interrupt shadow, so it is never ordinary.
  return loadsSegment ? !isStackSegment(instruction.operands[0]) : key in ORDINARY;
}
