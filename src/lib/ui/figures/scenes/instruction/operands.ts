/** The general picture of an instruction: the values that go in, and those that come out. */
import { formatList } from '../../../../base/lists';
import { counted } from '../../../../base/plural';
import { eventsOf, type RegisterValues } from '../../../../cpu/trace';
import { FLAG_IF } from '../../../../x86/eflags';
import { fieldWidth } from '../../../../x86/field';
import { findFormat } from '../../../../x86/formats';
import type { Hop, Sentences } from '../../scene';
import type { InstructionStep } from '../instruction';
import {
  fieldEffects,
  flagEffects,
  flagSentences,
  shiftCount,
  type FlagEffect,
} from './flag-effects';
import { inputsOf } from './inputs';
import { outputsOf } from './outputs';
import { purposeOf } from './purposes';
import { tell } from './story';
import { becomes, digitsOf, nextOffset, pointerValue, type Value } from './values';

/** A run of bits that goes, as it is, from the last input to the first output. */
export interface BitMove {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export interface OperandsPicture {
  readonly hops: readonly Hop[];
  readonly verb: string;
  readonly inputs: readonly Value[];
  /** Empty if the instruction faults. */
  readonly outputs: readonly Value[];
  readonly flags: readonly FlagEffect[];
  readonly moves: readonly BitMove[];
  /** The single bits of the values matter, as they do not for an address. */
  readonly showsBits: boolean;
  /** How the operands read as numbers, for an instruction that calculates. */
  readonly numbers: readonly ('unsigned' | 'signed')[];
  /** For an MMX instruction, the bytes in a lane of its inputs and of its output. */
  readonly lanes?: readonly [input: number, output: number];
}

/** A hop speaks of this many values. The drawing and its text form have the rest. */
const MOST_TOLD = 4;
const ON_ADDRESSES =
  /^(jmp|call|retf|iret|int[13o]?|sysenter|sysexit|rsm|nop|ud2|lea|invlpg|(wb)?invd|hlt|[ls][gi]dt|l[defgs]s)$/;
const LANE_BYTES: Readonly<Partial<Record<string, number>>> = { b: 1, w: 2, d: 4, q: 8 };

function lanesOf(operation: string): OperandsPicture['lanes'] {
  const last = LANE_BYTES[operation.slice(-1)] ?? 8;
  const first = LANE_BYTES[operation.slice(-2, -1)] ?? 8;
  if (/^(mov|pandn?$|px?or$)/.test(operation)) return [1, 1];
  if (operation.startsWith('punpck')) return [first, first];
  return /^(pack|pmadd)/.test(operation) ? [first, last] : [last, last];
}

function numbersOf(operation: string): OperandsPicture['numbers'] {
  if (/^(mul|div|movzx|aa[md])$/.test(operation)) return ['unsigned'];
  if (/^(imul|idiv|neg|movsx|cbw|bound)$/.test(operation)) return ['signed'];
  return /^(x?add|adc|sub|sbb|cmp|inc|dec)$/.test(operation) ? ['unsigned', 'signed'] : [];
}

function movesOf(operation: string, count: number | undefined, width: number): BitMove[] {
  if (operation === 'bswap' && width === 32)
    return [0, 8, 16, 24].map((from) => ({ from, to: 24 - from, count: 8 }));
  if (/^(mov([dq]|[sz]x)?|cbw|lahf|smsw)$/.test(operation))
    return [{ from: 0, to: 0, count: width }];
  if (!count) return [];
  const rotates = operation.startsWith('ro');
  const by = rotates ? count % width : count;
  const isLeft = operation[2] === 'l';
  const kept = { from: isLeft ? 0 : by, to: isLeft ? by : 0, count: width - by };
  const around = { from: isLeft ? width - by : 0, to: isLeft ? 0 : width - by, count: by };
  return (rotates ? [kept, around] : [kept]).filter((move) => move.count > 0);
}

/** The switches of a control or debug register that the instruction has changed. */
function switchEffects({ events, executed }: InstructionStep): FlagEffect[] {
  const writes = executed.after ? eventsOf(events, 'system-register') : [];
  return writes.flatMap(({ register, before, after }) => {
    const format = findFormat(register);
    const fields = format?.fields.filter((field) => fieldWidth(field) <= 2);
    return format && fields ? fieldEffects({ ...format, fields }, before, after) : [];
  });
}

function outcomeSentences(
  step: InstructionStep,
  after: RegisterValues,
  inputs: readonly Value[],
  outputs: readonly Value[],
): Sentences {
  const { form, operands } = step.executed.instruction;
  const { operation } = form;
  if (operation === 'hlt') {
    return after.eflags & FLAG_IF
      ? 'The processor stops. IF is 1, so the next interrupt wakes it.'
      : 'The processor stops. IF is 0, so no IRQ can wake it.';
  }
  if (operation === 'invlpg') {
    const dropped = eventsOf(step.events, 'tlb-flush').flatMap((flush) => flush.dropped);
    return `The TLB drops ${counted(dropped.length, 'entry', 'entries')}.`;
  }
  const count = shiftCount(step);
  const width = operands[0].size * 8;
  const isUndefined =
    (operation === 'bswap' && width === 16) || (/^sh.d$/.test(operation) && (count ?? 0) > width);
  return [
    ...inputs
      .filter(({ place }) => place === 'memory')
      .map((value) => `Memory at ${value.name} holds ${digitsOf(value)}.`),
    count === 0 && 'The count is 0, so nothing changes.',
    isUndefined && 'The manual does not define this result.',
    ...outputs.slice(0, MOST_TOLD).map(becomes),
    outputs.length === 0 && 'No operand changes.',
  ];
}

export function explainOperands(step: InstructionStep): OperandsPicture {
  const { instruction, before, after } = step.executed;
  const { operation, group } = instruction.form;
  const [verb, purpose] = purposeOf(instruction);
  const count = shiftCount(step);
  const flags = [...switchEffects(step), ...flagEffects(step)];
  let inputs = inputsOf(step);
  // The value that is shifted goes last, so that its bits can be followed to the result.
  if (count !== undefined) inputs = [...inputs.slice(1), inputs[0]];
  if (inputs.length === 0) inputs = [pointerValue(step, before.eip)];
  let outputs = after ? outputsOf(step, after) : [];
  const hasResult = outputs.length > 0;
  if (after && !hasResult && flags.length === 0)
    outputs = [{ ...pointerValue(step, nextOffset(step)), note: 'next instruction' }];

  const known = inputs.filter(({ place, text }) => place === 'register' && !text);
  const listed = known.map((value) => `${value.name} = ${digitsOf(value)}`);
  const opening = [purpose, known.length > 0 && `Before it, ${formatList(listed, 'and')}.`];
  const hops = tell(step, opening, (registers) => [
    outcomeSentences(step, registers, inputs, outputs),
    ...(flags.length > 0 ? [flagSentences(flags)] : []),
  ]);
  const width = Math.min(inputs[inputs.length - 1].size, outputs[0]?.size ?? 0) * 8;
  return {
    hops,
    verb,
    inputs,
    outputs,
    flags,
    moves: hasResult ? movesOf(operation, count, width) : [],
    showsBits: !ON_ADDRESSES.test(operation),
    numbers: numbersOf(operation),
    lanes: group === 'mmx' ? lanesOf(operation) : undefined,
  };
}
