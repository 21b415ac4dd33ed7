/** What the instruction says about one of its accesses: how the offset is made, and where the value goes. */
import { nameOfRegister } from '../../../assembler/registers';
import { EAX, EBP, EBX, EDI, ESI, ESP, signExtend, truncate } from '../../../cpu/state/registers';
import {
  eventsOf,
  type AccessEvent,
  type InstructionEvent,
  type TraceEvent,
} from '../../../cpu/trace';
import { ABSENT, type EffectiveAddress, type Operand } from '../../../x86/decoder';
import { hex } from '../../../x86/hex';
import { upper } from './phrases';

/** One part of the sum that makes an offset. */
export interface OffsetTerm {
  /** A `distance` is a number that the instruction does not hold, such as the size of a push. */
  readonly role: 'base' | 'index' | 'displacement' | 'distance';
  readonly sign: '+' | '−';
  /** `ESI × 4`, or the digits of a number. */
  readonly name: string;
  /** The same with the register's value: `00000003 × 4`. */
  readonly text: string;
  /** The highlight key of its register. */
  readonly key?: string;
}

/** Why an access uses its segment. A register's name means that an address based on it implies SS. */
export type SegmentReason =
  'code' | 'stack' | 'string' | 'override' | 'default' | 'BP' | 'EBP' | 'ESP';

export interface MemoryOperand {
  /** Empty if the processor supplies the offset itself. */
  readonly terms: readonly OffsetTerm[];
  /** The number of bits that the sum was cut to, if it did not fit. */
  readonly cutTo?: number;
  readonly reason: SegmentReason;
  /** The register that the value goes into or comes from, unchanged. */
  readonly register?: string;
}

/** The operations that copy a value as it is between memory and their other operand. */
const COPIES = /^(mov[dq]?|xchg|lods|stos)$/;
/** A displacement down to this one is shown as a subtraction, and any lower one as an address. */
const LOWEST_SUBTRACTED = -0x100;

export const generalName = (index: number, size: number): string =>
  upper(nameOfRegister('general', index, size));

/** The highlight key of the whole register that a part, such as AH, belongs to. */
export const generalKey = (index: number, size: number): string =>
  `reg:${nameOfRegister('general', size === 1 ? index & 3 : index, 4)}`;

/** `events` are those of the episode that the access is in. */
export function operandOf(access: AccessEvent, events: readonly TraceEvent[]): MemoryOperand {
  const { purpose } = access;
  const executed = events.find((event) => event.kind === 'instruction');
  if (purpose === 'fetch') return { terms: [], reason: 'code' };
  if (!executed || !access.segment) return { terms: [], reason: 'stack' };
  if (purpose === 'stack') return stackOperand(access, executed, events);

  const { instruction } = executed;
  const { form, operands, addressSize: size, hasOverride } = instruction;
  const has = (kind: Operand['kind']): boolean => operands.some((each) => each.kind === kind);
  const isFirst = eventsOf(events, 'access').find((each) => each.purpose === 'data') === access;
  const isSource = has('source-string') && isFirst;
  const isDestination = has('destination-string') && !isSource;
  const isTable = form.operation === 'xlat';
  let { address } = instruction;
  if (isSource || isDestination) address = { ...address, base: isSource ? ESI : EDI };
  else if (isTable) address = { ...address, base: EBX, index: EAX };

  let reason: SegmentReason = hasOverride ? 'override' : 'default';
  if (isDestination) reason = 'string';
  else if (!hasOverride && access.segment.register === 'ss')
    reason = generalName(address.base, size) as SegmentReason;
  const other = COPIES.test(form.operation) ? operands.find(isRegister) : undefined;
  return {
    ...sumOf(access, executed, address, size, isTable ? 1 : size),
    reason,
    register: holderOf(access, executed, isTable ? { kind: 'register', size: 1, value: 0 } : other),
  };
}

function stackOperand(
  access: AccessEvent,
  executed: InstructionEvent,
  events: readonly TraceEvent[],
): MemoryOperand {
  const { form, operands, operandSize } = executed.instruction;
  const { operation } = form;
  const isFrame = operation === 'leave';
  let register: string | undefined;
  if (operation === 'push' || operation === 'pop')
    register = holderOf(access, executed, operands.find(isRegister));
  else if (isFrame)
    register = holderOf(access, executed, { kind: 'register', size: operandSize, value: EBP });
  // These accesses are not measured from the stack pointer that the instruction began with.
  const isElsewhere =
    events.some(({ kind }) => kind === 'stack-switch' || kind === 'task') ||
    access.segment?.selector !== executed.before.selectors.ss ||
    (operation === 'enter' && !access.write);
  if (isElsewhere) return { terms: [], reason: 'stack' };
  const size = access.segment?.big ? 4 : 2;
  const address = { base: isFrame ? EBP : ESP, index: ABSENT, scale: 0, displacement: 0 };
  return { ...sumOf(access, executed, address, size, size), reason: 'stack', register };
}

const isRegister = ({ kind }: Operand): boolean =>
  kind === 'register' || kind === 'segment' || kind === 'mmx';

/** An instruction that faults after its read puts the value nowhere. */
function holderOf(
  { size, write, physical }: AccessEvent,
  { after }: InstructionEvent,
  operand: Operand | undefined,
): string | undefined {
  if (operand?.size !== size || (!after && !write && physical !== null)) return undefined;
  if (operand.kind === 'register') return generalName(operand.value, size);
  return upper(nameOfRegister(operand.kind === 'mmx' ? 'mmx' : 'segment', operand.value));
}

/**
 * The offset comes from the trace. The number in the sum is what is left of it after the registers, so
 * it includes any distance that the instruction adds, as LGDT does to reach the base after the limit.
 */
function sumOf(
  { offset }: AccessEvent,
  { before }: InstructionEvent,
  { base, index, scale, displacement }: EffectiveAddress,
  size: number,
  indexSize: number,
): Pick<MemoryOperand, 'terms' | 'cutTo'> {
  const terms: OffsetTerm[] = [];
  let sum = 0;
  const add = (role: 'base' | 'index', register: number, width: number, factor: number): void => {
    if (register === ABSENT) return;
    const value = truncate(before.general[register], width);
    const times = factor > 1 ? ` × ${factor}` : '';
    const [name, text] = [generalName(register, width) + times, hex(value, width * 2) + times];
    terms.push({ role, sign: '+', name, text, key: generalKey(register, width) });
    sum += value * factor;
  };
  add('base', base, size, 1);
  add('index', index, indexSize, 1 << scale);

  const rest = signExtend((offset ?? 0) - sum, size);
  const subtracts = terms.length > 0 && rest < 0 && rest >= LOWEST_SUBTRACTED;
  const amount = subtracts ? -rest : truncate(rest, size);
  if (amount > 0 && terms.length > 0) {
    const text = hex(amount, amount > -LOWEST_SUBTRACTED ? size * 2 : 1);
    const role = rest === displacement ? 'displacement' : 'distance';
    terms.push({ role, sign: subtracts ? '−' : '+', name: text, text });
  }
  const fits = sum + (subtracts ? -amount : amount) === offset;
  return { terms, cutTo: fits ? undefined : size * 8 };
}
