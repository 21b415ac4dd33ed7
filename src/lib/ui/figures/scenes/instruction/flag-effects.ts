/**
 * Which flags an instruction sets, which it leaves undefined (SDM vol. 2, "Flags Affected"), and what
 * each value means. The values themselves come from the trace.
 */
import { formatList } from '../../../../base/lists';
import { SHIFT_COUNT_MASK } from '../../../../cpu/instructions/integer/alu';
import { eflagsFormat } from '../../../../x86/eflags';
import { fieldWidth, readField, type Field, type Format } from '../../../../x86/field';
import type { Sentences } from '../../scene';
import type { InstructionStep } from '../instruction';
import { operandValue } from './values';

/** What an instruction does to one flag, or to one field of a system register. */
export interface FlagEffect {
  readonly label: string;
  readonly key: string;
  readonly before: number;
  /** Undefined if the instruction faults. */
  readonly after: number | undefined;
  readonly isUndefined: boolean;
  /** The opcode alone says that the flag is concerned, so showing it early gives nothing away. */
  readonly isExpected: boolean;
  readonly note: string;
}

/** Why a flag is 0 and why it is 1, or one reason for both. `null` stands for undefined. */
type Reason = readonly [clear: string, set: string] | string | null;
type Reasons = Readonly<Record<string, Reason>>;

/** The order in which flags are shown: first those that conditional jumps use most. */
const STATUS = ['cf', 'zf', 'sf', 'of', 'pf', 'af'];
/** The hop of the flags speaks of this many. The drawing and its text form have the rest. */
const MOST_TOLD = 4;

const OF_RESULT: Reasons = {
  zf: ['The result is not zero.', 'The result is zero.'],
  sf: ['The top bit of the result is 0.', 'The top bit of the result is 1.'],
  pf: ['The low byte has an odd number of ones.', 'The low byte has an even number of ones.'],
};
const SIGNED_FIT: Reason = [
  'As a signed number, the result fits.',
  'As a signed number, the result does not fit.',
];
const SUM: Reasons = {
  ...OF_RESULT,
  cf: ['As an unsigned number, the sum fits.', 'As an unsigned number, the sum does not fit.'],
  of: SIGNED_FIT,
  af: ['No carry leaves the low four bits.', 'A carry leaves the low four bits.'],
};
const DIFFERENCE: Reasons = {
  ...OF_RESULT,
  cf: ['The unsigned subtraction needs no borrow.', 'The unsigned subtraction needs a borrow.'],
  of: SIGNED_FIT,
  af: ['The low four bits need no borrow.', 'The low four bits need a borrow.'],
};
const CLEARED = 'A logical operation always clears it.';
const LOGICAL: Reasons = { ...OF_RESULT, cf: CLEARED, of: CLEARED, af: null };
const UNDEFINED: Reasons = Object.fromEntries(STATUS.map((id) => [id, null]));
const PRODUCT_FIT: Reason = [
  'The product fits in the size of one operand.',
  'The product needs more bits than one operand.',
];
const PRODUCT: Reasons = { ...UNDEFINED, cf: PRODUCT_FIT, of: PRODUCT_FIT };
const CARRY_KEPT = 'INC and DEC leave it as it is.';
const LOW_DIGIT: Reason = [
  'The low digit needed no correction.',
  'The low digit needed a correction.',
];
const DECIMAL_CARRY: Reason = [
  'There is no decimal carry or borrow.',
  'There is a decimal carry or borrow.',
];
const FROM_AH = 'It is copied from its bit of AH.';

const BY_OPERATIONS: readonly (readonly [string, Reasons])[] = [
  ['add adc xadd', SUM],
  ['sub sbb cmp neg cmps scas', DIFFERENCE],
  ['cmpxchg', { ...DIFFERENCE, zf: ['The two values differ.', 'The two values are equal.'] }],
  ['cmpxchg8b', { zf: ['The two values differ.', 'The two values are equal.'] }],
  ['inc', { ...SUM, cf: CARRY_KEPT }],
  ['dec', { ...DIFFERENCE, cf: CARRY_KEPT }],
  ['and or xor test', LOGICAL],
  ['mul imul', PRODUCT],
  ['div idiv', UNDEFINED],
  [
    'bt bts btr btc',
    {
      ...UNDEFINED,
      cf: ['The chosen bit was 0.', 'The chosen bit was 1.'],
      zf: 'A bit test leaves it as it is.',
    },
  ],
  [
    'bsf bsr',
    {
      ...UNDEFINED,
      zf: ['The source has a bit that is 1.', 'The source is zero, so no result is defined.'],
    },
  ],
  ['daa das', { ...OF_RESULT, cf: DECIMAL_CARRY, af: LOW_DIGIT, of: null }],
  ['aaa aas', { ...UNDEFINED, cf: DECIMAL_CARRY, af: LOW_DIGIT }],
  [
    'aam aad',
    {
      ...UNDEFINED,
      ...OF_RESULT,
      zf: ['AL is not zero.', 'AL is zero.'],
      sf: ['The top bit of AL is 0.', 'The top bit of AL is 1.'],
    },
  ],
  ['arpl', { zf: ['The RPL was high enough already.', 'The RPL was raised.'] }],
  [
    'lar lsl',
    { zf: ['The program may not see this descriptor.', 'The program may see this descriptor.'] },
  ],
  [
    'verr',
    { zf: ['The program may not read this segment.', 'The program may read this segment.'] },
  ],
  [
    'verw',
    {
      zf: ['The program may not write to this segment.', 'The program may write to this segment.'],
    },
  ],
  ['sahf', { cf: FROM_AH, zf: FROM_AH, sf: FROM_AH, pf: FROM_AH, af: FROM_AH }],
  ['clc stc cmc', { cf: ['The carry flag is clear.', 'The carry flag is set.'] }],
  [
    'cld std',
    {
      df: [
        'String instructions move to higher addresses.',
        'String instructions move to lower addresses.',
      ],
    },
  ],
  ['cli sti', { if: ['Hardware interrupts must wait.', 'Hardware interrupts are let in.'] }],
  [
    'fcomi fcomip fucomi fucomip',
    {
      cf: ['ST0 is not the smaller number.', 'ST0 is smaller, or the two have no order.'],
      zf: ['The two numbers differ.', 'The two are equal, or have no order.'],
      pf: [
        'Both are numbers, so they have an order.',
        'One is not a number, so they have no order.',
      ],
    },
  ],
];
const REASONS = new Map(
  BY_OPERATIONS.flatMap(([names, reasons]) => names.split(' ').map((name) => [name, reasons])),
);

/** How far a shift or rotation moves the bits. Undefined for any other instruction. */
export function shiftCount(step: InstructionStep): number | undefined {
  const { instruction, before } = step.executed;
  const { form, operands } = instruction;
  if (!/^(sh[lr]d?|sar|r[oc][lr])$/.test(form.operation)) return undefined;
  const count = operandValue(step, before, operands[form.operands.length - 1]);
  return Number(count.bits) & SHIFT_COUNT_MASK;
}

function shiftReasons(operation: string, count: number, width: number): Reasons {
  if (count === 0) return {};
  const cf: Reason = ['The last bit that went out was 0.', 'The last bit that went out was 1.'];
  // Only a shift by 1 defines OF.
  const of: Reason = count === 1 ? ['The top bit stays the same.', 'The top bit changes.'] : null;
  if (operation.startsWith('r')) return { cf, of };
  if (operation.endsWith('d') && count > width) return UNDEFINED;
  const losesCarry = (operation === 'shl' || operation === 'shr') && count >= width;
  return { ...OF_RESULT, cf: losesCarry ? null : cf, of, af: null };
}

function reasonsOf(step: InstructionStep): Reasons {
  const { form, operands } = step.executed.instruction;
  const count = shiftCount(step);
  if (count !== undefined) return shiftReasons(form.operation, count, operands[0].size * 8);
  return REASONS.get(form.operation) ?? {};
}

/** The sentence of a switch is long, and says what it does while it is on. */
function meaningOf(field: Field, value: number, hasRoom: boolean): string {
  if (hasRoom && (value > 0 || fieldWidth(field) > 1)) return field.sentence;
  const meaning = field.meanings?.[value];
  return meaning ? `That means “${meaning}”.` : '';
}

/** The fields of a register that change, and those for which there is a reason whether they change or not. */
export function fieldEffects(
  format: Format,
  before: number,
  after: number | undefined,
  reasons: Reasons = {},
): FlagEffect[] {
  const rank = (id: string): number => (STATUS.includes(id) ? STATUS.indexOf(id) : -1);
  const [was, is] = [BigInt(before), BigInt(after ?? before)];
  const fields = format.fields.filter(
    (field) =>
      field.id in reasons || (was !== is && readField(field, was) !== readField(field, is)),
  );
  return fields
    .sort((a, b) => rank(a.id) - rank(b.id))
    .map((field) => {
      const value = readField(field, is);
      const reason: Reason | undefined = reasons[field.id];
      let note = meaningOf(field, value, fields.length <= 2);
      if (reason === null) note = `It is not defined. Here it is ${value}.`;
      else if (reason !== undefined) note = typeof reason === 'string' ? reason : reason[value];
      return {
        label: field.label,
        key: `reg:${format.id}`,
        before: readField(field, was),
        after: after === undefined ? undefined : value,
        isUndefined: reason === null,
        isExpected: reason !== undefined,
        note,
      };
    });
}

export function flagEffects(step: InstructionStep): FlagEffect[] {
  const { before, after } = step.executed;
  return fieldEffects(eflagsFormat, before.eflags, after?.eflags, reasonsOf(step));
}

export function flagSentences(effects: readonly FlagEffect[]): Sentences {
  const open = effects.filter(({ isUndefined }) => isUndefined).map(({ label }) => label);
  return [
    ...effects
      .filter(({ isUndefined }) => !isUndefined)
      .slice(0, MOST_TOLD)
      .flatMap(({ label, after, note }) => [`${label} = ${after}.`, note]),
    open.length > 0 && `The manual does not define ${formatList(open, 'or')} here.`,
  ];
}
