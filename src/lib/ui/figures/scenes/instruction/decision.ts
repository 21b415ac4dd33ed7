/** An instruction that asks a question and does one of two things: Jcc, LOOP, SETcc and CMOVcc. */
import { formatList } from '../../../../base/lists';
import { branchWithinLimit } from '../../../../cpu/rules/access';
import { ECX } from '../../../../cpu/state/registers';
import { eventsOf, type RegisterValues } from '../../../../cpu/trace';
import { eflagsFormat } from '../../../../x86/eflags';
import { decodeFields } from '../../../../x86/field';
import type { Hop } from '../../scene';
import { nameOf, type InstructionStep } from '../instruction';
import { upper } from '../phrases';
import { tell } from './story';
import {
  digitsOf,
  generalValue,
  memoryValues,
  nextOffset,
  operandValue,
  pointerValue,
  targetOffset,
  type Value,
} from './values';

/** One of the two things that the instruction may do. */
export interface Branch {
  readonly text: string;
  /** The offset at which a jump goes on. */
  readonly offset?: number;
}

export interface DecisionPicture {
  readonly hops: readonly Hop[];
  /** What the question is about. `next` is the count of a LOOP after it has gone down. */
  readonly inputs: readonly { name: string; text: string; next?: string; key?: string }[];
  readonly question: string;
  readonly meaning: string;
  readonly yes: Branch;
  readonly no: Branch;
  /** Undefined if the instruction faults. */
  readonly holds: boolean | undefined;
}

type Condition = readonly [flags: string, test: string, meaning: string];

/** In the order of their numbers (SDM vol. 1, table B-1). */
const CONDITIONS: readonly Condition[] = [
  ['of', 'OF = 1', 'It means that a signed result did not fit.'],
  ['of', 'OF = 0', 'It means that a signed result fitted.'],
  ['cf', 'CF = 1', 'After CMP, it means “below”, for unsigned numbers.'],
  ['cf', 'CF = 0', 'After CMP, it means “above or equal”, for unsigned numbers.'],
  ['zf', 'ZF = 1', 'It means “zero”, or after CMP “equal”.'],
  ['zf', 'ZF = 0', 'It means “not zero”, or after CMP “not equal”.'],
  ['cf zf', 'CF = 1 or ZF = 1', 'After CMP, it means “below or equal”, for unsigned numbers.'],
  ['cf zf', 'CF = 0 and ZF = 0', 'After CMP, it means “above”, for unsigned numbers.'],
  ['sf', 'SF = 1', 'It means that a result was negative.'],
  ['sf', 'SF = 0', 'It means that a result was not negative.'],
  ['pf', 'PF = 1', 'It means an even number of ones in a low byte.'],
  ['pf', 'PF = 0', 'It means an odd number of ones in a low byte.'],
  ['sf of', 'SF ≠ OF', 'After CMP, it means “less”, for signed numbers.'],
  ['sf of', 'SF = OF', 'After CMP, it means “greater or equal”, for signed numbers.'],
  ['zf sf of', 'ZF = 1 or SF ≠ OF', 'After CMP, it means “less or equal”, for signed numbers.'],
  ['zf sf of', 'ZF = 0 and SF = OF', 'After CMP, it means “greater”, for signed numbers.'],
];

function conditionOf({ executed: { instruction } }: InstructionStep, count: string): Condition {
  const { condition, operation } = instruction.form;
  if (condition !== undefined) return CONDITIONS[condition];
  if (operation === 'jcxz')
    return ['', `${count} = 0`, 'It can skip a loop that has nothing to do.'];
  const meaning = `${count} counts the rounds. It goes down by 1 before the test.`;
  if (operation === 'loop') return ['', `${count} ≠ 0`, meaning];
  return ['zf', `${count} ≠ 0 and ZF = ${Number(operation === 'loope')}`, meaning];
}

/** The two things that an instruction may do, and how the trace tells which it did. */
interface Choice {
  readonly opening: string;
  readonly yes: Branch;
  readonly no: Branch;
  readonly holds: (after: RegisterValues) => boolean;
  readonly sentences: readonly [no: string, yes: string];
}

function jumpChoice(step: InstructionStep, test: string): Choice {
  const [target, next] = [targetOffset(step), nextOffset(step)];
  const [there, on] = [target, next].map((offset) => digitsOf(pointerValue(step, offset)));
  return {
    opening: `${nameOf(step)} jumps if ${test}.`,
    yes: { text: `jump to ${there}`, offset: target },
    no: { text: `go on at ${on}`, offset: next },
    // The target may be the next instruction, so EIP cannot tell. Only a jump checks its target.
    holds: () => eventsOf(step.events, 'check').some(({ rule }) => rule === branchWithinLimit.id),
    sentences: [
      `The jump is not taken, and the program goes on at ${on}.`,
      `The jump is taken, to ${there}.`,
    ],
  };
}

function setChoice(step: InstructionStep, test: string): Choice {
  const [operand] = step.executed.instruction.operands;
  const written = (after: RegisterValues): Value =>
    memoryValues(step, true).at(0) ?? operandValue(step, after, operand);
  const { name } = written(step.executed.before);
  return {
    opening: `${nameOf(step)} writes 1 if ${test}, and otherwise 0.`,
    yes: { text: `${name} ← 01` },
    no: { text: `${name} ← 00` },
    holds: (after) => written(after).bits === 1n,
    sentences: [`${name} becomes 00.`, `${name} becomes 01.`],
  };
}

function moveChoice(step: InstructionStep, test: string): Choice {
  const { instruction, before, use } = step.executed;
  const [to, from] = [0, 1].map((index) => operandValue(step, before, instruction.operands[index]));
  return {
    opening: `${nameOf(step)} copies ${from.name} into ${to.name} if ${test}.`,
    yes: { text: `${to.name} ← ${from.name}` },
    no: { text: `${to.name} stays ${digitsOf(to)}` },
    holds: () => use.written !== 0,
    sentences: [`${to.name} stays ${digitsOf(to)}.`, `${to.name} becomes ${digitsOf(from)}.`],
  };
}

export function explainDecision(step: InstructionStep): DecisionPicture {
  const { instruction, before, after } = step.executed;
  const { form, addressSize } = instruction;
  const count = generalValue(before, ECX, addressSize);
  const [flags, question, meaning] = conditionOf(step, count.name);
  const choose = { setcc: setChoice, cmovcc: moveChoice }[form.operation] ?? jumpChoice;
  const { opening, yes, no, holds, sentences } = choose(step, question);

  const values = decodeFields(eflagsFormat, BigInt(before.eflags));
  const counts = form.operation.startsWith('loop');
  const next = counts && after ? digitsOf(generalValue(after, ECX, addressSize)) : undefined;
  const inputs: DecisionPicture['inputs'] = [
    ...(form.condition === undefined ? [{ ...count, text: digitsOf(count), next }] : []),
    ...(flags ? flags.split(' ') : []).map((id) => ({
      name: upper(id),
      text: String(values[id]),
      key: 'reg:eflags',
    })),
  ];
  const facts = formatList(
    inputs.map((input) => `${input.name} = ${input.next ?? input.text}`),
    'and',
  );
  const hops = tell(step, [opening, meaning], (registers) => [
    [
      holds(registers)
        ? `Now ${facts}, so the condition holds.`
        : `Now ${facts}, so the condition does not hold.`,
      sentences[Number(holds(registers))],
    ],
  ]);
  return { hops, inputs, question, meaning, yes, no, holds: after ? holds(after) : undefined };
}
