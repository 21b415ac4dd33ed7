/** An x87 instruction: its stack of registers before and after, and what else it reads or changes. */
import { counted } from '../../../../base/plural';
import { REGISTER_COUNT, type Fpu } from '../../../../cpu/state/fpu';
import { EAX } from '../../../../cpu/state/registers';
import type { RegisterValues } from '../../../../cpu/trace';
import { magnitudeOf, unpack } from '../../../../x86/extended-real';
import { C0, C2, C3 } from '../../../../x86/fpu-words';
import type { Hop, Sentences } from '../../scene';
import { nameOf, type InstructionStep } from '../instruction';
import { WIDEST_VALUE } from '../translation';
import { flagEffects, flagSentences, type FlagEffect } from './flag-effects';
import { tell } from './story';
import { becomes, generalValue, memoryValues, type Value } from './values';

/** One register of the stack. */
export interface StackRegister {
  /** Its value in decimal, from the most digits to the fewest. Undefined if it is empty. */
  readonly wordings: readonly string[] | undefined;
  /** Its place in the stack before the instruction, if it held the same value there. */
  readonly was?: number;
}

export interface X87Picture {
  readonly hops: readonly Hop[];
  readonly before: readonly StackRegister[];
  /** Undefined if the instruction faults. */
  readonly after: readonly StackRegister[] | undefined;
  /** The operand in memory, and the words that were written or have changed. */
  readonly others: readonly Value[];
  readonly flags: readonly FlagEffect[];
}

// prettier-ignore
const PURPOSES: readonly (readonly [RegExp, (name: string) => string])[] = [
  [/^fi?addp?$/, (name) => `${name} adds two floating-point numbers.`],
  [/^fi?subr?p?$/, (name) => `${name} subtracts one floating-point number from another.`],
  [/^fi?mulp?$/, (name) => `${name} multiplies two floating-point numbers.`],
  [/^fi?divr?p?$/, (name) => `${name} divides one floating-point number by another.`],
  [/^fu?comip?$/, (name) => `${name} compares ST0 with another register, and answers in EFLAGS.`],
  [/^(f[iu]?comp*|ftst)$/, (name) => `${name} compares ST0 with another number, and answers in the status word.`],
  [/^fcmov/, (name) => `${name} copies a register into ST0 if its condition on EFLAGS holds.`],
  [/^f[ib]?ld$/, (name) => `${name} pushes a number on the stack of the x87.`],
  [/^f[ib]?stp?$/, (name) => `${name} stores the number in ST0.`],
  [/^fld(1|l2[te]|pi|l[gn]2|z)$/, (name) => `${name} pushes a constant on the stack of the x87.`],
  [/^(fldenv|fldcw|frstor)$/, (name) => `${name} loads the state of the x87, or a part of it, from memory.`],
  [/^fns(t(env|[cs]w)|ave)$/, (name) => `${name} stores the state of the x87, or a part of it.`],
  [/^fxch$/, () => 'FXCH exchanges ST0 with another register.'],
  [/^ffreep?$/, (name) => `${name} marks a register as empty.`],
  [/^f(inc|dec)stp$/, (name) => `${name} makes another register the top of the stack.`],
  [/^fxam$/, () => 'FXAM says in the status word what kind of value ST0 holds.'],
  [/^fninit$/, () => 'FNINIT empties the stack of the x87, and restores its usual settings.'],
  [/^fnclex$/, () => 'FNCLEX clears the exception flags of the x87.'],
  [/^fwait$/, () => 'FWAIT makes the x87 report an exception that is pending.'],
  [/^(fnop|fneni|fndisi|fsetpm)$/, (name) => `${name} does nothing on this processor.`],
  [/^emms$/, () => 'EMMS ends the use of MMX, by marking all registers of the x87 as empty.'],
];

/** What the other instructions calculate. */
const FORMULAS: Readonly<Partial<Record<string, string>>> = {
  fchs: '−ST0',
  fabs: '|ST0|',
  fsqrt: '√ST0',
  fsin: 'sin(ST0)',
  fcos: 'cos(ST0)',
  fsincos: 'sin(ST0), cos(ST0)',
  fptan: 'tan(ST0)',
  fpatan: 'arctan(ST1 / ST0)',
  f2xm1: '2^ST0 − 1',
  fyl2x: 'ST1 × log2(ST0)',
  fyl2xp1: 'ST1 × log2(ST0 + 1)',
  fscale: 'ST0 × 2^trunc(ST1)',
  frndint: 'round(ST0)',
  fxtract: 'exponent(ST0), significand(ST0)',
  fprem: 'ST0 − ST1 × trunc(ST0 / ST1)',
  fprem1: 'ST0 − ST1 × round(ST0 / ST1)',
};

function purposeOf(step: InstructionStep): string {
  const { operation } = step.executed.instruction.form;
  const formula = FORMULAS[operation];
  if (formula) return `${nameOf(step)} calculates ${formula}.`;
  const purpose = PURPOSES.find(([name]) => name.test(operation));
  if (!purpose) throw new Error(`The instruction ${operation} has no stated purpose.`);
  return purpose[1](nameOf(step));
}

/** Within this power of two, a JavaScript number holds the size of a value. */
const LARGEST_MAGNITUDE = 900;
/** Enough digits of a JavaScript number to see whether a short decimal is exactly that number. */
const ALL_DIGITS = 60;

/** An 80-bit value in decimal, with 12 digits and with 4. One that is rounded starts with ≈. */
export function decimalWordings(bits: bigint): string[] {
  const value = unpack(bits);
  const { kind, mantissa, exponent } = value;
  const sign = value.negative ? '−' : '';
  if (kind === 'zero') return [`${sign}0`];
  if (kind === 'infinity') return [`${sign}infinity`];
  if (kind !== 'finite') return [kind === 'unsupported' ? 'invalid' : 'not a number'];
  const magnitude = magnitudeOf(value);
  if (Math.abs(magnitude) > LARGEST_MAGNITUDE) return [`≈${sign}2^${magnitude}`];
  const number = Number(mantissa) * 2 ** exponent;
  const [all] = number.toExponential(ALL_DIGITS).split('e');
  return [12, 4].map((digits) => {
    const isExact = BigInt(Number(mantissa)) === mantissa && /^0*$/.test(all.slice(digits + 1));
    return `${isExact ? '' : '≈'}${sign}${Number(number.toPrecision(digits)).toString()}`;
  });
}

function stackOf(fpu: Fpu, earlier?: Fpu): StackRegister[] {
  return Array.from({ length: REGISTER_COUNT }, (_, place) => {
    if (fpu.isEmpty(place)) return { wordings: undefined };
    const was = (place + fpu.top - (earlier?.top ?? 0)) & (REGISTER_COUNT - 1);
    const isSame = earlier && !earlier.isEmpty(was) && earlier.st(was) === fpu.st(place);
    return { wordings: decimalWordings(fpu.st(place)), was: isSame ? was : undefined };
  });
}

function otherValues(step: InstructionStep, after: RegisterValues): Value[] {
  const { instruction, before } = step.executed;
  const inMemory = [false, true].flatMap((write) =>
    memoryValues(step, write).map((value) => ({
      ...value,
      text: value.size > WIDEST_VALUE ? `${value.size} bytes` : undefined,
      note: write ? 'written' : 'read',
    })),
  );
  const words = (
    [
      ['status word', 'statusWord'],
      ['control word', 'control'],
    ] as const
  ).map(([name, word]): Value => {
    const [old, bits] = [BigInt(before.fpu[word]), BigInt(after.fpu[word])];
    return { name, place: 'register', size: 2, old, bits };
  });
  return [
    ...inMemory,
    ...(instruction.operands[0].kind === 'register' ? [generalValue(after, EAX, 2)] : []),
    ...words.filter(({ old, bits }) => old !== bits),
  ];
}

function outcomeSentences(
  { executed }: InstructionStep,
  { fpu }: RegisterValues,
  stack: readonly StackRegister[],
  others: readonly Value[],
): Sentences {
  const earlier = stackOf(executed.before.fpu);
  const [had, has] = [earlier, stack].map((all) => all.filter(({ wordings }) => wordings).length);
  const news = stack.flatMap(({ wordings, was }, place) =>
    wordings && was === undefined ? [`ST${place} is now ${wordings[0]}.`] : [],
  );
  const bit = (mask: number): number => Number((fpu.statusWord & mask) !== 0);
  const answers = /^(f[iu]?comp*|ftst|fxam)$/.test(executed.instruction.form.operation);
  const stored = others.filter(
    ({ note, text, old }) => note !== 'read' && !text && old === undefined,
  );
  const sentences = [
    ...news.slice(0, 2),
    ...stored.map(becomes),
    answers && `The status word now has C3 = ${bit(C3)}, C2 = ${bit(C2)} and C0 = ${bit(C0)}.`,
    had !== has && `The stack now holds ${counted(has, 'number', 'numbers')}.`,
  ];
  return sentences.some(Boolean) ? sentences : 'No number on the stack changes.';
}

export function explainX87(step: InstructionStep): X87Picture {
  const { before, after } = step.executed;
  const stack = after ? stackOf(after.fpu, before.fpu) : undefined;
  const others = after ? otherValues(step, after) : [];
  const flags = flagEffects(step);
  const opening = [purposeOf(step), 'The x87 keeps its numbers on a stack whose top is ST0.'];
  const hops = tell(step, opening, (registers) => [
    outcomeSentences(step, registers, stack ?? [], others),
    ...(flags.length > 0 ? [flagSentences(flags)] : []),
  ]);
  return { hops, before: stackOf(before.fpu), after: stack, others, flags };
}
