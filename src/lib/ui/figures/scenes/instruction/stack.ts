/** An instruction that pushes or pops within one stack: PUSH, POP, a near CALL or RET, and their kin. */
import { formatList } from '../../../../base/lists';
import { counted } from '../../../../base/plural';
import { EBP, EDI, ESP, signExtend } from '../../../../cpu/state/registers';
import { eventsOf, type RegisterValues } from '../../../../cpu/trace';
import type { Hop, Sentences } from '../../scene';
import { nameOf, type InstructionStep } from '../instruction';
import { generalKey, generalName } from '../memory-operand';
import { tell } from './story';
import {
  becomes,
  digitsOf,
  generalValue,
  memoryValue,
  memoryValues,
  operandValue,
  pointerValue,
  registerValue,
  type Value,
} from './values';

/** A value that goes into a slot of the stack, or comes out of one. */
export interface StackMove {
  readonly offset: number;
  /** What the value comes from or goes to, from the longest wording to the shortest. */
  readonly names: readonly string[];
  readonly key?: string;
  readonly digits: string;
}

export interface StackPicture {
  readonly hops: readonly Hop[];
  readonly pushes: boolean;
  /** The bytes in a slot. */
  readonly slot: number;
  /** The stack pointer before, and afterwards unless the instruction faults. */
  readonly pointer: Value;
  readonly newPointer: Value | undefined;
  /** Empty if the instruction faults. */
  readonly moves: readonly StackMove[];
  /** A register that changes too: EIP of a call, or EBP of ENTER. */
  readonly extra: Value | undefined;
}

const PURPOSES: Readonly<Record<string, (name: string) => string>> = {
  push: () => 'PUSH puts a value on top of the stack, which grows towards lower addresses.',
  pop: () => 'POP takes the value from the top of the stack.',
  pusha: (name) => `${name} pushes all eight general registers.`,
  popa: (name) => `${name} pops the general registers, but skips the saved stack pointer.`,
  pushf: (name) => `${name} puts a copy of the flags on top of the stack.`,
  popf: (name) => `${name} takes the value on top of the stack as the new flags.`,
  call: () => 'CALL pushes the offset of the next instruction as a return address, and then jumps.',
  ret: () => 'RET pops the return address, and the program goes on there.',
  enter: () =>
    'ENTER pushes the frame pointer, starts a new frame, and makes room for local variables.',
  leave: () =>
    'LEAVE ends a frame: it moves the stack pointer to the frame pointer, and pops that.',
};

/** What the value of the `index`th slot comes from or goes to. */
function partnerOf(step: InstructionStep, index: number): Pick<StackMove, 'names' | 'key'> {
  const { instruction, before } = step.executed;
  const { form, operands, operandSize: size } = instruction;
  const general = (register: number): Pick<StackMove, 'names' | 'key'> => ({
    names: [generalName(register, size)],
    key: generalKey(register, size),
  });
  switch (form.operation) {
    case 'pusha':
      return general(index);
    case 'popa':
      return EDI - index === ESP ? { names: ['skipped'] } : general(EDI - index);
    case 'pushf':
    case 'popf':
      return { names: [size === 4 ? 'EFLAGS' : 'FLAGS'], key: 'reg:eflags' };
    case 'call':
      return { names: ['return address', 'return'] };
    case 'ret':
      return { names: [size === 4 ? 'EIP' : 'IP'], key: 'reg:eip' };
    case 'enter':
    case 'leave':
      return index === 0 ? general(EBP) : { names: ['frame pointer', 'frame'] };
    default: {
      const { name, key, place } =
        memoryValues(step, true).at(0) ?? operandValue(step, before, operands[0]);
      return { names: place === 'memory' ? [name, 'memory'] : [name], key };
    }
  }
}

function moveSentences(
  step: InstructionStep,
  moves: readonly StackMove[],
  pushes: boolean,
): Sentences {
  const { form } = step.executed.instruction;
  if (moves.length > 1) {
    const slots = counted(moves.length, 'slot', 'slots');
    if (form.operation === 'enter') return `The frame pointers are written to ${slots}.`;
    const names = formatList(
      moves.filter(({ key }) => key).map(({ names }) => names[0]),
      'and',
    );
    return pushes
      ? `${names} are written to ${slots}, in this order.`
      : `${names} are read from the stack, in this order.`;
  }
  const [{ digits, names }] = moves;
  if (form.operation === 'call') return `The return address, ${digits}, is written to the new top.`;
  if (pushes) return `The value ${digits} is written to the stack.`;
  return form.operation === 'popf'
    ? `The value ${digits} is read from the stack. A flag that the program may not change keeps its value.`
    : `The value ${digits} is read from the stack, and goes into ${names[0]}.`;
}

function extraOf(step: InstructionStep, after: RegisterValues): Value | undefined {
  const { form, operandSize } = step.executed.instruction;
  if (form.operation === 'call') return pointerValue(step, after.eip);
  if (form.operation === 'popf') return registerValue('eflags', after.eflags);
  return form.operation === 'enter' ? generalValue(after, EBP, operandSize) : undefined;
}

export function explainStack(step: InstructionStep): StackPicture {
  const { instruction, before, after, bigStack } = step.executed;
  const { operation } = instruction.form;
  const pushes = /^(push|call|enter)/.test(operation);
  const size = bigStack ? 4 : 2;
  const pointer = generalValue(before, ESP, size);
  const newPointer = after ? generalValue(after, ESP, size) : undefined;
  const moves = eventsOf(after ? step.events : [], 'access')
    .filter(({ purpose, write }) => purpose === 'stack' && write === pushes)
    .map((access, index) => ({
      offset: access.offset ?? 0,
      digits: digitsOf(memoryValue(step, access)),
      ...partnerOf(step, index),
    }));
  const extra = after ? extraOf(step, after) : undefined;

  const opening = [
    PURPOSES[operation](nameOf(step)),
    `${pointer.name} = ${digitsOf(pointer)} points at the top.`,
  ];
  const hops = tell(step, opening, (registers) => {
    const to = digitsOf(generalValue(registers, ESP, size));
    const distance = signExtend(registers.general[ESP] - before.general[ESP], size);
    const bytes = counted(Math.abs(distance), 'byte', 'bytes');
    const moved = [
      distance < 0
        ? `${pointer.name} goes down by ${bytes}, to ${to}.`
        : `${pointer.name} goes up by ${bytes}, to ${to}.`,
      !pushes && 'What was popped stays in memory, but its slot is free again.',
    ];
    const values = [moveSentences(step, moves, pushes), extra && becomes(extra)].flat();
    return pushes ? [moved, values] : [values, moved];
  });
  return { hops, pushes, slot: instruction.operandSize, pointer, newPointer, moves, extra };
}
