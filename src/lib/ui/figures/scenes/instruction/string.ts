/** One round of a string instruction: an element moves or is compared, and the pointers go on. */
import { formatList } from '../../../../base/lists';
import { counted } from '../../../../base/plural';
import { elementSize } from '../../../../cpu/instructions/integer/strings';
import { ECX, EDI, ESI } from '../../../../cpu/state/registers';
import { eventsOf, type RegisterValues, type SegmentRegisterName } from '../../../../cpu/trace';
import { nameOfRegister } from '../../../../assembler/registers';
import type { Operand } from '../../../../x86/decoder';
import { FLAG_DF, FLAG_ZF } from '../../../../x86/eflags';
import { hex } from '../../../../x86/hex';
import type { Hop, Sentences } from '../../scene';
import { nameOf, type InstructionStep } from '../instruction';
import { flagEffects, flagSentences, type FlagEffect } from './flag-effects';
import { tell } from './story';
import { digitsOf, generalValue, memoryValue, operandValue, type Value } from './values';

/** A register before the round, and after it unless the round faults. */
export interface Progress {
  readonly before: Value;
  readonly after: Value | undefined;
}

/** Where an element comes from or goes to: a string in memory, the accumulator, or a port. */
export type StringSide =
  | { readonly kind: 'memory'; readonly segment: SegmentRegisterName; readonly pointer: Progress }
  | { readonly kind: 'register'; readonly value: Value }
  | { readonly kind: 'port'; readonly number: string };

export interface StringPicture {
  readonly hops: readonly Hop[];
  /** The element goes from the first side to the second, or the second is subtracted from the first. */
  readonly sides: readonly [StringSide, StringSide];
  readonly size: number;
  readonly compares: boolean;
  readonly goesDown: boolean;
  /** The count of a REP. */
  readonly count: Progress | undefined;
  /** The elements that the round read, or the one that it moved. Empty if there was no round. */
  readonly elements: readonly string[];
  readonly flags: readonly FlagEffect[];
}

const PURPOSES: Readonly<Record<string, (name: string, bytes: string) => string>> = {
  movs: (name, bytes) => `${name} copies ${bytes} from one string to another.`,
  lods: (name, bytes) => `${name} loads ${bytes} of a string into the accumulator.`,
  stos: (name, bytes) => `${name} stores the accumulator as ${bytes} of a string.`,
  cmps: (name, bytes) => `${name} compares ${bytes} of one string with another.`,
  scas: (name, bytes) => `${name} compares the accumulator with ${bytes} of a string.`,
  ins: (name, bytes) => `${name} reads ${bytes} from the port that DX names into a string.`,
  outs: (name, bytes) => `${name} sends ${bytes} of a string to the port that DX names.`,
};

function progressOf({ executed }: InstructionStep, register: number): Progress {
  const { before, after, instruction } = executed;
  const valueIn = (registers: RegisterValues): Value =>
    generalValue(registers, register, instruction.addressSize);
  return { before: valueIn(before), after: after ? valueIn(after) : undefined };
}

function sideOf(step: InstructionStep, operand: Operand): StringSide {
  const { instruction, before } = step.executed;
  if (operand.kind === 'destination-string')
    return { kind: 'memory', segment: 'es', pointer: progressOf(step, EDI) };
  if (operand.kind === 'source-string') {
    const segment = nameOfRegister('segment', instruction.segment) as SegmentRegisterName;
    return { kind: 'memory', segment, pointer: progressOf(step, ESI) };
  }
  const value = operandValue(step, before, operand);
  const isPort = /^(in|out)s$/.test(instruction.form.operation);
  return isPort ? { kind: 'port', number: digitsOf(value) } : { kind: 'register', value };
}

function repeatSentence(
  { executed }: InstructionStep,
  after: RegisterValues,
  count: Value,
): string {
  const [name, left] = [count.name, digitsOf(count)];
  if (after.eip === executed.before.eip)
    return `${name} counts down to ${left}, and the instruction runs again.`;
  if (count.bits === 0n) return `${name} counts down to ${left}, so this was the last round.`;
  return after.eflags & FLAG_ZF
    ? `${name} counts down to ${left}, but REPNE stops because the elements are equal.`
    : `${name} counts down to ${left}, but REPE stops because the elements differ.`;
}

export function explainString(step: InstructionStep): StringPicture {
  const { instruction, before, after, flagResult } = step.executed;
  const { form, operands, repeat } = instruction;
  const compares = form.operation === 'cmps' || form.operation === 'scas';
  const [first, second] = [sideOf(step, operands[0]), sideOf(step, operands[1])];
  const sides = compares ? ([first, second] as const) : ([second, first] as const);
  const size = elementSize(instruction);
  const bytes = counted(size, 'byte', 'bytes');
  const goesDown = (before.eflags & FLAG_DF) !== 0;
  const count = repeat ? progressOf(step, ECX) : undefined;
  const found = eventsOf(after ? step.events : [], 'access')
    .filter(({ purpose }) => purpose === 'data')
    .map((access) => digitsOf(memoryValue(step, access)));
  const isScan = compares && first.kind === 'register' && found.length > 0;
  const elements = isScan ? [digitsOf(first.value), ...found] : found;
  const flags = count?.before.bits === 0n ? [] : flagEffects(step);

  const opening = [
    PURPOSES[form.operation](nameOf(step), bytes),
    count &&
      `Its prefix repeats it, and ${count.before.name} = ${digitsOf(count.before)} counts the rounds.`,
  ];
  const hops = tell(step, opening, (registers): Sentences[] => {
    if (elements.length === 0) return ['The count is 0, so nothing is done.'];
    const pointers = sides.flatMap((side) => (side.kind === 'memory' && side.pointer.after) || []);
    const places = formatList(
      pointers.map((pointer) => `${pointer.name} = ${digitsOf(pointer)}`),
      'and',
    );
    const difference = hex(BigInt.asUintN(size * 8, BigInt(flagResult)), size * 2);
    return [
      compares
        ? [
            `${elements[0]} − ${elements[1]} = ${difference}, which is not stored.`,
            flagSentences(flags.slice(0, 2)),
          ].flat()
        : `The value ${elements[0]} is copied.`,
      [
        goesDown
          ? `DF is 1, so each pointer goes down by ${bytes}: ${places}.`
          : `DF is 0, so each pointer goes up by ${bytes}: ${places}.`,
        count?.after && repeatSentence(step, registers, count.after),
      ],
    ];
  });
  return { hops, sides, size, compares, goesDown, count, elements, flags };
}
